//! Words that reach down the stack, mostly through the lists that marks make on it.

use crate::value::Value;
use crate::vm::engine::Engine;
use crate::vm::fault::{Flow, Stop};
use crate::vm::operands::truth;

impl Engine<'_> {
    pub(super) fn pick(&mut self) -> Flow {
        let below_top = self.stack.pop_number()? as usize;
        let picked = self.stack.values().iter().nth_back(below_top);
        self.stack.push(*picked.ok_or(Stop::StackUnderflow)?)
    }

    pub(super) fn test_mark(&mut self) -> Flow {
        let value = self.stack.pop()?;
        self.keep_if(value != Value::MARK, value)
    }

    pub(super) fn unique(&mut self) -> Flow {
        let value = self.stack.pop()?;
        let is_new = self.is_new_to_list(value)?;
        self.keep_if(is_new, value)
    }

    pub(super) fn count(&mut self) -> Flow {
        let mark = self.mark()?;
        self.stack.push((self.stack.depth - mark - 1) as u32)
    }

    pub(super) fn flip(&mut self) -> Flow {
        // The original leaves the first item in place.
        let second_item = self.mark()? + 2;
        self.stack.values_mut().get_mut(second_item..).unwrap_or_default().reverse();
        Ok(())
    }

    fn keep_if(&mut self, keeps: bool, value: Value) -> Flow {
        if keeps {
            self.stack.push(value)?;
        }
        self.stack.push(keeps)
    }

    /// Where the topmost mark is.
    pub(super) fn mark(&mut self) -> Flow<usize> {
        let mark = self
            .stack
            .values()
            .iter()
            .rposition(|&value| value == Value::MARK)
            .ok_or(Stop::NoMark)?;
        self.fuel.spend(self.stack.depth - mark).map(|()| mark)
    }

    pub(super) fn pop_membership(&mut self) -> Flow<bool> {
        let mark = self.mark()?;
        let below = mark.checked_sub(1).ok_or(Stop::StackUnderflow)?;
        let (wanted, mut is_in) = (self.stack.values()[below], false);
        for &item in self.stack.values()[mark..].iter().rev() {
            is_in = is_in || self.are_equal(wanted, item)?;
        }
        self.stack.depth = below;
        Ok(is_in)
    }

    fn is_new_to_list(&mut self, value: Value) -> Flow<bool> {
        truth(value)?;
        self.fuel.spend(self.stack.depth)?;
        for &item in self.stack.values().iter().rev() {
            if item == Value::MARK {
                return Ok(true);
            }
            if self.are_equal(value, item)? {
                // As in the original, a level's string is new beside the same text from the code.
                return Ok(value != item);
            }
        }
        Err(Stop::NoMark)
    }
}
