//! One organism's turn: fetch, dispatch, death and advance.
//!
//! Nothing is decoded ahead, so there is no cache for a write to spoil. Nor is there a planning
//! pass. The lowest id wins a conflict and runs first, so a cell can be claimed as its turn comes,
//! and what an organism would have planned differs only if its code was written earlier in this
//! tick, which the cell's own word tells.

use super::execute::{HANDLERS, UNKNOWN_OPCODE};
use super::geometry::{Direction, Geometry};
use super::grid::CHANGED;
use super::state::State;
use super::world::World;
use crate::instructions::OPCODES;
use crate::molecule::MOLECULE_MASK;

impl World {
    #[inline(always)]
    pub(super) fn take_turn(&mut self, organism: &mut State) {
        let Some(handler) = self.fetch_straight(organism) else {
            return self.take_turn_anywhere(organism);
        };
        let advance = HANDLERS[handler](self, organism);
        if advance as usize <= Geometry::RUNWAY {
            organism.ip += advance;
        } else {
            std::hint::cold_path();
            organism.ip = self.geometry.advance(organism.ip, Direction::EAST, advance);
        }
        if self.is_spent(organism) {
            self.kill(organism);
        }
    }

    /// Fetches an instruction that lies in consecutive words and is as it was planned.
    #[inline(always)]
    fn fetch_straight(&mut self, organism: &State) -> Option<usize> {
        let is_straight =
            organism.heading == Direction::EAST && self.geometry.has_runway(organism.ip);
        if !is_straight || organism.death.is_some() {
            return None;
        }
        let words = self.grid.words_from::<{ Geometry::RUNWAY }>(organism.ip)?;
        let opcode = (words[0] & (MOLECULE_MASK | CHANGED)) as usize;
        self.code[..Geometry::RUNWAY].copy_from_slice(words);
        (opcode < OPCODES).then_some(opcode)
    }

    #[inline(never)]
    fn take_turn_anywhere(&mut self, organism: &mut State) {
        if organism.death.is_some() {
            return;
        }
        let heading = organism.heading;
        let opcode = (self.grid.as_planned(organism.ip).word() as usize).min(UNKNOWN_OPCODE);
        let mut cell = organism.ip;
        for word in &mut self.code[..=usize::from(self.lengths[opcode])] {
            *word = self.grid.word(cell);
            cell = self.geometry.neighbour(cell, heading);
        }
        let advance = HANDLERS[opcode](self, organism);
        organism.ip = self.geometry.advance(organism.ip, heading, advance);
        if self.is_spent(organism) {
            self.kill(organism);
        }
    }
}
