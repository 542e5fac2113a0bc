//! Looking at, moving to, and changing the cells around the active data pointer.

use super::Execution;
use super::operands::direction_in;
use crate::Dialect;
use crate::instructions::{Instruction, Operand, Operation, Register};
use crate::molecule::{Molecule, VALUE_BITS};
use crate::vm::Fault;
use crate::vm::geometry::Direction;
use crate::vm::grid::{CHANGED, CODE_CELLS, NOBODY};
use crate::vm::memory::Word;
use crate::vm::state::State;
use crate::vm::world::World;

/// The axes that a neighbour mask has room for.
pub(super) const MASK_AXES: usize = VALUE_BITS as usize / 2;

impl Execution<'_> {
    #[inline(always)]
    pub(super) fn neighbour(&self, direction: Word) -> Result<u32, Fault> {
        Ok(self.world.geometry.neighbour(self.organism.pointer, direction.direction()?))
    }

    #[inline(always)]
    pub(super) fn scan(&mut self) -> Result<(), Fault> {
        self.answer(self.world.grid.molecule(self.neighbour(self.arguments[0])?))
    }

    #[inline(always)]
    pub(super) fn seek(&mut self) -> Result<(), Fault> {
        let cell = self.neighbour(self.arguments[0])?;
        if !self.world.grid.is_passable(cell, self.organism.tag) {
            return Err(Fault::Blocked);
        }
        self.organism.pointer = cell;
        Ok(())
    }

    #[inline(always)]
    fn neighbour_mask(&self, test: impl Fn(u32) -> bool) -> Word {
        let (geometry, pointer) = (&self.world.geometry, self.organism.pointer);
        let bit = |direction: Direction| {
            i32::from(test(geometry.neighbour(pointer, direction))) << direction.number()
        };
        Word::data(geometry.directions().take(2 * MASK_AXES).map(bit).sum())
    }

    #[inline(always)]
    pub(super) fn passable_neighbours(&mut self) -> Result<(), Fault> {
        let (grid, tag) = (&self.world.grid, self.organism.tag);
        self.answer(self.neighbour_mask(|cell| grid.is_passable(cell, tag)))
    }

    #[inline(always)]
    pub(super) fn neighbours_of_type(&mut self) -> Result<(), Fault> {
        let (grid, sample) = (&self.world.grid, self.arguments[0].scalar()?);
        self.answer(self.neighbour_mask(|cell| grid.molecule(cell).same_type(sample)))
    }

    /// Claims the cell that was planned at the start of the tick. False means that the turn is lost.
    #[inline(always)]
    pub(super) fn win_target(&mut self) -> bool {
        if !self.world.contested {
            return true;
        }
        let code = self.world.grid.code(self.code);
        let operands = &code[1..self.advance as usize];
        let direction = if operands.iter().any(|word| word & CHANGED != 0) {
            direction_before_writes(self.world, self.organism, self.instruction)
        } else {
            planned_direction(code, self.organism, self.instruction, self.dimensions)
        };
        let Some(direction) = direction else {
            return true;
        };
        let cell = self.world.geometry.neighbour(self.organism.pointer, direction);
        self.claimed = Some(cell);
        let has_won = self.world.grid.claim(cell);
        self.world.totals.conflicts += u64::from(!has_won);
        has_won
    }

    /// `PEEK`, `POKE` or `PPK`, which pay their base cost and for what they move in one sum.
    #[inline(always)]
    pub(super) fn change_cell(&mut self) -> Result<(), Fault> {
        let (cell, old, new) = self.check_change()?;
        let operation = self.instruction.operation;
        let ownership = self.organism.regard(self.world.grid.owner(cell));
        let written = (!matches!(operation, Operation::Peek)).then_some(new);
        let price = self.world.tariff.prices[self.opcode()].of_change(ownership, old, written);
        self.world.charge(self.organism, price);
        self.write(cell, new);
        if matches!(operation, Operation::Poke) { Ok(()) } else { self.answer(old) }
    }

    /// The cell, what it holds, and what it is to hold.
    #[inline(always)]
    fn check_change(&mut self) -> Result<(u32, Molecule, Molecule), Fault> {
        let operation = self.instruction.operation;
        let [first, second, _] = self.arguments;
        let (new, direction) = match operation {
            Operation::Peek => (Molecule::EMPTY, first),
            _ => (first.scalar()?, second),
        };
        let cell = match self.claimed {
            Some(cell) => cell,
            None => self.neighbour(direction)?,
        };
        let old = self.world.grid.molecule(cell);
        match operation {
            Operation::Peek if old.is_empty() => Err(Fault::EmptyCell),
            Operation::Poke if !old.is_empty() => Err(Fault::OccupiedCell),
            _ => Ok((cell, old, new)),
        }
    }

    #[inline(always)]
    fn write(&mut self, cell: u32, mut molecule: Molecule) {
        let (world, organism) = (&mut *self.world, &mut *self.organism);
        if world.contested {
            world.grid.remember(cell);
        }
        if molecule.is_empty() {
            return world.grid.set(cell, Molecule::EMPTY, NOBODY, 0);
        }
        if world.mutator.rates.write_rate > 0.0 {
            molecule = world.miswrite(molecule);
        }
        world.grid.set(cell, molecule, organism.tag, organism.marker);
        organism.body.add(cell, organism.tag, &world.grid);
    }
}

/// The unit vector in a cell-changing instruction's last operand, read without side effects.
#[inline(always)]
fn planned_direction(
    code: &[u32; CODE_CELLS],
    organism: &State,
    instruction: &Instruction,
    dimensions: usize,
) -> Option<Direction> {
    let memory = &organism.memory;
    let word = match instruction.operands {
        [_, Operand::Vector] => return direction_in(&code[2..], dimensions),
        [_, Operand::Source] => memory.registers[Register::in_word(code[2], Dialect::One)?.slot()],
        popped => *memory.data_stack.items().iter().nth_back(popped.len() - 1)?,
    };
    word.direction().ok()
}

/// Likewise, for an instruction whose operands another organism has written in this tick.
#[cold]
#[inline(never)]
fn direction_before_writes(
    world: &mut World,
    organism: &State,
    instruction: &Instruction,
) -> Option<Direction> {
    let dimensions = world.geometry.dimensions();
    let mut code = [0; CODE_CELLS];
    let mut cell = organism.ip;
    for word in &mut code[..instruction.length(Dialect::One, dimensions)] {
        *word = world.grid.as_planned(cell).word();
        cell = world.geometry.neighbour(cell, organism.heading);
    }
    planned_direction(&code, organism, instruction, dimensions)
}
