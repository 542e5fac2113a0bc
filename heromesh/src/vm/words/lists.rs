//! Shuffling the stack, and the lists that marks make on it.

use crate::instructions::Word;
use crate::value::Value;
use crate::vm::engine::{Engine, truth};
use crate::vm::fault::{Flow, Stop};

impl Engine<'_> {
    pub(super) fn stack_word(&mut self, word: Word) -> Flow {
        match word {
            Word::Drop => self.shuffle(|[_]| []),
            Word::Dup => self.shuffle(|[a]| [a, a]),
            Word::Swap => self.shuffle(|[a, b]| [b, a]),
            Word::Nip => self.shuffle(|[_, b]| [b]),
            Word::Tuck => self.shuffle(|[a, b]| [b, a, b]),
            Word::Over => self.shuffle(|[a, b]| [a, b, a]),
            Word::Rot => self.shuffle(|[a, b, c]| [b, c, a]),
            Word::RotBack => self.shuffle(|[a, b, c]| [c, a, b]),
            _ => {
                let below_top = self.pop_number()? as usize;
                let picked = self.stack[..self.depth].iter().nth_back(below_top);
                self.push(*picked.ok_or(Stop::StackUnderflow)?)
            }
        }
    }

    #[inline(always)]
    fn shuffle<const IN: usize, const OUT: usize>(
        &mut self,
        shuffle: impl FnOnce([Value; IN]) -> [Value; OUT],
    ) -> Flow {
        shuffle(self.pop_many()?).into_iter().try_for_each(|value| self.push(value))
    }

    pub(super) fn list_word(&mut self, word: Word) -> Flow {
        match word {
            Word::Mark => self.push(Value::MARK),
            Word::TestMark => {
                let value = self.pop()?;
                self.keep_if(value != Value::MARK, value)
            }
            Word::Unique => {
                let value = self.pop()?;
                let is_new = self.is_new_to_list(value)?;
                self.keep_if(is_new, value)
            }
            Word::Count => self.mark().and_then(|mark| self.push((self.depth - mark - 1) as u32)),
            Word::Clear => self.mark().map(|mark| self.depth = mark),
            Word::Flip => {
                // The original leaves the first item in place.
                let second_item = self.mark()? + 2;
                self.stack.get_mut(second_item..self.depth).unwrap_or_default().reverse();
                Ok(())
            }
            _ => {
                let is_listed = self.pop_membership()?;
                self.push(is_listed == (word == Word::In))
            }
        }
    }

    fn keep_if(&mut self, keeps: bool, value: Value) -> Flow {
        if keeps {
            self.push(value)?;
        }
        self.push(keeps)
    }

    /// Where the topmost mark is.
    fn mark(&mut self) -> Flow<usize> {
        let mark = self.stack[..self.depth]
            .iter()
            .rposition(|&value| value == Value::MARK)
            .ok_or(Stop::NoMark)?;
        self.spend(self.depth - mark).map(|()| mark)
    }

    fn pop_membership(&mut self) -> Flow<bool> {
        let list = self.mark()?..self.depth;
        self.depth = list.start;
        let wanted = self.pop()?;
        for &item in self.stack[list].iter().rev() {
            if self.are_equal(wanted, item)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_new_to_list(&mut self, value: Value) -> Flow<bool> {
        truth(value)?;
        self.spend(self.depth)?;
        for &item in self.stack[..self.depth].iter().rev() {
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
