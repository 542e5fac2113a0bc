//! The instructions of one battle that do not fit in a word.
//!
//! A battle copies instructions but never makes one, so all are known before it starts.

use std::collections::HashMap;

use super::{Cell, Form, Mode, Word};
use crate::instructions::Mnemonic;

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
        if let Some(word) = Word::pack(&cell).or_else(|| known.get(&cell).copied()) {
            return word;
        }
        let index = self.entries.len();
        let word = Word::new(general_form(&cell), 0, index as i32);
        known.insert(cell, word);
        self.entries.push(Entry { cell, rotated: word });
        if word.is(Form::Spin) {
            // Within three turns this comes back to a cell that is known.
            self.entries[index].rotated = self.word(cell.rotated(), known);
        }
        word
    }

    /// The entry of a word with a general form.
    #[inline(always)]
    pub(crate) fn entry(&self, word: Word) -> &Entry {
        &self.entries[word.last() as usize]
    }

    pub(crate) fn decode(&self, word: Word) -> Cell {
        word.unpack().unwrap_or_else(|| self.entry(word).cell)
    }

    /// What `IFEQ` sees in a whole cell: the number of data, or the code of an instruction.
    #[inline(always)]
    pub(crate) fn number_or_code(&self, word: Word) -> i32 {
        if word.is_data() {
            return word.last();
        }
        let mnemonic = word.mnemonic().or_else(|| self.entry(word).cell.mnemonic());
        mnemonic.map_or(0, |mnemonic| mnemonic.row().code)
    }
}

fn general_form(cell: &Cell) -> Form {
    let is_fixed = cell.operands().iter().all(|operand| operand.mode == Mode::Number);
    match cell.mnemonic() {
        Some(Mnemonic::Jump) => Form::Jump,
        Some(Mnemonic::Fork) => Form::Fork,
        Some(Mnemonic::Copy) if is_fixed => Form::CopyFixed,
        Some(Mnemonic::Copy) => Form::Copy,
        Some(Mnemonic::Beam) => Form::Beam,
        Some(Mnemonic::Wait) => Form::Wait,
        Some(Mnemonic::Mset) => Form::Mset,
        Some(Mnemonic::Ifeq) => Form::Ifeq,
        Some(Mnemonic::Spin) => Form::Spin,
        Some(Mnemonic::Flip) => Form::Flip,
        Some(Mnemonic::Wall) | None => unreachable!("walls and data always fit in a word"),
    }
}
