//! The battlefield's cells, their owners, and every way of reading and changing them.

use common::Rng;

use super::occupancy::Occupancy;
use super::{BattleSet, Settings};
use crate::compile::{Cell, Form};

/// The owner of a cell that no warrior has loaded or written.
const NOBODY: u8 = u8::MAX;

/// Between rounds, memory is wiped in blocks of this many cells, and only where it was written.
const BLOCK: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Memory {
    cells: Vec<Cell>,
    owners: Vec<u8>,
    aids: Aids,
}

/// The parts of memory that most steps do not touch.
#[derive(Clone, Debug)]
struct Aids {
    modulus: Modulus,
    instructions: Occupancy,
    /// The source of what beams leave behind, unless that is always 0.
    debris: Option<Rng>,
}

impl Memory {
    pub(super) fn new(size: u32) -> Self {
        Self {
            cells: vec![Cell::data(0); size as usize],
            owners: vec![NOBODY; size as usize],
            aids: Aids {
                modulus: Modulus::new(size),
                instructions: Occupancy::new(size as usize),
                debris: None,
            },
        }
    }

    /// Makes memory what it is before the warriors of a round are loaded.
    pub(super) fn reset(&mut self, settings: &Settings, round: u64, rng: &mut Rng) {
        for (cells, owners) in self
            .cells
            .chunks_mut(BLOCK)
            .zip(self.owners.chunks_mut(BLOCK))
        {
            if *owners != [NOBODY; BLOCK] {
                cells.fill(Cell::data(0));
                owners.fill(NOBODY);
            }
        }
        if settings.battle_set == BattleSet::Random {
            let size = i64::from(settings.battle_size);
            self.cells
                .fill_with(|| Cell::data(rng.between(-size, size) as i32));
        }
        self.aids.instructions.clear();
        self.aids.debris = (settings.beam_seed != 0).then(|| Rng::new(settings.beam_seed, !round));
        self.load(0, settings.map(), NOBODY);
    }

    pub(super) fn load(&mut self, place: u32, cells: &[Cell], owner: u8) {
        let mut field = self.field();
        for (offset, &cell) in (0..).zip(cells) {
            field.write(field.address(place as usize, offset), cell, owner);
        }
    }

    pub(super) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub(super) fn owner(&self, address: usize) -> Option<usize> {
        let owner = *self.owners.get(address)?;
        (owner != NOBODY).then_some(owner.into())
    }

    #[inline(always)]
    pub(super) fn field(&mut self) -> Field<'_> {
        // With one length for both slices, one bounds check serves both.
        Field {
            owners: &mut self.owners[..self.cells.len()],
            cells: &mut self.cells,
            aids: &mut self.aids,
        }
    }
}

/// Memory as the hot loop holds it: slices, which stay in registers as vectors would not.
pub(super) struct Field<'a> {
    pub cells: &'a mut [Cell],
    owners: &'a mut [u8],
    aids: &'a mut Aids,
}

/// Where a beam ends.
pub(super) struct Reach {
    /// The cells that it covers, the last included.
    pub length: usize,
    pub target: Option<usize>,
}

impl Field<'_> {
    /// The address at `offset` from another.
    #[inline(always)]
    pub(super) fn address(&self, from: usize, offset: i64) -> usize {
        let unwrapped = from as i64 + offset;
        if (unwrapped as u64) < self.cells.len() as u64 {
            return unwrapped as usize;
        }
        std::hint::cold_path();
        self.reduce(unwrapped)
    }

    /// The same, without a branch: for offsets that are computed, and as likely to wrap as not.
    #[inline(always)]
    pub(super) fn far_address(&self, from: usize, offset: i64) -> usize {
        self.reduce(from as i64 + offset)
    }

    #[inline(always)]
    fn reduce(&self, unwrapped: i64) -> usize {
        let address = self.aids.modulus.reduce(unwrapped);
        // Checking here spares a check on the straight path wherever the address is used.
        assert!(address < self.cells.len());
        address
    }

    #[inline(always)]
    pub(super) fn cell_at(&self, from: usize, offset: i32) -> &Cell {
        &self.cells[self.address(from, offset.into())]
    }

    /// What `*offset` reads.
    #[inline(always)]
    pub(super) fn value(&self, from: usize, offset: i32) -> Option<i32> {
        let address = self.address(from, offset.into());
        let cell = &self.cells[address];
        if cell.is_data() {
            return Some(cell.numbers[0]);
        }
        std::hint::cold_path();
        match cell.form {
            Form::Spin if cell.modes.is_starred(0) => {
                self.cell_at(address, cell.numbers[0]).number()
            }
            Form::Spin => Some(cell.numbers[0]),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn is_owned_by(&self, address: usize, warrior: u8) -> bool {
        self.owners[address] == warrior
    }

    #[inline(always)]
    pub(super) fn claim(&mut self, address: usize, warrior: u8) {
        self.owners[address] = warrior;
    }

    #[inline(always)]
    pub(super) fn write(&mut self, address: usize, cell: Cell, warrior: u8) {
        let was_data = self.cells[address].is_data();
        self.cells[address] = cell;
        self.claim(address, warrior);
        if was_data != cell.is_data() {
            self.aids.instructions.set(address, was_data);
        }
    }

    /// If the cell is a wall with some thickness, takes 1 off and says so.
    #[inline(always)]
    pub(super) fn absorbs(&mut self, address: usize) -> bool {
        let cell = &mut self.cells[address];
        let absorbs = cell.form == Form::Wall && cell.numbers[0] > 0;
        if absorbs {
            std::hint::cold_path();
            cell.numbers[0] -= 1;
        }
        absorbs
    }

    /// Turns an instruction into data, as a beam does.
    #[inline(always)]
    pub(super) fn destroy(&mut self, address: usize, warrior: u8) {
        let debris = self
            .aids
            .debris
            .as_mut()
            .map_or(0, |rng| rng.next_u32() & 1);
        self.write(address, Cell::data(debris as i32), warrior);
    }

    /// Follows a beam from the instruction at `from`.
    #[inline(always)]
    pub(super) fn reach(&self, from: usize, power: i32) -> Reach {
        reach(&self.aids.instructions, self.cells.len(), from, power)
    }
}

fn reach(instructions: &Occupancy, size: usize, from: usize, power: i32) -> Reach {
    let nearest = if power > 0 {
        instructions.after(from)
    } else {
        instructions.before(from)
    };
    let nearest = nearest.unwrap_or(from);
    let (low, high) = if power > 0 {
        (from, nearest)
    } else {
        (nearest, from)
    };
    let distance = if high > low {
        high - low
    } else {
        high + size - low
    };
    let range = (power.unsigned_abs() as usize).saturating_pow(3);
    Reach {
        length: distance.min(range),
        target: (distance <= range).then_some(nearest),
    }
}

/// Takes remainders by the size of memory with two multiplications, by Lemire's method.
#[derive(Clone, Copy, Debug)]
struct Modulus {
    size: u64,
    /// 2⁶⁴ / size, rounded up.
    inverse: u64,
    /// A multiple of the size that lifts every operand above zero.
    bias: i64,
}

impl Modulus {
    fn new(size: u32) -> Self {
        let size = u64::from(size);
        Self {
            size,
            inverse: (u64::MAX / size).wrapping_add(1),
            bias: (1u64 << 32).next_multiple_of(size) as i64,
        }
    }

    /// Exact from -2³² to 2³³, for sizes below 2²⁹.
    #[inline(always)]
    fn reduce(self, number: i64) -> usize {
        let fraction = self.inverse.wrapping_mul((number + self.bias) as u64);
        ((u128::from(fraction) * u128::from(self.size)) >> u64::BITS) as usize
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(xtask::seeded(2000))]

        #[test]
        fn multiplying_gives_the_remainder(
            size in prop_oneof![1..70u32, 1..=10_000_000u32],
            number in -(1i64 << 32)..1 << 33,
        ) {
            let expected = number.rem_euclid(size.into()) as usize;
            prop_assert_eq!(super::Modulus::new(size).reduce(number), expected);
        }
    }
}
