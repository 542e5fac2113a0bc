//! A run that grows a line at a time.
//!
//! ```
//! use bluewizards::repl::Session;
//! use bluewizards::{Settings, Source};
//!
//! let mut session = Session::new(&Settings::default());
//! for line in ["6 7", "ALCHEMY_MUL"] {
//!     session.enter(&Source::new("input", line))?;
//!     session.machine_mut().run(1000);
//! }
//! assert_eq!(session.machine().wizards()[0].stack(), [42]);
//!
//! session.undo();
//! assert_eq!(session.machine().wizards()[0].stack(), [6, 7]);
//! # Ok::<(), bluewizards::Diagnostics>(())
//! ```

use std::collections::VecDeque;

use common::{Diagnostics, Source};

use crate::compile::{Program, compile, compile_following};
use crate::space::{Cell, Position, Shape};
use crate::vm::{Machine, Settings};

/// In a world of the default size, lines are laid from this layer up. That leaves the low
/// addresses to the user.
const FIRST_LAYER: u32 = 4;
/// How many changes can be undone. Each keeps a copy of the machine.
const UNDO_DEPTH: usize = 32;

/// A world in which wizard 1 runs each new line. Labels, cells and tiles last.
#[derive(Clone, Debug)]
pub struct Session {
    settings: Settings,
    now: State,
    /// Oldest first.
    past: VecDeque<State>,
}

#[derive(Clone, Debug)]
struct State {
    machine: Machine,
    /// The world once lines are laid in it. One that a file has sized gains a layer for them.
    shape: Shape,
    first_layer: u32,
    next_line: Position,
    /// The files that have been laid over the world, so that a new version can replace its old one.
    files: Vec<Program>,
}

impl State {
    fn new(program: &Program, settings: &Settings) -> Self {
        let own = program.geometry();
        let [layers, rows, columns] = own.sides();
        let (shape, first_layer) = match Shape::new([layers + 1, rows, columns]) {
            _ if own == Shape::default() => (own, FIRST_LAYER),
            Ok(taller) => (taller, layers),
            Err(_) => (own, layers - 1),
        };
        let machine = Machine::new(program, settings);
        Self { machine, shape, first_layer, next_line: [first_layer, 0, 0], files: Vec::new() }
    }

    /// Leaves a void cell after the line, and half a row for the next. In the end it starts again.
    fn room_after(&self, line: &Program) -> Position {
        let start = self.shape.address(self.next_line);
        let end = line.image.cells.entries().map(|(address, _)| address + 1).fold(start, u32::max);
        let columns = self.shape.sides()[2];
        let next =
            if end % columns < columns / 2 { end + 1 } else { end.next_multiple_of(columns) };
        if next < self.shape.cells() {
            self.shape.position(next.into())
        } else {
            [self.first_layer, 0, 0]
        }
    }
}

impl Session {
    /// An empty world of the default size.
    pub fn new(settings: &Settings) -> Self {
        let now = State::new(&empty_program(), settings);
        Self { settings: settings.clone(), now, past: VecDeque::new() }
    }

    /// Lays a line and puts wizard 1 at its start, ready to run. A bad line changes nothing.
    pub fn enter(&mut self, line: &Source) -> Result<(), Diagnostics> {
        let State { machine, shape, next_line, .. } = &self.now;
        let program = compile_following(line, machine.program(), *shape, *next_line)?;
        let now = self.change();
        // An old line must not run on from the end of this one.
        now.machine.clear_east(now.next_line, u32::MAX);
        now.machine.continue_with(&program, now.next_line);
        now.next_line = now.room_after(&program);
        Ok(())
    }

    /// Lays a file at its own addresses, ready to run. A bad file changes nothing.
    ///
    /// Wizard 1 runs it from `0,0,0` with all that it holds, and earlier labels stay. If the file
    /// has a world or wizards of its own, the session instead starts again from the file.
    pub fn load(&mut self, file: &Source) -> Result<(), Diagnostics> {
        let State { machine, shape, .. } = &self.now;
        let following = compile_following(file, machine.program(), *shape, [0; 3]);
        let Some(program) = following.ok().filter(|program| !program.image.declares_wizards) else {
            let state = State::new(&compile(file)?, &self.settings);
            *self.change() = state;
            return Ok(());
        };
        let now = self.change();
        for old in now.files.extract_if(.., |old| old.source().name() == file.name()) {
            now.machine.erase(&old);
        }
        // Another file's first cells must not run on from the end of this one's.
        let is_laid = |&column: &u32| now.machine.cell([0, 0, column]) != Cell::Void;
        let laid = (0..now.shape.sides()[2]).take_while(is_laid).count() as u32;
        now.machine.clear_east([0; 3], laid);
        now.machine.continue_with(&program, [0; 3]);
        now.files.push(program);
        Ok(())
    }

    /// Empties the stack of wizard 1.
    pub fn clear_stack(&mut self) {
        self.change().machine.clear_first_stack();
    }

    /// Starts again in an empty world.
    pub fn reset(&mut self) {
        *self.change() = State::new(&empty_program(), &self.settings);
    }

    /// Returns to before the last line, file, clearing or reset, and tells whether there was one.
    /// It goes back up to 32 times.
    pub fn undo(&mut self) -> bool {
        self.past.pop_back().map(|state| self.now = state).is_some()
    }

    fn change(&mut self) -> &mut State {
        if self.past.len() == UNDO_DEPTH {
            self.past.pop_front();
        }
        self.past.push_back(self.now.clone());
        &mut self.now
    }

    /// The run so far. Its program is the latest line or file, with the labels of all.
    pub fn machine(&self) -> &Machine {
        &self.now.machine
    }

    /// The machine, for running what was entered or loaded.
    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.now.machine
    }
}

fn empty_program() -> Program {
    compile(&Source::new("input", "")).expect("an empty source has no errors")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Status;

    fn run(session: &mut Session, line: &str) -> Status {
        session.enter(&Source::new("input", line)).unwrap();
        session.machine_mut().run(u64::MAX)
    }

    #[test]
    fn no_line_runs_past_the_tick_limit() {
        let mut session = Session::new(&Settings::default().with_max_ticks(2));
        assert_eq!(run(&mut session, "1 2 3"), Status::TickLimit);
        assert_eq!(run(&mut session, "4"), Status::TickLimit);
        assert_eq!(session.machine().tick(), 2);
    }

    #[test]
    fn a_line_ends_at_once_if_the_wizard_was_taken_away() {
        let mut session = Session::new(&Settings::default());
        run(&mut session, "1");
        session.machine_mut().take_departed();
        assert_eq!(run(&mut session, "2"), Status::Finished);
    }
}
