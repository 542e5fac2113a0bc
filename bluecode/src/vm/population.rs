//! The processes, linked in rings in the order in which they run.
//!
//! A queue that puts each process back at its end is a ring with a moving front. So a step moves
//! no process, a child is linked in just after its parent, and a process keeps its id for life.

use super::MAX_WARRIORS;
use super::arrivals::Arrivals;

/// The index of a process's slot.
pub(super) type Id = usize;

/// A ring of processes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ring {
    /// The process that steps next.
    pub front: Id,
    /// The warrior whose process began the ring.
    pub warrior: usize,
}

/// The way that a process moves through memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(i8)]
pub enum Direction {
    /// Towards higher addresses.
    Forward = 1,
    /// Towards lower addresses.
    Backward = -1,
}

impl Direction {
    /// 1 or -1.
    #[inline(always)]
    pub fn sign(self) -> i8 {
        self as i8
    }
}

/// A living process.
#[derive(Clone, Copy, Debug)]
pub struct Process {
    /// A move does not wrap it: the next fetch does, with a bounds check that it needs anyway.
    pub(super) address: isize,
    pub(super) spent: u32,
    /// The process after it in its ring.
    pub(super) next: Id,
    pub(super) direction: Direction,
    pub(super) warrior: u8,
}

impl Process {
    const fn new(warrior: u8, address: usize, next: Id) -> Self {
        Self { address: address as isize, spent: 0, next, direction: Direction::Forward, warrior }
    }

    /// The index of its warrior.
    pub fn warrior(&self) -> usize {
        self.warrior.into()
    }

    /// The cell that it runs next.
    pub fn address(&self) -> u32 {
        self.address as u32
    }

    /// The way that it moves on.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// The steps that it has spent in its cell: waiting, copying or charging.
    pub fn steps_in_cell(&self) -> u32 {
        self.spent
    }

    #[inline(always)]
    pub(super) fn reverse(&mut self) {
        self.direction = match self.direction {
            Direction::Forward => Direction::Backward,
            Direction::Backward => Direction::Forward,
        };
    }
}

/// All that is known of the processes besides their slots, which the hot loop holds apart.
#[derive(Clone, Debug)]
pub(super) struct Census {
    /// For each slot, the process before it in its ring.
    previous: Vec<Id>,
    /// Slots whose processes have died. Those from `living + vacated.len()` on were never used.
    vacated: Vec<Id>,
    max_fork: u32,
    pub arrivals: Arrivals,
    /// The living processes of each warrior.
    pub counts: [u32; MAX_WARRIORS],
    /// Those of all warriors.
    pub living: u32,
    /// Whether a warrior has lost its last process in this cycle.
    pub warrior_died: bool,
}

impl Census {
    /// A census and its slots. Arrivals are recorded if it is given the size of memory.
    pub(super) fn new(
        warriors: usize,
        max_fork: u32,
        watched_cells: Option<u32>,
    ) -> (Self, Vec<Process>) {
        let capacity = warriors * (max_fork as usize + 1);
        let census = Self {
            previous: vec![0; capacity],
            vacated: Vec::with_capacity(capacity),
            max_fork,
            arrivals: watched_cells
                .map_or_else(Arrivals::default, |cells| Arrivals::new(capacity, cells as usize)),
            counts: [0; MAX_WARRIORS],
            living: 0,
            warrior_died: false,
        };
        (census, vec![Process::new(0, 0, 0); capacity])
    }

    /// Removes every process.
    pub(super) fn clear(&mut self) {
        if self.arrivals.is_kept() {
            let used = self.living as usize + self.vacated.len();
            self.vacated.sort_unstable();
            for id in (0..used).filter(|id| self.vacated.binary_search(id).is_err()) {
                self.arrivals.leave(id);
            }
        }
        self.vacated.clear();
        self.counts.fill(0);
        self.living = 0;
        self.warrior_died = false;
    }

    #[inline(always)]
    pub(super) fn may_fork(&self, warrior: u8) -> bool {
        self.counts[usize::from(warrior)] <= self.max_fork
    }

    /// Starts a process just after another in its ring, or else in a ring of its own.
    pub(super) fn spawn(
        &mut self,
        slots: &mut [Process],
        warrior: u8,
        address: usize,
        after: Option<Id>,
    ) -> Id {
        let id = self.vacated.pop().unwrap_or(self.living as usize);
        let (before, next) = after.map_or((id, id), |before| (before, slots[before].next));
        slots[id] = Process::new(warrior, address, next);
        slots[before].next = id;
        self.previous[id] = before;
        self.previous[next] = id;
        self.counts[usize::from(warrior)] += 1;
        self.living += 1;
        if self.arrivals.is_kept() {
            self.arrivals.arrive(id, address);
        }
        id
    }

    pub(super) fn bury(&mut self, slots: &mut [Process], id: Id) {
        let Process { next, warrior, .. } = slots[id];
        let before = self.previous[id];
        slots[before].next = next;
        self.previous[next] = before;
        self.vacated.push(id);
        let count = &mut self.counts[usize::from(warrior)];
        *count -= 1;
        self.warrior_died |= *count == 0;
        self.living -= 1;
        if self.arrivals.is_kept() {
            self.arrivals.leave(id);
        }
    }
}
