//! How the functions of the fast loop hand control back.

/// Why the functions have stopped passing control on.
pub(in crate::vm) enum Reason {
    /// The code returns, just before this step.
    Return(u32),
    /// The instruction at this position may run other code.
    CallOut(u32),
    /// The window ends at this position.
    WindowEnd(u32),
    /// The instruction at this position has done nothing, and the complete step is to run its word.
    Retry(u32),
}

/// A [`Reason`] as one number. A call that returns more is not reliably compiled to a jump.
#[derive(Clone, Copy)]
pub(in crate::vm) struct Pause(u32);

impl Pause {
    #[inline(always)]
    pub(in crate::vm) fn new(reason: Reason) -> Self {
        Self(match reason {
            Reason::Return(step) => step << 2,
            Reason::CallOut(position) => position << 2 | 1,
            Reason::WindowEnd(position) => position << 2 | 2,
            Reason::Retry(position) => position << 2 | 3,
        })
    }

    #[inline(always)]
    pub(in crate::vm) fn reason(self) -> Reason {
        match self.0 & 3 {
            0 => Reason::Return(self.0 >> 2),
            1 => Reason::CallOut(self.0 >> 2),
            2 => Reason::WindowEnd(self.0 >> 2),
            _ => Reason::Retry(self.0 >> 2),
        }
    }
}
