//! A program's source as the profile and the debugger show it, with hidden lines in their places.

use common::text::printable;

use crate::Program;

pub(super) struct SourceRow<'a> {
    /// A hidden line has none.
    pub(super) number: Option<usize>,
    /// A blank line, a comment or a lone label has none.
    pub(super) address: Option<usize>,
    /// For a hidden line, that of its head.
    source_line: &'a str,
}

impl SourceRow<'_> {
    pub(super) fn text(&self) -> String {
        let text = displayed(self.source_line);
        if self.number.is_some() {
            return text;
        }
        let indent = text.len() - text.trim_start().len();
        format!("{}(REDO IF tests again)", &text[..indent])
    }
}

pub(super) fn source_rows(program: &Program) -> Vec<SourceRow<'_>> {
    let source = program.source();
    let mut written = (1..).zip(source.text().lines()).peekable();
    let row =
        |(number, source_line), address| SourceRow { number: Some(number), address, source_line };
    let mut rows = Vec::new();
    for (address, line) in program.code().iter().enumerate() {
        let own = program.line_number(line);
        if line.is_hidden {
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
pub(super) fn displayed(line: &str) -> String {
    printable(&line.trim_end().replace('\t', "    ")).into_owned()
}
