//! Stepping back, by restoring a snapshot and running forward again.

use std::fmt;

/// A run that does the same again when it is restored to an earlier position.
pub trait Rewind {
    /// A snapshot.
    type Saved;

    /// How far it has come, in its own steps.
    fn position(&self) -> u64;

    /// Goes forward to a position. It stops short only if the run ends.
    fn run_to(&mut self, position: u64);

    /// Takes a snapshot.
    fn save(&self) -> Self::Saved;

    /// Returns to a snapshot, and to its position.
    fn restore(&mut self, saved: &Self::Saved);
}

/// A run with a bounded number of snapshots of its past, which lie closest near the present.
#[derive(Clone)]
pub struct History<R: Rewind> {
    run: R,
    /// In order of position. The first is the start, and is never dropped.
    snapshots: Vec<(u64, R::Saved)>,
    spacing: u64,
    capacity: usize,
}

impl<R: Rewind> History<R> {
    /// Starts at the run's present position. Snapshots are about `spacing` steps apart or more, which
    /// should take as long to run as one takes to save, and at most `capacity` (2 or more) are kept.
    pub fn new(run: R, spacing: u64, capacity: usize) -> Self {
        let snapshots = vec![(run.position(), run.save())];
        Self { run, snapshots, spacing: spacing.max(1), capacity: capacity.max(2) }
    }

    /// Changes the spacing of the snapshots to come, for a run whose steps have grown or shrunk.
    pub fn set_spacing(&mut self, spacing: u64) {
        self.spacing = spacing.max(1);
    }

    /// The present.
    pub fn now(&self) -> &R {
        &self.run
    }

    /// Lets `act` move the run forward in its own way, such as up to a breakpoint. If it can take
    /// another course than before, call [`forget_future`](Self::forget_future) first.
    pub fn advance<T>(&mut self, act: impl FnOnce(&mut R) -> T) -> T {
        let result = act(&mut self.run);
        self.remember();
        result
    }

    /// Goes to a position in either direction, or as near as the start and the end allow.
    pub fn seek(&mut self, position: u64) {
        let position = position.max(self.start());
        let (saved_at, saved) = &self.snapshots[self.last_up_to(position)];
        if position < self.run.position() {
            self.run.restore(saved);
            // Snapshots at half the remaining distance make the next steps back quick.
            let mut from = *saved_at;
            while (position - from) / 2 >= self.spacing {
                from += (position - from) / 2;
                self.advance(|run| run.run_to(from));
            }
        } else if *saved_at > self.run.position() {
            self.run.restore(saved);
        }
        self.advance(|run| run.run_to(position));
    }

    /// Undoes one step, and says whether there was one.
    pub fn step_back(&mut self) -> bool {
        let position = self.run.position();
        self.seek(position.saturating_sub(1));
        position > self.start()
    }

    /// Returns to the start.
    pub fn restart(&mut self) {
        self.run.restore(&self.snapshots[0].1);
    }

    /// Drops the snapshots that lie after the present.
    pub fn forget_future(&mut self) {
        self.snapshots.truncate(self.last_up_to(self.run.position()) + 1);
    }

    /// The position at which the history begins.
    pub fn start(&self) -> u64 {
        self.snapshots[0].0
    }

    fn last_up_to(&self, position: u64) -> usize {
        self.snapshots.partition_point(|&(at, _)| at <= position).saturating_sub(1)
    }

    fn remember(&mut self) {
        let now = self.run.position();
        let last = self.last_up_to(now);
        if now.saturating_sub(self.snapshots[last].0) < self.spacing {
            return;
        }
        self.snapshots.insert(last + 1, (now, self.run.save()));
        if self.snapshots.len() > self.capacity {
            // The snapshot to go leaves the smallest gap for its distance from the present.
            let at = |index: usize| self.snapshots.get(index).map(|&(at, _)| at);
            let worth = |index: usize| match (at(index - 1), at(index), at(index + 1)) {
                (_, Some(this), _) if this > now => 0.0,
                (Some(before), Some(this), Some(after)) if this < now => {
                    (after - before) as f64 / (now - this) as f64
                }
                _ => f64::INFINITY,
            };
            let least = (1..self.snapshots.len()).min_by(|&a, &b| worth(a).total_cmp(&worth(b)));
            self.snapshots.remove(least.unwrap_or(1));
        }
    }
}

impl<R: Rewind> fmt::Debug for History<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("History").field("position", &self.run.position()).finish_non_exhaustive()
    }
}
