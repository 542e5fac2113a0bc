//! The order in which lines run.

/// The most threads in a puzzle or on a command line. A [`Machine`](crate::Machine) takes more, but
/// then runs one line at a time.
pub const MAX_THREADS: usize = 1 << u8::BITS;

/// A clock and a thread's number in one word, so that of two lines the one with the lower time
/// runs first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Time(u64);

impl Time {
    pub(super) const NEVER: Self = Self(u64::MAX);
    /// Times are exact up to this clock and well past it.
    pub(super) const MAX_CLOCK: u64 = 1 << 54;

    /// Beyond the clocks and threads that fit, times tie, but a later line never gets a lower one.
    #[inline]
    pub(super) fn new(clock: u64, thread: usize) -> Self {
        let thread = thread.min(MAX_THREADS - 1) as u64;
        Self(clock.saturating_mul(MAX_THREADS as u64).saturating_add(thread))
    }

    #[inline(always)]
    pub(super) fn clock(self) -> u64 {
        self.0 >> u8::BITS
    }

    #[inline(always)]
    pub(super) fn thread(self) -> u8 {
        self.0 as u8
    }

    /// The same thread, this many cycles later, or earlier if they are negative.
    #[inline(always)]
    pub(super) fn after(self, cycles: i64) -> Self {
        Self(self.0.wrapping_add_signed(cycles << u8::BITS))
    }
}
