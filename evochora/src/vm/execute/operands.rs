//! Reading an instruction's arguments from its cells, the registers and the data stack.

use super::Execution;
use crate::Dialect;
use crate::Molecule;
use crate::instructions::{LOCATION_REGISTERS, Operand, Register};
use crate::molecule::VALUE_MASK;
use crate::vm::Fault;
use crate::vm::geometry::{Direction, Vector};
use crate::vm::memory::{Memory, Word};

/// How much has been read.
#[derive(Default)]
struct Progress {
    cells: usize,
    arguments: usize,
    locations: usize,
}

impl Execution<'_> {
    #[inline(always)]
    pub(super) fn has(&self, index: usize, operand: Operand) -> bool {
        self.instruction.operands.get(index) == Some(&operand)
    }

    #[inline(always)]
    pub(super) fn read_operands(&mut self) -> Result<(), Fault> {
        let mut read = Progress::default();
        // Unrolled, so that it folds away for a known instruction.
        self.read_operand(0, &mut read)?;
        self.read_operand(1, &mut read)?;
        self.read_operand(2, &mut read)?;
        if self.has(0, Operand::Pop) && self.instruction.operation.pops_last_argument_first() {
            self.arguments.swap(0, read.arguments - 1);
        }
        Ok(())
    }

    #[inline(always)]
    fn read_operand(&mut self, index: usize, read: &mut Progress) -> Result<(), Fault> {
        let Some(&operand) = self.instruction.operands.get(index) else {
            return Ok(());
        };
        let cells = &self.world.grid.code(self.code)[1 + read.cells..];
        read.cells += operand.cells(Dialect::One, self.dimensions);
        let memory = &mut self.organism.memory;
        let argument = match operand {
            Operand::Source | Operand::Target | Operand::Update => {
                let register =
                    Register::in_word(cells[0], Dialect::One).ok_or(Fault::BadRegister)?;
                if operand != Operand::Source {
                    self.destination = Some(register);
                }
                if operand == Operand::Target {
                    return Ok(());
                }
                memory.registers[register.slot()]
            }
            Operand::LocationRegister => {
                self.locations[read.locations] = location_register(cells[0])?;
                read.locations += 1;
                return Ok(());
            }
            // A jump reads its own cells, since nothing keeps that vector.
            Operand::Label => return Ok(()),
            Operand::Literal => Molecule::from_word(cells[0]).into(),
            Operand::Vector => match direction_in(cells, self.dimensions) {
                Some(direction) => direction.into(),
                None => pool_vector(memory, &cells[..self.dimensions]),
            },
            Operand::Pop => memory.data_stack.pop()?,
        };
        self.arguments[read.arguments] = argument;
        read.arguments += 1;
        Ok(())
    }
}

#[inline(always)]
fn location_register(word: u32) -> Result<usize, Fault> {
    let index = (word & VALUE_MASK) as usize;
    (index < LOCATION_REGISTERS).then_some(index).ok_or(Fault::BadRegister)
}

#[inline(always)]
pub(super) fn components(words: &[u32]) -> impl Iterator<Item = i32> {
    words.iter().map(|&word| Molecule::from_word(word).value())
}

/// The unit vector that these cells start with, if they do.
#[inline(always)]
pub(super) fn direction_in(words: &[u32], dimensions: usize) -> Option<Direction> {
    match dimensions {
        2 => direction_in_plane(words[0], words[1]),
        _ => direction_in_any_space(&words[..dimensions]),
    }
}

#[inline(always)]
pub(in crate::vm) fn direction_in_plane(x: u32, y: u32) -> Option<Direction> {
    const NONE: u8 = u8::MAX;
    /// Indexed by y + 1, then x + 1.
    const NUMBERS: [[u8; 4]; 4] =
        [[NONE, 3, NONE, NONE], [1, NONE, 0, NONE], [NONE, 2, NONE, NONE], [NONE; 4]];
    let index = |word: u32| (word.wrapping_add(1) & VALUE_MASK) as usize;
    let number = *NUMBERS.get(index(y))?.get(index(x))?;
    (number != NONE).then(|| Direction::numbered(number.into()))
}

#[inline(never)]
fn direction_in_any_space(words: &[u32]) -> Option<Direction> {
    Direction::of(components(words))
}

#[inline(never)]
fn pool_vector(memory: &mut Memory, words: &[u32]) -> Word {
    let mut vector = Vector::default();
    for (slot, component) in vector.iter_mut().zip(components(words)) {
        *slot = component;
    }
    memory.intern(&vector[..words.len()])
}
