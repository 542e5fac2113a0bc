//! The places that a lone wizard has come to, and the paths compiled from the busy ones.

use rustc_hash::FxHashMap;

use super::code::{HeadId, Path, Place};
use super::tracer;
use crate::vm::world::World;

/// A place is compiled when the plain evaluator has come to it this often.
const HOT: u32 = if cfg!(fuzzing) { 2 } else { 8 };
/// Past these, everything is forgotten, which bounds the memory of a wizard that roams.
const MAX_HEADS: usize = 1 << 17;
const MAX_PATHS: usize = 1 << 12;

/// The most plain ticks between tries. It is prime, so that tries fall on every cell of a loop.
const LONGEST_PAUSE: u64 = 61;

pub(super) enum Visit {
    /// Not come to often enough yet.
    Warming,
    Uncompilable,
    Compiled(HeadId),
}

#[derive(Debug)]
pub(super) struct Head {
    pub(super) place: Place,
    pub(super) path: Option<Box<Path>>,
    visits: u32,
}

#[derive(Debug, Default)]
pub(in crate::vm) struct Paths {
    pub(super) heads: Vec<Head>,
    ids: FxHashMap<Place, HeadId>,
    compiled: usize,
    /// The plain ticks taken since the last try.
    pause: u64,
}

/// Paths are only a cache, so a snapshot of a machine starts without them.
impl Clone for Paths {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Paths {
    #[inline]
    pub(super) fn find(&self, place: Place) -> Option<HeadId> {
        self.ids.get(&place).copied()
    }

    #[inline]
    pub(super) fn head(&mut self, place: Place) -> HeadId {
        self.find(place).unwrap_or_else(|| self.add(place))
    }

    #[cold]
    fn add(&mut self, place: Place) -> HeadId {
        let id = self.heads.len() as HeadId;
        self.heads.push(Head { place, path: None, visits: 0 });
        self.ids.insert(place, id);
        id
    }

    pub(super) fn place(&self, id: HeadId) -> Place {
        self.heads[id as usize].place
    }

    pub(super) fn has_path(&self, place: Place) -> bool {
        self.find(place).is_some_and(|id| self.heads[id as usize].path.is_some())
    }

    /// Counts a visit by a wizard whose stack is `depth` deep, and compiles a busy place.
    #[inline]
    pub(super) fn visit(&mut self, place: Place, depth: usize, world: &mut World) -> Visit {
        if world.paths_are_stale || self.heads.len() > MAX_HEADS || self.compiled > MAX_PATHS {
            *self = Self::default();
            world.paths_are_stale = false;
        }
        let id = self.head(place);
        let head = &mut self.heads[id as usize];
        head.visits = head.visits.saturating_add(1);
        if head.visits == HOT {
            let path = tracer::compile(world, self, place, depth);
            self.compiled += usize::from(path.is_some());
            self.heads[id as usize].path = path.map(Box::new);
        }
        match &self.heads[id as usize] {
            Head { path: Some(_), .. } => Visit::Compiled(id),
            Head { visits: ..HOT, .. } => Visit::Warming,
            Head { .. } => Visit::Uncompilable,
        }
    }

    /// The plain ticks to take before the next try. They grow while paths do not pay.
    pub(super) fn back_off(&mut self) -> u64 {
        self.pause = (2 * self.pause + 1).min(LONGEST_PAUSE);
        self.pause
    }

    pub(super) fn reset_back_off(&mut self) {
        self.pause = 0;
    }
}
