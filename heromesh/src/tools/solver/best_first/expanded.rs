//! The exact set of the states that have been walked through.

use foldhash::HashMap;

use super::memory::peak_map_bytes;
use crate::tools::solver::snapshot::{PieceId, encode};
use crate::tools::solver::table::{StateId, Table};

/// The states of one walk mostly share a board, so each costs little more than a bit.
pub(super) struct Expanded {
    boards: Table,
    /// For a board and a run of 64 pieces, a bit for each piece that has held the player.
    holders: HashMap<(StateId, u32), u64>,
    /// The board that was last added to.
    last: (Vec<PieceId>, StateId),
    key: Vec<u8>,
}

impl Expanded {
    pub(super) fn new() -> Self {
        let (holders, key) = Default::default();
        Self { boards: Table::new(), holders, last: (Vec::new(), Table::START), key }
    }

    pub(super) fn contains(&mut self, board: &[PieceId], holder: PieceId) -> bool {
        encode(board, &mut self.key);
        let bits = |board| self.holders.get(&(board, holder / u64::BITS));
        self.boards.find(&self.key).and_then(bits).is_some_and(|bits| bits & bit(holder) != 0)
    }

    /// Tells whether the state is new.
    pub(super) fn insert(&mut self, board: &[PieceId], holder: PieceId) -> bool {
        if self.last.0 != board {
            encode(board, &mut self.key);
            board.clone_into(&mut self.last.0);
            self.last.1 = self.boards.intern(&self.key);
        }
        let bits = self.holders.entry((self.last.1, holder / u64::BITS)).or_default();
        std::mem::replace(bits, *bits | bit(holder)) & bit(holder) == 0
    }

    pub(super) fn bytes(&self) -> usize {
        self.boards.peak_bytes() + peak_map_bytes::<((StateId, u32), u64)>(self.holders.capacity())
    }
}

fn bit(holder: PieceId) -> u64 {
    1 << (holder % u64::BITS)
}
