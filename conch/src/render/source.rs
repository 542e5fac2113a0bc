//! A program's source as the profile and the debugger show it, with hidden lines in their places.

use common::text::printable;

use crate::compile::{HIDDEN_TEXT, Program};

/// A line of source, or the hidden line that closes a `REDO IF` block.
#[derive(Clone, Copy, Debug)]
pub struct SourceRow<'a> {
    number: Option<usize>,
    address: Option<usize>,
    /// For a hidden line, that of its head.
    source_line: &'a str,
}

impl SourceRow<'_> {
    /// Its line number, from 1. A hidden line has none.
    pub fn number(&self) -> Option<usize> {
        self.number
    }

    /// The address of its code. A blank line, a comment or a lone label has none.
    pub fn address(&self) -> Option<usize> {
        self.address
    }

    /// Its text, with its indentation.
    pub fn text(&self) -> String {
        let text = source_line(self.source_line);
        if self.number.is_some() {
            return text;
        }
        let indent = text.len() - text.trim_start().len();
        format!("{}{HIDDEN_TEXT}", &text[..indent])
    }
}

/// Every line of a program's source, with the hidden lines in their places.
pub fn source_rows(program: &Program) -> Vec<SourceRow<'_>> {
    let source = program.source();
    let mut written = (1..).zip(source.text().lines()).peekable();
    let row =
        |(number, source_line), address| SourceRow { number: Some(number), address, source_line };
    let mut rows = Vec::new();
    for (address, line) in program.instructions().enumerate() {
        let own = line.location().line();
        if line.is_hidden() {
            rows.push(SourceRow {
                number: None,
                address: Some(address),
                source_line: source.line(own),
            });
        }
        while let Some(next) = written.next_if(|&(number, _)| number <= own) {
            rows.push(row(next, (next.0 == own).then_some(address)));
        }
    }
    rows.extend(written.map(|rest| row(rest, None)));
    rows
}

/// A source line as a terminal can show it.
pub fn source_line(line: &str) -> String {
    printable(&line.trim_end().replace('\t', "    ")).into_owned()
}
