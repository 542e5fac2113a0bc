//! Replacing a jump with the instruction that it leads to, which saves a dispatch.

use super::op::{Address, Interval, Op};
use super::rules::Rules;

/// Makes a jump to a return the return itself, and repeats a loop's test at its foot.
pub(super) fn shorten_jumps(Rules { code, origins, .. }: &mut Rules) {
    for foot in 0..code.len() {
        let Op::Jump(head) = code[foot] else { continue };
        let shorter = match code.get(head as usize) {
            Some(Op::Return) => Some(Op::Return),
            Some(&test) if test.target() == Some(foot as Address + 1) => opposite(test, head + 1),
            _ => None,
        };
        if let Some(op) = shorter {
            code[foot] = op;
            origins[foot] = origins[head as usize];
        }
    }
}

/// The test that jumps, to `body`, just when `test` does not.
fn opposite(test: Op, body: Address) -> Option<Op> {
    Some(match test {
        Op::DupJumpUnless(_) => Op::DupJumpIf(body),
        Op::DupJumpUnlessEquals(equal, number, _) => Op::DupJumpUnlessEquals(!equal, number, body),
        Op::JumpUnlessLocalWithin(local, inside, _) => {
            Op::JumpUnlessLocalWithin(local, outside(inside)?, body)
        }
        _ => return None,
    })
}

/// The numbers that are not in an interval, unless there are none.
fn outside(Interval { low, span }: Interval) -> Option<Interval> {
    let count = span.checked_add(1)?;
    Some(Interval { low: low.wrapping_add(count), span: u32::MAX - count })
}
