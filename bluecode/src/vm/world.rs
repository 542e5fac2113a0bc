//! Memory and processes together, and the full step that can change all of them.

use super::execute::{Effect, Step};
use super::memory::Memory;
use super::population::{Census, Id, Process};

#[derive(Clone, Debug)]
pub(super) struct World {
    pub memory: Memory,
    /// The processes by id, with the slots of the dead and the unborn.
    pub slots: Vec<Process>,
    pub census: Census,
}

impl World {
    /// A process, with its address wrapped.
    pub(super) fn process(&self, id: Id) -> Process {
        let process = self.slots[id];
        Process { address: self.memory.wrap(process.address) as isize, ..process }
    }

    /// Runs the process at the front of a ring, and advances the front.
    pub(super) fn step(&mut self, front: &mut Id) {
        let id = *front;
        let process = &mut self.slots[id];
        *front = process.next;
        let here = self.memory.wrap(process.address);
        process.address = here as isize;
        let field = &mut self.memory.field();
        let word = field.words[here];
        let mut step = Step::<false>::new(field, &self.census, process, word);
        match step.run().or_else(|| step.move_on()) {
            Some(Effect::Stayed) => {}
            Some(Effect::Moved) | None => self.note_arrival(id),
            Some(Effect::Flipped(address)) => {
                if let Some(last) = self.census.arrivals.last_at(address) {
                    self.slots[last].reverse();
                }
                self.note_arrival(id);
            }
            Some(Effect::Forked(address)) => {
                self.note_arrival(id);
                let warrior = self.slots[id].warrior;
                self.census.spawn(&mut self.slots, warrior, address, Some(id));
            }
            Some(Effect::Died) => self.census.bury(&mut self.slots, id),
        }
    }

    #[inline(always)]
    fn note_arrival(&mut self, id: Id) {
        if self.census.arrivals.is_kept() {
            self.census.arrivals.leave(id);
            self.census.arrivals.arrive(id, self.memory.wrap(self.slots[id].address));
        }
    }
}
