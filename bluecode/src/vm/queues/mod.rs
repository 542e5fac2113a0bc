//! The processes, in the order in which they run.
//!
//! Under the shared schedule each warrior has a queue. Under the parallel schedule one queue serves
//! all: every process steps once in a cycle and goes to the back, so those of a warrior stay together.

mod arrivals;

use std::hint::cold_path;

use super::memory::View;
use super::process::{Process, WARRIOR_IDS};
use super::step::{Effect, Outcome, Sink};
use arrivals::Arrivals;

/// A ring buffer in some of the slots. It always has a slot to spare.
#[derive(Clone, Copy, Debug)]
pub(super) struct Queue {
    /// The first of its slots.
    base: usize,
    /// One less than their number, which is a power of two.
    mask: usize,
    /// How many processes have ever left it, and joined it. Both may wrap.
    head: usize,
    tail: usize,
}

impl Queue {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.tail.wrapping_sub(self.head)
    }

    /// The only queue and its slots, in a form from which the compiler can tell that every slot
    /// is within bounds.
    #[inline(always)]
    pub(super) fn alone_in(self, slots: &mut [Process]) -> (Self, &mut [Process]) {
        (Self { base: 0, ..self }, &mut slots[..=self.mask])
    }

    /// A count that goes up by one with each step from this queue.
    #[inline(always)]
    pub(super) fn taken(&self) -> usize {
        self.head
    }

    /// The slot of the process with so many ahead of it.
    #[inline(always)]
    pub(super) fn slot(&self, ahead: usize) -> usize {
        self.base + (self.head.wrapping_add(ahead) & self.mask)
    }

    /// Offers up to `most` processes from the front to `work`, which steps some of the first in place
    /// and gives their number. Those go to the back. Arrivals are not followed.
    #[inline(always)]
    pub(super) fn rotate_with(
        &mut self,
        slots: &mut [Process],
        most: usize,
        work: impl FnOnce(&mut [Process]) -> usize,
    ) {
        let (from, to) = (self.slot(0), self.vacant_slot());
        let unwrapped = self.base + self.mask + 1 - from.max(to);
        let count = work(&mut slots[from..from + most.min(unwrapped)]);
        slots.copy_within(from..from + count, to);
        (self.head, self.tail) = (self.head.wrapping_add(count), self.tail.wrapping_add(count));
    }

    #[inline(always)]
    fn vacant_slot(&self) -> usize {
        self.base + (self.tail & self.mask)
    }
}

/// What is known of the processes besides their order.
#[derive(Clone, Debug)]
pub(super) struct Census {
    /// The living processes of each warrior.
    pub counts: [u32; WARRIOR_IDS],
    /// Whether a warrior has lost its last process in this cycle.
    pub warrior_died: bool,
    max_fork: u32,
    arrivals: Arrivals,
}

impl Census {
    #[inline(always)]
    pub(super) fn may_fork(&self, warrior: usize) -> bool {
        self.counts[warrior] <= self.max_fork
    }
}

#[derive(Clone, Debug)]
pub(super) struct Queues {
    pub slots: Vec<Process>,
    pub census: Census,
    /// In the order of their turns. One that empties stays until the end of the cycle.
    pub queues: Vec<Queue>,
    capacity: usize,
}

impl Queues {
    /// Room for so many queues of so many warriors each. Arrivals are recorded if it is given the
    /// size of memory.
    pub(super) fn new(queues: usize, warriors: usize, max_fork: u32, cells: Option<u32>) -> Self {
        let capacity = (warriors * (max_fork as usize + 1) + 1).next_power_of_two();
        let slots = vec![Process::new(0, 0); queues * capacity];
        let arrivals = cells
            .map_or_else(Arrivals::default, |cells| Arrivals::new(slots.len(), cells as usize));
        let census = Census { counts: [0; WARRIOR_IDS], warrior_died: false, max_fork, arrivals };
        Self { slots, census, queues: Vec::with_capacity(queues), capacity }
    }

    pub(super) fn keeps_arrivals(&self) -> bool {
        self.census.arrivals.is_kept()
    }

    /// Removes every process.
    pub(super) fn clear(&mut self) {
        if self.keeps_arrivals() {
            for queue in &self.queues {
                (0..queue.len()).for_each(|ahead| self.census.arrivals.leave(queue.slot(ahead)));
            }
        }
        self.queues.clear();
        self.census.counts.fill(0);
        self.census.warrior_died = false;
    }

    /// Adds the first process of a warrior: to a new queue while there is room for one, and then to
    /// the last.
    pub(super) fn start(&mut self, process: Process) {
        let base = self.queues.len() * self.capacity;
        if base < self.slots.len() {
            self.queues.push(Queue { base, mask: self.capacity - 1, head: 0, tail: 0 });
        }
        let last = self.queues.len() - 1;
        let slot = self.queues[last].vacant_slot();
        self.queues[last].tail += 1;
        self.slots[slot] = process;
        self.census.counts[process.warrior()] = 1;
        if self.keeps_arrivals() {
            self.census.arrivals.arrive(slot, process.address() as usize);
        }
    }

    /// The slots of all processes, queue by queue, each from its front.
    pub(super) fn occupied_slots(&self) -> impl Iterator<Item = usize> {
        self.queues.iter().flat_map(|queue| (0..queue.len()).map(|ahead| queue.slot(ahead)))
    }

    /// All processes, in that order. Their addresses may need wrapping.
    pub(super) fn processes(&self) -> impl Iterator<Item = Process> {
        self.occupied_slots().map(|slot| self.slots[slot])
    }

    pub(super) fn living(&self) -> usize {
        self.queues.iter().map(Queue::len).sum()
    }
}

/// A queue whose front process is stepping. `ARRIVALS` says whether the census records them.
pub(super) struct Turn<'a, const ARRIVALS: bool> {
    pub queue: &'a mut Queue,
    pub slots: &'a mut [Process],
    pub census: &'a mut Census,
}

impl<const ARRIVALS: bool> Sink for Turn<'_, ARRIVALS> {
    type Output = ();

    /// Takes the front process off the queue, and puts back what has come of its step.
    #[inline(always)]
    fn take(&mut self, memory: &View<'_>, (process, effect): Outcome) -> Option<()> {
        let Self { queue, slots, census } = self;
        let (from, to) = (queue.slot(0), queue.vacant_slot());
        queue.head = queue.head.wrapping_add(1);
        if effect == Effect::Died {
            let count = &mut census.counts[process.warrior()];
            *count -= 1;
            if *count == 0 {
                cold_path();
                census.warrior_died = true;
            }
            if ARRIVALS {
                census.arrivals.leave(from);
            }
            return Some(());
        }
        slots[to] = process;
        queue.tail = queue.tail.wrapping_add(1);
        if ARRIVALS {
            // The flip comes before the move, so a process cannot reverse itself by flipping ahead.
            if let Effect::Flipped(address) = effect
                && let Some(last) = census.arrivals.last_at(address as usize)
            {
                slots[last] = slots[last].reversed();
            }
            if process.steps_in_cell() > 0 {
                census.arrivals.stay(from, to);
            } else {
                census.arrivals.leave(from);
                census.arrivals.arrive(to, memory.wrap(process.unwrapped_address()));
            }
        }
        if let Effect::Forked(child) = effect {
            // Near the limit, nothing foretells whether the child is allowed. So it is written to the
            // spare slot in any case, and only counted if it is.
            let (slot, is_born) = (queue.vacant_slot(), census.may_fork(child.warrior()));
            slots[slot] = child;
            queue.tail = queue.tail.wrapping_add(is_born.into());
            census.counts[child.warrior()] += u32::from(is_born);
            if ARRIVALS && is_born {
                census.arrivals.arrive(slot, memory.wrap(child.unwrapped_address()));
            }
        }
        Some(())
    }
}
