//! A compiled warrior and its listing.

use std::path::Path;
use std::sync::Arc;

use common::text::printable;

use super::Cell;

/// A warrior, ready to fight. Cloning it is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    file: Arc<str>,
    cells: Arc<[Cell]>,
    start: usize,
}

impl Program {
    /// A warrior of these cells, if one of them is an instruction.
    pub(crate) fn new(file: &str, cells: &[Cell]) -> Option<Self> {
        let start = cells.iter().position(|cell| cell.number().is_none())?;
        Some(Self { file: file.into(), cells: cells.into(), start })
    }

    /// The name of its source, without folders or an extension.
    pub fn name(&self) -> &str {
        let stem = Path::new(self.file()).file_stem();
        stem.and_then(|stem| stem.to_str()).unwrap_or(self.file())
    }

    pub(crate) fn file(&self) -> &str {
        &self.file
    }

    /// Its cells, in order.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The index of the first instruction, where its first process starts.
    pub fn start(&self) -> usize {
        self.start
    }

    /// Source text that compiles to the same cells, with each cell's index in a comment.
    pub fn listing(&self) -> String {
        let texts: Vec<String> = self.cells.iter().map(Cell::to_string).collect();
        let width = texts.iter().map(String::len).max().unwrap_or(0);
        let mut listing = format!("; {}\n", printable(self.name()));
        for (index, text) in texts.iter().enumerate() {
            let mark = if index == self.start { ", start" } else { "" };
            listing += &format!("{text:width$}  ; {index}{mark}\n");
        }
        listing
    }
}
