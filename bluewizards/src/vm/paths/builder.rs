//! The stack as the path compiler sees it: each value is a constant or lies in a slot.

use super::code::{Exit, ExitId, FIRST_SPARE, FIRST_TEMPORARY, HeadId, Next, Op, Path, Rest, Slot};

/// No cell needs more new slots than this.
const SLOTS_PER_CELL: Slot = 8;
const IDLE_COPY: (Slot, Slot) = (Slot::MAX, FIRST_SPARE);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Known(i64),
    In(Slot),
}

pub(super) struct Builder {
    pub(super) stack: Vec<Value>,
    head: HeadId,
    inputs: usize,
    /// How many inputs, from the deepest up, have not been touched.
    untouched: usize,
    next_temporary: Slot,
    ops: Vec<Op>,
    exits: Vec<Exit>,
}

impl Builder {
    pub(super) fn new(head: HeadId, inputs: Slot) -> Self {
        Self {
            head,
            stack: (0..inputs).map(Value::In).collect(),
            inputs: inputs.into(),
            untouched: inputs.into(),
            next_temporary: FIRST_TEMPORARY,
            ops: Vec::new(),
            exits: Vec::new(),
        }
    }

    pub(super) fn inputs_used(&self) -> Slot {
        (self.inputs - self.untouched) as Slot
    }

    pub(super) fn has_room(&self) -> bool {
        self.next_temporary < FIRST_SPARE - SLOTS_PER_CELL
            && self.stack.len() < usize::from(FIRST_TEMPORARY - SLOTS_PER_CELL)
    }

    /// The top `N` values, deepest first.
    pub(super) fn peek<const N: usize>(&mut self) -> Option<[Value; N]> {
        let values = *self.stack.last_chunk()?;
        self.untouched = self.untouched.min(self.stack.len() - N);
        Some(values)
    }

    pub(super) fn pop<const N: usize>(&mut self) -> Option<[Value; N]> {
        let values = self.peek()?;
        self.stack.truncate(self.stack.len() - N);
        Some(values)
    }

    /// Pops `N` values if they are all constants, and otherwise none.
    pub(super) fn pop_known<const N: usize>(&mut self) -> Option<[i64; N]> {
        let mut known = [0; N];
        for (number, value) in known.iter_mut().zip(self.stack.last_chunk::<N>()?) {
            let &Value::Known(value) = value else {
                return None;
            };
            *number = value;
        }
        self.pop::<N>().map(|_| known)
    }

    /// Pops a constant count and that many values, deepest first, or else nothing.
    pub(super) fn pop_counted(&mut self) -> Option<Vec<Value>> {
        let (&Value::Known(count), beneath) = self.stack.split_last()? else {
            return None;
        };
        let first = beneath.len().checked_sub(count.try_into().ok()?)?;
        self.untouched = self.untouched.min(first);
        self.stack.pop();
        Some(self.stack.split_off(first))
    }

    /// Pops `N` values, each into a slot.
    pub(super) fn pop_slots<const N: usize>(&mut self) -> Option<[Slot; N]> {
        Some(self.pop()?.map(|value| self.slot(value)))
    }

    pub(super) fn shuffle<const N: usize, const M: usize>(
        &mut self,
        change: impl FnOnce([Value; N]) -> [Value; M],
    ) -> Option<()> {
        let values = change(self.pop()?);
        self.stack.extend(values);
        Some(())
    }

    pub(super) fn emit(&mut self, op: Op) {
        self.ops.push(op);
    }

    /// Emits an op that writes a new temporary, and gives that. No slot is written twice.
    pub(super) fn compute(&mut self, op: impl FnOnce(Slot) -> Op) -> Slot {
        let to = self.next_temporary;
        self.next_temporary += 1;
        self.emit(op(to));
        to
    }

    /// Emits an op and pushes its result.
    pub(super) fn push_result(&mut self, op: impl FnOnce(Slot) -> Op) {
        let slot = self.compute(op);
        self.stack.push(Value::In(slot));
    }

    pub(super) fn slot(&mut self, value: Value) -> Slot {
        match value {
            Value::In(slot) => slot,
            Value::Known(value) => self.compute(|to| Op::Set { to, value }),
        }
    }

    /// A slot with the same value that no exit overwrites.
    pub(super) fn temporary(&mut self, a: Slot) -> Slot {
        if a >= FIRST_TEMPORARY {
            a
        } else {
            self.compute(|to| Op::AddConstant { to, a, value: 0 })
        }
    }

    /// If the last op was a comparison into `flag`, and nothing else needs that, takes it back and
    /// gives its operands.
    pub(super) fn take_comparison(&mut self, flag: Slot) -> Option<(Slot, Slot)> {
        match *self.ops.last()? {
            Op::Greater { to, a, b } if to == flag && !self.stack.contains(&Value::In(flag)) => {
                self.ops.pop();
                Some((a, b))
            }
            _ => None,
        }
    }

    /// Adds an exit that leaves the stack as it stands now.
    pub(super) fn add_exit(&mut self, ticks: u64, next: Next) -> ExitId {
        self.exits.push(self.exit(ticks, next));
        (self.exits.len() - 1) as ExitId
    }

    fn exit(&self, ticks: u64, next: Next) -> Exit {
        let is_overwritten = |slot: Slot| {
            self.stack.get(usize::from(slot)).is_some_and(|&value| value != Value::In(slot))
        };
        let (mut copies, mut moves, mut constants) = (Vec::new(), Vec::new(), Vec::new());
        for (to, &value) in (0..).zip(&self.stack) {
            match value {
                Value::Known(value) => constants.push((to, value)),
                Value::In(from) if from == to => {}
                // Moves go upwards, so an input lower down has to be saved before they start.
                Value::In(from) if from < to && is_overwritten(from) => {
                    copies.push((FIRST_SPARE + from, from));
                    moves.push((to, FIRST_SPARE + from));
                }
                Value::In(from) => moves.push((to, from)),
            }
        }
        copies.append(&mut moves);
        let mut copies = copies.into_iter();
        let first_copies = [(); 2].map(|()| copies.next().unwrap_or(IDLE_COPY));
        let copies: Vec<_> = copies.collect();
        let rest = (!copies.is_empty() || !constants.is_empty())
            .then(|| Box::new(Rest { copies, constants }));
        let is_lap = matches!(next, Next::Head(head) if head == self.head)
            && self.stack.len() == self.inputs;
        Exit {
            ticks,
            height: self.stack.len(),
            first_copies,
            rest,
            next: if is_lap { Next::Lap } else { next },
        }
    }

    pub(super) fn finish(self, ticks: u64, next: Next) -> Path {
        Path {
            inputs: self.inputs,
            ticks,
            end: self.exit(ticks, next),
            ops: self.ops,
            exits: self.exits,
        }
    }
}
