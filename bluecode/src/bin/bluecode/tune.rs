//! `bluecode tune`.

use std::io::{self, Write};
use std::path::PathBuf;

use bluecode::bench::Report;
use bluecode::tune::{Constant, Tuned, Tuner};
use common::cli::{Failure, FileGuard, Jobs, print_json, replace_file, stdout, unwritable};
use common::files::check_writable;
use common::text::counted;
use common::{Diagnostic, Loader, MAX_SOURCE_BYTES, Source};
use serde_json::json;

use super::battle::Parameters;
use super::files;
use super::search::Limits;
use super::standings::{SCORE_HEADS, score_columns};
use super::table::Table;

const EXAMPLES: &str = "\
Mark each constant to tune with its range:
  step EQU 4  ;tune 1..100

Examples:
  bluecode tune mine.blue --against examples --out tuned.blue
  bluecode tune mine.blue --against examples --in-place --seconds 60

Ctrl-C stops after the generation in hand, and keeps the best values so far.
A second Ctrl-C stops at once, and writes nothing.";

/// Search for the best values of a warrior's marked constants
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Tune {
    /// The `.blue` file to tune
    warrior: PathBuf,
    /// Its opponents: `.blue` files, or folders of them
    #[arg(long, value_name = "DIR|FILE", required = true, num_args = 1..)]
    against: Vec<PathBuf>,
    /// Write the tuned warrior to this file
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write the values into the warrior's own file
    #[arg(long, conflicts_with = "out")]
    in_place: bool,
    /// Rounds against each opponent, for each set of values
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    jobs: Jobs,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    parameters: Parameters,
}

impl Tune {
    pub(super) fn run(self) -> Result<(), Failure> {
        let guard = FileGuard::default();
        let settings = self.parameters.settings(2, &guard)?;
        let original = self.read(&guard)?;
        let source = Source::decode(self.warrior.display().to_string(), &original)?;
        let compiler = settings.compiler().with_warriors(2);
        let opponents = files::opponents(&guard, &self.against, &self.warrior, compiler)?;
        guard.check_outputs(&self.out)?;
        if self.in_place {
            check_writable(&self.warrior)?;
        }

        let start = || Tuner::new(&source, opponents, settings, self.rounds);
        let advance = |tuner: &mut Tuner| {
            tuner.advance();
            tuner.leader().total().points_per_round()
        };
        let (generations, tuned) = self.jobs.install(|| {
            self.limits.search(start, advance).map(|tuner| (tuner.generation(), tuner.finish()))
        })??;

        // The values are printed even if they cannot be saved, so that the search is not lost.
        let saved = self.save(&original, &tuned, &guard);
        let printed = if self.json {
            print_as_json(&tuned, generations)
        } else {
            print_tables(&tuned, generations)
        };
        saved?;
        Ok(printed?)
    }

    fn read(&self, guard: &FileGuard) -> Result<Vec<u8>, Diagnostic> {
        let bytes = guard.read(&self.warrior, MAX_SOURCE_BYTES);
        bytes.map_err(|cause| Diagnostic::unreadable(self.warrior.display(), cause))
    }

    fn save(&self, original: &[u8], tuned: &Tuned, guard: &FileGuard) -> Result<(), Diagnostic> {
        let is_unchanged =
            tuned.values().iter().all(|(constant, value)| constant.value() == *value);
        let path = match &self.out {
            Some(path) => path,
            None if !self.in_place || is_unchanged => return Ok(()),
            None if self.read(guard)? == original => &self.warrior,
            None => {
                return Err(unwritable(self.warrior.display(), "it was changed during the search"));
            }
        };
        // A source has plain line ends and no byte-order mark, so those of Windows are put back.
        let mark = if original.starts_with("\u{feff}".as_bytes()) { "\u{feff}" } else { "" };
        let end = if original.contains(&b'\r') { "\r\n" } else { "\n" };
        replace_file(path, |file| {
            write!(file, "{mark}{}", tuned.source().text().replace('\n', end))
        })
    }
}

fn print_as_json(tuned: &Tuned, generations: u32) -> io::Result<()> {
    let constant = |(constant, value): &(Constant, i32)| json!({ "name": constant.name(), "before": constant.value(), "after": value });
    let score = |report: &Report| json!({ "points_per_round": report.total().points_per_round(), "interval": report.interval() });
    print_json(&json!({
        "generations": generations,
        "constants": tuned.values().iter().map(constant).collect::<Vec<_>>(),
        "before": score(tuned.before()),
        "after": score(tuned.after()),
    }))
}

fn print_tables(tuned: &Tuned, generations: u32) -> io::Result<()> {
    let mut constants = Table::new(["constant", "before", "after"], 0);
    for (constant, value) in tuned.values() {
        constants.push([
            constant.name().to_owned(),
            constant.value().to_string(),
            value.to_string(),
        ]);
    }
    let mut scores = Table::new([""].into_iter().chain(SCORE_HEADS), 0);
    for (when, report) in [("before", tuned.before()), ("after", tuned.after())] {
        scores.push(
            [when.to_owned()].into_iter().chain(score_columns(report.total(), report.interval())),
        );
    }
    let mut out = stdout();
    writeln!(out, "tuned for {}\n", counted(generations.into(), "generation"))?;
    constants.write(&mut out)?;
    writeln!(out)?;
    scores.write(&mut out)?;
    out.flush()
}
