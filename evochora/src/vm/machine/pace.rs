//! Choosing between running apart and lockstep. The choice never affects a result.

/// A shorter window would not repay its savepoints. The tests' small worlds need shorter ones.
const MIN_WINDOW: u64 = if cfg!(test) { 2 } else { 8 };
/// Windows shrink to about this many turns, which bounds the memory for their footprints.
const TURNS_IN_WINDOW: u64 = 1 << 18;
/// At the top a window has 64 times the least length, and at the bottom a pause has 8,192 times.
const TRUST: std::ops::RangeInclusive<i32> = -13..=6;

/// How running apart has fared. Each window that is undone halves the next or, if that is already
/// the shortest, doubles the time in lockstep before it. Each one that stands does the opposite.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pace {
    trust: i32,
    /// No window starts before this tick.
    pub(crate) lockstep_until: u64,
}

impl Pace {
    /// The length of the window to try, when only the sun acts for so many ticks.
    #[inline(always)]
    pub(super) fn window(self, now: u64, calm: u64, population: usize) -> Option<u64> {
        (now >= self.lockstep_until && calm >= MIN_WINDOW).then(|| {
            let affordable = (TURNS_IN_WINDOW / population as u64).max(MIN_WINDOW);
            calm.min(affordable).min(MIN_WINDOW << self.trust.max(0))
        })
    }

    pub(super) fn note_success(&mut self) {
        self.trust = (self.trust + 1).min(*TRUST.end());
    }

    /// Whether windows have failed so often that the next is far off.
    pub(super) fn is_distrustful(self) -> bool {
        self.trust < -2
    }

    /// `resume` is the first tick at which another window could succeed.
    pub(super) fn note_failure(&mut self, resume: u64) {
        self.trust = (self.trust - 1).max(*TRUST.start());
        let pause = if self.trust < 0 { MIN_WINDOW << -self.trust } else { 0 };
        self.lockstep_until = resume.saturating_add(pause);
    }
}
