//! Diffs as text and as JSON.

use std::io::{self, Write};

use common::cli::style::{BAD, FAINT, GOOD, HEADING};
use common::cli::{Failure, print_json, stdout};
use common::text::{counted, grouped, printable};
use evochora::Diagnostic;
use evochora::diff::{Change, Diff, Line};
use evochora::genomes::Entry;
use serde_json::{Value, json};

use crate::text::joined;

/// One comparison.
pub(super) struct Step<'a> {
    pub(super) old: String,
    pub(super) new: String,
    /// The new genome, if it is compared with its parent.
    pub(super) birth: Option<Entry<'a>>,
    pub(super) diff: Diff,
}

fn is_changed(line: &Line) -> bool {
    line.change() != Change::Kept
}

pub(super) fn text<'a>(
    steps: impl IntoIterator<Item = Result<Step<'a>, Diagnostic>>,
    context: usize,
) -> Result<(), Failure> {
    let mut out = stdout();
    for (index, step) in steps.into_iter().enumerate() {
        let Step { old, new, birth, diff } = step?;
        let gap = if index > 0 { "\n" } else { "" };
        writeln!(out, "{gap}{HEADING}{} -> {}{HEADING:#}", printable(&old), printable(&new))?;
        if let Some(entry) = birth {
            let (id, tick, causes) = (entry.organism(), grouped(entry.born()), entry.causes());
            writeln!(out, "Organism {id}, born in tick {tick}: {}", joined(causes, " + "))?;
        }
        write_lines(&mut out, diff.lines(), context)?;
        match (diff.lines().iter().any(is_changed), diff.moved() as u64) {
            (false, 0) => writeln!(out, "No instruction differs.")?,
            (true, 0) => {}
            (_, moved) => {
                writeln!(out, "Moved, and otherwise the same: {}.", counted(moved, "line"))?
            }
        }
    }
    Ok(out.flush()?)
}

/// The changed lines and those near them, with a mark wherever some between are left out.
fn write_lines(out: &mut impl Write, lines: &[Line], context: usize) -> io::Result<()> {
    let changes: Vec<usize> = (0..lines.len()).filter(|&index| is_changed(&lines[index])).collect();
    let is_near = |&index: &usize| {
        let next = changes.partition_point(|&change| change < index.saturating_sub(context));
        changes.get(next).is_some_and(|change| change.abs_diff(index) <= context)
    };
    let shown: Vec<usize> = (0..lines.len()).filter(is_near).collect();
    let place = |index: usize| joined(lines[index].at(), "|");
    let width = shown.iter().map(|&index| place(index).len()).max().unwrap_or(0);
    for (count, stretch) in shown.chunk_by(|one, next| one + 1 == *next).enumerate() {
        if count > 0 {
            writeln!(out, "{FAINT}  ...{FAINT:#}")?;
        }
        for &index in stretch {
            let (sign, style) = match lines[index].change() {
                Change::Removed => ('-', BAD),
                Change::Added => ('+', GOOD),
                _ => (' ', FAINT),
            };
            writeln!(
                out,
                "{style}{sign} {:>width$}  {}{style:#}",
                place(index),
                lines[index].text()
            )?;
        }
    }
    Ok(())
}

pub(super) fn json<'a>(
    steps: impl IntoIterator<Item = Result<Step<'a>, Diagnostic>>,
) -> Result<(), Failure> {
    let line = |line: &Line| {
        let change = if line.change() == Change::Added { "added" } else { "removed" };
        json!({ "change": change, "at": line.at(), "text": line.text() })
    };
    let step = |Step { old, new, birth, diff }| {
        json!({
            "old": old,
            "new": new,
            "organism": birth.map(Entry::organism),
            "born": birth.map(Entry::born),
            "causes": birth.map(|entry| Vec::from_iter(entry.causes().iter().map(ToString::to_string))),
            "summary": diff.summary(),
            "moved": diff.moved(),
            "lines": Vec::from_iter(diff.lines().iter().filter(|one| is_changed(one)).map(line)),
        })
    };
    let steps: Vec<Value> = steps.into_iter().map(|one| one.map(step)).collect::<Result<_, _>>()?;
    Ok(print_json(&json!({ "steps": steps }))?)
}
