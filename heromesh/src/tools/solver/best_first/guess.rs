//! Guessing that a key does what it did before in the same surroundings, which saves playing the turn.
//!
//! Only turns that left the board as it was are remembered. Rules can look anywhere, so a guess can be
//! wrong, and nothing that rests on one is a proof.

use foldhash::HashMap;

use super::look::{Holder, Viewer, hash};
use super::memory::peak_map_bytes;
use crate::input::{Gesture, Input};
use crate::tools::solver::snapshot::{PieceId, PieceStore};

/// With no more inputs than four directions and one other key, nothing is expected to move diagonally.
const MAX_ROOK_INPUTS: usize = 5;

pub(super) struct Guesses {
    inputs: usize,
    /// How the numbers of neighbouring places differ.
    directions: Vec<isize>,
    /// For each hash of surroundings, where its row starts in `outcomes`.
    rows: HashMap<u64, usize>,
    /// For each input, what held the player after it.
    outcomes: Vec<Option<Holder>>,
    /// The board in hand: a piece for each place, and the places that differ from the start.
    pieces: Vec<PieceId>,
    changed: Vec<usize>,
    /// Stands for what any turn on that board may well depend on.
    context: u64,
}

impl Guesses {
    /// There are none for a game with clicks, which act far from the player.
    pub(super) fn new(store: &PieceStore<'_>, inputs: &[Input]) -> Option<Self> {
        let row = store.width().cast_signed();
        let mut directions = vec![1, row];
        if inputs.len() > MAX_ROOK_INPUTS {
            directions.extend([row - 1, row + 1]);
        }
        inputs.iter().all(|input| matches!(input.0, Gesture::Key(_))).then(|| Self {
            inputs: inputs.len(),
            directions: directions
                .into_iter()
                .filter(|&it| it != 0)
                .flat_map(|it| [it, -it])
                .collect(),
            rows: HashMap::default(),
            outcomes: Vec::new(),
            pieces: (0..store.places() as PieceId).collect(),
            changed: Vec::new(),
            context: 0,
        })
    }

    pub(super) fn bytes(&self) -> usize {
        peak_map_bytes::<(u64, usize)>(self.rows.capacity()) + size_of_val(&*self.outcomes)
    }

    /// Takes up a board, with the tally of the turn that led to it.
    pub(super) fn load(&mut self, board: &[PieceId], tally: u32, viewer: &mut Viewer<'_>) {
        self.changed.drain(..).for_each(|place| self.pieces[place] = place as PieceId);
        self.context = hash(tally);
        for &id in board {
            let facts = viewer.facts(id);
            self.pieces[facts.place] = id;
            self.changed.push(facts.place);
            if !facts.is_cell {
                self.context = self.context.wrapping_add(hash(id));
            }
        }
    }

    /// A hash of the player's cell, of those beside it, and of each line of things that starts there.
    pub(super) fn surroundings(&self, holder: Holder, viewer: &mut Viewer<'_>) -> u64 {
        const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
        let mix = |sum: u64, id: PieceId| (sum.rotate_left(26) ^ u64::from(id)).wrapping_mul(MIXER);
        let mut sum = mix(self.context, holder.piece);
        for &direction in &self.directions {
            let mut place = holder.place.wrapping_add_signed(direction);
            while let Some(&id) = self.pieces.get(place) {
                sum = mix(sum, id);
                if !viewer.facts(id).has_things {
                    break;
                }
                place = place.wrapping_add_signed(direction);
            }
        }
        sum
    }

    pub(super) fn row(&self, surroundings: u64) -> Option<usize> {
        self.rows.get(&surroundings).copied()
    }

    pub(super) fn guess(&self, row: usize, input: u16) -> Option<Holder> {
        self.outcomes[row + usize::from(input)]
    }

    /// Remembers a turn that left the board as it was, if the player ended within the surroundings.
    pub(super) fn learn(&mut self, surroundings: u64, input: u16, from: Holder, to: Holder) {
        let offset = to.place.wrapping_sub(from.place).cast_signed();
        if offset == 0 || self.directions.contains(&offset) {
            let row = *self.rows.entry(surroundings).or_insert(self.outcomes.len());
            self.outcomes.resize(self.outcomes.len().max(row + self.inputs), None);
            self.outcomes[row + usize::from(input)] = Some(to);
        }
    }
}
