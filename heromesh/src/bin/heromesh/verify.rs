//! `verify`.

use std::io::{self, Write};

use common::cli::style::{BAD, GOOD};
use common::cli::{Failure, Jobs, print_json, progress, report, stdout};
use common::text::{counted, grouped};
use heromesh::{Diagnostic, Diagnostics, PuzzleSet, Verdict, verify};
use serde::Serialize;

use crate::arguments::SetPath;

/// Replay the recorded solution of every level
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  heromesh verify examples/sokoban\n  heromesh verify game.fhm --json"
)]
pub(crate) struct Verify {
    #[command(flatten)]
    set: SetPath,
    /// Only this level
    #[arg(long, value_name = "N")]
    level: Option<usize>,
    #[command(flatten)]
    jobs: Jobs,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    ok: bool,
    levels: Vec<LevelReport>,
}

#[derive(Serialize)]
struct LevelReport {
    level: usize,
    result: &'static str,
    #[serde(rename = "move", skip_serializing_if = "Option::is_none")]
    moves: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

impl Verify {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let set = PuzzleSet::from_files(&self.set.files()?)?;
        let numbers = set.level_numbers(self.level)?;
        let bar = progress(numbers.clone().count() as u64, "levels");
        let verdicts =
            self.jobs.install(|| verify::levels(&set, numbers.clone(), || bar.inc(1)))?;
        let verdicts: Vec<_> = numbers.zip(verdicts).collect();
        bar.finish_and_clear();
        let ok = verdicts.iter().all(|(_, verdict)| matches!(verdict, Verdict::Ok(_)));
        let printed = if self.json {
            print_json(&Report { ok, levels: verdicts.iter().map(level_report).collect() })
        } else {
            print_verdicts(&verdicts)
        };
        let errors = verdicts.iter().filter_map(|(number, verdict)| {
            Some(error_of(verdict)?.clone().with_note(format!("in level {number}"), None))
        });
        report(errors.collect::<Diagnostics>());
        if ok { Ok(printed?) } else { Err(Failure::Reported) }
    }
}

fn error_of(verdict: &Verdict) -> Option<&Diagnostic> {
    match verdict {
        Verdict::LoadError(error) | Verdict::Error(_, error) => Some(error),
        _ => None,
    }
}

fn level_report((level, verdict): &(usize, Verdict)) -> LevelReport {
    let (result, moves) = match *verdict {
        Verdict::Ok(_) => ("ok", None),
        Verdict::NoSolution => ("no-solution", None),
        Verdict::LoadError(_) => ("load-error", None),
        Verdict::Error(moves, _) => ("error", Some(moves)),
        Verdict::Lost(moves) => ("lost", Some(moves)),
        Verdict::EndedEarly(moves) => ("ended-early", Some(moves)),
        Verdict::Unfinished(moves) => ("unfinished", Some(moves)),
        _ => ("failed", None),
    };
    LevelReport {
        level: *level,
        result,
        moves,
        error: error_of(verdict).map(|error| error.message().to_owned()),
    }
}

fn print_verdicts(verdicts: &[(usize, Verdict)]) -> io::Result<()> {
    let (mut out, mut wins, mut total_moves) = (stdout(), 0, 0);
    for (number, verdict) in verdicts {
        let failure = match verdict {
            Verdict::Ok(moves) => {
                (wins, total_moves) = (wins + 1, total_moves + *moves as u64);
                continue;
            }
            Verdict::NoSolution => "no solution is recorded".to_owned(),
            Verdict::LoadError(_) => "cannot be loaded".to_owned(),
            Verdict::Error(moves, _) => format!("error on move {moves}"),
            Verdict::Lost(moves) => format!("lost on move {moves}"),
            Verdict::EndedEarly(moves) => format!("won on move {moves}, with moves to spare"),
            Verdict::Unfinished(moves) => {
                format!("not won after {}", counted(*moves as u64, "move"))
            }
            _ => "failed".to_owned(),
        };
        writeln!(out, "level {number}: {BAD}{failure}{BAD:#}")?;
    }
    let (levels, style) =
        (verdicts.len() as u64, if wins == verdicts.len() as u64 { GOOD } else { BAD });
    writeln!(
        out,
        "{style}{} of {} verified{style:#}, in {}",
        grouped(wins),
        counted(levels, "level"),
        counted(total_moves, "move")
    )?;
    out.flush()
}
