//! Making warriors at random, and changing them.

use common::Rng;

use crate::compile::{Cell, Mode, Operand};
use crate::instructions::{MAX_THICKNESS, Mnemonic, Operator};

const LONGEST_NEWBORN: usize = 8;
/// The furthest that an offset meant for the warrior's own code reaches.
const LOCAL_REACH: i64 = 6;
const LONGEST_DUPLICATE: usize = 4;

/// A source of changes, for one battle size and one limit on length.
pub(super) struct Mutator {
    pub rng: Rng,
    pub battle_size: u32,
    pub max_cells: usize,
}

impl Mutator {
    pub(super) fn newborn(&mut self) -> Vec<Cell> {
        let length = 1 + self.rng.index(LONGEST_NEWBORN.min(self.max_cells));
        (0..length).map(|_| self.cell()).collect()
    }

    /// The start of one parent and the end of the other.
    pub(super) fn cross(&mut self, mother: &[Cell], father: &[Cell]) -> Vec<Cell> {
        let start = &mother[..self.rng.index(mother.len() + 1)];
        let end = &father[self.rng.index(father.len())..];
        start.iter().chain(end).copied().take(self.max_cells).collect()
    }

    /// Makes one change. The cells are not empty before it or after.
    pub(super) fn mutate(&mut self, cells: &mut Vec<Cell>) {
        let at = self.rng.index(cells.len());
        match self.rng.below(8) {
            0 => cells[at] = self.cell(),
            1 => {
                let gap = self.rng.index(cells.len() + 1);
                insert(cells, gap, self.cell());
            }
            2 => {
                let end = cells.len().min(at + 1 + self.rng.index(LONGEST_DUPLICATE));
                for index in at..end {
                    insert(cells, index + end - at, cells[index]);
                }
            }
            3 | 4 if cells.len() > 1 => remove(cells, at),
            _ => cells[at] = self.tweak(cells[at]),
        }
        cells.truncate(self.max_cells);
    }

    fn cell(&mut self) -> Cell {
        let Some(&mnemonic) = Mnemonic::ALL.get(self.rng.index(Mnemonic::ALL.len() + 1)) else {
            return Cell::data(self.number());
        };
        let operator = Operator::ALL[self.rng.index(Operator::ALL.len())];
        let count = match mnemonic {
            Mnemonic::Mset => 1 + usize::from(operator.takes_value()),
            _ => mnemonic.row().arity.1,
        };
        let operands: Vec<Operand> = (0..count).map(|_| self.operand(mnemonic)).collect();
        Cell::instruction(mnemonic, operator, &operands)
    }

    fn operand(&mut self, user: Mnemonic) -> Operand {
        let mode = match (user, self.rng.below(6)) {
            (Mnemonic::Wall, _) => {
                return Operand::plain(self.rng.between(0, MAX_THICKNESS.into()) as i32);
            }
            (Mnemonic::Ifeq, 1 | 2) => Mode::Whole,
            (_, 0) => Mode::Value,
            _ => return Operand::plain(self.number()),
        };
        Operand { mode, number: self.within(LOCAL_REACH) }
    }

    /// A number on the scale of the warrior, of a beam's power, or of all memory.
    fn number(&mut self) -> i32 {
        let size = i64::from(self.battle_size);
        let full_power = (1..).find(|power: &i64| power.pow(3) >= size).unwrap_or(size);
        let scales = [LOCAL_REACH, LOCAL_REACH, full_power, size / 2];
        let scale = scales[self.rng.index(scales.len())];
        self.within(scale)
    }

    fn within(&mut self, reach: i64) -> i32 {
        self.rng.between(-reach, reach) as i32
    }

    /// Nudges, negates or replaces one number.
    fn tweak(&mut self, cell: Cell) -> Cell {
        let chosen = self.rng.index(cell.operands().len());
        let old = cell.operand(chosen);
        let number = match self.rng.below(5) {
            0 => old.number.wrapping_neg(),
            1 => self.number(),
            2 => old.number.wrapping_add(self.within(1 + i64::from(old.number).abs() / 4)),
            _ => old.number.wrapping_add(if self.rng.chance(0.5) { 1 } else { -1 }),
        };
        match cell.mnemonic() {
            None => Cell::data(number),
            Some(Mnemonic::Wall) => with_number(cell, chosen, number.clamp(0, MAX_THICKNESS)),
            Some(_) => with_number(cell, chosen, number),
        }
    }
}

fn with_number(cell: Cell, index: usize, number: i32) -> Cell {
    let mut operands = cell.operands().to_vec();
    operands[index].number = number;
    cell.mnemonic().map_or(cell, |mnemonic| Cell::instruction(mnemonic, cell.operator(), &operands))
}

fn insert(cells: &mut Vec<Cell>, at: usize, cell: Cell) {
    keep_targets(cells, |index| index + usize::from(index >= at));
    cells.insert(at, cell);
}

fn remove(cells: &mut Vec<Cell>, at: usize) {
    keep_targets(cells, |index| index - usize::from(index > at));
    cells.remove(at);
}

/// Adjusts the offsets that point into the warrior, as labels would, for cells that are about to move.
fn keep_targets(cells: &mut [Cell], new_index: impl Fn(usize) -> usize) {
    let length = cells.len();
    for (here, cell) in cells.iter_mut().enumerate() {
        for index in 0..cell.operands().len() {
            let target = here.checked_add_signed(cell.operand(index).number as isize);
            if let Some(target) = target.filter(|&target| target < length && is_offset(cell, index))
            {
                *cell =
                    with_number(*cell, index, new_index(target) as i32 - new_index(here) as i32);
            }
        }
    }
}

fn is_offset(cell: &Cell, index: usize) -> bool {
    let leading_addresses = match cell.mnemonic() {
        Some(Mnemonic::Copy) => 2,
        Some(Mnemonic::Jump | Mnemonic::Fork | Mnemonic::Mset | Mnemonic::Flip) => 1,
        Some(
            Mnemonic::Beam | Mnemonic::Wait | Mnemonic::Ifeq | Mnemonic::Spin | Mnemonic::Wall,
        )
        | None => 0,
    };
    index < leading_addresses || cell.operand(index).mode != Mode::Number
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Program, Source, compile};

    fn cells(text: &str) -> Vec<Cell> {
        compile(&Source::new("test", text)).unwrap().cells().to_vec()
    }

    #[test]
    fn offsets_follow_their_targets() {
        let before = cells("top: BEAM 2\nCOPY *aim aim 2\nJUMP top\naim: 1");
        let mut changed = before.clone();
        insert(&mut changed, 2, Cell::data(7));
        assert_eq!(changed, cells("top: BEAM 2\nCOPY *aim aim 2\n7\nJUMP top\naim: 1"));
        remove(&mut changed, 2);
        assert_eq!(changed, before);
    }

    #[test]
    fn every_mutant_can_be_written_as_source() {
        let mut mutator = Mutator { rng: Rng::new(1, 0), battle_size: 10_000, max_cells: 12 };
        let mut mutant = mutator.newborn();
        for _ in 0..2000 {
            mutator.mutate(&mut mutant);
            assert!((1..=12).contains(&mutant.len()));
            if let Some(program) = Program::new("mutant", &mutant) {
                assert_eq!(cells(&program.listing()), mutant);
            }
        }
    }
}
