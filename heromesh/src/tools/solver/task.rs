//! What the two searches share: the game, the limits, and the way that work is spread over threads.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::finding::{Finding, Progress};
use crate::compile::registers::RegisterCode;
use crate::input::Input;
use crate::vm::{Machine, Status};

/// How often the limits are checked. Reading the clock costs as much as a tenth of a small turn.
pub(super) const INPUTS_PER_LOOK: usize = 8;

/// The caller's closure, which sees the progress and may stop the search.
pub(super) type Observer<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

pub(super) struct Task<'a> {
    pub game: &'a Machine,
    /// Code that checks each variable that it reads.
    pub code: RegisterCode,
    pub inputs: Vec<Input>,
    pub jobs: usize,
    pub max_memory: usize,
    pub deadline: Option<Instant>,
}

impl Task<'_> {
    pub(super) fn check_limits(&self, bytes: usize) -> Result<(), Finding> {
        if bytes > self.max_memory { Err(Finding::OutOfMemory) } else { self.check_time() }
    }

    pub(super) fn check_time(&self) -> Result<(), Finding> {
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Finding::OutOfTime)
        } else {
            Ok(())
        }
    }

    /// The inputs that have these indices.
    pub(super) fn moves(&self, indices: &[u16]) -> Vec<Input> {
        indices.iter().map(|&index| self.inputs[usize::from(index)]).collect()
    }

    /// Whether the real game is won by the last of these moves.
    pub(super) fn is_won_by(&self, moves: &[Input]) -> bool {
        let mut replay = self.game.clone();
        replay.run(moves) == Status::Won
            && replay.inputs_used() - self.game.inputs_used() == moves.len()
    }
}

/// Does some jobs with a thread for each worker, and gives the results in the order of the jobs. The
/// first worker uses the caller's thread.
pub(super) fn share_out<Worker: Send, Job, Done: Send>(
    workers: &mut [Worker],
    jobs: impl Iterator<Item = Job> + Send,
    work: impl Fn(&mut Worker, Job) -> Result<Done, Finding> + Sync,
) -> Result<Vec<Done>, Finding> {
    if let [alone] = workers {
        return jobs.map(|job| work(alone, job)).collect();
    }
    let (jobs, has_failed) = (Mutex::new(jobs.enumerate()), AtomicBool::new(false));
    let next_job = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    let take_jobs = |worker: &mut Worker| {
        let mut done = Vec::new();
        while !has_failed.load(Ordering::Relaxed)
            && let Some((index, job)) = next_job()
        {
            let result = work(worker, job);
            has_failed.fetch_or(result.is_err(), Ordering::Relaxed);
            done.push((index, result));
        }
        done
    };
    let mut done = std::thread::scope(|scope| {
        let (own, others) = workers.split_at_mut(1);
        let helpers: Vec<_> =
            others.iter_mut().map(|worker| scope.spawn(|| take_jobs(worker))).collect();
        let mut done = take_jobs(&mut own[0]);
        for helper in helpers {
            done.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        done
    });
    done.sort_by_key(|job| job.0);
    done.into_iter().map(|job| job.1).collect()
}
