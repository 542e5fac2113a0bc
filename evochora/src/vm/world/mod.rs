//! All that the organisms share, and the one way to change a cell.

pub(super) mod edits;
pub(super) mod footprints;
pub(super) mod labels;
mod mutator;
mod vents;
mod watches;
mod window;

use std::ops::Range;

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
use footprints::Footprints;
use labels::{Labels, is_label, own_label_of};
use mutator::Mutator;
use vents::Vents;
use watches::Watches;

/// Organisms draw from the random streams numbered by their ids, and mutation from the far end.
const MUTATION_STREAM: u64 = u64::MAX;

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
    /// Whether the organisms run apart, and so leave footprints.
    pub(super) is_apart: bool,
    /// Whether they run in lockstep.
    pub(super) is_in_lockstep: bool,
    /// The cells that have been claimed so far, in a tick of dialect 1 in lockstep.
    claimed: Vec<u32>,
    pub(super) footprints: Footprints,
    pub(super) watches: Watches,
    pub(super) edits: Edits,
    /// Whose code the latest changes concern. The machine drops it before anything else runs.
    pub(super) stale_readers: Vec<Tag>,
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
                has_held_back: false,
            },
            totals: Totals::default(),
            tick: 0,
            population: 0,
            ids: Vec::new(),
            free_tags: Vec::new(),
            newborn: Vec::new(),
            is_apart: false,
            is_in_lockstep: false,
            claimed: Vec::new(),
            footprints: Footprints::default(),
            watches: Watches::default(),
            stale_readers: Vec::new(),
            edits: Edits::default(),
        };
        let first = world.add_tag();
        debug_assert_eq!(first, NOBODY);
        Ok(world)
    }

    pub(super) fn add_tag(&mut self) -> Tag {
        self.ids.push(0);
        self.watches.add_tag();
        self.ids.len() as Tag - 1
    }

    /// Some owned cell of the cube of this radius around `centre` or, in a window, a changed one.
    pub(super) fn owned_near(&mut self, centre: u32, radius: u32) -> Option<u32> {
        radius::owned_near(&mut self.grid, &self.geometry, centre, radius)
    }

    /// Whether a cell is empty, with no owned one within this radius.
    pub(super) fn is_clear(&mut self, cell: u32, radius: u32) -> bool {
        let obstacle = if self.grid.glance(cell).is_empty() {
            self.owned_near(cell, radius)
        } else {
            Some(cell)
        };
        // In a window one footprint is enough. An obstacle that nobody changed stood there all
        // along, and one that somebody did is an encounter. Without one, no owner was ever near.
        obstacle.inspect(|&cell| self.note_reads([cell])).is_none()
    }

    /// Fills a cell that is clear, which the sun may do in a window.
    pub(super) fn shine_on(&mut self, cell: u32, energy: Molecule) {
        self.note_change(cell, NOBODY);
        self.set(cell, energy, NOBODY, 0);
    }

    /// Claims a cell for this tick, and tells whether nobody had.
    #[inline(always)]
    pub(super) fn claim(&mut self, cell: u32) -> bool {
        self.claimed.push(cell);
        !self.grid.flag(cell)
    }

    #[inline]
    pub(super) fn release_claims(&mut self) {
        self.claimed.drain(..).for_each(|cell| self.grid.unflag(cell));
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
            Some(old) if !is_label(old) && !is_label(new) => self.grid.store(cell, new),
            _ => self.put_and_tell(cell, new),
        }
    }

    /// Makes an organism's code depend on so many cells from `start` on.
    pub(super) fn watch(&mut self, start: u32, heading: Direction, count: u32, watcher: Tag) {
        let cells = self.geometry.line(start, heading).take(count as usize);
        if self.is_apart {
            cells.clone().for_each(|cell| self.note_reads([cell]));
        }
        let mut watch = |row: Range<u32>| {
            self.grid.watch_all(row.clone());
            self.watches.add(row, watcher);
        };
        match self.geometry.row(start, heading, count) {
            Some(row) => watch(row),
            None => cells.for_each(|cell| watch(cell..cell + 1)),
        }
    }

    #[inline(never)]
    fn put_and_tell(&mut self, cell: u32, new: Content) {
        let old = self.grid.content(cell);
        if old == new || cell >= self.grid.cell_count() {
            return;
        }
        if old.molecule() != new.molecule() && self.grid.is_watched(cell) {
            let known = self.stale_readers.len();
            self.watches.watchers(cell, |tag| self.stale_readers.push(tag));
            if self.stale_readers.len() == known {
                self.grid.unwatch(cell);
            }
        }
        if is_label(old) | is_label(new) {
            // Jumps are decoded on the strength of all an organism's own labels, wherever they lie.
            self.stale_readers.extend(own_label_of(old).into_iter().chain(own_label_of(new)));
            self.labels.replace(cell, old, new, &self.geometry);
        }
        self.grid.store(cell, new);
        if new.molecule().is_empty() && self.grid.is_vent(cell) {
            self.vents.wake_beside(cell);
        }
        if new.owner() == NOBODY && self.grid.set_blocker(cell, false) {
            self.vents.wake_blocked();
        }
    }
}
