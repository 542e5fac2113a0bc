//! The fast loop: each thread runs compiled code, ahead of the others, up to its next shared event.
//!
//! [`sharing`] finds the lines that must wait for their turn. [`lower`] turns a line into
//! operations on [`slots`], [`trace`] strings those together, and [`select`] gives each a function
//! from [`handlers`], made of [`operands`]. [`fusion`] finds one function for two of them. A
//! [`frame`] runs them, and its [`scheduler`] switches between threads.
//!
//! Lines run out of order, so the loop must not run any line that the budget would not reach. It
//! keeps below a clock by which the budget cannot be spent. The complete step always takes the
//! earliest line that is left, so by the end of the budget it has filled every gap.

mod frame;
mod fusion;
mod handlers;
mod lower;
mod operands;
mod scheduler;
mod select;
mod sharing;
mod slots;
mod trace;
mod transfer;

use std::sync::Arc;

use super::run::Run;
use super::thread::Status;
use super::time::Time;
use crate::compile::Program;
use frame::Frame;
use sharing::Sharing;
use trace::Code;

/// Compiling costs about as much as this many complete steps, and this many more for each line.
const WARM_UP_STEPS: u64 = 300;
const WARM_UP_STEPS_PER_LINE: u64 = 8;
/// A stretch of fewer cycles than this is not worth the loading of a frame.
const MIN_CYCLES: u64 = 32;
/// The cycles between two reviews of what is shared, at least, for each line of code.
const REVIEW_CYCLES_PER_LINE: u64 = 64;

#[derive(Clone, Debug)]
pub(super) struct FastLoop {
    /// The steps that a run takes before its code is worth compiling.
    pub(super) warm_up: u64,
    code: Option<Arc<Code>>,
    /// The clock at which to look again at what is shared.
    review_at: u64,
}

impl FastLoop {
    pub(super) fn new(programs: &[Program]) -> Self {
        let lines: u64 = programs.iter().map(|program| program.code().len() as u64).sum();
        Self { warm_up: WARM_UP_STEPS + WARM_UP_STEPS_PER_LINE * lines, code: None, review_at: 0 }
    }

    /// Takes at most `budget` steps, perhaps none, and returns how many.
    pub(super) fn run(&mut self, run: &mut Run, budget: u64) -> u64 {
        let Some(clock) = run.next.map(|next| run.threads[next].cycles()) else {
            return 0;
        };
        let live = run.threads.iter().filter(|thread| thread.status() == Status::Running);
        let density: u64 = live.map(|thread| thread.program().steps_per_cycle()).sum();
        let limit = run.limit.min(Time::MAX_CLOCK);
        // No line that starts before this clock lies beyond the budget.
        let reach = |clock: u64, budget: u64| clock.saturating_add(budget / density).min(limit);
        let margin = self.code.as_ref().map_or(0, |code| code.overrun());
        if reach(clock, budget) < clock + margin + MIN_CYCLES {
            return 0;
        }
        if clock >= self.review_at {
            self.review(run, clock);
        }
        let Some(code) = &mut self.code else {
            return 0;
        };
        if !code.has_entries(run) {
            Arc::make_mut(code).add_entries(run);
        }

        let mut frame =
            Frame::new(code.nodes(), &mut run.lists.all, code.queue_count(), code.slice());
        transfer::load(&mut frame, code, &run.threads, &run.waiting);
        let before = frame.scheduler.steps(run.threads.len());
        let (mut earliest, mut taken) = (Some(clock), 0);
        // The reach is a cautious guess, so it is worked out again from what is left.
        while let Some(clock) = earliest
            && let deadline = reach(clock, budget - taken).saturating_sub(code.overrun())
            && let deadline = deadline.min(self.review_at)
            && deadline > clock
        {
            earliest = frame.run(deadline);
            taken = frame.scheduler.steps(run.threads.len()) - before;
        }
        transfer::store(&mut frame, code, &mut run.threads, &mut run.waiting);
        run.schedule_all();
        taken
    }

    /// Threads share less as they leave parts of their programs behind, or end.
    fn review(&mut self, run: &Run, clock: u64) {
        let sharing = Sharing::new(run);
        let lines: u64 =
            run.threads.iter().map(|thread| thread.program().code().len() as u64).sum();
        let pause = (clock / 8).max(REVIEW_CYCLES_PER_LINE * lines);
        let can_improve = sharing.orders_any();
        if self.code.as_ref().is_none_or(|code| *code.sharing() != sharing) {
            self.code = Code::new(run, sharing).map(Arc::new);
        }
        self.review_at = if can_improve && self.code.is_some() { clock + pause } else { u64::MAX };
    }
}
