//! The stack of values, which nested handlers share.

use crate::compile::registers::Frame;
use crate::value::{Kind, Value};
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::Point;
use crate::vm::operands::number;

const MAX_DEPTH: usize = 1023;
/// The limit holds between steps. Inside one, such as `1 +`, a few more values may come and go.
const SPARE: usize = 4;

pub(in crate::vm) struct Stack {
    slots: [Value; MAX_DEPTH + SPARE],
    pub depth: usize,
    limit: usize,
}

impl Default for Stack {
    fn default() -> Self {
        Self { slots: [Value::ZERO; MAX_DEPTH + SPARE], depth: 0, limit: MAX_DEPTH }
    }
}

impl Stack {
    pub(in crate::vm) fn values(&self) -> &[Value] {
        &self.slots[..self.depth]
    }

    pub(in crate::vm) fn values_mut(&mut self) -> &mut [Value] {
        &mut self.slots[..self.depth]
    }

    pub(in crate::vm) fn allow_spare(&mut self, is_allowed: bool) {
        self.limit = MAX_DEPTH + if is_allowed { SPARE } else { 0 };
    }

    pub(in crate::vm) fn check_limit(&self) -> Flow {
        if self.depth > self.limit { Err(Stop::StackOverflow) } else { Ok(()) }
    }

    /// Whether all that the fast loop may hold in registers would still fit after some more values.
    #[inline(always)]
    pub(in crate::vm) fn has_headroom(&self, more: usize) -> bool {
        self.depth <= MAX_DEPTH - Frame::MAX_OPERANDS - more
    }

    #[inline(always)]
    pub(in crate::vm) fn push(&mut self, value: impl Into<Value>) -> Flow {
        if self.depth >= self.limit {
            return Err(Stop::StackOverflow);
        }
        self.slots[self.depth] = value.into();
        self.depth += 1;
        Ok(())
    }

    /// Pushes a value that the fast loop has held, which always fits.
    #[inline(always)]
    pub(in crate::vm) fn push_held(&mut self, value: Value) {
        self.slots[self.depth] = value;
        self.depth += 1;
    }

    #[inline]
    pub(in crate::vm) fn push_point(&mut self, at: Point) -> Flow {
        self.push(at.x)?;
        self.push(at.y)
    }

    /// Fails unless there are so many values.
    pub(in crate::vm) fn require(&self, count: usize) -> Flow {
        if self.depth < count { Err(Stop::StackUnderflow) } else { Ok(()) }
    }

    #[inline(always)]
    pub(in crate::vm) fn pop(&mut self) -> Flow<Value> {
        let value = *self.slots.get(self.depth.wrapping_sub(1)).ok_or(Stop::StackUnderflow)?;
        self.depth -= 1;
        Ok(value)
    }

    /// The top values, deepest first.
    #[inline(always)]
    pub(in crate::vm) fn pop_many<const N: usize>(&mut self) -> Flow<[Value; N]> {
        let values = *self.values().last_chunk().ok_or(Stop::StackUnderflow)?;
        self.depth -= N;
        Ok(values)
    }

    /// Takes the values from some depth up.
    pub(in crate::vm) fn pop_from(&mut self, depth: usize) -> Vec<Value> {
        self.slots[depth..std::mem::replace(&mut self.depth, depth)].to_vec()
    }

    #[inline(always)]
    pub(in crate::vm) fn pop_number(&mut self) -> Flow<u32> {
        number(self.pop()?)
    }

    #[inline(always)]
    pub(in crate::vm) fn pop_numbers<const N: usize>(&mut self) -> Flow<[u32; N]> {
        let values = self.pop_many::<N>()?;
        if values.iter().all(|value| value.is(Kind::Number)) {
            Ok(values.map(Value::bits))
        } else {
            Err(Stop::NotNumber)
        }
    }

    #[inline]
    pub(in crate::vm) fn pop_point(&mut self) -> Flow<Point> {
        self.pop_numbers().map(|[x, y]| Point { x: x.cast_signed(), y: y.cast_signed() })
    }

    #[inline(always)]
    pub(in crate::vm) fn shuffle<const IN: usize, const OUT: usize>(
        &mut self,
        shuffle: impl FnOnce([Value; IN]) -> [Value; OUT],
    ) -> Flow {
        shuffle(self.pop_many()?).into_iter().try_for_each(|value| self.push(value))
    }
}
