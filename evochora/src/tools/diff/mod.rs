//! Two genomes, compared instruction by instruction.
//!
//! ```
//! use evochora::diff::Diff;
//! use evochora::genomes::Genome;
//! use evochora::{Compiler, MemoryLoader, Source};
//!
//! let compiler = Compiler::new(&"32x32".parse()?);
//! let genome = |text| {
//!     let program = compiler.compile(&Source::new("a.evo", text), &MemoryLoader::new());
//!     program.map(|program| Genome::of_program(&program))
//! };
//! // The jump's cells differ, but it leads to the same instruction.
//! let old = genome("SYNC; UP: ADDI %DR0 DATA:1; JMPI UP")?;
//! let new = genome("SYNC; DROP; TOP: ADDI %DR0 DATA:1; JMPI TOP")?;
//! assert_eq!(Diff::new(&old, &new).summary(), "added DROP at 1|0; moved 2 lines");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod align;
mod items;
mod jumps;
mod labels;
#[cfg(test)]
mod tests;

use common::text::counted;

use self::align::{Pairs, align};
use self::items::Item;
use self::labels::Names;
#[cfg(feature = "records")]
use super::genomes::Entry;
use super::genomes::Genome;
use crate::Dialect;
use crate::shape::joined;

/// A summary counts the lines of a longer stretch, and the stretches after this many.
const MAX_QUOTED: usize = 3;

/// Which of the two genomes have a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Change {
    /// Both.
    Kept,
    /// Only the old one.
    Removed,
    /// Only the new one.
    Added,
}

/// An instruction, a label, or a cell that is part of neither.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    change: Change,
    at: Vec<i64>,
    text: String,
}

impl Line {
    /// Which genomes have it.
    pub fn change(&self) -> Change {
        self.change
    }

    /// Its place relative to the origin, in the new genome unless it was removed.
    pub fn at(&self) -> &[i64] {
        &self.at
    }

    /// What it says. Dialect 2's labels are `L1`, `L2` and so on, in the order of the old genome, and
    /// `L1^8` is that label's value with those bits flipped.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// The lines of two genomes, merged.
#[derive(Clone, Debug)]
pub struct Diff {
    lines: Vec<Line>,
    moved: usize,
}

impl Diff {
    /// Compares any two genomes. A label may have another name or place in the new one, as long as
    /// the jumps to it follow.
    pub fn new(old: &Genome, new: &Genome) -> Self {
        let (old_items, mut new_items) = (Item::all(old), Item::all(new));
        // The labels are matched by comparing the genomes without them.
        let pairs = align(&old_items, &new_items, Item::outline);
        match (old.dialect(), new.dialect()) {
            (Dialect::One, Dialect::One) => jumps::translate(&old_items, &mut new_items, &pairs),
            _ => labels::translate(&old_items, &mut new_items, &pairs),
        }
        Self::of_items(&old_items, &new_items)
    }

    /// The change that made a stored genome, unless it has no parent. No label is renamed in a birth,
    /// beyond the mask that the store undoes, so here every label that differs is a change.
    #[cfg(feature = "records")]
    pub fn of_entry(entry: Entry<'_>) -> Result<Option<Self>, crate::Diagnostic> {
        let Some(parent) = entry.parent() else { return Ok(None) };
        Ok(Some(Self::of_items(&Item::all(&parent.genome()?), &Item::all(&entry.genome()?))))
    }

    fn of_items(old: &[Item], new: &[Item]) -> Self {
        let pairs: Pairs = align(old, new, |item| item.key.clone());
        let names = Names::new(old, new);
        let line = |change, item: &Item| Line {
            change,
            at: item.place.coordinates(),
            text: item.text(|key| names.of(key)),
        };
        let (mut lines, mut done) = (Vec::new(), (0, 0));
        for &(from, to) in pairs.iter().chain([&(old.len(), new.len())]) {
            lines.extend(old[done.0..from].iter().map(|item| line(Change::Removed, item)));
            lines.extend(new[done.1..to].iter().map(|item| line(Change::Added, item)));
            lines.extend(new.get(to).map(|item| line(Change::Kept, item)));
            done = (from + 1, to + 1);
        }
        let moved = pairs.iter().filter(|&&(from, to)| old[from].place != new[to].place).count();
        Self { lines, moved }
    }

    /// All lines, row by row. In a stretch of changes the removed ones come first.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The number of kept lines that lie in another place than before.
    pub fn moved(&self) -> usize {
        self.moved
    }

    /// The changes in one line of words.
    pub fn summary(&self) -> String {
        let stretches = self.lines.split(|line| line.change == Change::Kept);
        let stretches: Vec<&[Line]> = stretches.filter(|lines| !lines.is_empty()).collect();
        let mut parts: Vec<String> =
            stretches.iter().take(MAX_QUOTED).map(|one| describe(one)).collect();
        if let more @ 1.. = (stretches.len() - parts.len()) as u64 {
            parts.push(counted(more, "more change"));
        }
        if self.moved > 0 {
            parts.push(format!("moved {}", counted(self.moved as u64, "line")));
        }
        if parts.is_empty() { "no instruction differs".to_owned() } else { parts.join("; ") }
    }
}

fn describe(stretch: &[Line]) -> String {
    let quoted = |lines: &[Line]| match lines.len() {
        ..=MAX_QUOTED => joined(lines.iter().map(Line::text), " / "),
        count => counted(count as u64, "line"),
    };
    let at = joined(&stretch[0].at, "|");
    match stretch.split_at(stretch.partition_point(|line| line.change == Change::Removed)) {
        (removed, []) => format!("removed {} at {at}", quoted(removed)),
        ([], added) => format!("added {} at {at}", quoted(added)),
        (removed, added) => format!("replaced {} by {} at {at}", quoted(removed), quoted(added)),
    }
}
