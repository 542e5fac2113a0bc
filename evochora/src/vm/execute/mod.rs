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
use crate::instructions::{BY_OPCODE, Instruction, OPCODES, Operand, Operation, Register};

/// Stands for every cell that starts no instruction.
pub(super) const UNKNOWN_OPCODE: usize = OPCODES - 1;

macro_rules! dispatchers {
    ($($opcode:literal)*) => {
        /// Pays for and executes the instruction whose words start at `code`, and gives the number
        /// of cells to advance by. It does nothing for an opcode that is out of range.
        #[inline(always)]
        pub(super) fn in_place(world: &mut World, organism: &mut State, opcode: u32, code: u32) -> Option<u32> {
            match opcode {
                $($opcode => Some(pay_and_execute::<$opcode>(world, organism, code)),)*
                _ => None,
            }
        }

        /// Likewise for any opcode, which must have been paid for.
        pub(super) fn any(world: &mut World, organism: &mut State, opcode: usize, code: u32) -> u32 {
            match opcode {
                $($opcode => handler::<$opcode>(world, organism, code),)*
                _ => fail(world, organism, Fault::UnknownOpcode, 1),
            }
        }
    };
}

dispatchers! {
    0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34
    35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66
    67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 83 84 85 86 87 88 89 90 91 92 93 94 95 96 97 98
    99 100 101 102 103 104 105 106 107 108 109 110 111 112 113 114 115 116 117 118 119 120 121 122
    123 124 125 126 127 128 129 130 131 132 133 134 135 136 137 138 139 140 141 142 143 144 145 146
    147 148 149 150 151 152 153 154 155 156 157 158 159 160 161 162 163 164 165 166 167 168 169 170
    171 172 173 174 175 176 177 178 179 180 181 182 183 184 185 186 187 188 189 190 191 192 193 194
    195 196 197 198 199 200 201 202 203 204 205 206 207 208 209 210 211 212 213
}

// Without optimisation nothing folds, and inlining would only be slow to build.
#[cfg_attr(not(debug_assertions), inline(always))]
fn pay_and_execute<const OPCODE: usize>(world: &mut World, organism: &mut State, code: u32) -> u32 {
    // No cap or floor can bite here: a tariff with gains keeps everybody off the runway.
    let price = world.tariff.up_front[OPCODE];
    organism.energy -= price.energy;
    organism.entropy += price.entropy;
    if const { is_light(OPCODE) } {
        execute::<OPCODE>(world, organism, code)
    } else {
        handler::<OPCODE>(world, organism, code)
    }
}

/// Whether an instruction is short and common enough to be worth its room in the loop itself.
const fn is_light(opcode: usize) -> bool {
    use Operation::*;
    let Some(instruction) = BY_OPCODE[opcode] else {
        return false;
    };
    match instruction.operation {
        Nothing | Copy | Add => true,
        _ if matches!(instruction.operands, [Operand::Pop, ..]) => false,
        Subtract | Multiply | Divide | Remainder | And | Or | Xor | ShiftLeft | ShiftRight
        | RotateBits => true,
        Jump | If(_) | Unless(_) | Scan | Seek | Energy | SelectPointer => true,
        _ => false,
    }
}

#[inline(never)]
fn handler<const OPCODE: usize>(world: &mut World, organism: &mut State, code: u32) -> u32 {
    execute::<OPCODE>(world, organism, code)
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

/// Executes an instruction that has been paid for, and gives the number of cells to advance by.
#[inline(always)]
fn execute<const OPCODE: usize>(world: &mut World, organism: &mut State, code: u32) -> u32 {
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
        advance: instruction.length(dimensions) as u32,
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
        self.instruction.opcode.into()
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
