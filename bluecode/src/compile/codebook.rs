//! The instructions of one battle that do not fit in a word.
//!
//! A battle copies instructions but never makes one, so all are known before it starts.

use std::collections::HashMap;

use super::cell::Cell;
use super::form::{Form, Shape};
use super::word::Word;

#[derive(Clone, Debug, Default)]
pub(crate) struct Codebook {
    entries: Vec<Entry>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub cell: Cell,
    /// What a `SPIN` becomes when it is run.
    pub rotated: Word,
}

impl Codebook {
    /// A codebook for some lists of cells, and those lists as words.
    pub(crate) fn encode<'a>(lists: impl Iterator<Item = &'a [Cell]>) -> (Self, Vec<Vec<Word>>) {
        let (mut book, mut known) = (Self::default(), HashMap::new());
        let words = lists
            .map(|cells| cells.iter().map(|&cell| book.word(cell, &mut known)).collect())
            .collect();
        (book, words)
    }

    fn word(&mut self, cell: Cell, known: &mut HashMap<Cell, Word>) -> Word {
        let place = self.entries.len();
        let word = Word::pack(&cell, place);
        if word.shape().is_none_or(|shape| shape.slots.is_some()) {
            return word;
        }
        if let Some(&earlier) = known.get(&cell) {
            return earlier;
        }
        known.insert(cell, word);
        self.entries.push(Entry { cell, rotated: word });
        if word.is(Form::Spin) {
            // Within three turns this comes back to a cell that is known.
            self.entries[place].rotated = self.word(cell.rotated(), known);
        }
        word
    }

    /// The entry of a word with a general form.
    #[inline(always)]
    pub(crate) fn entry(&self, word: &Word) -> &Entry {
        &self.entries[word.long() as usize]
    }

    /// The cell in any word but undrawn data.
    pub(crate) fn decode(&self, word: Word) -> Cell {
        match word.shape() {
            None => Cell::data(word.long()),
            Some(Shape { slots: None, .. }) => self.entry(&word).cell,
            Some(&Shape { mnemonic, operator, slots: Some(slots) }) => {
                let operands = [0, 1, 2].map(|index| word.operand(slots, index));
                Cell::instruction(mnemonic, operator, &operands[..slots.len()])
            }
        }
    }
}
