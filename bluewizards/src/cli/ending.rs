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
        for wizard in departed
            .into_iter()
            .filter(|wizard| wizard.fate() == Some(Fate::Starved))
        {
            self.starved += 1;
            self.first_starved.get_or_insert(wizard);
        }
    }

    pub(super) fn warnings(&self, machine: &Machine, program: &Program) -> Diagnostics {
        self.starvation(program)
            .into_iter()
            .chain(early_end(machine, program))
            .collect()
    }

    fn starvation(&self, program: &Program) -> Option<Diagnostic> {
        let wizard = self.first_starved.as_ref()?;
        let mut message = format!(
            "wizard {} starved at {}",
            wizard.id(),
            Coordinate(wizard.position())
        );
        if self.starved > 1 {
            message += &format!(", the first of {}", grouped(self.starved));
        }
        let warning = Diagnostic::warning(message)
            .with_hint("a mortal eats every turn; give it more apples, or make it IMMORTAL");
        Some(at_wizard(warning, program, wizard))
    }
}

fn early_end(machine: &Machine, program: &Program) -> Option<Diagnostic> {
    let tick = grouped(machine.tick());
    let first = machine.living().first()?;
    let (message, culprit, hint) = match machine.status() {
        Status::Finished | Status::Cataclysm => return None,
        Status::Running => (
            format!("interrupted after tick {tick}"),
            first,
            barred(machine, first),
        ),
        Status::TickLimit => (
            format!(
                "stopped at the limit of {}",
                counted(machine.tick(), "tick")
            ),
            first,
            barred(machine, first),
        ),
        Status::Asleep => {
            let event = first.awaiting()?.name();
            let hint = format!(
                "wizard {} awaits {event}; allow random omens, or add `--omen TICK:{event}`",
                first.id()
            );
            (
                format!("everyone is asleep for ever, after tick {tick}"),
                first,
                Some(hint),
            )
        }
        Status::Overflow => {
            let hoarder = machine
                .living()
                .iter()
                .max_by_key(|wizard| wizard.entries())?;
            let held = grouped(hoarder.entries() as u64);
            let hint =
                "a loop probably leaves a value behind on each lap; `--trace` shows the stack";
            (
                format!(
                    "overflow in tick {tick}: wizard {} holds {held} values",
                    hoarder.id()
                ),
                hoarder,
                Some(hint.to_owned()),
            )
        }
    };
    let warning = Diagnostic::warning(message);
    Some(match hint {
        Some(hint) => at_wizard(warning.with_hint(hint), program, culprit),
        None => warning,
    })
}

/// A wizard that walks into a wall runs the same cell for ever, which looks like a hang.
fn barred(machine: &Machine, wizard: &Wizard) -> Option<String> {
    machine
        .is_barred(wizard)
        .then(|| format!("the ground bars the way ahead of wizard {}", wizard.id()))
}

fn at_wizard(warning: Diagnostic, program: &Program, wizard: &Wizard) -> Diagnostic {
    match program.location(wizard.position()) {
        Some(location) => warning.at(location),
        None => warning,
    }
}
