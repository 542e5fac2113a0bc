//! How a turn goes on after its cell.

use crate::instructions::Event;

/// What a cell asks of the rest of its turn. It is one byte, and so travels in a register.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::vm) enum Flow {
    Step,
    /// The wizard has been moved already, and takes no step.
    Jumped,
    Fork,
    Sleep(Event),
    Banish,
    Cataclysm,
}
