//! The listing that `disasm` prints.

use std::fmt::Write;

use common::Location;
use common::text::{counted, printable};

use super::Program;
use crate::Dialect;
use crate::Molecule;
use crate::instructions::describe;
use crate::shape::joined;

/// The most characters of a source line that a listing repeats.
const MAX_SOURCE_CHARS: usize = 60;

/// An instruction, or one position of a `.PLACE`.
pub(crate) struct Entry<'a> {
    pub(crate) labels: &'a [String],
    pub(crate) at: Vec<i64>,
    pub(crate) molecules: &'a [Molecule],
    pub(crate) text: String,
    pub(crate) location: &'a Location,
}

impl Program {
    pub(crate) fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        let code = self.0.code.iter().map(|code| Entry {
            labels: &code.labels,
            at: code.at.clone(),
            molecules: &code.molecules,
            text: describe(&code.molecules, Dialect::One, self.shape().dimensions()),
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

    /// Each instruction with its coordinate, its molecules and the source line that it came from.
    pub fn listing(&self) -> String {
        let columns = |entry: &Entry<'_>| {
            [joined(&entry.at, "|"), joined(entry.molecules, " "), entry.text.clone()]
        };
        let mut widths = [0; 3];
        for entry in self.entries() {
            for (width, column) in widths.iter_mut().zip(columns(&entry)) {
                *width = column.len().max(*width);
            }
        }
        let [at_width, molecules_width, text_width] = widths;
        let mut listing = String::new();
        let mut previous = None;
        for entry in self.entries() {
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
