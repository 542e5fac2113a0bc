//! The limit on the work that one input may cost.

use crate::vm::fault::{Flow, Stop};

/// Work is counted in steps of class code, and the engine's own loops pay their rough equivalent. What
/// each thing costs decides where an endless game stops, so a faster way to do it must pay the same.
pub(in crate::vm) struct Fuel {
    left: u64,
    per_input: u64,
}

impl Fuel {
    pub(super) fn new(per_input: u64) -> Self {
        Self { left: 0, per_input }
    }

    pub(in crate::vm) fn refill(&mut self) {
        self.left = self.per_input;
    }

    /// Takes nothing if it fails, so that the complete step can try again and fail alike.
    #[inline(always)]
    pub(in crate::vm) fn spend(&mut self, work: usize) -> Flow {
        let Some(left) = self.left.checked_sub(work as u64) else {
            std::hint::cold_path();
            return Err(Stop::OutOfFuel);
        };
        self.left = left;
        Ok(())
    }
}
