//! Writing the stack back, as the complete step would have left it.

use super::builder::{Builder, NO_COPY};
use super::expression::{Expression, Value};
use crate::vm::fast::code::{Exit, FIRST_TEMPORARY, KEPT, Op, SPARE, Slot};

impl Builder {
    /// Ends the path with an exit op, and gives the ops since the last branch.
    pub(super) fn finish(mut self, ticks: u8, op: impl FnOnce(Exit) -> Op) -> Vec<Op> {
        self.compute_in_place();
        let (mut copies, mut constants) = (Vec::new(), Vec::new());
        for (to, &value) in (0..).zip(&self.stack) {
            match value {
                Value::Known(value) => constants.push((to, value)),
                Value::In(from) if from != to => copies.push((to, from)),
                Value::In(_) => {}
            }
        }
        let mut copies = in_safe_order(copies);
        // The exit's own copies come last, so there can be no constants after them.
        let own = if constants.is_empty() { copies.len().min(2) } else { 0 };
        let mut own = copies.split_off(copies.len() - own).into_iter();
        self.emit_moves(&copies, &constants);
        let copies = [(); 2].map(|()| own.next().unwrap_or(NO_COPY));
        self.ops.push(op(Exit { ticks, height: self.stack.len() as u8, copies }));
        self.ops
    }

    /// A slot with the same value that writing the stack back leaves alone.
    pub(super) fn keep(&mut self, slot: Slot) -> Slot {
        self.force(Value::In(slot));
        if slot >= FIRST_TEMPORARY
            || self.stack.get(usize::from(slot)).is_none_or(|&value| value == Value::In(slot))
        {
            return slot;
        }
        self.ops.push(Op::AddConstant { to: KEPT, a: slot, value: 0 });
        KEPT
    }

    /// Emits the arithmetic that is still pending, straight into the stack's slots where nothing
    /// else needs what they held.
    fn compute_in_place(&mut self) {
        // With its operands emitted, an expression reads no slots but theirs.
        for value in self.stack.clone() {
            if let Some(Expression(_, a, b)) = self.pending(value) {
                self.force(a);
                self.force(b);
            }
        }
        for index in 0..self.stack.len() {
            let (value, old) = (self.stack[index], Value::In(index as Slot));
            let Some(expression) = self.pending(value) else {
                continue;
            };
            let interferes = |(other, &held): (usize, &Value)| {
                let reads_old = |Expression(_, a, b)| a == old || b == old;
                other != index
                    && (held == old || held == value || self.pending(held).is_some_and(reads_old))
            };
            if self.stack.iter().enumerate().any(interferes) {
                self.force(value);
            } else {
                self.emit_expression(index as Slot, expression);
                self.stack[index] = old;
            }
        }
    }
}

/// Orders copies that are meant to happen at once, so that none overwrites what a later one reads.
fn in_safe_order(mut copies: Vec<(Slot, Slot)>) -> Vec<(Slot, Slot)> {
    let mut ordered = Vec::new();
    while let Some(&(first, _)) = copies.first() {
        let is_read = |slot| copies.iter().any(|&(_, from)| from == slot);
        match copies.iter().position(|&(to, _)| !is_read(to)) {
            Some(index) => ordered.push(copies.remove(index)),
            // Only cycles are left. Saving one slot opens its cycle, which is then done whole.
            None => {
                ordered.push((SPARE, first));
                let readers = copies.iter_mut().filter(|(_, from)| *from == first);
                readers.for_each(|(_, from)| *from = SPARE);
            }
        }
    }
    ordered
}
