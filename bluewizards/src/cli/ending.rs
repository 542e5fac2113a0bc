//! Telling the author of an ending that they may not have meant.

use common::text::{counted, grouped};
use common::{Diagnostic, Diagnostics};

use crate::space::Coordinate;
use crate::{Fate, Machine, Program, Status, Wizard};

/// Follows a run, and keeps only what the last word needs of the wizards who have gone.
#[derive(Default)]
pub(super) struct Ending {
    first_starved: Option<Wizard>,
    starved: u64,
}

impl Ending {
    pub(super) fn note_departed(&mut self, departed: impl IntoIterator<Item = Wizard>) {
        for wizard in departed.into_iter().filter(|wizard| wizard.fate() == Some(Fate::Starved)) {
            self.starved += 1;
            self.first_starved.get_or_insert(wizard);
        }
    }

    pub(super) fn warnings(&self, machine: &Machine, program: &Program) -> Diagnostics {
        self.starvation(program).into_iter().chain(early_end(machine, program)).collect()
    }

    fn starvation(&self, program: &Program) -> Option<Diagnostic> {
        let wizard = self.first_starved.as_ref()?;
        let mut message =
            format!("wizard {} starved at {}", wizard.id(), Coordinate(wizard.position()));
        if self.starved > 1 {
            message += &format!(", the first of {}", grouped(self.starved));
        }
        let warning = Diagnostic::warning(message)
            .with_hint("a mortal eats every turn; give it more apples, or make it IMMORTAL");
        Some(at_wizard(warning, program, wizard))
    }
}

fn early_end(machine: &Machine, program: &Program) -> Option<Diagnostic> {
    match machine.status() {
        Status::Finished | Status::Cataclysm => None,
        Status::Asleep => asleep(machine, program),
        Status::Overflow => overflow(machine, program),
        Status::Running => {
            let message = format!("interrupted after tick {}", grouped(machine.tick()));
            Some(cut_short(message, machine, program))
        }
        Status::TickLimit => {
            let limit = counted(machine.tick(), "tick");
            let message = format!("stopped at the limit of {limit}");
            Some(cut_short(message, machine, program))
        }
    }
}

fn asleep(machine: &Machine, program: &Program) -> Option<Diagnostic> {
    let sleeper = machine.living().first()?;
    let (tick, id, event) = (grouped(machine.tick()), sleeper.id(), sleeper.awaiting()?.name());
    let warning = Diagnostic::warning(format!("everyone is asleep for ever, after tick {tick}"));
    let hint =
        format!("wizard {id} awaits {event}; allow random omens, or add `--omen TICK:{event}`");
    Some(at_wizard(warning.with_hint(hint), program, sleeper))
}

fn overflow(machine: &Machine, program: &Program) -> Option<Diagnostic> {
    let living = machine.living().iter();
    let hoarder = living.max_by_key(|wizard| wizard.entries())?;
    let (tick, id) = (grouped(machine.tick()), hoarder.id());
    let held = grouped(hoarder.entries() as u64);
    let message = format!("overflow in tick {tick}: wizard {id} holds {held} values");
    let warning = Diagnostic::warning(message)
        .with_hint("a loop probably leaves a value behind on each lap; `--trace` shows the stack");
    Some(at_wizard(warning, program, hoarder))
}

/// A wizard that walks into a wall runs the same cell for ever, which looks like a hang.
fn cut_short(message: String, machine: &Machine, program: &Program) -> Diagnostic {
    let warning = Diagnostic::warning(message);
    let is_stuck = |wizard: &&Wizard| wizard.awaiting().is_none() && machine.is_barred(wizard);
    let Some(wizard) = machine.living().iter().find(is_stuck) else {
        return warning;
    };
    let hint = format!("the ground bars the way ahead of wizard {}", wizard.id());
    at_wizard(warning.with_hint(hint), program, wizard)
}

/// Points a warning at the token under a wizard, if the source laid that cell.
pub(super) fn at_wizard(warning: Diagnostic, program: &Program, wizard: &Wizard) -> Diagnostic {
    match program.location(wizard.position()) {
        Some(location) => warning.at(location),
        None => warning,
    }
}
