//! Carrying a run on with more code, as the REPL does.

use super::{Machine, Status};
use crate::compile::Program;
use crate::space::{EAST, Position};

impl Machine {
    /// Lays a program over the world, and sends wizard 1 east from `start` with all that it holds,
    /// even if it had gone. What lay east of `start` is cleared, so that it does not run.
    pub(crate) fn continue_with(&mut self, sequel: &Program, start: Position) {
        self.world.clear_row_from(start);
        self.world.overlay(sequel);
        if let Some(index) = self.departed.iter().position(|wizard| wizard.id() == 1) {
            self.living.insert(0, self.departed.swap_remove(index));
        }
        self.departed.clear();
        if let Some(wizard) = self.living.first_mut() {
            wizard.restart_at(start, EAST);
        }
        self.status = Status::Running;
    }
}
