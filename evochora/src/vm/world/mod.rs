//! All that the organisms share, and the one way to change a cell.

pub(super) mod edits;
pub(super) mod labels;
mod mutator;
mod trails;
mod vents;
mod watches;

use common::Rng;

use super::fault::Totals;
use super::kind::Encoding;
use super::prices::Prices;
use super::settings::Settings;
use super::settings::error::SetupError;
use super::space::geometry::{Direction, Geometry};
use super::space::grid::{Content, Grid, NOBODY, Tag};
use super::space::radius;
use super::state::State;
use crate::{Dialect, Molecule, Shape, Topology};
use edits::Edits;
use labels::{Labels, is_label, own_label_of};
use mutator::Mutator;
use trails::Trails;
use vents::Vents;
use watches::Watches;

/// Organisms draw from the random streams numbered by their ids, and mutation from the far end.
const MUTATION_STREAM: u64 = u64::MAX;

/// An organism that has read a cell which has since changed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reader {
    pub(super) tag: Tag,
    /// Whether its decoded code depends on the cell.
    pub(super) as_code: bool,
}

#[derive(Clone, Debug)]
pub(super) struct World {
    pub(super) dialect: Dialect,
    pub(super) seed: u64,
    pub(super) max_skips: u32,
    pub(super) encoding: Encoding,
    pub(super) prices: Prices,
    pub(super) geometry: Geometry,
    pub(super) grid: Grid,
    pub(super) labels: Labels,
    pub(super) vents: Vents,
    pub(super) mutator: Mutator,
    pub(super) totals: Totals,
    pub(super) tick: u64,
    pub(super) population: usize,
    /// The id for each tag.
    pub(super) ids: Vec<u64>,
    pub(super) free_tags: Vec<Tag>,
    /// Those born in this tick.
    pub(super) newborn: Vec<State>,
    /// Whether organisms run ahead of the world's tick, and so leave trails.
    pub(super) is_speculating: bool,
    /// Whether they all run one tick at a time. No op then stands for several `NOP`s.
    pub(super) is_in_lockstep: bool,
    /// The cells that have been claimed so far, in a tick of dialect 1 in lockstep.
    claimed: Vec<u32>,
    pub(super) trails: Trails,
    pub(super) watches: Watches,
    /// Whom the latest changes concern. The machine deals with them before anything else runs.
    pub(super) stale_readers: Vec<Reader>,
    /// The cells of those changes, each with what it held before.
    journal: Vec<(u32, Content)>,
    pub(super) edits: Edits,
}

impl World {
    pub(super) fn new(shape: &Shape, settings: &Settings) -> Result<Self, SetupError> {
        settings.check()?;
        let Settings { dialect, seed, max_skips, .. } = *settings;
        let mut world = Self {
            dialect,
            seed,
            max_skips,
            encoding: Encoding::new(dialect, shape.dimensions()),
            prices: Prices::new(&settings.thermodynamics, dialect)?,
            geometry: Geometry::new(shape, settings.topology == Topology::Bounded),
            grid: Grid::new(shape.cell_count())
                .ok_or_else(|| SetupError::OutOfMemory(Box::new(shape.clone())))?,
            labels: Labels::new(settings.label_matching),
            vents: Vents::default(),
            mutator: Mutator {
                rates: settings.mutation,
                dialect,
                rng: Rng::new(seed, MUTATION_STREAM),
            },
            totals: Totals::default(),
            tick: 0,
            population: 0,
            ids: Vec::new(),
            free_tags: Vec::new(),
            newborn: Vec::new(),
            is_speculating: false,
            is_in_lockstep: false,
            claimed: Vec::new(),
            trails: Trails::default(),
            watches: Watches::default(),
            stale_readers: Vec::new(),
            journal: Vec::new(),
            edits: Edits::default(),
        };
        let first = world.add_tag();
        debug_assert_eq!(first, NOBODY);
        Ok(world)
    }

    pub(super) fn add_tag(&mut self) -> Tag {
        self.ids.push(0);
        self.trails.add_tag();
        self.watches.add_tag();
        self.ids.len() as Tag - 1
    }

    /// Some owned cell of the cube of this radius around `centre`.
    pub(super) fn owned_near(&mut self, centre: u32, radius: u32) -> Option<u32> {
        radius::owned_near(&mut self.grid, &self.geometry, centre, radius)
    }

    /// Claims a cell for this tick, and tells whether nobody had.
    #[inline(always)]
    pub(super) fn claim(&mut self, cell: u32) -> bool {
        self.claimed.push(cell);
        !self.grid.flag(cell)
    }

    /// Ends the tick's claims, and gives their number.
    #[inline]
    pub(super) fn release_claims(&mut self) -> usize {
        let count = self.claimed.len();
        self.claimed.drain(..).for_each(|cell| self.grid.unflag(cell));
        count
    }

    /// Replaces a cell. An empty one gets no owner and no marker.
    #[inline(always)]
    pub(super) fn set(&mut self, cell: u32, molecule: Molecule, owner: Tag, marker: u8) {
        let new = if molecule.is_empty() {
            Content::EMPTY
        } else {
            Content::new(molecule, owner, marker)
        };
        self.put(cell, new);
    }

    /// Gives a cell another owner, and marker 0.
    pub(super) fn hand_over(&mut self, cell: u32, owner: Tag) {
        self.put(cell, Content::new(self.grid.molecule(cell), owner, 0));
    }

    /// Replaces a cell, unless it is outside the world, and notes who has read it.
    #[inline(always)]
    pub(super) fn put(&mut self, cell: u32, new: Content) {
        match self.grid.plain_content(cell) {
            Some(old) if !self.is_speculating && !is_label(old) && !is_label(new) => {
                self.grid.store(cell, new);
            }
            _ => self.put_and_tell(cell, new),
        }
    }

    /// Makes an organism's code depend on so many cells from `start` on.
    pub(super) fn watch(&mut self, start: u32, heading: Direction, count: usize, watcher: Tag) {
        let cells = self.geometry.line(start, heading).take(count);
        self.watches.add(cells.inspect(|&cell| self.grid.set_watched(cell, true)), watcher);
    }

    #[inline(never)]
    fn put_and_tell(&mut self, cell: u32, new: Content) {
        let old = self.grid.content(cell);
        if old == new || cell >= self.grid.cell_count() {
            return;
        }
        let known = self.stale_readers.len();
        if self.is_speculating {
            self.note_visitors(cell);
        }
        self.note_code_readers(cell, old, new);
        if self.stale_readers.len() > known {
            self.journal.push((cell, old));
        }
        self.store(cell, old, new);
    }

    #[inline]
    fn note_visitors(&mut self, cell: u32) {
        let mut report = |tag| self.stale_readers.push(Reader { tag, as_code: false });
        for direction in self.geometry.directions() {
            self.trails.visitors(self.geometry.neighbour(cell, direction), &mut report);
        }
        // A pointer outside the world has no cell, so its trail has the cell that it read.
        if self.geometry.is_bounded() {
            self.trails.visitors(cell, report);
        }
    }

    #[inline(always)]
    fn note_code_readers(&mut self, cell: u32, old: Content, new: Content) {
        let mut report = |tag| self.stale_readers.push(Reader { tag, as_code: true });
        if old.molecule() != new.molecule() && self.grid.is_watched(cell) {
            let mut is_watched = false;
            self.watches.watchers(cell, |tag| {
                is_watched = true;
                report(tag);
            });
            self.grid.set_watched(cell, is_watched);
        }
        // Jumps are decoded on the strength of all an organism's own labels, wherever they lie.
        if is_label(old) | is_label(new) {
            own_label_of(old).into_iter().chain(own_label_of(new)).for_each(report);
        }
    }

    #[inline(always)]
    fn store(&mut self, cell: u32, old: Content, new: Content) {
        if is_label(old) | is_label(new) {
            self.labels.replace(cell, old, new, &self.geometry);
        }
        let is_vent = self.grid.store(cell, new);
        if is_vent && new.molecule().is_empty() {
            self.vents.wake_beside(cell);
        }
    }

    /// Shows the stale readers' cells as they were, until [`redo`](Self::redo).
    pub(super) fn undo(&mut self) {
        (0..self.journal.len()).rev().for_each(|entry| _ = self.swap_with_journal(entry));
    }

    /// Code that was decoded in the meantime is stale too, so this may add to the stale readers.
    pub(super) fn redo(&mut self) {
        for entry in 0..self.journal.len() {
            let (cell, old, new) = self.swap_with_journal(entry);
            self.note_code_readers(cell, old, new);
        }
    }

    fn swap_with_journal(&mut self, entry: usize) -> (u32, Content, Content) {
        let (cell, new) = self.journal[entry];
        let old = self.grid.content(cell);
        self.journal[entry].1 = old;
        self.store(cell, old, new);
        (cell, old, new)
    }

    pub(super) fn forget_stale_readers(&mut self) {
        self.stale_readers.clear();
        self.journal.clear();
    }
}
