//! An assay's results, for people and as JSON.

use std::io::{self, Write};

use common::cli::style::{BAD, GOOD, HEADING};
use common::cli::{print_json, stdout};
use common::text::{counted, grouped, printable};
use evochora::assay::{Comparison, Contest, Knockout};
use serde_json::{Value, json};

use super::entrants::Entrant;
use crate::text::joined;

/// What a comparison says of its challenger.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Better,
    Worse,
    /// The interval holds 0.
    Unclear,
}

impl Verdict {
    fn of(comparison: &Comparison) -> Self {
        match comparison.interval() {
            [low, _] if low > 0.0 => Self::Better,
            [_, high] if high < 0.0 => Self::Worse,
            _ => Self::Unclear,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Better => "better",
            Self::Worse => "worse",
            Self::Unclear => "unclear",
        }
    }
}

/// Two decimals with a sign, but none on what rounds to 0.
fn signed(value: f64) -> String {
    let text = format!("{value:+.2}");
    if text.ends_with("0.00") { "0.00".to_owned() } else { text }
}

/// The keys that every comparison has, after those of `head`.
fn with_figures(mut head: Value, comparison: &Comparison) -> Value {
    let contest = |one: &Contest| {
        json!({
            "seed": one.seed(), "swapped": one.is_swapped(), "ticks": one.ticks(),
            "alive": one.alive(), "births": one.births(),
        })
    };
    head["advantage"] = comparison.advantage().into();
    head["interval"] = comparison.interval().into();
    head["verdict"] = Verdict::of(comparison).name().into();
    head["contests"] = comparison.contests().iter().map(contest).collect();
    head
}

pub(super) fn comparison(
    sides: [&Entrant; 2],
    comparison: &Comparison,
    as_json: bool,
) -> io::Result<()> {
    if as_json {
        let names = json!({ "genome": sides[0].name, "opponent": sides[1].name });
        return print_json(&with_figures(names, comparison));
    }
    let (names, contests) = (sides.map(|one| printable(&one.name)), comparison.contests());
    let count = contests.len() as u64;
    let mean = |of: &dyn Fn(&Contest) -> u64| {
        (contests.iter().map(of).fold(0, u64::saturating_add) + count / 2) / count
    };
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let mut out = stdout();
    writeln!(out, "{HEADING}{:width$}  wins  mean alive  mean births{HEADING:#}", "")?;
    for (side, name) in names.iter().enumerate() {
        let wins = contests.iter().filter(|one| one.alive()[side] > one.alive()[1 - side]).count();
        let alive = grouped(mean(&|one| one.alive()[side]));
        let births = grouped(mean(&|one| one.births()[side]));
        writeln!(out, "{name:width$}  {wins:>4}  {alive:>10}  {births:>11}")?;
    }
    let ([low, high], [ours, theirs]) = (comparison.interval().map(signed), &names);
    let advantage = signed(comparison.advantage());
    let (played, ticks) = (counted(count, "contest"), counted(mean(&Contest::ticks), "tick"));
    writeln!(out, "\nAdvantage {advantage}, with 95% confidence from {low} to {high}")?;
    write!(out, "In {played} of {ticks} on average, ")?;
    match Verdict::of(comparison) {
        Verdict::Better => writeln!(out, "{GOOD}{ours} beats {theirs}{GOOD:#}")?,
        Verdict::Worse => writeln!(out, "{BAD}{ours} loses to {theirs}{BAD:#}")?,
        Verdict::Unclear => writeln!(out, "neither is clearly ahead")?,
    }
    out.flush()
}

/// Each row has the instruction's number, counted from 1.
pub(super) fn knockouts(
    genome: &Entrant,
    rows: &[(usize, &Knockout, &Comparison)],
    as_json: bool,
) -> io::Result<()> {
    if as_json {
        let row = |&(number, knockout, comparison): &(usize, &Knockout, &Comparison)| {
            let place = genome.is_file.then(|| knockout.location());
            let head = json!({
                "number": number, "at": knockout.at(), "text": knockout.text(),
                "file": place.map(|one| one.source().name()), "line": place.map(|one| one.line()),
            });
            with_figures(head, comparison)
        };
        let rows: Value = rows.iter().map(row).collect();
        return print_json(&json!({ "genome": genome.name, "knockouts": rows }));
    }
    let places: Vec<String> = rows.iter().map(|(_, one, _)| joined(one.at(), "|")).collect();
    let at = places.iter().map(String::len).fold(2, usize::max);
    let text = rows.iter().map(|(_, one, _)| one.text().chars().count()).fold(11, usize::max);
    let mut out = stdout();
    let heads = format!("{:>at$}  {:text$}  advantage  95% confidence", "at", "instruction");
    writeln!(out, "{HEADING}number  {heads}  without it{HEADING:#}")?;
    for (&(number, knockout, comparison), place) in rows.iter().zip(places) {
        let (advantage, [low, high]) = (comparison.advantage(), comparison.interval().map(signed));
        let (instruction, advantage) = (printable(knockout.text()), signed(advantage));
        write!(out, "{number:>6}  {place:>at$}  {instruction:text$}  ")?;
        write!(out, "{advantage:>9}  {low:>5} to {high:>5}")?;
        match Verdict::of(comparison) {
            Verdict::Better => writeln!(out, "  {GOOD}better{GOOD:#}")?,
            Verdict::Worse if comparison.advantage() == -1.0 => {
                writeln!(out, "  {BAD}dies out{BAD:#}")?;
            }
            Verdict::Worse => writeln!(out, "  {BAD}worse{BAD:#}")?,
            Verdict::Unclear => writeln!(out)?,
        }
    }
    let [worse, better, unclear] = [Verdict::Worse, Verdict::Better, Verdict::Unclear]
        .map(|verdict| rows.iter().filter(|(.., one)| Verdict::of(one) == verdict).count());
    let all = counted(rows.len() as u64, "knockout");
    writeln!(out, "\n{all}: {worse} worse than the whole, {better} better, {unclear} unclear")?;
    out.flush()
}
