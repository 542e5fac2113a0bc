//! The hooks through which tools watch a run.

use super::Wizard;
use crate::instructions::{Event, Opcode};
use crate::space::Cell;

/// Hears of what happens in a run. `()` hears nothing, and costs nothing.
pub(crate) trait Observer {
    /// Whether it must hear of every turn and omen, which rules out compiled paths.
    fn needs_every_turn(&self) -> bool {
        false
    }

    /// The wizard is about to run `cell`.
    fn before_turn(&mut self, _tick: u64, _wizard: &Wizard, _cell: Cell) {}

    fn after_turn(&mut self, _wizard: &Wizard) {}

    /// The opcode that the wizard stands on found too few operands. This is never missed.
    fn underflow(&mut self, _tick: u64, _opcode: Opcode, _wizard: &Wizard) {}

    fn omen(&mut self, _tick: u64, _event: Event) {}
}

impl Observer for () {}
