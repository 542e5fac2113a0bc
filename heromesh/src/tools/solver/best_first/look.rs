//! How states look: where the players are, and what else stands where.
//!
//! A look is made of hashes and leaves out all that is hidden, so it only ever steers the search. The
//! hashes are of contents, never of the numbers of pieces, which depend on the luck of threads.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;

use crate::compile::Flags;
use crate::tools::solver::piece::{Contents, Piece};
use crate::tools::solver::snapshot::{PieceId, PieceStore};
use crate::value::ClassId;
use crate::vm::Entity;

/// The classes of which some object has left its place at the start, or has changed how it looks. Their
/// objects, apart from players, are called things.
pub(super) type Loose = BTreeSet<ClassId>;

#[inline]
pub(super) fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

pub(super) fn sum(hashes: &[u64]) -> u64 {
    hashes.iter().fold(0, |sum, &hash| sum.wrapping_add(hash))
}

pub(super) fn is_player(object: &Entity) -> bool {
    object.has(Flags::PLAYER | Flags::INPUT) || object.is_control()
}

/// Sums of hashes, so that the look of a state is the sum of those of its pieces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Look {
    /// All but the players. A move that leaves it as it was is a step of a walk.
    pub scenery: u64,
    /// The players, and whether a popup shows.
    pub pose: u64,
}

/// The piece that holds the player. The rest of a state is its board.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Holder {
    pub piece: PieceId,
    pub place: usize,
    /// What its players add to the pose.
    pub pose: u64,
}

impl Holder {
    /// For a state with no player.
    const NONE: Self = Self { piece: PieceId::MAX, place: usize::MAX, pose: 0 };
}

/// What is worked out once for each piece.
#[derive(Clone)]
pub(super) struct Facts {
    pub place: usize,
    pub is_cell: bool,
    /// Stands for all that it holds, hidden or not.
    contents: u64,
    look: Look,
    /// The class and the look of each object that is not a player.
    objects: Box<[(ClassId, u64)]>,
    pub has_things: bool,
    /// If it has players, whether they all lack the flag Player, and the same piece without them.
    vacated: Option<(bool, PieceId)>,
}

/// One thread's means of seeing how states look. A state is given as the pieces that its key lists.
pub(super) struct Viewer<'a> {
    store: &'a PieceStore<'a>,
    loose: Loose,
    /// The loose classes that the pieces seen so far have shown.
    pub seen_loose: Loose,
    facts: Vec<Option<Facts>>,
    /// For each place, the look of the starting state's piece.
    starting_looks: Vec<Look>,
    starting_things: Vec<(usize, u64)>,
    /// The places that have players at the start.
    starting_holders: Vec<PieceId>,
    is_changed: Vec<bool>,
}

impl<'a> Viewer<'a> {
    pub(super) fn new(store: &'a PieceStore<'a>, loose: &Loose) -> Self {
        let mut viewer = Self {
            store,
            loose: loose.clone(),
            seen_loose: loose.clone(),
            facts: Vec::new(),
            starting_looks: Vec::new(),
            starting_things: Vec::new(),
            starting_holders: Vec::new(),
            is_changed: vec![false; store.places()],
        };
        for place in 0..store.places() {
            let facts = viewer.work_out(place as PieceId);
            let things = facts.objects.iter().filter(|(class, _)| loose.contains(class));
            viewer.starting_things.extend(things.map(|&(_, look)| (place, look)));
            viewer.starting_holders.extend(facts.vacated.map(|_| place as PieceId));
            viewer.starting_looks.push(facts.look);
            viewer.facts.push(Some(facts));
        }
        viewer
    }

    #[cold]
    fn work_out(&mut self, id: PieceId) -> Facts {
        let piece = self.store.piece(id);
        let (place, mut look) = (piece.place, Look::default());
        let stack: &[Entity] = match &piece.contents {
            Contents::Cell(stack) => stack,
            Contents::SharedState(shared) => {
                look.pose = hash(shared.popup.is_some());
                &[]
            }
            Contents::Arrays(_) | Contents::ListOrder(_) => &[],
        };
        let look_of = |it: &Entity| hash((it.class, place, it.image, it.dir.number()));
        let (players, others): (Vec<_>, Vec<_>) = stack.iter().cloned().partition(is_player);
        let objects: Box<[_]> = others.iter().map(|it| (it.class, look_of(it))).collect();
        look.scenery = others.iter().map(look_of).fold(0, u64::wrapping_add);
        look.pose = players.iter().map(look_of).fold(look.pose, u64::wrapping_add);
        let vacated = (!players.is_empty()).then(|| {
            let kept = others.iter().filter(|object| object.serial != 0);
            let serials = kept.map(|object| object.serial as usize + 1).max().unwrap_or(0);
            let vacated = Piece { place, serials, contents: Contents::Cell(others) };
            (!players.iter().any(|it| it.has(Flags::PLAYER)), self.store.intern(&vacated))
        });
        if let Some(Some(start)) = self.facts.get(place) {
            let gone = start.objects.iter().filter(|object| !objects.contains(object));
            self.seen_loose.extend(gone.map(|(class, _)| class));
        }
        Facts {
            place,
            is_cell: matches!(piece.contents, Contents::Cell(_)),
            contents: hash(&piece),
            look,
            has_things: objects.iter().any(|(class, _)| self.loose.contains(class)),
            objects,
            vacated,
        }
    }

    #[inline]
    pub(super) fn facts(&mut self, id: PieceId) -> &Facts {
        let index = id as usize;
        if !matches!(self.facts.get(index), Some(Some(_))) {
            self.facts.resize(self.facts.len().max(index + 1), None);
            self.facts[index] = Some(self.work_out(id));
        }
        self.facts[index].as_ref().expect("they have just been worked out")
    }

    /// The look of a state, less that of the start.
    #[inline]
    pub(super) fn look(&mut self, pieces: &[PieceId]) -> Look {
        pieces.iter().fold(Look::default(), |sum, &id| {
            let Facts { place, look, .. } = *self.facts(id);
            let start = self.starting_looks[place];
            Look {
                scenery: sum.scenery.wrapping_add(look.scenery).wrapping_sub(start.scenery),
                pose: sum.pose.wrapping_add(look.pose).wrapping_sub(start.pose),
            }
        })
    }

    /// The looks of the things in a state, in no particular order.
    pub(super) fn things(&mut self, pieces: &[PieceId]) -> Vec<u64> {
        let mut things = Vec::with_capacity(self.starting_things.len());
        self.mark_places(pieces, true);
        let facts = pieces.iter().filter_map(|&id| self.facts[id as usize].as_ref());
        let objects = facts.filter(|facts| facts.has_things).flat_map(|facts| &facts.objects);
        things.extend(objects.filter(|(class, _)| self.loose.contains(class)).map(|it| it.1));
        let unchanged = self.starting_things.iter().filter(|(place, _)| !self.is_changed[*place]);
        things.extend(unchanged.map(|(_, thing)| thing));
        self.mark_places(pieces, false);
        things
    }

    fn mark_places(&mut self, pieces: &[PieceId], is_changed: bool) {
        for &id in pieces {
            let place = self.facts(id).place;
            self.is_changed[place] = is_changed;
        }
    }

    /// A hash for each piece of a key, which also shows what is hidden.
    pub(super) fn contents(&mut self, pieces: &[PieceId]) -> Vec<u64> {
        pieces.iter().map(|&id| self.facts(id).contents).collect()
    }

    /// Splits a state into the holder of its first player and the board. [`Self::join`] undoes this.
    pub(super) fn split(&mut self, pieces: &[PieceId], board: &mut Vec<PieceId>) -> Holder {
        pieces.clone_into(board);
        self.mark_places(pieces, true);
        let unchanged = self.starting_holders.iter().filter(|&&it| !self.is_changed[it as usize]);
        let holders = pieces.iter().chain(unchanged).filter_map(|&id| {
            let facts = self.facts[id as usize].as_ref()?;
            let (is_minor, vacated) = facts.vacated?;
            Some((is_minor, facts.place, id, vacated, facts.look.pose))
        });
        let first = holders.min();
        self.mark_places(pieces, false);
        let Some((_, place, piece, vacated, pose)) = first else { return Holder::NONE };
        board.retain(|&id| id != piece);
        insert(board, vacated, place);
        Holder { piece, place, pose }
    }

    pub(super) fn join(&mut self, board: &[PieceId], holder: Holder, pieces: &mut Vec<PieceId>) {
        board.clone_into(pieces);
        if holder != Holder::NONE {
            pieces.retain(|&id| self.facts(id).place != holder.place);
            insert(pieces, holder.piece, holder.place);
        }
    }
}

/// Adds a piece to the ascending list of a key, which leaves out those of the starting state.
fn insert(pieces: &mut Vec<PieceId>, piece: PieceId, place: usize) {
    if piece as usize != place {
        pieces.insert(pieces.partition_point(|&id| id < piece), piece);
    }
}
