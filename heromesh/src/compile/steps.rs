//! Numbering the code in steps, the unit of the limit on work.
//!
//! A step is one word, or a short run of words that does one thing, such as `1 +`. A loop pays for the
//! steps from its head to its foot. This has no bearing on speed, but it decides where an endless game
//! is stopped, so it must not change between releases.

use std::ops::Range;

use super::op::{Address, Op};
use super::rules::Rules;
use crate::instructions::{Form, Word};
use crate::value::Kind;

/// The work that a call counts as, from its first step to just before another. Its loops pay for
/// themselves.
#[inline(always)]
pub(crate) fn cost_of_call(first: u32, end: u32) -> u32 {
    const OVERHEAD: u32 = 8;
    end.saturating_sub(first) + OVERHEAD
}

/// What a step does, as far as it matters to the words that may still join it.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Word(Op),
    /// Multiplies by one number and adds another.
    Scale(u32, u32),
    ScaledLocal(u16, u32, u32),
    AddedLocal(u16),
    CopyToLocal(u16),
    /// Adds a small number to a local, and leaves the sum on the stack.
    Counter,
    Shift,
    Mask,
    Equality,
    EqualityJump,
    /// Compares with a number. The flag says whether the comparison can fail.
    Bound(bool),
    BoundJump(bool),
    /// A test that a loop repeats at its foot.
    LoopTest,
    Complete,
}

/// Fills in the step of each instruction. A jump to a return becomes the return, and a jump to a
/// loop's one-step test becomes that test, so the labels move.
pub(super) fn number_steps(rules: &mut Rules, labels: &mut Vec<Address>) {
    let (mut code, origins) = (std::mem::take(&mut rules.code), std::mem::take(&mut rules.origins));
    let steps = divide(&code, labels);
    let mut moved = vec![0; code.len() + 1];
    for (number, (words, _)) in (0..).zip(&steps) {
        let (foot, mut words, mut last) = (words.start, words.clone(), None);
        if let Op::Jump(label) = code[foot] {
            let head = labels[label as usize] as usize;
            match steps.get(steps.partition_point(|step| step.0.start < head)) {
                _ if code.get(head) == Some(&Op::Return) => {
                    (code[foot], words) = (Op::Return, head..head + 1);
                }
                Some((test, Shape::LoopTest))
                    if let Op::JumpUnless(exit) = code[test.end - 1]
                        && labels[exit as usize] as usize == foot + 1 =>
                {
                    (words, last) = (test.clone(), Some(Op::JumpIf(labels.len() as Address)));
                    labels.push(test.end as Address);
                }
                _ => {}
            }
        }
        moved[foot] = rules.code.len() as Address;
        rules.code.extend(&code[words.start..words.end - 1]);
        rules.code.push(last.unwrap_or(code[words.end - 1]));
        rules.origins.extend(&origins[words]);
        rules.steps.resize(rules.code.len(), number);
    }
    moved[code.len()] = rules.code.len() as Address;
    for address in labels.iter_mut().chain(rules.blocks.iter_mut().map(|block| &mut block.start)) {
        *address = moved[*address as usize];
    }
}

/// The words of each step. No label falls inside one.
fn divide(code: &[Op], labels: &[Address]) -> Vec<(Range<usize>, Shape)> {
    let mut is_labelled = vec![false; code.len() + 1];
    labels.iter().for_each(|&address| is_labelled[address as usize] = true);
    let (mut steps, mut barrier) = (Vec::<(Range<usize>, Shape)>::new(), 0);
    for (address, &op) in code.iter().enumerate() {
        if is_labelled[address] {
            barrier = steps.len();
        }
        steps.push((address..address + 1, Shape::Word(op)));
        while let Some((count, shape)) = joined(&steps[barrier..]) {
            let first = steps.len() - count;
            steps[first] = (steps[first].0.start..address + 1, shape);
            steps.truncate(first + 1);
        }
    }
    steps
}

/// How many of the last steps are really one, and its shape.
fn joined(steps: &[(Range<usize>, Shape)]) -> Option<(usize, Shape)> {
    const SWAP: Shape = Shape::Word(Op::Word(Word::Swap, Form::PLAIN));
    match *steps {
        [.., (_, SWAP), (_, Shape::Scale(..)), (_, SWAP)]
        | [.., (_, DUP), (_, Shape::Mask), (_, Shape::Word(Op::JumpUnless(_)))] => {
            Some((3, Shape::Complete))
        }
        [.., (_, first), (_, second)] => Some((2, pair(first, second)?)),
        _ => None,
    }
}

const DUP: Shape = Shape::Word(Op::Word(Word::Dup, Form::PLAIN));

fn pair(first: Shape, second: Shape) -> Option<Shape> {
    use Shape::{Word as One, *};
    const ADD: Shape = One(Op::Word(crate::instructions::Word::Add, Form::PLAIN));
    const NOT: Shape = One(Op::Word(crate::instructions::Word::LogicalNot, Form::PLAIN));
    let then = |a: u32, b: u32, c: u32, d| (a.wrapping_mul(c), b.wrapping_mul(c).wrapping_add(d));
    Some(match (first, second) {
        (One(Op::Push(value)), One(op)) => with_number(value.of(Kind::Number)?, op)?,
        (Scale(a, b), Scale(c, d)) => Scale(then(a, b, c, d).0, then(a, b, c, d).1),
        (One(Op::Local(local)), Scale(times, plus)) => ScaledLocal(local, times, plus),
        (ScaledLocal(local, a, b), Scale(c, d)) => {
            ScaledLocal(local, then(a, b, c, d).0, then(a, b, c, d).1)
        }
        (ScaledLocal(read, times, plus), CopyToLocal(written)) if read == written => {
            if times == 1 && i8::try_from(plus.cast_signed()).is_ok() { Counter } else { Complete }
        }
        (ScaledLocal(read, ..) | AddedLocal(read), One(Op::SetLocal(written)))
            if read == written =>
        {
            Complete
        }
        (One(Op::Local(local)), ADD) => AddedLocal(local),
        (DUP, One(Op::SetLocal(local))) => CopyToLocal(local),
        (Equality, One(Op::JumpUnless(_))) => EqualityJump,
        (Bound(can_fail), One(Op::JumpUnless(_))) => BoundJump(can_fail),
        (DUP, One(Op::JumpUnless(_)) | EqualityJump) | (One(Op::Local(_)), BoundJump(true)) => {
            LoopTest
        }
        (Counter | One(Op::Local(_) | Op::Argument(_)), BoundJump(_))
        | (One(Op::Argument(_)), Scale(..) | ADD)
        | (DUP, Shift)
        | (NOT, One(Op::JumpUnless(_))) => Complete,
        _ => return None,
    })
}

fn with_number(number: u32, op: Op) -> Option<Shape> {
    let Op::Word(word, form) = op else {
        return matches!(op, Op::Identical(_)).then_some(Shape::Equality);
    };
    let rank = if form.comma { number ^ 1 << 31 } else { number };
    Some(match word {
        Word::Add => Shape::Scale(1, number),
        Word::Subtract => Shape::Scale(1, number.wrapping_neg()),
        Word::Multiply => Shape::Scale(number, 0),
        Word::ShiftLeft => Shape::Scale(1_u32.unbounded_shl(number), 0),
        Word::ShiftRight if !form.comma && number < u32::BITS => Shape::Shift,
        Word::BitAnd => Shape::Mask,
        Word::BitOr | Word::BitXor if number == 0 => Shape::Mask,
        Word::BitOr | Word::BitXor | Word::Send => Shape::Complete,
        Word::Less if rank > 0 => Shape::Bound(true),
        Word::Greater if rank < u32::MAX => Shape::Bound(true),
        Word::LessOrEqual => Shape::Bound(rank < u32::MAX),
        Word::GreaterOrEqual => Shape::Bound(rank > 0),
        _ => return None,
    })
}
