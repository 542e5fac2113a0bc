//! Where the fast loop is, and why it ends.

use crate::compile::Address;
use crate::vm::fault::Stop;
use crate::vm::object::Id;

/// What the loop keeps in the processor's registers.
pub(super) struct Cursor {
    /// The position of the next instruction.
    pub next: usize,
    pub this: Id,
}

/// Why the loop ends.
#[derive(Clone, Copy)]
pub(super) enum Break {
    /// The instruction has done nothing, and the complete step is to run its word.
    Retry,
    /// The instruction is done, but the stack is too full for the loop to go on at this address.
    Resume(Address),
    /// The game has ended in a word that cannot be tried again.
    Raise(Stop),
}

/// So `?` leaves any failure to the complete step.
impl From<Stop> for Break {
    #[inline(always)]
    fn from(_: Stop) -> Self {
        std::hint::cold_path();
        Self::Retry
    }
}
