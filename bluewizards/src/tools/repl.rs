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
//! # Ok::<(), bluewizards::Diagnostics>(())
//! ```

use common::{Diagnostics, Source};

use crate::compile::{Program, compile, compile_following};
use crate::space::Position;
use crate::vm::{Machine, Settings};

/// Lines are laid from here up, which leaves the low addresses to the user.
const FIRST_LINE: Position = [4, 0, 0];

/// A world in which wizard 1 runs each new line. Labels, cells and tiles last.
#[derive(Clone, Debug)]
pub struct Session {
    machine: Machine,
    next_line: Position,
}

impl Session {
    /// An empty world of the default size.
    pub fn new(settings: &Settings) -> Self {
        let program = compile(&Source::new("input", "")).expect("an empty source has no errors");
        Self { machine: Machine::new(&program, settings), next_line: FIRST_LINE }
    }

    /// Lays a line and puts wizard 1 at its start, ready to run. A bad line changes nothing.
    pub fn enter(&mut self, line: &Source) -> Result<(), Diagnostics> {
        let program = compile_following(line, self.machine.program(), self.next_line)?;
        self.machine.continue_with(&program, self.next_line);
        self.next_line = self.room_after(&program);
        Ok(())
    }

    /// Leaves a void cell after the line, and half a row for the next. In the end it starts again.
    fn room_after(&self, line: &Program) -> Position {
        let image = &line.image;
        let start = image.shape.address(self.next_line);
        let end = image.cells.entries().map(|(address, _)| address + 1).fold(start, u32::max);
        let columns = image.shape.sides()[2];
        let next =
            if end % columns < columns / 2 { end + 1 } else { end.next_multiple_of(columns) };
        if next < image.shape.cells() { image.shape.position(next.into()) } else { FIRST_LINE }
    }

    /// The run so far. Its program is the latest line, with the labels of all.
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// The machine, for running the line that was entered.
    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }
}
