//! A world with its organisms, and the upkeep that running ahead needs.

use super::calendar::{Calendar, Wait};
use crate::Molecule;
use crate::vm::nature::Nature;
use crate::vm::state::State;
use crate::vm::step::Stop;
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
    pub(super) calendar: Calendar,
    /// The end of the window. No organism runs past it.
    pub(super) end: u64,
    /// The places of those who have died in this tick.
    pub(super) died: Vec<usize>,
    /// The cells that are claimed in this tick, each with its claimant's place.
    pub(super) claims: Vec<(u32, usize)>,
    /// The turns that have been taken in order, since they were last set against all turns.
    pub(super) ordered_turns: u64,
    /// The count of all turns at that time.
    pub(crate) counted_turns: u64,
    pub(super) tracing: Option<Tracing>,
}

/// What is kept of a tick that is traced.
#[derive(Clone, Debug)]
pub(super) struct Tracing {
    /// By place, what was under each organism's IP at the start.
    pub(super) opcodes: Vec<Molecule>,
    pub(super) turns: Vec<Trace>,
}

/// How far the world is into its tick.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Moment {
    /// Nobody has planned or acted.
    Opening,
    /// The organisms before this place have had their turn, and the others have only planned.
    Turns(usize),
    /// All have read the world, though some may be yet to act as they have planned.
    Closing,
}

impl Engine {
    pub(super) fn new(world: World, nature: Nature) -> Self {
        let (threads, places, died, claims) = Default::default();
        Self {
            world,
            nature,
            threads,
            places,
            calendar: Calendar::default(),
            end: 0,
            died,
            claims,
            ordered_turns: 0,
            counted_turns: 0,
            tracing: None,
        }
    }

    /// Adds an organism whose id is the highest yet, and gives its place.
    pub(crate) fn add(&mut self, state: State) -> usize {
        self.places.resize(self.world.ids.len(), NO_THREAD);
        self.places[state.tag as usize] = self.threads.len() as u32;
        self.threads.push(Thread::new(state));
        self.threads.len() - 1
    }

    /// Takes an organism that has died out of the world.
    pub(super) fn bury(&mut self, index: usize) {
        let thread = &mut self.threads[index];
        self.places[thread.state.tag as usize] = NO_THREAD;
        thread.retire(&mut self.world);
        self.nature.on_death(&mut self.world, &thread.state);
        self.world.remove(&mut thread.state);
    }

    /// Sweeping moves every organism, so it waits until an eighth of them are dead.
    pub(super) fn sweep(&mut self) {
        let dead = self.threads.len() - self.world.population;
        if dead > 0 && 8 * dead >= self.threads.len() {
            self.threads.retain(|thread| !thread.is_gone);
            for (place, thread) in (0..).zip(&self.threads) {
                self.places[thread.state.tag as usize] = place;
            }
        }
    }

    /// Lets an organism run ahead, and notes when it needs attention again.
    #[inline]
    pub(super) fn run_ahead(&mut self, index: usize) {
        let thread = &mut self.threads[index];
        let wait = match thread.run_ahead(&mut self.world, self.end) {
            Stop::Pause => Wait::Start,
            Stop::Ordered | Stop::Dying => Wait::Turn,
        };
        self.calendar.add(thread.due(), wait, index);
    }

    /// To be called after anything that may have changed the world.
    #[inline(always)]
    pub(super) fn correct_stale_readers(&mut self, moment: Moment) {
        if !self.world.stale_readers.is_empty() {
            self.roll_back(moment);
            self.drop_stale_code(moment);
            self.world.forget_stale_readers();
        }
    }

    fn place_of_reader(&self, reader: usize) -> Option<usize> {
        let place = *self.places.get(self.world.stale_readers[reader].tag as usize)?;
        (place != NO_THREAD).then_some(place as usize)
    }

    /// The first tick in which an organism sees a change that is made at this moment.
    fn first_tick_to_see(&self, index: usize, moment: Moment) -> u64 {
        let is_yet_to_act = match moment {
            Moment::Opening => true,
            Moment::Turns(next) => index >= next,
            Moment::Closing => false,
        };
        self.world.tick + u64::from(!is_yet_to_act)
    }

    /// Takes the stale readers that have run past the change back to it. Their bursts changed
    /// nothing in the world, so nobody else has to follow.
    #[inline(never)]
    fn roll_back(&mut self, moment: Moment) {
        let mut is_undone = false;
        for reader in 0..self.world.stale_readers.len() {
            let Some(index) = self.place_of_reader(reader) else { continue };
            let tick = self.first_tick_to_see(index, moment);
            let thread = &mut self.threads[index];
            if thread.state.core.tick <= tick {
                continue;
            }
            if !std::mem::replace(&mut is_undone, true) {
                self.world.undo();
            }
            self.calendar.remove(thread.due(), Wait::Start, index);
            self.calendar.remove(thread.due(), Wait::Turn, index);
            thread.roll_back_to(&mut self.world, tick);
            if moment != Moment::Opening && tick == self.world.tick {
                // Its opcode was fixed before the change, and later turns may change more.
                thread.make_plan(&mut self.world);
                self.calendar.add(tick, Wait::Turn, index);
            } else {
                self.calendar.add(tick, Wait::Start, index);
            }
        }
        if is_undone {
            self.world.redo();
        }
    }

    #[inline(never)]
    fn drop_stale_code(&mut self, moment: Moment) {
        for reader in 0..self.world.stale_readers.len() {
            let Some(index) = self.place_of_reader(reader) else { continue };
            if !self.world.stale_readers[reader].as_code {
                continue;
            }
            let thread = &mut self.threads[index];
            let has_begun = moment != Moment::Opening && thread.due() == self.world.tick;
            let was_ready = thread.is_ready;
            if was_ready && has_begun {
                // Its turn in this tick is still to come, and runs the opcode that was there before.
                thread.make_plan(&mut self.world);
            }
            thread.forget_code(&mut self.world);
            // What it had prepared for a tick that has not begun is prepared again.
            let (due, is_alive) = (thread.due(), thread.state.core.death.is_none());
            let is_early = is_alive && !has_begun && self.world.tick < self.end;
            if is_early && (was_ready || self.calendar.remove(due, Wait::Turn, index)) {
                self.calendar.add(due, Wait::Start, index);
            }
        }
    }
}
