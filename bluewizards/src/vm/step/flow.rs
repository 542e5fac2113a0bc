//! How a turn goes on after its cell.

use crate::instructions::Event;
use crate::space::Position;

/// What a cell asks of the rest of its turn.
#[derive(Clone, Copy)]
pub(in crate::vm) enum Flow {
    Step,
    Jump(Position),
    Fork,
    Sleep(Event),
    Banish,
    Cataclysm,
}
