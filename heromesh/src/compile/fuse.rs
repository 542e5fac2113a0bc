//! Replacing instructions, and pairs of them, with faster ones that do the same.

use super::op::{Interval, Linear, Op};
use crate::instructions::{Form, Word};
use crate::value::Kind;

/// The instruction that a common word has to itself.
pub(super) fn specialised(op: Op) -> Op {
    let Op::Word(word, form) = op else { return op };
    match word {
        Word::Drop => Op::Drop,
        Word::Dup => Op::Dup,
        Word::Swap => Op::Swap,
        Word::Tuck => Op::Tuck,
        Word::Add => Op::Add,
        Word::BitXor => Op::BitXor,
        Word::Modulo if !form.comma => Op::Modulo,
        Word::LogicalNot => Op::Not,
        Word::Loc if !form.comma => Op::Loc,
        Word::Send => Op::Send { other: form.comma, last: None },
        _ => op,
    }
}

/// One instruction for two in a row.
pub(super) fn fused(first: Op, second: Op) -> Option<Op> {
    Some(match (first, second) {
        (Op::Push(constant), _) => with_constant(constant.of(Kind::Number)?, second)?,
        (Op::Scale(inner), Op::Scale(outer)) => Op::Scale(composed(inner, outer)),
        (Op::Local(local), Op::Scale(linear)) => Op::ScaleLocal(local, linear),
        (Op::ScaleLocal(local, inner), Op::Scale(outer)) => {
            Op::ScaleLocal(local, composed(inner, outer))
        }
        (Op::Argument(index), Op::Scale(linear)) => Op::ScaleArgument(index, linear),
        (Op::Dup, Op::ShiftRight(bits)) => Op::DupShiftRight(bits),
        (Op::Dup, Op::SetLocal(local)) => Op::CopyToLocal(local),
        (Op::Dup, Op::JumpUnless(to)) => Op::DupJumpUnless(to),
        (Op::Dup, Op::JumpUnlessEquals(equal, number, to)) => {
            Op::DupJumpUnlessEquals(equal, number, to)
        }
        (Op::ScaleLocal(read, linear), Op::SetLocal(written)) if read == written => {
            Op::UpdateLocal(read, linear)
        }
        (Op::ScaleLocal(read, linear), Op::CopyToLocal(written)) if read == written => {
            Op::UpdateAndPushLocal(read, linear)
        }
        (
            Op::UpdateAndPushLocal(local, Linear { times: 1, plus }),
            Op::JumpUnlessWithin(interval, to),
        ) => Op::StepAndJumpUnlessWithin(plus.cast_signed().try_into().ok()?, local, interval, to),
        (Op::AddLocal(read), Op::SetLocal(written)) if read == written => Op::AddToLocal(read),
        (Op::Local(local), Op::Add) => Op::AddLocal(local),
        (Op::Argument(index), Op::Add) => Op::AddArgument(index),
        (Op::Local(local), Op::JumpUnlessWithin(interval, to)) => {
            Op::JumpUnlessLocalWithin(local, interval, to)
        }
        (Op::Argument(index), Op::JumpUnlessWithin(interval, to)) => {
            Op::JumpUnlessArgumentWithin(index, interval, to)
        }
        (Op::Not, Op::JumpUnless(to)) => Op::JumpIf(to),
        (Op::Within(interval), Op::JumpUnless(to)) => Op::JumpUnlessWithin(interval, to),
        (Op::Equals(equal, number), Op::JumpUnless(to)) => Op::JumpUnlessEquals(equal, number, to),
        _ => return None,
    })
}

/// One instruction for three in a row.
pub(super) fn fused_triple(ops: [Op; 3]) -> Option<Op> {
    match ops {
        [Op::Swap, Op::Scale(linear), Op::Swap] => Some(Op::ScaleSecond(linear)),
        [Op::Dup, Op::Mask { keep, flip: 0 }, Op::JumpUnless(to)] => {
            Some(Op::DupJumpUnlessBits(keep, to))
        }
        _ => None,
    }
}

fn composed(inner: Linear, outer: Linear) -> Linear {
    Linear { times: inner.times.wrapping_mul(outer.times), plus: outer.apply(inner.plus) }
}

fn with_constant(number: u32, op: Op) -> Option<Op> {
    // Sounds cannot be compared, except, as in the original, with numbers below this.
    const SMALL: u32 = 128;
    let scale = |times, plus| Op::Scale(Linear { times, plus });
    Some(match op {
        Op::Send { other, last: None } => Op::Send { other, last: Some(number) },
        Op::Add => scale(1, number),
        Op::Word(Word::Subtract, _) => scale(1, number.wrapping_neg()),
        Op::Word(Word::Multiply, _) => scale(number, 0),
        Op::Word(Word::ShiftLeft, _) => scale(1_u32.unbounded_shl(number), 0),
        Op::Word(Word::ShiftRight, Form::PLAIN) if number < u32::BITS => {
            Op::ShiftRight(number as u8)
        }
        Op::Word(Word::BitAnd, _) => Op::Mask { keep: number, flip: 0 },
        Op::Word(Word::BitOr, _) => Op::Mask { keep: !number, flip: number },
        Op::BitXor => Op::Mask { keep: u32::MAX, flip: number },
        Op::Word(Word::Equal, _) if number < SMALL => Op::Equals(true, number),
        Op::Word(Word::NotEqual, _) if number < SMALL => Op::Equals(false, number),
        Op::Word(word, form) => Op::Within(compared(word, form.comma, number)?),
        _ => return None,
    })
}

/// The numbers for which a comparison with `number` holds, unless there are none.
fn compared(word: Word, signed: bool, number: u32) -> Option<Interval> {
    let least = if signed { i32::MIN.cast_unsigned() } else { 0 };
    let rank = number.wrapping_sub(least);
    let (first, last) = match word {
        Word::Less => (0, rank.checked_sub(1)?),
        Word::LessOrEqual => (0, rank),
        Word::Greater => (rank.checked_add(1)?, u32::MAX),
        Word::GreaterOrEqual => (rank, u32::MAX),
        _ => return None,
    };
    Some(Interval { low: first.wrapping_add(least), span: last - first })
}
