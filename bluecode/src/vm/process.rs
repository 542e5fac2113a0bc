//! A process, in eight bytes.

use std::fmt;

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
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Process {
    /// From the lowest bit: 6 for the warrior, 1 for the direction and 25 for the address.
    ///
    /// A short move does not wrap the address, which is signed for that reason. The next fetch
    /// does, behind a bounds check that it needs anyway. Processes are wrapped when handed out.
    place: u32,
    /// Below 2³¹, since no instruction takes more steps than that.
    spent: u32,
}

/// How many warriors a process has the bits to tell apart.
pub(super) const WARRIOR_IDS: usize = 64;
const FORWARD: u32 = WARRIOR_IDS as u32;
const ADDRESS_SHIFT: u32 = 7;
const ONE_CELL: u32 = 1 << ADDRESS_SHIFT;

impl Process {
    /// A process that runs forward.
    pub(super) fn new(warrior: usize, address: usize) -> Self {
        Self::arriving(warrior as u32 | FORWARD).at(address)
    }

    #[inline(always)]
    fn arriving(place: u32) -> Self {
        Self { place, spent: 0 }
    }

    /// The index of its warrior.
    #[inline(always)]
    pub fn warrior(&self) -> usize {
        self.place as usize % WARRIOR_IDS
    }

    /// The cell that it runs next.
    #[inline(always)]
    pub fn address(&self) -> u32 {
        self.place >> ADDRESS_SHIFT
    }

    /// The way that it moves on.
    #[inline(always)]
    pub fn direction(&self) -> Direction {
        if self.place & FORWARD != 0 { Direction::Forward } else { Direction::Backward }
    }

    /// The steps that it has spent in its cell: waiting, copying or charging.
    #[inline(always)]
    pub fn steps_in_cell(&self) -> u32 {
        self.spent
    }

    /// What it leaves as the owner of a cell that it writes: its warrior, with two stray bits that
    /// are cheaper to drop on reading.
    #[inline(always)]
    pub(super) fn stamp(self) -> u8 {
        self.place as u8
    }

    #[inline(always)]
    pub(super) fn warrior_of(stamp: u8) -> usize {
        usize::from(stamp) % WARRIOR_IDS
    }

    /// Its address, which may be a little outside memory.
    #[inline(always)]
    pub(super) fn unwrapped_address(self) -> i64 {
        (self.place as i32 >> ADDRESS_SHIFT).into()
    }

    /// Moved by an offset of 16 bits at most.
    #[inline(always)]
    pub(super) fn moved(self, offset: i32) -> Self {
        Self::arriving(self.place.wrapping_add_signed(offset << ADDRESS_SHIFT))
    }

    /// Moved by one cell in its direction.
    #[inline(always)]
    pub(super) fn moved_on(self) -> Self {
        // Back by one cell, and on by two if the bit is set: that takes no branch.
        let two_cells = (self.place & FORWARD) * (2 * ONE_CELL / FORWARD);
        Self::arriving(self.place.wrapping_add(two_cells).wrapping_sub(ONE_CELL))
    }

    /// Moved to an address.
    #[inline(always)]
    pub(super) fn at(self, address: usize) -> Self {
        Self::arriving(address as u32 * ONE_CELL + self.place % ONE_CELL)
    }

    /// With this many more steps spent in its cell, or fewer.
    #[inline(always)]
    pub(super) fn stayed(self, steps: i32) -> Self {
        Self { spent: self.spent.wrapping_add_signed(steps), ..self }
    }

    #[inline(always)]
    pub(super) fn reversed(self) -> Self {
        Self { place: self.place ^ FORWARD, ..self }
    }

    #[inline(always)]
    pub(super) fn facing_forward(self) -> Self {
        Self { place: self.place | FORWARD, ..self }
    }

    /// Whether the two are of one warrior, in one cell, and face the same way.
    #[inline(always)]
    pub(super) fn is_beside(self, other: Self) -> bool {
        self.place == other.place
    }

    /// A number that seldom is the same for two processes that differ.
    #[inline(always)]
    pub(super) fn fingerprint(self) -> u32 {
        self.place.wrapping_add(self.spent)
    }
}

impl fmt::Debug for Process {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Process")
            .field("warrior", &self.warrior())
            .field("address", &self.address())
            .field("direction", &self.direction())
            .field("steps_in_cell", &self.steps_in_cell())
            .finish()
    }
}
