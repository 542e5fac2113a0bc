//! Columns of text for people.

use std::io::{self, Write};

use common::cli::style::HEADING;
use common::text::printable;
use ratatui::text::Span;

/// A table whose columns are aligned right, but for the one with the names.
pub(super) struct Table {
    rows: Vec<Vec<String>>,
    name_column: usize,
}

impl Table {
    pub(super) fn new(heads: impl IntoIterator<Item = impl ToString>, name_column: usize) -> Self {
        let heads = heads.into_iter().map(|head| head.to_string()).collect();
        Self { rows: vec![heads], name_column }
    }

    pub(super) fn push(&mut self, row: impl IntoIterator<Item = String>) {
        self.rows.push(row.into_iter().map(|text| printable(&text).into_owned()).collect());
    }

    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let mut widths = vec![0; self.rows[0].len()];
        for row in &self.rows {
            for (widest, text) in widths.iter_mut().zip(row) {
                *widest = width(text).max(*widest);
            }
        }
        writeln!(out, "{HEADING}{}{HEADING:#}", self.line(&self.rows[0], &widths))?;
        for row in &self.rows[1..] {
            writeln!(out, "{}", self.line(row, &widths))?;
        }
        Ok(())
    }

    fn line(&self, row: &[String], widths: &[usize]) -> String {
        let padded = row.iter().zip(widths).enumerate().map(|(column, (text, widest))| {
            let padding = " ".repeat(widest - width(text));
            if column == self.name_column {
                format!("{text}{padding}")
            } else {
                format!("{padding}{text}")
            }
        });
        padded.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    }
}

/// The columns that a text takes in a terminal.
pub(super) fn width(text: &str) -> usize {
    Span::raw(text).width()
}
