//! What one line does to its thread and to the lists.

use crate::compile::{Action, Line};
use crate::instructions::{Keyword, Operand};
use crate::syntax::{Condition, Op, Value};
use crate::vm::fault::Fault;
use crate::vm::lists::Lists;
use crate::vm::thread::{Phase, ThreadState};
use crate::vm::time::Time;

impl ThreadState {
    /// Runs its next line. Returns false, having done nothing, if it needs a partner on a channel.
    #[inline]
    pub(super) fn execute(&mut self, code: &[Line], lists: &mut Lists, limit: u64) -> bool {
        let line = &code[self.address];
        let mut next = self.address + 1;
        match line.action {
            Action::Ops(ref ops) => {
                for (done, op) in ops.iter().enumerate() {
                    if let Err(cause) = self.execute_op(op, lists) {
                        self.clock += u64::from(ops[..done].iter().map(Op::cycles).sum::<u32>());
                        self.phase = Phase::Stopped(op.span, cause);
                        return true;
                    }
                }
            }
            Action::Pass => {}
            Action::Goto(target) => next = target,
            Action::Branch(guard, target) => {
                if self.holds(guard.condition, lists) == guard.wanted {
                    next = target;
                }
            }
            Action::CountDown(counter, target) => {
                if lists.resolve(counter).is_none() {
                    self.write(counter, self.read(counter, lists).wrapping_sub(1));
                }
                if self.holds(Condition::Nonzero(counter), lists) {
                    next = target;
                }
            }
            Action::Return(value) => {
                self.result = Some(self.read(value, lists));
                next = code.len();
            }
            Action::Listen(_, destination) if lists.resolve(destination).is_some() => {
                self.phase = Phase::Stopped(line.span, Fault::WriteToListArg(destination));
                return true;
            }
            Action::Send(..) | Action::Listen(..) => return false,
        }
        self.complete(code, next, limit);
        true
    }

    /// Pays for the line at its address, which has taken effect, and moves on.
    #[inline]
    pub(super) fn complete(&mut self, code: &[Line], next: usize, limit: u64) {
        let line = &code[self.address];
        self.clock += u64::from(line.cycles);
        self.steps += 1;
        self.address = next;
        if self.clock > limit {
            self.phase = Phase::Stopped(line.span, Fault::Limit(limit));
        } else if next == code.len() {
            self.phase = Phase::Finished;
        }
    }

    #[inline]
    fn execute_op(&mut self, op: &Op, lists: &mut Lists) -> Result<(), Fault> {
        let Some(destination) = op.destination else {
            return self.evaluate(op.value, lists).map(drop);
        };
        // The destination is checked first, since a failing op must not even move a cursor.
        let appended = appended_list(op, destination, lists)?;
        if let Some(value) = self.evaluate(op.value, lists)? {
            match appended {
                Some(index) => {
                    let list = &mut lists.all[index];
                    list.values.push(value);
                    list.current = value;
                }
                None => self.write(destination, value),
            }
        }
        if op.swaps
            && let Operand::Register(variable) = destination
        {
            self.registers.swap(variable as usize, variable.cache() as usize);
        }
        Ok(())
    }

    #[inline(always)]
    fn evaluate(&self, value: Value, lists: &mut Lists) -> Result<Option<i32>, Fault> {
        Ok(Some(match value {
            Value::Nothing => return Ok(None),
            Value::Copy(source) => self.read(source, lists),
            Value::Binary(operator, left, right) => {
                operator.apply(self.read(left, lists), self.read(right, lists))
            }
            Value::Not(source) => !self.read(source.ok_or(Fault::NotWithoutSource)?, lists),
            Value::Pop(source) | Value::At(source, _) => {
                let position = lists.resolve(source).ok_or(Fault::NotAList(source))?;
                let fetched = match value {
                    Value::At(_, index) => lists.all[position].at(self.read(index, lists)),
                    _ => lists.all[position].advance(),
                };
                let list = &mut lists.all[position];
                if list.note_fetch(Time::new(self.clock, self.number)) {
                    list.current = fetched;
                }
                fetched
            }
        }))
    }

    #[inline(always)]
    fn holds(&self, condition: Condition, lists: &Lists) -> bool {
        match condition {
            Condition::Compare(comparison, left, right) => {
                comparison.holds(self.read(left, lists), self.read(right, lists))
            }
            Condition::Nonzero(operand) => match lists.resolve(operand) {
                Some(list) => lists.all[list].has_more(),
                None => self.read(operand, lists) != 0,
            },
        }
    }

    #[inline(always)]
    pub(super) fn read(&self, operand: Operand, lists: &Lists) -> i32 {
        match operand {
            Operand::Literal(value) => value,
            Operand::Register(register) => self.registers[register as usize],
            Operand::Arg(index) if !lists.aliases.contains(index) => self.args[usize::from(index)],
            _ => lists.resolve(operand).map_or(0, |list| lists.all[list].current),
        }
    }

    /// Writes a variable, shifting its old value to the cache, or a number argument.
    #[inline(always)]
    pub(super) fn write(&mut self, destination: Operand, value: i32) {
        match destination {
            Operand::Register(variable) => {
                let old = std::mem::replace(&mut self.registers[variable as usize], value);
                self.registers[variable.cache() as usize] = old;
            }
            Operand::Arg(index) => self.args[usize::from(index)] = value,
            Operand::Literal(_) | Operand::List(_) => {}
        }
    }
}

/// The index of the list that an op appends to, if it does, or why it cannot write at all.
#[inline]
fn appended_list(op: &Op, destination: Operand, lists: &Lists) -> Result<Option<usize>, Fault> {
    let Some(index) = lists.resolve(destination) else {
        return match destination {
            Operand::Literal(_) => Err(Fault::PopIntoLiteral),
            _ => Ok(None),
        };
    };
    let list = &lists.all[index];
    if op.keyword != Keyword::Set {
        Err(Fault::WriteToListArg(destination))
    } else if list.name().is_read_only() {
        Err(Fault::ReadOnly(list.name()))
    } else if list.room() == 0 {
        Err(Fault::Full(list.name(), list.max_len))
    } else {
        Ok(Some(index))
    }
}
