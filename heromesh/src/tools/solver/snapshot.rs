//! States as a few bytes each, for the solver.
//!
//! A state is made of pieces: one for each cell, and three for the rest. Each piece is stored once,
//! and a state's key lists just those that differ from the starting state's.

use std::any::Any;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::{HashMap, HashSet};

use super::needs::{Need, Watch};
use super::piece::{Contents, Piece, Places, Policy};
use crate::compile::registers::RegisterCode;
use crate::input::Input;
use crate::vm::{Clues, Effects, Engine, Entity, Id, Machine, Stop, Threaded, World, thread};

pub(super) type PieceId = u32;

#[derive(Default)]
struct PieceTable {
    ids: HashMap<Arc<Piece>, PieceId>,
    pieces: Vec<Arc<Piece>>,
}

/// The pieces that the threads of one search share.
pub(super) struct PieceStore<'a> {
    start: &'a Machine,
    /// Code that checks each variable that it reads.
    code: &'a RegisterCode,
    threaded: Arc<[Threaded]>,
    policy: Policy,
    /// What the policy keeps.
    kept: HashSet<Need>,
    /// The first pieces are those of the starting state, in order of place.
    table: Mutex<PieceTable>,
    bytes: AtomicUsize,
}

impl<'a> PieceStore<'a> {
    /// A store whose states keep what is needed, after adding what the starting state needs.
    pub(super) fn new(
        start: &'a Machine,
        code: &'a RegisterCode,
        needs: &mut HashSet<Need>,
    ) -> Self {
        needs.extend(Policy::basic_needs(start.level.program.rules()));
        loop {
            let (known, policy) = (needs.len(), Policy::new(start, needs));
            let store = Self {
                start,
                code,
                threaded: thread(code),
                policy,
                kept: needs.clone(),
                table: Mutex::default(),
                bytes: AtomicUsize::new(0),
            };
            for place in 0..Places::of(&start.world).count() {
                let mut piece = Piece::default();
                store.policy.capture(&start.world, place, &mut piece, needs);
                store.intern(&piece);
            }
            if needs.len() == known {
                return store;
            }
        }
    }

    /// Roughly how much memory the pieces take.
    pub(super) fn bytes(&self) -> usize {
        self.bytes.load(Ordering::Relaxed)
    }

    /// How many pieces a state has. The starting state's have the numbers below this.
    pub(super) fn places(&self) -> usize {
        Places::of(&self.start.world).count()
    }

    /// How many cells a row of the field has.
    pub(super) fn width(&self) -> usize {
        self.start.world.width as usize
    }

    pub(super) fn piece(&self, id: PieceId) -> Arc<Piece> {
        self.table().pieces[id as usize].clone()
    }

    fn table(&self) -> MutexGuard<'_, PieceTable> {
        self.table.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn intern(&self, piece: &Piece) -> PieceId {
        let PieceTable { ids, pieces } = &mut *self.table();
        ids.get(piece).copied().unwrap_or_else(|| {
            let (id, piece) = (pieces.len() as PieceId, Arc::new(piece.clone()));
            self.bytes.fetch_add(piece.bytes(), Ordering::Relaxed);
            pieces.push(piece.clone());
            ids.insert(piece, id);
            id
        })
    }
}

/// What an input does to a state.
pub(super) enum Successor<'a> {
    State(&'a [u8]),
    Won,
    /// The level is lost, or the code fails.
    DeadEnd,
    /// The turn ran into one of our limits, so nothing is known of what lies beyond.
    Unknown,
}

/// One thread's means of playing inputs from states.
///
/// Its world is the loaded state in every place that is not stale. A turn records each object that it
/// touches, with the cell that it came from, so only those places are captured and later put back.
pub(super) struct Explorer<'a> {
    store: &'a PieceStore<'a>,
    engine: Engine<'a>,
    places: Places,
    /// This thread's copy of the table, which may lag behind.
    table: PieceTable,
    /// The pieces of the loaded state that are not the starting state's.
    loaded: Vec<PieceId>,
    /// For each place, the loaded state's piece.
    wanted: Vec<PieceId>,
    /// The places in which the world may differ from the loaded state, as a list and as marks.
    stale: Vec<usize>,
    is_stale: Vec<bool>,
    serials: usize,
    /// The identities that states have needed because they refer to an object.
    referenced: HashSet<Need>,
    scratch: Piece,
    successor: Vec<PieceId>,
    key: Vec<u8>,
}

impl<'a> Explorer<'a> {
    /// An explorer with the starting state loaded. That state's key is empty.
    pub(super) fn new(store: &'a PieceStore<'a>) -> Self {
        let start = store.start;
        let places = Places::of(&start.world);
        let mut engine = Engine::new(
            &start.level,
            store.code,
            &store.threaded,
            World::default(),
            start.settings.max_steps,
        );
        engine.watcher = Some(Box::new(Watch::new(start.level.program.clone(), &store.kept)));
        let mut explorer = Self {
            store,
            engine,
            places,
            table: PieceTable::default(),
            loaded: Vec::new(),
            wanted: (0..places.count() as PieceId).collect(),
            stale: Vec::new(),
            is_stale: vec![false; places.count()],
            serials: start.world.slots.len(),
            referenced: HashSet::default(),
            scratch: Piece::default(),
            successor: Vec::new(),
            key: Vec::new(),
        };
        explorer.catch_up();
        explorer.start_afresh();
        explorer
    }

    /// What the turns played so far have needed, beyond what the states keep.
    pub(super) fn needs(&self) -> impl Iterator<Item = Need> {
        let watch = self
            .engine
            .watcher
            .as_deref()
            .and_then(|watcher| (watcher as &dyn Any).downcast_ref::<Watch>());
        let needs = watch.into_iter().flat_map(|watch| &watch.needs).chain(&self.referenced);
        needs.filter(|need| !self.store.kept.contains(need)).copied()
    }

    /// Lets turns go on after `WinLevel`, which then shows only in the clues.
    pub(super) fn play_past_wins(&mut self) {
        self.engine.plays_past_wins = true;
    }

    /// The clues of the last turn.
    pub(super) fn clues(&self) -> Clues {
        self.engine.clues
    }

    /// The key of the state that was last reached.
    pub(super) fn key(&self) -> &[u8] {
        &self.key
    }

    /// The pieces which that key lists.
    pub(super) fn successor(&self) -> &[PieceId] {
        &self.successor
    }

    fn start_afresh(&mut self) {
        self.engine.world.clone_from(&self.store.start.world);
        (0..self.places.count()).for_each(|place| self.mark(place));
    }

    fn catch_up(&mut self) {
        for piece in &self.store.table().pieces[self.table.pieces.len()..] {
            self.table.ids.insert(piece.clone(), self.table.pieces.len() as PieceId);
            self.table.pieces.push(piece.clone());
        }
    }

    #[inline]
    fn mark(&mut self, place: usize) {
        if !std::mem::replace(&mut self.is_stale[place], true) {
            self.stale.push(place);
        }
    }

    #[inline]
    fn piece(&self, id: PieceId) -> &Piece {
        &self.table.pieces[id as usize]
    }

    pub(super) fn load(&mut self, key: &[u8]) {
        let previous = std::mem::replace(&mut self.loaded, std::mem::take(&mut self.successor));
        decode(key, &mut self.loaded);
        if self.loaded.last().is_some_and(|&id| id as usize >= self.table.pieces.len()) {
            self.catch_up();
        }
        for &id in &previous {
            if self.loaded.binary_search(&id).is_err() {
                let place = self.piece(id).place;
                self.wanted[place] = place as PieceId;
                self.mark(place);
            }
        }
        self.serials = self.store.start.world.slots.len();
        for index in 0..self.loaded.len() {
            let id = self.loaded[index];
            let Piece { place, serials, .. } = *self.piece(id);
            self.serials = self.serials.max(serials);
            if std::mem::replace(&mut self.wanted[place], id) != id {
                self.mark(place);
            }
        }
        self.successor = previous;
    }

    /// Makes the world the loaded state again.
    fn restore(&mut self) {
        let (world, policy) = (&mut self.engine.world, &self.store.policy);
        let reorders = self.is_stale[self.places.list_order()];
        for &cell in self.stale.iter().filter(|&&place| self.places.is_cell(place)) {
            policy.vacate(world, cell, reorders);
        }
        world.slots.resize(self.serials, None);
        let piece = |place: usize| &self.table.pieces[self.wanted[place] as usize];
        // The order of the list goes last, since it orders the objects of the cells.
        let others = self.stale.iter().copied().filter(|&place| place != self.places.list_order());
        for place in others.chain(reorders.then_some(self.places.list_order())) {
            policy.install(world, piece(place));
            self.is_stale[place] = false;
        }
        self.stale.clear();
        world.start_turn(true);
    }

    /// Plays an input from the loaded state.
    pub(super) fn play(&mut self, input: Input) -> Successor<'_> {
        self.restore();
        (self.engine.effects, self.engine.clues) = (Effects::empty(), Clues::default());
        let outcome = self.engine.play(input.0);
        self.mark_changes();
        let Err(stop) = outcome else {
            return Successor::State(self.successor_key());
        };
        self.engine.abandon_turn();
        self.mark(self.places.shared());
        match stop {
            Stop::Won => Successor::Won,
            Stop::OutOfFuel | Stop::TooDeep | Stop::TooManyObjects => {
                // These can strike while an object is between two cells.
                self.start_afresh();
                Successor::Unknown
            }
            _ => Successor::DeadEnd,
        }
    }

    /// Reaches the state that is the loaded one without some of its objects.
    pub(super) fn remove(&mut self, mut is_removed: impl FnMut(&Entity) -> bool) {
        self.restore();
        let world = &mut self.engine.world;
        let mut removed: Vec<Id> = Vec::new();
        for cell in &world.cells {
            let objects = world.upward(cell.bottom);
            removed.extend(objects.filter(|(_, object)| is_removed(object)).map(|it| it.0));
        }
        for id in removed {
            if world[id].is_listed() {
                world.list.remove(id);
            }
            world.unlink(id);
            world.release(id);
        }
        self.mark_changes();
        self.successor_key();
    }

    fn mark_changes(&mut self) {
        let mut has_deaths = false;
        for index in 0..self.engine.world.touched.len() {
            let world = &self.engine.world;
            let (id, before) = world.touched[index];
            let after = world.cell_of(&world[id]);
            has_deaths |= world[id].is_destroyed();
            self.mark(before.into());
            self.mark(after);
        }
        if has_deaths || self.engine.world.slots.len() != self.serials {
            self.mark(self.places.list_order());
        }
        if self.engine.effects.contains(Effects::WROTE_ARRAY) {
            self.mark(self.places.arrays());
        }
        self.store.policy.forget_in_shared(&mut self.engine.world.shared);
        let loaded = &self.piece(self.wanted[self.places.shared()]).contents;
        if !matches!(loaded, Contents::SharedState(shared) if *shared == self.engine.world.shared) {
            self.mark(self.places.shared());
        }
    }

    fn successor_key(&mut self) -> &[u8] {
        self.successor.clear();
        let unchanged =
            self.loaded.iter().filter(|&&id| !self.is_stale[self.table.pieces[id as usize].place]);
        self.successor.extend(unchanged);
        for index in 0..self.stale.len() {
            let place = self.stale[index];
            let needs = &mut self.referenced;
            self.store.policy.capture(&self.engine.world, place, &mut self.scratch, needs);
            let id = self.table.ids.get(&self.scratch).copied().unwrap_or_else(|| {
                let id = self.store.intern(&self.scratch);
                self.catch_up();
                id
            });
            if id as usize != place {
                self.successor.push(id);
            }
        }
        self.successor.sort_unstable();
        encode(&self.successor, &mut self.key);
        &self.key
    }
}

const MORE: u8 = 0x80;

/// Writes ascending numbers as their differences, seven bits to a byte.
pub(super) fn encode(ids: &[PieceId], key: &mut Vec<u8>) {
    key.clear();
    let mut previous = 0;
    for &id in ids {
        let mut gap = id - std::mem::replace(&mut previous, id);
        while gap >= MORE.into() {
            key.push(gap as u8 | MORE);
            gap >>= 7;
        }
        key.push(gap as u8);
    }
}

pub(super) fn decode(key: &[u8], ids: &mut Vec<PieceId>) {
    ids.clear();
    let mut id = 0;
    for gap in key.split_inclusive(|&byte| byte < MORE) {
        id += gap.iter().rev().fold(0, |gap, byte| gap << 7 | PieceId::from(byte & !MORE));
        ids.push(id);
    }
}
