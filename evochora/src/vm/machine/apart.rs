//! Windows in which the organisms run one after another, each as if it were alone.
//!
//! That gives what taking turns would, provided that none has read what another changed. If one
//! has, or has met something that needs its place in the tick, the whole window is undone.

use common::Rng;

use super::engine::{Engine, Moment};
use crate::vm::state::Savepoint;
use crate::vm::step::Stop;

impl Engine {
    /// Runs up to tick `end`, before which only the sun may be due. Or else it changes nothing, and
    /// gives the tick up to which the organisms should take turns.
    #[inline(never)]
    pub(super) fn run_apart(&mut self, end: u64) -> Result<(), u64> {
        self.sweep();
        let chance = self.world.mutator.rng.clone();
        self.world.open_window();
        let mut saved = 0;
        let outcome = self.run_bursts(end, &mut saved);
        match outcome {
            Ok(()) => {
                self.world.totals.turns += (end - self.world.tick) * self.world.population as u64;
                self.world.tick = end;
            }
            Err(_) => self.undo_bursts(saved, chance),
        }
        self.world.close_window();
        outcome
    }

    pub(super) fn note_failed_window(&mut self, resume: u64) {
        self.pace.note_failure(resume);
        // In a crowd these are large, and its code can use the room.
        if self.pace.is_distrustful() {
            (self.savepoints, self.world.footprints) = Default::default();
        }
    }

    /// `saved` counts the organisms that have a savepoint, and so need restoring.
    fn run_bursts(&mut self, end: u64, saved: &mut usize) -> Result<(), u64> {
        for (count, thread) in self.threads.iter_mut().filter(|it| !it.is_gone).enumerate() {
            if count == self.savepoints.len() {
                self.savepoints.push(Savepoint::new(&thread.state));
            }
            thread.commit(&mut self.world);
            thread.state.save(&mut self.savepoints[count]);
            *saved += 1;
            if thread.run_to(&mut self.world, end) != Stop::Limit {
                return Err(thread.state.core.tick.saturating_add(1));
            }
            if !self.world.end_burst() {
                return Err(end);
            }
        }
        // One stream decides on all miswrites, so the order of its draws matters once one strikes.
        (!self.world.mutator.has_held_back && self.end_bursts(end)).then_some(()).ok_or(end)
    }

    /// Lets the sun have the last burst, and tells whether all have kept apart.
    fn end_bursts(&mut self, end: u64) -> bool {
        let Self { world, nature, .. } = self;
        if nature.due() >= end {
            return world.bursts_kept_apart();
        }
        let savepoint = nature.shine_until(end, world);
        let is_sound =
            world.stale_readers.is_empty() && world.end_burst() && world.bursts_kept_apart();
        if !is_sound {
            nature.restore(savepoint);
        }
        is_sound
    }

    #[cold]
    fn undo_bursts(&mut self, saved: usize, chance: Rng) {
        let living = self.threads.iter_mut().filter(|thread| !thread.is_gone);
        living
            .zip(&self.savepoints[..saved])
            .for_each(|(thread, saved)| thread.state.restore(saved));
        (self.world.mutator.rng, self.world.mutator.has_held_back) = (chance, false);
        let changed = self.world.undo_changes();
        // A body may have weeded out a cell that has now come back to it.
        for cell in changed {
            let owner = self.world.grid.owner(cell);
            if let Some(place) = self.place_of(owner) {
                self.threads[place].state.body.add(cell, owner, &self.world.grid);
            }
        }
        self.drop_stale_code(Moment::Between);
    }
}
