//! Executing one instruction.
//!
//! [`execute`] interprets a row of the instruction table. It is inlined into one handler for each
//! opcode, where the row is a constant and all but that instruction's own work folds away.

mod cells;
mod operands;
mod operations;
mod scalars;
mod vectors;

use super::Fault;
use super::memory::Word;
use super::state::State;
use super::world::World;
use crate::instructions::{BY_OPCODE, Instruction, OPCODES, Register};

/// Executes the instruction in `World::code`, and gives the number of cells to advance by.
type Handler = fn(&mut World, &mut State) -> u32;

/// Stands for every cell that starts no instruction.
pub(super) const UNKNOWN_OPCODE: usize = OPCODES - 1;

macro_rules! handlers {
    ($($high:literal)*) => {
        [$(
            handler::<$high, 0>, handler::<$high, 1>, handler::<$high, 2>, handler::<$high, 3>,
            handler::<$high, 4>, handler::<$high, 5>, handler::<$high, 6>, handler::<$high, 7>,
        )*]
    };
}

pub(super) static HANDLERS: [Handler; OPCODES] = handlers!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);

/// The handler of opcode `8 * HIGH + LOW`.
fn handler<const HIGH: usize, const LOW: usize>(world: &mut World, organism: &mut State) -> u32 {
    match const { BY_OPCODE[8 * HIGH + LOW] } {
        Some(instruction) => execute(world, organism, instruction),
        None => {
            world.charge(organism, world.tariff.base[UNKNOWN_OPCODE]);
            fail(world, organism, Fault::UnknownOpcode, 1)
        }
    }
}

/// An instruction being executed.
struct Execution<'a> {
    world: &'a mut World,
    organism: &'a mut State,
    instruction: &'static Instruction,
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

// Without optimisation nothing folds, and 193 copies would only be slow to build.
#[cfg_attr(not(debug_assertions), inline(always))]
fn execute(world: &mut World, organism: &mut State, instruction: &'static Instruction) -> u32 {
    let dimensions = world.geometry.dimensions();
    let mut execution = Execution {
        world,
        organism,
        instruction,
        dimensions,
        arguments: [Word::default(); 3],
        destination: None,
        locations: [0; 2],
        claimed: None,
        advance: instruction.length(dimensions) as u32,
    };
    let outcome = if instruction.operation.claims_a_cell() {
        if !execution.win_target() {
            return 0;
        }
        execution.change_cell()
    } else {
        execution.pay_and_perform()
    };
    let advance = execution.advance;
    match outcome {
        Ok(()) => advance,
        Err(fault) => fail(world, organism, fault, advance),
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
        self.instruction.opcode.into()
    }

    #[inline(always)]
    fn pay_and_perform(&mut self) -> Result<(), Fault> {
        self.world
            .charge(self.organism, self.world.tariff.base[self.opcode()]);
        self.read_operands()?;
        self.perform()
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
