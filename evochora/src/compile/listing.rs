//! The listing that `disasm` prints.

use std::fmt::Write;

use common::Location;
use common::text::{counted, printable};

use super::program::{Code, Program};
use crate::instructions::describe;
use crate::shape::joined;
use crate::{Dialect, Molecule, MoleculeType};

/// The most characters of a source line that a listing repeats.
const MAX_SOURCE_CHARS: usize = 60;

/// A row of a [`Program`]'s listing: an instruction, a label's cell, or one position of a `.PLACE`.
#[derive(Clone, Debug)]
pub struct Entry<'a> {
    labels: &'a [String],
    at: Vec<i64>,
    molecules: &'a [Molecule],
    text: String,
    location: &'a Location,
}

impl<'a> Entry<'a> {
    /// The labels that name its first cell. Dialect 2 gives their full names.
    pub fn labels(&self) -> &'a [String] {
        self.labels
    }

    /// Its first cell, relative to the origin and not wrapped into the world.
    pub fn at(&self) -> &[i64] {
        &self.at
    }

    /// The opcode and the operands, or the one molecule that is placed.
    pub fn molecules(&self) -> &'a [Molecule] {
        self.molecules
    }

    /// The instruction as the machine reads it, or a remark in brackets.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The statement that it comes from.
    pub fn location(&self) -> &'a Location {
        self.location
    }
}

impl Program {
    /// The code in the order of the source, and then what `.PLACE` lays over it.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        let code = self.0.code.iter().map(|code| Entry {
            labels: &code.labels,
            at: code.at.clone(),
            molecules: &code.molecules,
            text: self.text(code),
            location: &code.location,
        });
        let placed = self.0.placements.iter().map(|(placement, location)| Entry {
            labels: &[],
            at: placement.corner(),
            molecules: std::slice::from_ref(&placement.molecule),
            text: format!("({})", counted(placement.count(), "cell")),
            location,
        });
        code.chain(placed)
    }

    fn text(&self, code: &Code) -> String {
        if code.molecules[0].kind() == MoleculeType::Label {
            return "(label)".to_owned();
        }
        let text = describe(&code.molecules, self.dialect(), self.shape().dimensions());
        // A label is always an instruction's last operand.
        match (&code.target, text.rsplit_once(' ')) {
            (Some(target), Some((before, _))) => format!("{before} {target}"),
            _ => text,
        }
    }

    /// The entries, with the `NOP`s that one statement repeats as one.
    fn rows(&self) -> impl Iterator<Item = Entry<'_>> {
        let mut entries = self.entries().peekable();
        std::iter::from_fn(move || {
            let mut first = entries.next()?;
            let repeats = |next: &Entry<'_>| {
                self.dialect() == Dialect::Two
                    && (next.location, &*next.text, &*first.text) == (first.location, "NOP", "NOP")
            };
            let more = std::iter::from_fn(|| entries.next_if(repeats)).count();
            if more > 0 {
                first.text = format!("NOP^{}", more + 1);
            }
            Some(first)
        })
    }

    /// Each instruction with its coordinate, its molecules and the source line that it came from.
    pub fn listing(&self) -> String {
        let columns = |entry: &Entry<'_>| {
            [joined(&entry.at, "|"), joined(entry.molecules, " "), entry.text.clone()]
        };
        let mut widths = [0; 3];
        for entry in self.rows() {
            for (width, column) in widths.iter_mut().zip(columns(&entry)) {
                *width = column.len().max(*width);
            }
        }
        let [at_width, molecules_width, text_width] = widths;
        let mut listing = String::new();
        let mut previous = None;
        for entry in self.rows() {
            for label in entry.labels {
                _ = writeln!(listing, "{label}:");
            }
            let [at, molecules, text] = columns(&entry);
            let is_new = previous.replace(entry.location) != Some(entry.location);
            let source = if is_new { source_line(entry.location) } else { String::new() };
            let row = format!(
                "  {at:>at_width$}  {molecules:molecules_width$}  {text:text_width$}  {source}"
            );
            _ = writeln!(listing, "{}", row.trim_end());
        }
        listing
    }
}

fn source_line(location: &Location) -> String {
    let start: String = location.text().chars().take(MAX_SOURCE_CHARS).collect();
    let text = joined(start.split_whitespace(), " ");
    let line = format!("# {}:{}  {text}", location.source().name(), location.line());
    printable(&line).into_owned()
}
