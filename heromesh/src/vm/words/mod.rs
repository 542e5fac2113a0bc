//! The words that the interpreter's loop does not run itself, a file for each group or two.

mod actions;
mod arithmetic;
mod flow;
mod lists;
mod messages;
mod popup;
mod queries;
mod storage;

pub(super) use messages::Tally;

use super::engine::Engine;
use super::fault::Flow;
use super::object::Id;
use crate::instructions::{Form, Group, Word};

impl Engine<'_> {
    #[inline(never)]
    pub(super) fn word(&mut self, word: Word, form: Form, this: Id) -> Flow {
        self.effects |= word.role().into();
        match word.group() {
            Group::Stack => self.stack_word(word),
            Group::Arithmetic => self.arithmetic_word(word, form.comma),
            Group::Tests => self.test_word(word, form.comma).and_then(|holds| self.push(holds)),
            Group::Lists => self.list_word(word),
            Group::Messages => self.message_word(word, form, this),
            Group::Queries => self.query_word(word, form.comma, this),
            Group::Movement => self.movement_word(word, form.comma, this),
            Group::Life => self.life_word(word, form.comma, this),
            Group::Turn => self.turn_word(word, form, this),
            Group::Storage => self.storage_word(word, form.comma),
            Group::Display => self.display_word(word, form, this),
            Group::Flow | Group::Forms | Group::Definitions => Ok(()),
        }
    }
}
