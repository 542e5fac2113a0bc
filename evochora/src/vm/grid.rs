//! The cells: eight bytes each, a word and an owner.

use std::collections::HashMap;

use crate::Molecule;
use crate::instructions::Test;
use crate::molecule::MOLECULE_MASK;
use crate::shape::MAX_DIMENSIONS;

/// An organism has written the cell in this tick, and the journal has what it held before.
pub(super) const CHANGED: u32 = 1 << 23;
/// An organism has won the cell for this tick.
const CLAIMED: u32 = 1 << 24;
const MARKER_SHIFT: u32 = 28;

/// The longest instruction, and the cell after it.
pub(super) const CODE_CELLS: usize = 2 * MAX_DIMENSIONS + 3;

/// Stands for a living organism in the grid. Tags are reused, so that ids need not fit 32 bits.
pub(super) type Tag = u32;
pub(super) const NOBODY: Tag = 0;

#[derive(Clone, Debug)]
pub(super) struct Grid {
    /// Molecule, flags and marker. After the last cell is room for a copy of one instruction.
    words: Vec<u32>,
    owners: Vec<Tag>,
    /// Each cell that has a flag, with the molecule that it began the tick with.
    journal: Vec<(u32, Molecule)>,
    /// The start of the journal by cell, built only in the rare tick that looks something up.
    journal_index: HashMap<u32, Molecule>,
}

impl Grid {
    /// An empty grid, if there is memory for it. Pages that stay empty are never touched.
    pub(super) fn new(cells: u32) -> Option<Self> {
        let cells = cells as usize;
        // `vec!` gets zeroed pages for free but aborts on failure, so ask first.
        let mut probe = Vec::<u64>::new();
        probe.try_reserve_exact(cells).ok()?;
        drop(std::hint::black_box(probe));
        Some(Self {
            words: vec![0; cells + CODE_CELLS],
            owners: vec![NOBODY; cells],
            journal: Vec::new(),
            journal_index: HashMap::new(),
        })
    }

    #[inline(always)]
    pub(super) fn word(&self, cell: u32) -> u32 {
        self.words[cell as usize]
    }

    /// The words that are stored from a cell on, or from where `copy_code` has put them.
    #[inline(always)]
    pub(super) fn code(&self, start: u32) -> &[u32; CODE_CELLS] {
        let words = self.words.get(start as usize..start as usize + CODE_CELLS);
        words.and_then(<[u32]>::first_chunk).expect("there is room after the last cell")
    }

    /// Lays the words of an instruction's cells side by side, and tells where.
    #[inline(always)]
    pub(super) fn copy_code(&mut self, cells: impl Iterator<Item = u32>) -> u32 {
        let start = self.cell_count();
        for (cell, copy) in cells.zip(start as usize..) {
            self.words[copy] = self.word(cell);
        }
        start
    }

    #[inline(always)]
    pub(super) fn molecule(&self, cell: u32) -> Molecule {
        Molecule::from_word(self.word(cell))
    }

    #[inline(always)]
    pub(super) fn owner(&self, cell: u32) -> Tag {
        self.owners[cell as usize]
    }

    pub(super) fn marker(&self, cell: u32) -> u8 {
        (self.word(cell) >> MARKER_SHIFT) as u8
    }

    #[inline(always)]
    pub(super) fn is_passable(&self, cell: u32, walker: Tag) -> bool {
        self.molecule(cell).is_empty() || self.owner(cell) == walker
    }

    /// Whether a cell passes an organism's test of it.
    #[inline(always)]
    pub(super) fn passes(&self, test: Test, cell: u32, tester: Tag) -> bool {
        match test {
            Test::Passable => self.is_passable(cell, tester),
            Test::Mine => self.owner(cell) == tester,
            Test::Foreign => self.owner(cell) != tester && self.owner(cell) != NOBODY,
            _ => self.owner(cell) == NOBODY,
        }
    }

    /// The cells that are not empty, in the order stored.
    pub(super) fn occupied(&self) -> impl Iterator<Item = u32> {
        (0..self.cell_count())
            .zip(&self.words)
            .filter(|&(_, &word)| word != 0)
            .map(|(cell, _)| cell)
    }

    pub(super) fn cell_count(&self) -> u32 {
        self.owners.len() as u32
    }

    /// Replaces a cell. An empty one has no owner and no marker.
    #[inline(always)]
    pub(super) fn set(&mut self, cell: u32, molecule: Molecule, owner: Tag, marker: u8) {
        let (owner, marker) = if molecule.is_empty() { (NOBODY, 0) } else { (owner, marker) };
        let word = &mut self.words[cell as usize];
        *word = *word & (CHANGED | CLAIMED) | molecule.word() | u32::from(marker) << MARKER_SHIFT;
        self.owners[cell as usize] = owner;
    }

    /// Gives a cell another owner, and marker 0.
    pub(super) fn hand_over(&mut self, cell: u32, owner: Tag) {
        self.words[cell as usize] &= MOLECULE_MASK | CHANGED | CLAIMED;
        self.owners[cell as usize] = owner;
    }

    #[inline(always)]
    fn flag(&mut self, cell: u32, flag: u32) {
        let word = &mut self.words[cell as usize];
        if *word & (CHANGED | CLAIMED) == 0 {
            self.journal.push((cell, Molecule::from_word(*word)));
        }
        *word |= flag;
    }

    /// Wins a cell for this tick, unless somebody already has.
    #[inline(always)]
    pub(super) fn claim(&mut self, cell: u32) -> bool {
        let is_free = self.word(cell) & CLAIMED == 0;
        self.flag(cell, CLAIMED);
        is_free
    }

    #[inline(always)]
    pub(super) fn can_claim_quickly(&self, cell: u32) -> bool {
        self.word(cell) & (CHANGED | CLAIMED) == 0 && self.journal.len() < self.journal.capacity()
    }

    /// `claim` and `remember` in one, for a cell that passes `can_claim_quickly`.
    #[inline(always)]
    pub(super) fn claim_quickly(&mut self, cell: u32) {
        // The test is repeated so that the compiler drops the code that grows the journal.
        if self.journal.len() < self.journal.capacity() {
            self.journal.push((cell, self.molecule(cell)));
        }
        self.words[cell as usize] |= CHANGED | CLAIMED;
    }

    /// To be called before a write that later organisms must not see when they plan.
    #[inline(always)]
    pub(super) fn remember(&mut self, cell: u32) {
        self.flag(cell, CHANGED);
    }

    /// What a cell held when the tick began.
    #[inline(always)]
    pub(super) fn as_planned(&mut self, cell: u32) -> Molecule {
        match self.word(cell) & CHANGED {
            0 => self.molecule(cell),
            _ => self.look_up_in_journal(cell),
        }
    }

    #[cold]
    fn look_up_in_journal(&mut self, cell: u32) -> Molecule {
        let unindexed = &self.journal[self.journal_index.len()..];
        self.journal_index.extend(unindexed.iter().copied());
        self.journal_index.get(&cell).copied().unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn end_tick(&mut self) {
        if self.journal.is_empty() {
            return;
        }
        while let Some((cell, _)) = self.journal.pop() {
            self.words[cell as usize] &= !(CHANGED | CLAIMED);
        }
        if !self.journal_index.is_empty() {
            self.journal_index.clear();
        }
    }
}
