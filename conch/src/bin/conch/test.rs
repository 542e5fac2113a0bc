//! `conch test`.

use std::io::{self, Write};
use std::path::PathBuf;

use common::cli::style::{BAD, FAINT, GOOD, HEADING};
use common::cli::{Failure, print_json, report, stdout};
use common::text::{counted, grouped, printable};
use common::{Diagnostics, FileLoader};
use conch::profile::Profile;
use conch::{Machine, Mismatch, Program, Puzzle};
use serde::Serialize;

use super::inputs::load_solution;
use super::json::RunJson;
use super::observe::Observers;
use super::{profile, run};

/// Longer test names push their figures to the right, and do not widen the column.
const MAX_NAME_WIDTH: usize = 40;
const TEXT_WIDTH: usize = 78;

/// Run a solution against a puzzle's tests, and score it
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  conch test puzzle.json                       read the puzzle, and test its starter
  conch test puzzle.json mine.conch --profile
  conch test puzzle.json left.conch right.conch --json")]
pub(super) struct Test {
    /// The puzzle's JSON file, or its folder
    puzzle: PathBuf,
    /// The source of each thread [default: the puzzle's starter]
    #[arg(value_name = "SOLUTION")]
    solutions: Vec<PathBuf>,
    #[command(flatten)]
    observers: Observers,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report<'a> {
    title: &'a str,
    passed: bool,
    cycles: u64,
    static_cycles: u64,
    lines: usize,
    best: Option<i32>,
    best_is_static: bool,
    tests: Vec<Verdict<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    profile: Option<Vec<profile::Row>>,
}

#[derive(Serialize)]
struct Verdict<'a> {
    name: &'a str,
    passed: bool,
    /// Only for `--json`, since it keeps every list.
    #[serde(flatten)]
    run: Option<RunJson>,
    failures: Vec<String>,
    #[serde(skip)]
    cycles: u64,
    #[serde(skip)]
    errors: Diagnostics,
    #[serde(skip)]
    mismatches: Vec<Mismatch>,
}

impl Test {
    pub(super) fn run(self) -> Result<(), Failure> {
        let (puzzle, programs) = load_solution(&FileLoader, &self.puzzle, &self.solutions)?;
        let mut profile = self.observers.new_profile(&programs);
        let mut tests = Vec::new();
        for test in puzzle.tests() {
            let mut machine = Machine::new(&programs, test.settings());
            self.observers.run(&mut machine, &mut profile)?;
            tests.push(Verdict::new(test, &machine, self.json));
        }
        let outcome = Report {
            title: puzzle.title(),
            passed: tests.iter().all(|verdict| verdict.passed),
            cycles: tests.iter().map(|verdict| verdict.cycles).sum(),
            static_cycles: programs.iter().map(Program::static_cycles).sum(),
            lines: programs.iter().map(Program::lines).sum(),
            best: puzzle.best(),
            best_is_static: puzzle.has_static_records(),
            tests,
            profile: profile.as_ref().filter(|_| self.json).map(profile::rows),
        };
        let printed = if self.json {
            print_json(&outcome)
        } else {
            self.print(&puzzle, &outcome, profile.as_ref())
        };
        report(distinct_errors(&outcome.tests));
        if outcome.passed { Ok(printed?) } else { Err(Failure::Reported) }
    }

    fn print(
        &self,
        puzzle: &Puzzle,
        outcome: &Report<'_>,
        profile: Option<&Profile>,
    ) -> io::Result<()> {
        let mut out = stdout();
        writeln!(out, "{HEADING}{}{HEADING:#}", printable(puzzle.title()))?;
        if self.solutions.is_empty() && !puzzle.description().is_empty() {
            writeln!(out, "{}\n", wrapped(puzzle.description()))?;
        }
        let names = outcome.tests.iter().map(|verdict| verdict.name.chars().count());
        let name_width = names.fold(0, usize::max).min(MAX_NAME_WIDTH);
        let cycles_width =
            outcome.tests.iter().map(|verdict| grouped(verdict.cycles).len()).fold(0, usize::max);
        for verdict in &outcome.tests {
            verdict.write(&mut out, name_width, cycles_width)?;
        }
        outcome.write_score(&mut out)?;
        if let Some(profile) = profile {
            profile::write(&mut out, profile)?;
        }
        out.flush()
    }
}

impl Report<'_> {
    fn write_score(&self, out: &mut impl Write) -> io::Result<()> {
        let tests = counted(self.tests.len() as u64, "test");
        match self.tests.iter().filter(|verdict| !verdict.passed).count() {
            0 => write!(out, "{GOOD}passed {tests}{GOOD:#}")?,
            failed => write!(out, "{BAD}failed {failed} of {tests}{BAD:#}")?,
        }
        write!(out, ": {}, {}", counted(self.cycles, "cycle"), counted(self.lines as u64, "line"))?;
        match self.best {
            Some(best @ 0..) if self.best_is_static => {
                let (own, best) =
                    (counted(self.static_cycles, "static cycle"), grouped(best as u64));
                writeln!(
                    out,
                    "\n{FAINT}The puzzle's record counts each line once: {best}, against {own} here.{FAINT:#}"
                )
            }
            Some(best @ 0..) => {
                writeln!(out, " {FAINT}(the puzzle's record: {}){FAINT:#}", grouped(best as u64))
            }
            _ => writeln!(out),
        }
    }
}

impl<'a> Verdict<'a> {
    fn new(test: &'a conch::Test, machine: &Machine, keep_run: bool) -> Self {
        let (errors, mismatches) = (run::errors(machine), test.mismatches(machine));
        let stops = errors.iter().map(|error| {
            let place =
                error.location().map(|at| format!("[line {}, col {}] ", at.line(), at.column()));
            place.unwrap_or_default() + error.message()
        });
        Self {
            name: test.name(),
            passed: test.is_passed_by(machine),
            run: keep_run.then(|| RunJson::new(machine)),
            failures: stops.chain(mismatches.iter().map(Mismatch::to_string)).collect(),
            cycles: machine.cycles(),
            errors,
            mismatches,
        }
    }

    fn write(
        &self,
        out: &mut impl Write,
        name_width: usize,
        cycles_width: usize,
    ) -> io::Result<()> {
        let (style, mark) = if self.passed { (GOOD, "pass") } else { (BAD, "FAIL") };
        let unit = if self.cycles == 1 { "cycle" } else { "cycles" };
        let (name, cycles) = (printable(self.name), grouped(self.cycles));
        writeln!(
            out,
            "  {style}{mark}{style:#}  {name:<name_width$}  {cycles:>cycles_width$} {unit}"
        )?;
        for stop in self.failures.iter().take(self.errors.len()) {
            writeln!(out, "        {stop}")?;
        }
        for mismatch in &self.mismatches {
            let subject = mismatch.subject();
            writeln!(out, "        {subject}  expected {}", mismatch.expected())?;
            writeln!(
                out,
                "        {:1$}  actual   {BAD}{2}{BAD:#}",
                "",
                subject.len(),
                mismatch.actual()
            )?;
        }
        Ok(())
    }
}

/// Tests often fail in the same way, which is shown once.
fn distinct_errors(tests: &[Verdict<'_>]) -> Diagnostics {
    let mut distinct = Diagnostics::new();
    for error in tests.iter().flat_map(|verdict| &verdict.errors) {
        if !distinct.contains(error) {
            distinct.push(error.clone());
        }
    }
    distinct
}

fn wrapped(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for paragraph in text.lines() {
        let mut line = String::new();
        for word in paragraph.split_whitespace().map(printable) {
            if line.is_empty() {
                line = word.into_owned();
            } else if line.chars().count() + word.chars().count() < TEXT_WIDTH {
                line = format!("{line} {word}");
            } else {
                lines.push(std::mem::replace(&mut line, word.into_owned()));
            }
        }
        lines.push(line);
    }
    lines.join("\n")
}
