//! Showing a profile: the source, with what each line cost and why.

use std::io::{self, Write};

use common::cli::style::{FAINT, HEADING, NOTICE};
use common::text::{grouped, printable};
use conch::profile::{Profile, ThreadProfile};
use conch::render::{SourceRow, source_rows};
use serde::Serialize;

/// A line with this share of its thread's cycles stands out.
const HOT_SHARE: f64 = 0.2;
/// Longer source lines push their explanation to the right, and do not widen the column.
const MAX_SOURCE_WIDTH: usize = 44;

/// A line of code in a profile.
#[derive(Serialize)]
pub(super) struct Row {
    thread: usize,
    line: usize,
    hidden: bool,
    price: u32,
    count: u64,
    cycles: u64,
    waited: u64,
    share: f64,
    why: String,
}

pub(super) fn rows(profile: &Profile) -> Vec<Row> {
    profile.threads().iter().enumerate().flat_map(thread_rows).collect()
}

fn thread_rows((thread, profile): (usize, &ThreadProfile)) -> impl Iterator<Item = Row> {
    let total = profile.cycles().max(1);
    let lines = profile.program().instructions().zip(profile.tallies());
    lines.map(move |(line, tally)| Row {
        thread,
        line: line.location().line(),
        hidden: line.is_hidden(),
        price: line.cycles(),
        count: tally.count(),
        cycles: tally.cycles(),
        waited: tally.waited(),
        share: tally.cycles() as f64 / total as f64,
        why: line.explain_price(),
    })
}

pub(super) fn write(out: &mut impl Write, profile: &Profile) -> io::Result<()> {
    for (number, thread) in profile.threads().iter().enumerate() {
        writeln!(out)?;
        if profile.threads().len() > 1 {
            writeln!(
                out,
                "{HEADING}thread {number}{HEADING:#}  {}",
                printable(thread.program().source().name())
            )?;
        }
        write_thread(out, number, thread)?;
    }
    Ok(())
}

fn write_thread(out: &mut impl Write, number: usize, profile: &ThreadProfile) -> io::Result<()> {
    let rows: Vec<Row> = thread_rows((number, profile)).collect();
    let with_figures = |shown: &SourceRow<'_>| {
        (shown.number(), shown.text(), shown.address().map(|address| &rows[address]))
    };
    let merged: Vec<_> = source_rows(profile.program()).iter().map(with_figures).collect();
    let total = grouped(profile.cycles());
    let most_runs = profile.tallies().iter().map(|tally| tally.count()).max().unwrap_or(0);
    let figures = total.len().max(grouped(most_runs).len()).max("cycles".len());
    let priced_widths =
        merged.iter().filter(|(.., row)| row.is_some()).map(|(_, text, _)| text.chars().count());
    let width = priced_widths.max().unwrap_or(0).clamp("source".len(), MAX_SOURCE_WIDTH);

    let columns = |line: &str, price: &str, count: &str, cycles: &str, share: &str, text: &str| {
        format!(
            "{line:>4}  {price:>5}  {count:>figures$}  {cycles:>figures$}  {share:>6}  {text:<width$}"
        )
    };
    writeln!(
        out,
        "{HEADING}{}  why{HEADING:#}",
        columns("line", "price", "count", "cycles", "share", "source")
    )?;
    for (line, text, row) in merged {
        let line = line.map_or_else(String::new, |line| line.to_string());
        let Some(row) = row else {
            writeln!(out, "{FAINT}{}{FAINT:#}", columns(&line, "", "", "", "", &text).trim_end())?;
            continue;
        };
        let share = format!("{:.1}%", 100.0 * row.share);
        let figures = columns(
            &line,
            &row.price.to_string(),
            &grouped(row.count),
            &grouped(row.cycles),
            &share,
            &text,
        );
        let style = if row.share >= HOT_SHARE { NOTICE } else { Default::default() };
        write!(out, "{style}{figures}{style:#}  {FAINT}{}", row.why)?;
        if row.waited > 0 {
            write!(out, ", and {} waited", grouped(row.waited))?;
        }
        writeln!(out, "{FAINT:#}")?;
    }
    writeln!(out, "{HEADING}{}{HEADING:#}", columns("", "", "", &total, "", "").trim_end())
}
