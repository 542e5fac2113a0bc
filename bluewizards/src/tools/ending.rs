//! Telling the author how a run or a wizard ended, where they may not have meant it.
//!
//! ```
//! use bluewizards::ending::Ending;
//! use bluewizards::{Machine, Settings, Source, compile};
//!
//! let program = compile(&Source::new("ford.bw", "[wizard apples=9] . . @GROUND,0,1 WATER"))?;
//! let mut machine = Machine::new(&program, &Settings::default());
//! machine.run(100);
//!
//! let mut ending = Ending::default();
//! ending.note(&machine, machine.wizards());
//! let warnings = ending.warnings(&machine);
//! assert_eq!(warnings[0].message(), "wizard 1 starved at 0,0,0, where WATER bars the way");
//! # Ok::<(), bluewizards::Diagnostics>(())
//! ```

use common::text::{counted, grouped};
use common::{Diagnostic, Diagnostics};

use crate::compile::{Program, Spawn};
use crate::instructions::Opcode;
use crate::instructions::constants::{DOOR, WATER};
use crate::render::{self, coordinate};
use crate::space::{Cell, Position};
use crate::vm::{Cause, Fate, Machine, Status, Wizard};

/// Void is taken for a gap in the path if unlabelled code follows within this many cells.
const WIDEST_GAP: i64 = 8;
/// How much of a stack a warning shows.
const SHOWN_VALUES: usize = 12;

/// A way to go that gets a warning of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mishap {
    Starved,
    StarvedAtBarrier(i64),
    Raided,
    Shot,
    StartedInVoid,
    JumpedIntoVoid,
    TurnedIntoVoid,
    FellIntoGap(Position),
}

/// The first wizard to meet one kind of mishap, and how many have.
#[derive(Clone, Debug)]
struct Tally {
    mishap: Mishap,
    first: Wizard,
    count: u64,
}

/// Follows a run, and keeps only what the last word needs of the wizards who have gone.
#[derive(Clone, Debug, Default)]
pub struct Ending {
    tallies: Vec<Tally>,
    is_thorough: bool,
}

impl Ending {
    /// Also warns of a turn into the void and of a gap in a path, either of which may be meant.
    #[must_use]
    pub fn thorough() -> Self {
        Self { is_thorough: true, ..Self::default() }
    }

    /// Takes note of those of these wizards who have gone. Each should be noted once.
    pub fn note<'a>(&mut self, machine: &Machine, wizards: impl IntoIterator<Item = &'a Wizard>) {
        for wizard in wizards {
            let Some(mishap) = self.mishap(machine, wizard) else {
                continue;
            };
            let kind = std::mem::discriminant::<Mishap>;
            match self.tallies.iter_mut().find(|tally| kind(&tally.mishap) == kind(&mishap)) {
                Some(tally) => tally.count += 1,
                None => self.tallies.push(Tally { mishap, first: wizard.clone(), count: 1 }),
            }
        }
    }

    /// A warning for each kind of mishap that was noted.
    pub fn mishaps(&self, machine: &Machine) -> Diagnostics {
        self.tallies.iter().map(|tally| tally.warning(machine)).collect()
    }

    /// The [mishaps](Self::mishaps), and a warning if the run was cut short. One that is still
    /// running is taken to have been interrupted.
    pub fn warnings(&self, machine: &Machine) -> Diagnostics {
        let mishaps = self.tallies.iter().map(|tally| tally.warning(machine));
        mishaps.chain(early_end(machine)).collect()
    }

    fn mishap(&self, machine: &Machine, wizard: &Wizard) -> Option<Mishap> {
        match (wizard.fate()?, wizard.cause()) {
            (Fate::Banished, _) => None,
            (Fate::Starved, Some(Cause::Barrier(tile))) => Some(Mishap::StarvedAtBarrier(tile)),
            (Fate::Starved, _) => Some(Mishap::Starved),
            (Fate::Slain, Some(Cause::Raid)) => Some(Mishap::Raided),
            (Fate::Slain, _) => Some(Mishap::Shot),
            (Fate::Done, _) => self.loss_in_void(machine, wizard),
        }
    }

    /// Walking off the end of the code and jumping to a label are the usual ways to finish.
    fn loss_in_void(&self, machine: &Machine, wizard: &Wizard) -> Option<Mishap> {
        use Opcode::*;

        let (program, here) = (machine.program(), wizard.position());
        let along = |steps| program.geometry().stride(here, wizard.direction(), steps);
        let is_start = |position| program.spawns().iter().any(|spawn| spawn.position() == position);
        let own_start = program.spawns().get(wizard.id() as usize - 1).map(Spawn::position);
        if program.has_label_at(here) {
            return None;
        }
        match machine.cell(along(-1)) {
            _ if own_start == Some(here) => program.cells().next().map(|_| Mishap::StartedInVoid),
            Cell::Void => Some(Mishap::JumpedIntoVoid),
            _ if !self.is_thorough => None,
            Cell::Opcode(
                MoveEast | MoveWest | MoveSouth | MoveNorth | MoveAscend | MoveDescend | Wander
                | Mirror | Orient,
            ) => Some(Mishap::TurnedIntoVoid),
            _ => {
                let code =
                    (1..=WIDEST_GAP).map(along).find(|&at| machine.cell(at) != Cell::Void)?;
                let is_entry = program.has_label_at(code) || is_start(code);
                (!is_entry).then_some(Mishap::FellIntoGap(code))
            }
        }
    }
}

impl Tally {
    fn warning(&self, machine: &Machine) -> Diagnostic {
        let (program, wizard) = (machine.program(), &self.first);
        let here = coordinate(wizard.position());
        let (what, hint) = match self.mishap {
            Mishap::Starved => (
                format!("starved at {here}"),
                "a mortal eats every turn; give it more apples, or make it IMMORTAL".to_owned(),
            ),
            Mishap::StarvedAtBarrier(tile) => (
                format!("starved at {here}, where {} bars the way", render::tile_name(tile)),
                barrier_hint(tile),
            ),
            Mishap::Raided => (
                format!("was slain by a goblin raid at {here}"),
                "a raid takes 10 apples, but spares warriors and those near a guardian".to_owned(),
            ),
            Mishap::Shot => {
                let owner = match wizard.cause() {
                    Some(Cause::Owl(id)) => format!(" of wizard {id}"),
                    _ => String::new(),
                };
                (
                    format!("was slain by an owl{owner} at {here}"),
                    "a shield halves a hit, and a guardian nearby stops it".to_owned(),
                )
            }
            Mishap::StartedInVoid => (
                format!("started in the void at {here}"),
                "put `[wizard]` just before the first cell that it should run".to_owned(),
            ),
            Mishap::JumpedIntoVoid => (
                format!("jumped into the void at {here}"),
                format!(
                    "no cell was laid at address {}; a jump to a label cannot miss",
                    program.address(wizard.position())
                ),
            ),
            Mishap::TurnedIntoVoid => (
                format!("turned into the void at {here}"),
                "no cell was laid there; pave the way with `.`".to_owned(),
            ),
            Mishap::FellIntoGap(code) => (
                format!("walked into the void at {here}"),
                format!("the code goes on at {}; pave the gap with `.`", coordinate(code)),
            ),
        };
        let mut message = format!("wizard {} {what}", wizard.id());
        if self.count > 1 {
            message += &format!(", the first of {}", grouped(self.count));
        }
        // One that walked into the void is shown on the last cell that it ran.
        let steps =
            -i64::from(matches!(self.mishap, Mishap::TurnedIntoVoid | Mishap::FellIntoGap(_)));
        let shown = program.geometry().stride(wizard.position(), wizard.direction(), steps);
        let warning = Diagnostic::warning(message).with_hint(hint);
        // One that is stuck at a barrier is often slain there before it starves.
        let is_slain = wizard.fate() == Some(Fate::Slain);
        let stuck = is_slain.then(|| barred(&warning, machine, wizard)).flatten();
        stuck.unwrap_or_else(|| at(warning, program, shown))
    }
}

fn barrier_hint(tile: i64) -> String {
    let remedy = match tile {
        WATER => "crossing water takes a BOAT",
        DOOR => "at night, only a guardian passes a door",
        _ => "only a jump passes a wall",
    };
    format!("a barred wizard runs the same cell again each turn; {remedy}")
}

fn early_end(machine: &Machine) -> Option<Diagnostic> {
    let tick = grouped(machine.tick());
    let awake = machine.living().iter().filter(|wizard| wizard.awaiting().is_none());
    let cut_short = |message: String| {
        let warning = Diagnostic::warning(message);
        awake.clone().find_map(|wizard| barred(&warning, machine, wizard)).unwrap_or(warning)
    };
    match machine.status() {
        Status::Finished | Status::Cataclysm => None,
        Status::Asleep => asleep(machine),
        Status::Overflow => overflow(machine),
        Status::Running => Some(cut_short(format!("interrupted after tick {tick}"))),
        Status::TickLimit => {
            Some(cut_short(format!("stopped at the limit of {}", counted(machine.tick(), "tick"))))
        }
    }
}

fn asleep(machine: &Machine) -> Option<Diagnostic> {
    let sleeper = machine.living().first()?;
    let (tick, id, event) = (grouped(machine.tick()), sleeper.id(), sleeper.awaiting()?.name());
    let warning = Diagnostic::warning(format!("everyone is asleep for ever, after tick {tick}"));
    let hint =
        format!("wizard {id} awaits {event}; allow random omens, or add `--omen TICK:{event}`");
    Some(at(warning.with_hint(hint), machine.program(), sleeper.position()))
}

fn overflow(machine: &Machine) -> Option<Diagnostic> {
    let wizard = machine.living().iter().max_by_key(|wizard| wizard.entries())?;
    let (tick, id, held) = (grouped(machine.tick()), wizard.id(), grouped(wizard.entries() as u64));
    let warning =
        Diagnostic::warning(format!("overflow in tick {tick}: wizard {id} holds {held} values"));
    barred(&warning, machine, wizard).or_else(|| {
        let hint = "a loop or a recursion that does not end leaves values behind";
        Some(at(warning.with_hint(hint), machine.program(), wizard.position()))
    })
}

/// A wizard that walks into a wall runs the same cell for ever, which looks like an endless loop.
fn barred(warning: &Diagnostic, machine: &Machine, wizard: &Wizard) -> Option<Diagnostic> {
    let tile = machine.barrier_ahead(wizard)?;
    let what = format!("{} bars the way ahead of wizard {}", render::tile_name(tile), wizard.id());
    let warning = warning.clone().with_hint(what).with_hint(barrier_hint(tile));
    Some(at(warning, machine.program(), wizard.position()))
}

/// The warning for an opcode that found too few operands, as
/// [`Machine::run_checked`] reports it.
pub fn underflow(program: &Program, tick: u64, wizard: &Wizard, opcode: Opcode) -> Diagnostic {
    let (id, here) = (wizard.id(), coordinate(wizard.position()));
    let stack = render::stack(wizard.stack(), SHOWN_VALUES);
    let warning =
        Diagnostic::warning(format!("`{opcode}` found too few operands, and did nothing"))
            .with_hint(format!("its effect is `{}`, but the stack was {stack}", opcode.effect()))
            .with_note(format!("first for wizard {id} at {here}, in tick {}", grouped(tick)), None);
    at(warning, program, wizard.position())
}

/// Points a warning at the token that laid a cell, if one did.
fn at(warning: Diagnostic, program: &Program, position: Position) -> Diagnostic {
    match program.location(position) {
        Some(location) => warning.at(location),
        None => warning,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Settings, Source, compile};

    fn blames_the_wall(code: &str) -> bool {
        let source = Source::new("test.bw", format!("{code} @GROUND,0,2 WALL"));
        let settings = Settings::default().with_random_omens(false).with_max_ticks(9);
        let mut machine = Machine::new(&compile(&source).unwrap(), &settings);
        machine.run(9);
        assert_eq!(machine.living()[0].position(), [0, 0, 1]);
        Ending::default().warnings(&machine).to_string().contains("WALL bars the way")
    }

    #[test]
    fn a_wall_is_blamed_only_if_the_wizard_steps_towards_it() {
        assert!(blames_the_wall(". MOVE_EAST"));
        assert!(blames_the_wall(". RITUAL_WARP"));
        assert!(blames_the_wall("1 INV_CLONE"));
        assert!(!blames_the_wall("0 RITUAL_WARP"));
        assert!(!blames_the_wall("MOVE_EAST MOVE_WEST"));
    }

    #[test]
    fn a_wizard_slain_at_a_barrier_is_told_of_both() {
        let source = Source::new("test.bw", "[wizard apples=9] . . @GROUND,0,1 WATER");
        let settings = Settings::default().with_omen(3, crate::Event::GoblinRaid);
        let mut machine = Machine::new(&compile(&source).unwrap(), &settings);
        machine.run(9);
        let mut ending = Ending::default();
        ending.note(&machine, machine.wizards());
        let told = ending.warnings(&machine).to_string();
        assert!(told.contains("slain by a goblin raid") && told.contains("WATER bars"), "{told}");
    }
}
