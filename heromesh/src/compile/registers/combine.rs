//! The few pairs of register instructions that run as one. They are found by which value flows where,
//! so it does not matter how the words were ordered or shuffled.

use std::cmp::Ordering;

use super::code::{Instruction, Opcode};
use super::layout::Register;

/// The jump that is taken if an instruction's result would have some truth.
pub(super) fn test_and_jump(test: Instruction, truth: bool) -> Option<Instruction> {
    let opcode = match test.opcode {
        Opcode::Equal(outcome) => Opcode::JumpIfEqual(outcome == truth),
        Opcode::Identical(outcome) => Opcode::JumpIfIdentical(outcome == truth),
        Opcode::Less(outcome) => Opcode::JumpIfLess(outcome == truth),
        Opcode::LessSigned(outcome) => Opcode::JumpIfLessSigned(outcome == truth),
        Opcode::LogicalNot => Opcode::JumpIfTrue(!truth),
        Opcode::BitAnd => Opcode::JumpIfAnyBits(truth),
        _ => return None,
    };
    Some(Instruction::new(opcode, &test.inputs))
}

/// A sum or a difference, which is kept, and a jump that compares it with something else.
pub(super) fn count_and_jump(count: Instruction, jump: Instruction) -> Option<Instruction> {
    let ([a, b, ..], result) = (count.inputs, count.outputs[0]);
    let (limit, is_first) = other_input(jump, result)?;
    let (order, outcome) = match jump.opcode {
        Opcode::JumpIfLess(outcome) if is_first => (Ordering::Less, outcome),
        Opcode::JumpIfLess(outcome) => (Ordering::Greater, outcome),
        Opcode::JumpIfEqual(outcome) | Opcode::JumpIfIdentical(outcome) => {
            (Ordering::Equal, outcome)
        }
        // The input that it lacks is 0.
        Opcode::JumpIfTrue(truth) => (Ordering::Equal, !truth),
        _ => return None,
    };
    let opcode = match count.opcode {
        Opcode::Add => Opcode::AddAndJump(order, outcome),
        Opcode::Subtract => Opcode::SubtractAndJump(order, outcome),
        _ => return None,
    };
    Some(Instruction::new(opcode, &[a, b, limit]).with_output(result))
}

/// The arithmetic of indices, where only the second instruction needs the result of the first.
pub(super) fn index_arithmetic(first: Instruction, second: Instruction) -> Option<Instruction> {
    let ([a, b, ..], (c, is_first)) = (first.inputs, other_input(second, first.outputs[0])?);
    let opcode = match (first.opcode, second.opcode) {
        (Opcode::Multiply, Opcode::Add) => Opcode::MultiplyAdd,
        (Opcode::Add, Opcode::Modulo) if is_first => Opcode::AddModulo,
        _ => return None,
    };
    Some(Instruction { outputs: second.outputs, ..Instruction::new(opcode, &[a, b, c]) })
}

/// If just one of an instruction's two inputs is a register, the other, and whether the one is first.
fn other_input(instruction: Instruction, register: Register) -> Option<(Register, bool)> {
    let [first, second, ..] = instruction.inputs;
    let is_first = first == register;
    (is_first != (second == register)).then_some((if is_first { second } else { first }, is_first))
}
