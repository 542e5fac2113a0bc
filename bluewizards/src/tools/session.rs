//! A run that grows a line at a time.

use common::{Diagnostics, Source};

use crate::compile::compile_sequel;
use crate::space::Position;
use crate::{Machine, Program, Settings, compile};

/// Lines are laid from here up, which leaves the low addresses to the user.
const FIRST_LINE: Position = [4, 0, 0];

/// A world in which wizard 1 runs each new line. Labels, cells and tiles last.
pub(crate) struct Session {
    machine: Machine,
    /// The latest line.
    program: Program,
    next_line: Position,
}

impl Session {
    pub(crate) fn new(settings: &Settings) -> Result<Self, Diagnostics> {
        let program = compile(&Source::new("input", ""))?;
        Ok(Self { machine: Machine::new(&program, settings), program, next_line: FIRST_LINE })
    }

    /// Lays a line and puts wizard 1 at its start, ready to run. A bad line changes nothing.
    pub(crate) fn enter(&mut self, line: &str) -> Result<(), Diagnostics> {
        self.program = compile_sequel(&Source::new("input", line), &self.program, self.next_line)?;
        self.machine.continue_with(&self.program, self.next_line);
        self.next_line = self.room_after_line();
        Ok(())
    }

    /// Leaves a void cell after the line, and half a row for the next. In the end it starts again.
    fn room_after_line(&self) -> Position {
        let image = &self.program.image;
        let start = image.shape.address(self.next_line);
        let end = image.cells.entries().map(|(address, _)| address + 1).fold(start, u32::max);
        let columns = image.shape.sides()[2];
        let next =
            if end % columns < columns / 2 { end + 1 } else { end.next_multiple_of(columns) };
        if next < image.shape.cells() { image.shape.position(next.into()) } else { FIRST_LINE }
    }

    pub(crate) fn machine(&mut self) -> &mut Machine {
        &mut self.machine
    }

    pub(crate) fn program(&self) -> &Program {
        &self.program
    }
}
