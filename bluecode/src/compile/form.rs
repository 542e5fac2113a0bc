//! Choosing the handler that the machine runs for a cell.

use super::{Mode, Operand};
use crate::instructions::{Mnemonic, Operator};

/// What the hot loop dispatches on.
///
/// Each instruction has a general form, which looks at its operands' modes as it runs. The common
/// shapes have forms of their own, which need not. Copying a cell copies its form, and neither a
/// spinning `SPIN` nor a changing `WALL` ever needs another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Data,
    Jump,
    /// `JUMP 5`
    JumpFixed,
    Fork,
    Copy,
    /// `COPY 5 6`
    CopyOne,
    /// `COPY *5 6`
    CopyOneAimed,
    /// `COPY 5 6 7`
    CopyFixed,
    Beam,
    Wait,
    Mset,
    /// `5 = 6`
    Assign,
    /// `5 += 6`
    Add,
    /// `5 -= 6`
    Subtract,
    /// `5 *= 6`
    Multiply,
    /// `5 /= 6`
    Divide,
    /// `5 %= 6`
    Remainder,
    /// `5++`
    Increment,
    /// `5--`
    Decrement,
    Ifeq,
    /// `IFEQ *5 6`
    IfeqValue,
    /// `IFEQ @5 @6`
    IfeqCells,
    Spin,
    Flip,
    Wall,
}

impl Form {
    pub(super) fn of(mnemonic: Mnemonic, operator: Operator, operands: &[Operand]) -> Self {
        use Mode::{Number, Value, Whole};

        let modes =
            [0, 1, 2].map(|index| operands.get(index).map_or(Number, |operand| operand.mode));
        let one_cell = operands.get(2) == Some(&Operand::plain(1));
        match (mnemonic, modes) {
            (Mnemonic::Jump, [Number, ..]) => Self::JumpFixed,
            (Mnemonic::Jump, _) => Self::Jump,
            (Mnemonic::Fork, _) => Self::Fork,
            (Mnemonic::Copy, [Number, Number, _]) if one_cell => Self::CopyOne,
            (Mnemonic::Copy, [Value, Number, _]) if one_cell => Self::CopyOneAimed,
            (Mnemonic::Copy, [Number, Number, Number]) => Self::CopyFixed,
            (Mnemonic::Copy, _) => Self::Copy,
            (Mnemonic::Beam, _) => Self::Beam,
            (Mnemonic::Wait, _) => Self::Wait,
            (Mnemonic::Mset, [Number, Number, _]) => Self::of_fixed_update(operator),
            (Mnemonic::Mset, _) => Self::Mset,
            (Mnemonic::Ifeq, [Value, Number, _]) => Self::IfeqValue,
            (Mnemonic::Ifeq, [Whole, Whole, _]) => Self::IfeqCells,
            (Mnemonic::Ifeq, _) => Self::Ifeq,
            (Mnemonic::Spin, _) => Self::Spin,
            (Mnemonic::Flip, _) => Self::Flip,
            (Mnemonic::Wall, _) => Self::Wall,
        }
    }

    fn of_fixed_update(operator: Operator) -> Self {
        match operator {
            Operator::Assign => Self::Assign,
            Operator::Add => Self::Add,
            Operator::Subtract => Self::Subtract,
            Operator::Multiply => Self::Multiply,
            Operator::Divide => Self::Divide,
            Operator::Remainder => Self::Remainder,
            Operator::Increment => Self::Increment,
            Operator::Decrement => Self::Decrement,
        }
    }
}
