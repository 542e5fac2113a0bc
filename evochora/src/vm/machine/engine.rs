//! A world with its organisms, and keeping their decoded code true to the cells.

use super::pace::Pace;
use crate::Molecule;
use crate::vm::nature::Nature;
use crate::vm::space::grid::Tag;
use crate::vm::state::{Savepoint, State};
use crate::vm::thread::Thread;
use crate::vm::trace::Trace;
use crate::vm::world::World;

/// The place of an organism that has no thread: it is newborn or dead.
const NO_THREAD: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Engine {
    pub(crate) world: World,
    pub(crate) nature: Nature,
    /// By id. The dead stay until they are worth sweeping out.
    pub(crate) threads: Vec<Thread>,
    /// The place in `threads` for each tag.
    places: Vec<u32>,
    pub(crate) pace: Pace,
    /// In a window, those of the living that have run.
    pub(super) savepoints: Vec<Savepoint>,
    /// The places of those whose planned turn waits until all have planned.
    pub(super) planned: Vec<usize>,
    /// The cells that they claim, each with its claimant's place.
    pub(super) claims: Vec<(u32, usize)>,
    /// The places of those who have died in this tick.
    pub(super) died: Vec<usize>,
    pub(super) tracing: Option<Tracing>,
}

/// What is kept of a tick that is traced.
#[derive(Clone, Debug)]
pub(super) struct Tracing {
    /// By place, what was under each organism's IP at the start.
    pub(super) opcodes: Vec<Molecule>,
    pub(super) turns: Vec<Trace>,
}

/// When the world was changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Moment {
    /// Before or after all the turns of a tick.
    Between,
    /// In a turn, which others may have yet to follow.
    Turn,
}

impl Engine {
    pub(super) fn new(world: World, nature: Nature) -> Self {
        let (threads, places, pace, savepoints, planned, claims, died, tracing) =
            Default::default();
        Self { world, nature, threads, places, pace, savepoints, planned, claims, died, tracing }
    }

    /// Adds an organism whose id is the highest yet, and gives its place.
    pub(crate) fn add(&mut self, state: State) -> usize {
        self.places.resize(self.world.ids.len(), NO_THREAD);
        self.places[state.tag as usize] = self.threads.len() as u32;
        self.threads.push(Thread::new(state));
        self.threads.len() - 1
    }

    /// Takes an organism that has died out of the world.
    pub(super) fn bury(&mut self, place: usize) {
        let thread = &mut self.threads[place];
        self.places[thread.state.tag as usize] = NO_THREAD;
        thread.retire(&mut self.world);
        self.nature.on_death(&mut self.world, &thread.state);
        self.world.remove(&mut thread.state);
    }

    /// Sweeping moves every organism, so it waits until one in 32 is dead.
    pub(super) fn sweep(&mut self) {
        let dead = self.threads.len() - self.world.population;
        if dead > 0 && 32 * dead >= self.threads.len() {
            self.threads.retain(|thread| !thread.is_gone);
            for (place, thread) in (0..).zip(&self.threads) {
                self.places[thread.state.tag as usize] = place;
            }
        }
    }

    pub(super) fn commit_all(&mut self) {
        let living = self.threads.iter_mut().filter(|thread| !thread.is_gone);
        living.for_each(|thread| thread.commit(&mut self.world));
    }

    pub(super) fn place_of(&self, tag: Tag) -> Option<usize> {
        let place = *self.places.get(tag as usize)?;
        (place != NO_THREAD).then_some(place as usize)
    }

    /// To be called after anything that may have changed the world.
    #[inline(always)]
    pub(super) fn drop_stale_code(&mut self, moment: Moment) {
        if !self.world.stale_readers.is_empty() {
            self.drop_code_of_stale_readers(moment);
        }
    }

    #[inline(never)]
    fn drop_code_of_stale_readers(&mut self, moment: Moment) {
        let mut readers = std::mem::take(&mut self.world.stale_readers);
        readers.sort_unstable();
        readers.dedup();
        for tag in readers {
            let Some(place) = self.place_of(tag) else { continue };
            let (world, thread) = (&mut self.world, &mut self.threads[place]);
            thread.settle(world);
            // A turn that is still to come in this tick runs the opcode that was there before.
            if moment == Moment::Turn && thread.state.core.tick == world.tick && !thread.is_planned
            {
                thread.hold_to_turn(world);
            }
            thread.forget_code(world);
            thread.get_ready(world);
        }
    }
}
