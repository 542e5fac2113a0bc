//! The cells, at eight bytes each and one more for a glance.

use std::ops::Range;

use crate::Molecule;
use crate::molecule::VALUE_BITS;

/// Stands for a living organism in the grid. Tags are reused, so that ids need not fit 32 bits.
pub(crate) type Tag = u32;
pub(crate) const NOBODY: Tag = 0;

/// The cell is next to a geyser.
const VENT: u64 = 1 << 24;
/// The cell has an owner, and that keeps some geyser from erupting.
const BLOCKER: u64 = 1 << 25;
const FLAGS: u64 = VENT | BLOCKER;
const MARKER_SHIFT: u32 = 28;
const OWNER_SHIFT: u32 = 32;

/// Consecutively stored cells share an entry of a body, which keeps that to a byte a cell or less.
pub(crate) const BLOCK_CELLS: u32 = 16;
/// The cells that share a bit of [`Grid::maybe_owned`].
const CHUNK: u32 = u64::BITS;

/// What a cell holds: a molecule, a marker and an owner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Content(u64);

impl Content {
    pub(crate) const EMPTY: Self = Self(0);

    #[inline(always)]
    pub(crate) fn new(molecule: Molecule, owner: Tag, marker: u8) -> Self {
        let word = molecule.word() | u32::from(marker) << MARKER_SHIFT;
        Self(u64::from(word) | u64::from(owner) << OWNER_SHIFT)
    }

    #[inline(always)]
    pub(crate) fn molecule(self) -> Molecule {
        Molecule::from_word(self.0 as u32)
    }

    #[inline(always)]
    pub(crate) fn owner(self) -> Tag {
        (self.0 >> OWNER_SHIFT) as Tag
    }

    #[inline(always)]
    pub(crate) fn marker(self) -> u8 {
        (self.0 as u32 >> MARKER_SHIFT) as u8
    }

    #[inline(always)]
    pub(crate) fn is_passable(self, walker: Tag) -> bool {
        self.molecule().is_empty() | (self.owner() == walker)
    }
}

/// All that most reads want to know of a cell. Eight times as many fit in a cache, or in a page.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Glance(u8);

impl Glance {
    const TYPE: u8 = 7;
    const FILLED: u8 = 1 << 3;
    const OWNED: u8 = 1 << 4;
    /// An organism has claimed the cell in this tick, or a burst has changed it in this window.
    const FLAGGED: u8 = 1 << 5;
    /// Some organism's code may have been read from the cell.
    const WATCHED: u8 = 1 << 6;
    const FLAGS: u8 = Self::FLAGGED | Self::WATCHED;

    #[inline(always)]
    fn at(content: Content) -> Self {
        let filled = u8::from(!content.molecule().is_empty()) * Self::FILLED;
        let owned = u8::from(content.owner() != NOBODY) * Self::OWNED;
        Self((content.molecule().word() >> VALUE_BITS) as u8 | filled | owned)
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.0 & Self::FILLED == 0
    }

    #[inline(always)]
    pub(crate) fn is_owned(self) -> bool {
        self.0 & Self::OWNED != 0
    }

    #[inline(always)]
    pub(crate) fn has_type_of(self, molecule: Molecule) -> bool {
        u32::from(self.0 & Self::TYPE) == molecule.word() >> VALUE_BITS
    }
}

/// A number that is no cell's reads as empty and unowned, as the outside of a bounded world does.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    cells: Vec<u64>,
    glances: Vec<u8>,
    /// Always zeros. With a constant, the compiler would turn each test of a cell into a branch.
    outside: (u64, u8),
    /// A bit for each chunk of cells, which is set if any is owned. It may stay set after that.
    maybe_owned: Vec<u64>,
}

impl Grid {
    /// An empty grid, if there is memory for it. Pages that stay empty are never touched.
    pub(crate) fn new(cells: u32) -> Option<Self> {
        // `vec!` gets zeroed pages for free but aborts on failure, so ask first.
        let mut probe = Vec::<u64>::new();
        probe.try_reserve_exact(cells as usize + cells as usize / 8).ok()?;
        drop(std::hint::black_box(probe));
        let maybe_owned = vec![0; cells.div_ceil(CHUNK * u64::BITS) as usize];
        let (cells, glances) = (vec![0; cells as usize], vec![0; cells as usize]);
        Some(Self { cells, glances, outside: (0, 0), maybe_owned })
    }

    #[inline(always)]
    pub(crate) fn cell_count(&self) -> u32 {
        self.cells.len() as u32
    }

    #[inline(always)]
    pub(crate) fn content(&self, cell: u32) -> Content {
        Content(item_or(&self.cells, cell, &self.outside.0) & !FLAGS)
    }

    #[inline(always)]
    pub(crate) fn glance(&self, cell: u32) -> Glance {
        Glance(item_or(&self.glances, cell, &self.outside.1))
    }

    /// As [`Content::is_passable`], but an empty cell takes only a glance.
    #[inline(always)]
    pub(crate) fn is_passable(&self, cell: u32, walker: Tag) -> bool {
        self.glance(cell).is_empty() || self.owner(cell) == walker
    }

    #[inline(always)]
    pub(crate) fn molecule(&self, cell: u32) -> Molecule {
        self.content(cell).molecule()
    }

    #[inline(always)]
    pub(crate) fn owner(&self, cell: u32) -> Tag {
        self.content(cell).owner()
    }

    /// The cells that have a molecule or an owner, in the order stored.
    pub(crate) fn used(&self) -> impl Iterator<Item = (u32, Content)> {
        let cells = (0..).zip(&self.glances).filter(|&(_, &glance)| glance & !Glance::FLAGS != 0);
        cells.map(|(cell, _)| (cell, self.content(cell)))
    }

    /// Replaces a cell of the world.
    #[inline(always)]
    pub(crate) fn store(&mut self, cell: u32, content: Content) {
        let (bits, glance) = (&mut self.cells[cell as usize], &mut self.glances[cell as usize]);
        *bits = *bits & FLAGS | content.0;
        *glance = *glance & Glance::FLAGS | Glance::at(content).0;
        if content.owner() != NOBODY {
            let chunk = cell / CHUNK;
            self.maybe_owned[(chunk / u64::BITS) as usize] |= 1 << (chunk % u64::BITS);
        }
    }

    /// What a cell holds, if it is in the world and neither a geyser nor any code depends on it.
    #[inline(always)]
    pub(crate) fn plain_content(&self, cell: u32) -> Option<Content> {
        let bits = *self.cells.get(cell as usize)?;
        (bits & FLAGS == 0 && !self.is_watched(cell)).then_some(Content(bits))
    }

    #[inline(always)]
    pub(crate) fn is_watched(&self, cell: u32) -> bool {
        self.glances[cell as usize] & Glance::WATCHED != 0
    }

    #[inline(always)]
    pub(crate) fn unwatch(&mut self, cell: u32) {
        self.glances[cell as usize] &= !Glance::WATCHED;
    }

    #[inline]
    pub(crate) fn watch_all(&mut self, cells: Range<u32>) {
        let glances = &mut self.glances[cells.start as usize..cells.end as usize];
        glances.iter_mut().for_each(|bits| *bits |= Glance::WATCHED);
    }

    #[inline(always)]
    pub(crate) fn is_vent(&self, cell: u32) -> bool {
        self.cells[cell as usize] & VENT != 0
    }

    /// Marks a cell as a blocker or as none, and tells whether it was one.
    #[inline(always)]
    pub(crate) fn set_blocker(&mut self, cell: u32, is_blocker: bool) -> bool {
        let bits = &mut self.cells[cell as usize];
        let new = *bits & !BLOCKER | if is_blocker { BLOCKER } else { 0 };
        std::mem::replace(bits, new) & BLOCKER != 0
    }

    pub(crate) fn mark_vent(&mut self, cell: u32) {
        self.cells[cell as usize] |= VENT;
    }

    /// Flags a cell, and tells whether it already was.
    #[inline(always)]
    pub(crate) fn flag(&mut self, cell: u32) -> bool {
        let bits = &mut self.glances[cell as usize];
        std::mem::replace(bits, *bits | Glance::FLAGGED) & Glance::FLAGGED != 0
    }

    #[inline(always)]
    pub(crate) fn unflag(&mut self, cell: u32) {
        self.glances[cell as usize] &= !Glance::FLAGGED;
    }

    #[inline(always)]
    pub(crate) fn any_flagged(&self, cells: impl Iterator<Item = u32>) -> bool {
        cells.fold(0, |any, cell| any | self.glance(cell).0) & Glance::FLAGGED != 0
    }

    /// A bit for each cell of a block, which is set if the cell has this owner.
    #[inline]
    pub(crate) fn owned_in_block(&self, block: u32, owner: Tag) -> u32 {
        const OWNED: u128 = u128::from_le_bytes([Glance::OWNED; BLOCK_CELLS as usize]);
        let first = block * BLOCK_CELLS;
        // Most blocks that are weeded out have no owner at all, which their glances tell.
        let glances = self.glances[first as usize..].first_chunk();
        if glances.is_some_and(|&glances| u128::from_le_bytes(glances) & OWNED == 0) {
            return 0;
        }
        let rest = &self.cells[first as usize..];
        let bit = |mask: u32, &bits: &u64| mask << 1 | u32::from(Content(bits).owner() == owner);
        match rest.first_chunk::<{ BLOCK_CELLS as usize }>() {
            Some(cells) => cells.iter().rev().fold(0, bit),
            None => rest.iter().rev().fold(0, bit),
        }
    }

    /// A flagged cell counts too, since it may have had an owner earlier in the window.
    #[inline(always)]
    pub(crate) fn first_owned(&self, cells: Range<u32>) -> Option<u32> {
        self.first_with(Glance::OWNED | Glance::FLAGGED, cells)
    }

    #[inline(always)]
    pub(crate) fn first_filled(&self, cells: Range<u32>) -> Option<u32> {
        self.first_with(Glance::FILLED, cells)
    }

    /// It tests eight glances at a time.
    #[inline(always)]
    fn first_with(&self, bits: u8, mut cells: Range<u32>) -> Option<u32> {
        while !cells.is_empty() {
            let Some(&eight) = self.glances[cells.start as usize..].first_chunk() else {
                return cells.find(|&cell| self.glance(cell).0 & bits != 0);
            };
            if let found @ 1.. = u64::from_le_bytes(eight) & u64::from_le_bytes([bits; 8]) {
                return Some(cells.start + found.trailing_zeros() / 8).filter(|&it| it < cells.end);
            }
            cells.start += 8;
        }
        None
    }

    /// How many words [`may_be_owned`](Self::may_be_owned) reads for so many cells.
    pub(crate) fn summary_words(cells: u32) -> u32 {
        cells / (CHUNK * u64::BITS)
    }

    /// False only if nobody owns any of these cells, or has in this window. It clears the stale bits
    /// that it meets.
    pub(crate) fn may_be_owned(&mut self, cells: Range<u32>) -> bool {
        let (mut chunk, end) = (cells.start / CHUNK, cells.end.div_ceil(CHUNK));
        while chunk < end {
            let word = (chunk / u64::BITS) as usize;
            match self.maybe_owned[word] >> (chunk % u64::BITS) {
                0 => chunk = (chunk + 1).next_multiple_of(u64::BITS),
                bits if bits & 1 == 0 => chunk += bits.trailing_zeros(),
                _ => {
                    let last = self.cell_count().min((chunk + 1) * CHUNK);
                    if self.first_owned(chunk * CHUNK..last).is_some() {
                        return true;
                    }
                    self.maybe_owned[word] &= !(1 << (chunk % u64::BITS));
                }
            }
        }
        false
    }
}

#[inline(always)]
fn item_or<T: Copy>(items: &[T], cell: u32, outside: &T) -> T {
    *items.get(cell as usize).unwrap_or_else(|| {
        std::hint::cold_path();
        outside
    })
}
