//! Executing one instruction.
//!
//! [`Execution`] interprets a row of the instruction table. It is inlined into one handler for each
//! opcode, where the row is a constant and all but that instruction's own work folds away.

mod cells;
mod operands;
mod operations;
mod scalars;
mod vectors;

pub(super) use operands::direction_in_plane;
pub(super) use scalars::{calculate, compare_scalars};

use super::Fault;
use super::memory::Word;
use super::state::State;
use super::world::World;
use crate::Dialect;
use crate::instructions::{BY_OPCODE, Instruction, OPCODES, Operation, Register};

/// Stands for every cell that starts no instruction.
pub(super) const UNKNOWN_OPCODE: usize = OPCODES - 1;

type Handler = fn(&mut World, &mut State, u32) -> u32;

macro_rules! handlers {
    ($($eights:literal)*) => {
        [$(
            handler::<{ 8 * $eights }>, handler::<{ 8 * $eights + 1 }>,
            handler::<{ 8 * $eights + 2 }>, handler::<{ 8 * $eights + 3 }>,
            handler::<{ 8 * $eights + 4 }>, handler::<{ 8 * $eights + 5 }>,
            handler::<{ 8 * $eights + 6 }>, handler::<{ 8 * $eights + 7 }>,
        )*]
    };
}

static HANDLERS: [Handler; OPCODES] = handlers!(
    0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31
);

/// Executes the instruction whose words start at `code`, once its cost up front is paid, and gives
/// the number of cells to advance by.
#[inline(always)]
pub(super) fn execute(world: &mut World, organism: &mut State, opcode: usize, code: u32) -> u32 {
    HANDLERS[opcode](world, organism, code)
}

/// An instruction being executed.
struct Execution<'a> {
    world: &'a mut World,
    organism: &'a mut State,
    instruction: &'static Instruction,
    /// Where its words start in the grid.
    code: u32,
    dimensions: usize,
    /// What the operands gave, in the order of the register form.
    arguments: [Word; 3],
    /// Where the result goes; `None` is the data stack.
    destination: Option<Register>,
    /// The location registers named, first to last.
    locations: [usize; 2],
    /// The cell that was won for this tick.
    claimed: Option<u32>,
    /// The instruction's length, more after a skip, and 0 after a jump.
    advance: u32,
}

fn handler<const OPCODE: usize>(world: &mut World, organism: &mut State, code: u32) -> u32 {
    let Some(instruction) = (const { BY_OPCODE[OPCODE] }) else {
        return fail(world, organism, Fault::UnknownOpcode, 1);
    };
    let dimensions = world.geometry.dimensions();
    let mut execution = Execution {
        world,
        organism,
        instruction,
        code,
        dimensions,
        arguments: [Word::default(); 3],
        destination: None,
        locations: [0; 2],
        claimed: None,
        advance: instruction.length(Dialect::One, dimensions) as u32,
    };
    if const { operation(OPCODE).claims_a_cell() } && !execution.win_target() {
        return 0;
    }
    let outcome = match execution.read_operands() {
        Ok(()) => (const { operations::performer(operation(OPCODE)) })(&mut execution),
        unreadable => unreadable,
    };
    let advance = execution.advance;
    let Err(fault) = outcome else {
        return advance;
    };
    if const { operation(OPCODE).claims_a_cell() } {
        world.charge(organism, world.tariff.prices[OPCODE].base);
    }
    fail(world, organism, fault, advance)
}

const fn operation(opcode: usize) -> Operation {
    match BY_OPCODE[opcode] {
        Some(instruction) => instruction.operation,
        None => Operation::Nothing,
    }
}

#[cold]
#[inline(never)]
fn fail(world: &mut World, organism: &mut State, fault: Fault, advance: u32) -> u32 {
    world.penalise(organism, fault);
    advance
}

impl Execution<'_> {
    #[inline(always)]
    fn opcode(&self) -> usize {
        self.instruction.molecule(Dialect::One).word() as usize
    }

    /// Stores the result.
    #[inline(always)]
    fn answer(&mut self, result: impl Into<Word>) -> Result<(), Fault> {
        let memory = &mut self.organism.memory;
        match self.destination {
            Some(register) => memory.registers[register.slot()] = result.into(),
            None => memory.data_stack.push(result.into())?,
        }
        Ok(())
    }
}
