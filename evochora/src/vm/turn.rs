//! One organism's turn: fetch, pay, dispatch, advance, and perhaps die.
//!
//! Nothing is decoded ahead, so there is no cache for a write to spoil. Nor is there a planning
//! pass. The lowest id wins a conflict and runs first, so a cell can be claimed as its turn comes,
//! and what an organism would have planned differs only if its code was written earlier in this
//! tick, which the cell's own word tells.

use super::execute::{self, UNKNOWN_OPCODE};
use super::grid::CHANGED;
use super::state::State;
use super::world::World;
use crate::molecule::MOLECULE_MASK;

impl World {
    /// A turn whose instruction is read in place, if it lies in consecutive words and is unchanged.
    #[inline(always)]
    pub(super) fn take_turn(&mut self, organism: &mut State) {
        let ip = organism.ip;
        if !self.geometry.is_on_runway(ip, organism.runway) {
            std::hint::cold_path();
            return self.take_turn_anywhere(organism);
        }
        let opcode = self.grid.code(ip)[0] & (MOLECULE_MASK | CHANGED);
        let Some(advance) = execute::in_place(self, organism, opcode, ip) else {
            return self.take_turn_anywhere(organism);
        };
        organism.ip += advance;
        if self.is_spent(organism) {
            self.kill(organism);
        }
    }

    /// Any turn, from a copy of the instruction's cells.
    #[inline(never)]
    pub(super) fn take_turn_anywhere(&mut self, organism: &mut State) {
        if organism.death.is_some() {
            return;
        }
        let heading = organism.heading;
        let opcode = (self.grid.as_planned(organism.ip).word() as usize).min(UNKNOWN_OPCODE);
        let cells = std::iter::successors(Some(organism.ip), |&cell| {
            Some(self.geometry.neighbour(cell, heading))
        });
        let copy = self
            .grid
            .copy_code(cells.take(usize::from(self.lengths[opcode]) + 1));
        self.charge(organism, self.tariff.up_front[opcode]);
        let advance = execute::any(self, organism, opcode, copy);
        organism.ip = self.geometry.advance(organism.ip, heading, advance);
        if self.is_spent(organism) {
            self.kill(organism);
        }
    }
}
