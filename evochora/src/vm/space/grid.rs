//! The cells, at eight bytes each.

use std::ops::Range;

use crate::Molecule;

/// Stands for a living organism in the grid. Tags are reused, so that ids need not fit 32 bits.
pub(crate) type Tag = u32;
pub(crate) const NOBODY: Tag = 0;

/// The cell is next to a geyser.
const VENT: u64 = 1 << 24;
/// An organism has the cell to itself, for a tick or a window.
const FLAGGED: u64 = 1 << 25;
/// Some organism's code may have been read from the cell.
const WATCHED: u64 = 1 << 26;
/// The cell has an owner, and that keeps some geyser from erupting.
const BLOCKER: u64 = 1 << 27;
const FLAGS: u64 = VENT | FLAGGED | WATCHED | BLOCKER;
const MARKER_SHIFT: u32 = 28;
const OWNER_SHIFT: u32 = 32;

/// The cells that share a word of [`Grid::owned`], and a bit of [`Grid::maybe_owned`].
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

/// A number that is no cell's reads as empty and unowned, as the outside of a bounded world does.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    cells: Vec<u64>,
    /// Always 0. Were it a constant, the compiler would turn each test of a cell into a branch.
    outside: u64,
    /// A bit for each cell that has an owner, so that a search for one stays in the cache.
    owned: Vec<u64>,
    /// A bit for each chunk of cells, which is set if any is owned. It may stay set after that.
    maybe_owned: Vec<u64>,
}

impl Grid {
    /// An empty grid, if there is memory for it. Pages that stay empty are never touched.
    pub(crate) fn new(cells: u32) -> Option<Self> {
        // `vec!` gets zeroed pages for free but aborts on failure, so ask first.
        let mut probe = Vec::<u64>::new();
        probe.try_reserve_exact(cells as usize).ok()?;
        drop(std::hint::black_box(probe));
        let maybe_owned = vec![0; cells.div_ceil(CHUNK * u64::BITS) as usize];
        let owned = vec![0; cells.div_ceil(CHUNK) as usize];
        Some(Self { cells: vec![0; cells as usize], outside: 0, owned, maybe_owned })
    }

    #[inline(always)]
    pub(crate) fn cell_count(&self) -> u32 {
        self.cells.len() as u32
    }

    #[inline(always)]
    pub(crate) fn content(&self, cell: u32) -> Content {
        let bits = self.cells.get(cell as usize).unwrap_or_else(|| {
            std::hint::cold_path();
            &self.outside
        });
        Content(bits & !FLAGS)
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
        let cells = (0..).zip(&self.cells).map(|(cell, bits)| (cell, Content(bits & !FLAGS)));
        cells.filter(|&(_, content)| content != Content::EMPTY)
    }

    /// Replaces a cell of the world.
    #[inline(always)]
    pub(crate) fn store(&mut self, cell: u32, content: Content) {
        let (chunk, is_owned) = (cell / CHUNK, u64::from(content.owner() != NOBODY));
        let owned = &mut self.owned[chunk as usize];
        if *owned == 0 {
            self.maybe_owned[(chunk / u64::BITS) as usize] |= is_owned << (chunk % u64::BITS);
        }
        *owned = *owned & !(1 << (cell % CHUNK)) | is_owned << (cell % CHUNK);
        let bits = &mut self.cells[cell as usize];
        *bits = *bits & FLAGS | content.0;
    }

    /// What a cell holds, if it is in the world and neither a geyser nor any code depends on it.
    #[inline(always)]
    pub(crate) fn plain_content(&self, cell: u32) -> Option<Content> {
        let bits = *self.cells.get(cell as usize)?;
        (bits & (VENT | WATCHED | BLOCKER) == 0).then_some(Content(bits & !FLAGS))
    }

    #[inline(always)]
    pub(crate) fn is_watched(&self, cell: u32) -> bool {
        self.cells[cell as usize] & WATCHED != 0
    }

    #[inline(always)]
    pub(crate) fn set_watched(&mut self, cell: u32, is_watched: bool) {
        let bits = &mut self.cells[cell as usize];
        *bits = *bits & !WATCHED | if is_watched { WATCHED } else { 0 };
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
        let bits = &mut self.cells[cell as usize];
        std::mem::replace(bits, *bits | FLAGGED) & FLAGGED != 0
    }

    #[inline(always)]
    pub(crate) fn unflag(&mut self, cell: u32) {
        self.cells[cell as usize] &= !FLAGGED;
    }

    #[inline(always)]
    pub(crate) fn any_flagged(&self, cells: impl Iterator<Item = u32>) -> bool {
        let bits = cells.filter_map(|cell| self.cells.get(cell as usize));
        bits.fold(0, |any, bits| any | bits) & FLAGGED != 0
    }

    #[inline]
    pub(crate) fn first_owned(&self, cells: Range<u32>) -> Option<u32> {
        let mut cell = cells.start;
        while cell < cells.end {
            match self.owned[(cell / CHUNK) as usize] >> (cell % CHUNK) {
                0 => cell = (cell + 1).next_multiple_of(CHUNK),
                bits => return Some(cell + bits.trailing_zeros()).filter(|&cell| cell < cells.end),
            }
        }
        None
    }

    /// How many words [`may_be_owned`](Self::may_be_owned) reads for so many cells.
    pub(crate) fn summary_words(cells: u32) -> u32 {
        cells / (CHUNK * u64::BITS)
    }

    /// False only if nobody owns any of these cells. It clears the stale bits that it meets.
    pub(crate) fn may_be_owned(&mut self, cells: Range<u32>) -> bool {
        let (mut chunk, end) = (cells.start / CHUNK, cells.end.div_ceil(CHUNK));
        while chunk < end {
            let word = (chunk / u64::BITS) as usize;
            match self.maybe_owned[word] >> (chunk % u64::BITS) {
                0 => chunk = (chunk + 1).next_multiple_of(u64::BITS),
                bits if bits & 1 == 0 => chunk += bits.trailing_zeros(),
                _ if self.owned[chunk as usize] != 0 => return true,
                _ => self.maybe_owned[word] &= !(1 << (chunk % u64::BITS)),
            }
        }
        false
    }
}
