//! The loops over turns.
//!
//! Nothing is decoded ahead, so there is no cache for a write to spoil. Nor is there a planning
//! pass. The lowest id wins a conflict and runs first, so a cell can be claimed as its turn comes,
//! and what an organism would have planned differs only if its code was written earlier in this
//! tick, which the cell's own word tells.
//!
//! In two dimensions a turn is first tried [quickly](super::quick).

use super::execute::{UNKNOWN_OPCODE, execute};
use super::quick::Interruption;
use super::state::State;
use super::world::World;

/// From this size on, a tick no longer fits the nearer caches.
const LARGE_POPULATION: usize = 2000;
const BATCH: usize = 64;

impl World {
    /// Runs one tick, and more until `end` or a birth or a death.
    #[inline(never)]
    pub(super) fn run_together(&mut self, organisms: &mut [State], end: u64) {
        loop {
            if organisms.len() < LARGE_POPULATION {
                self.take_turns(organisms);
            } else {
                for batch in organisms.chunks_mut(BATCH) {
                    self.warm_caches(batch);
                    self.take_turns(batch);
                }
            }
            self.grid.end_tick();
            self.tick += 1;
            if self.tick >= end || self.eventful {
                return;
            }
        }
    }

    /// Likewise, with nobody to conflict with.
    #[inline(never)]
    pub(super) fn run_alone(&mut self, organism: &mut State, end: u64) {
        while self.tick < end && !self.eventful {
            let mut interruption = Some(Interruption::Unusual);
            if self.allows_quick_turns {
                interruption = self.quick_ticks(organism, end);
            }
            if let Some(why) = interruption {
                self.follow_up(organism, why);
                self.tick += 1;
            }
        }
    }

    #[inline(always)]
    fn take_turns(&mut self, organisms: &mut [State]) {
        if !self.allows_quick_turns {
            return organisms.iter_mut().for_each(|organism| self.thorough_turn(organism));
        }
        let mut next = 0;
        while let Some((index, why)) = self.quick_round(organisms, next) {
            self.follow_up(&mut organisms[index], why);
            next = index + 1;
        }
    }

    /// Touches what these turns will read. Here the cache misses overlap; between the mispredicted
    /// branches of the turns themselves, each would be waited for.
    fn warm_caches(&self, batch: &[State]) {
        let touch = |organism: &State| self.grid.word(organism.ip);
        std::hint::black_box(batch.iter().map(touch).fold(0, |all, word| all ^ word));
    }

    #[inline]
    fn follow_up(&mut self, organism: &mut State, why: Interruption) {
        match why {
            Interruption::Unusual => self.thorough_turn(organism),
            Interruption::Spent => self.kill(organism),
        }
    }

    #[inline]
    pub(super) fn thorough_turn(&mut self, organism: &mut State) {
        if organism.death.is_some() {
            return;
        }
        let (ip, heading) = (organism.ip, organism.heading);
        let opcode = (self.grid.as_planned(ip).word() as usize).min(UNKNOWN_OPCODE);
        self.charge(organism, self.tariff.up_front[opcode]);
        if self.geometry.is_on_runway(ip, organism.runway) {
            organism.ip += execute(self, organism, opcode, ip);
        } else {
            let next = |&cell: &u32| Some(self.geometry.neighbour(cell, heading));
            let cells = std::iter::successors(Some(ip), next);
            let copy = self.grid.copy_code(cells.take(usize::from(self.lengths[opcode]) + 1));
            let advance = execute(self, organism, opcode, copy);
            organism.ip = self.geometry.advance(organism.ip, heading, advance);
        }
        if self.is_spent(organism) {
            self.kill(organism);
        }
    }
}
