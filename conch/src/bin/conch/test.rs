//! `conch test`.

use std::io::{self, Write};
use std::path::PathBuf;

use common::FileLoader;
use common::cli::style::{BAD, FAINT, GOOD, HEADING};
use common::cli::{Failure, print_json, report, stdout};
use common::text::{counted, grouped, printable};
use conch::profile::Profile;
use conch::{Machine, Program};
use serde::Serialize;

use super::inputs::Attempt;
use super::observe::Observers;
use super::profile;
use super::progress::{self, News};
use super::text::wrapped;
use super::verdict::{self, Verdict};

/// Run a solution against a puzzle's tests, and score it
///
/// The score is that of the shown tests. If they pass, the puzzle's seeded tests are run too. A
/// solution to a built-in puzzle is saved if it is your best.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  conch test total                             score total.conch on a built-in puzzle
  conch test puzzle.json                       read the puzzle, and test its starter
  conch test puzzle.json mine.conch --profile
  conch test puzzle.json left.conch right.conch --json")]
pub(super) struct Test {
    /// The puzzle's JSON file or folder, or a name from `conch puzzles`
    puzzle: PathBuf,
    /// The source of each thread [default: the files that `start` wrote, or else the starter]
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
    best_is_static: Option<bool>,
    tests: Vec<Verdict<'a>>,
    seeded: Option<Seeded<'a>>,
    progress: Option<News>,
    #[serde(skip_serializing_if = "Option::is_none")]
    profile: Option<Vec<profile::Row>>,
}

/// The seeded tests stop at the first failure, since each may take the whole cycle limit.
#[derive(Serialize)]
struct Seeded<'a> {
    tests: usize,
    passed: usize,
    failure: Option<Verdict<'a>>,
}

impl<'a> Seeded<'a> {
    fn run(tests: &'a [conch::Test], programs: &[Program], keep_run: bool) -> Self {
        let verdicts = tests.iter().map(|test| Verdict::new(test, &test.run(programs), keep_run));
        let (passed, failure) = verdicts.enumerate().find(|(_, verdict)| !verdict.passed).unzip();
        Self { tests: tests.len(), passed: passed.unwrap_or(tests.len()), failure }
    }
}

impl Test {
    pub(super) fn run(self) -> Result<(), Failure> {
        let attempt = Attempt::load(&FileLoader, &self.puzzle, &self.solutions)?;
        let Attempt { puzzle, level, files, programs } = &attempt;
        let seeded_tests = puzzle.seeded_tests()?;
        let mut profile = self.observers.new_profile(programs);
        let mut tests = Vec::new();
        for test in puzzle.tests() {
            let mut machine = Machine::new(programs, test.settings());
            self.observers.run(&mut machine, &mut profile)?;
            tests.push(Verdict::new(test, &machine, self.json));
        }
        let shown_pass = tests.iter().all(|verdict| verdict.passed);
        let seeded = (shown_pass && !seeded_tests.is_empty())
            .then(|| Seeded::run(seeded_tests, programs, self.json));
        let passed = shown_pass && seeded.as_ref().is_none_or(|seeded| seeded.failure.is_none());

        // The score is shown even if it cannot be saved, and saved even if it cannot be shown.
        let solved = level.as_ref().filter(|_| passed && !files.is_empty());
        let (progress, saved) =
            match solved.map(|level| progress::record(level, programs)).transpose() {
                Ok(news) => (news, Ok(())),
                Err(errors) => (None, Err(errors)),
            };
        let outcome = Report {
            title: puzzle.title(),
            passed,
            cycles: tests.iter().map(|verdict| verdict.cycles).sum(),
            static_cycles: programs.iter().map(Program::static_cycles).sum(),
            lines: programs.iter().map(Program::lines).sum(),
            best: puzzle.best(),
            best_is_static: puzzle.has_static_records(),
            tests,
            seeded,
            progress,
            profile: profile.as_ref().filter(|_| self.json).map(profile::rows),
        };
        let printed = if self.json {
            print_json(&outcome)
        } else {
            outcome.print(&attempt, profile.as_ref())
        };
        report(verdict::distinct_errors(outcome.verdicts()));
        saved?;
        if passed { Ok(printed?) } else { Err(Failure::Reported) }
    }
}

impl<'a> Report<'a> {
    /// The shown tests, and the seeded one that failed.
    fn verdicts(&self) -> impl Iterator<Item = &Verdict<'a>> {
        self.tests.iter().chain(self.seeded.iter().flat_map(|seeded| &seeded.failure))
    }

    fn print(&self, attempt: &Attempt, profile: Option<&Profile>) -> io::Result<()> {
        let (mut out, description) = (stdout(), attempt.puzzle.description());
        writeln!(out, "{HEADING}{}{HEADING:#}", printable(self.title))?;
        if attempt.files.is_empty() && !description.is_empty() {
            writeln!(out, "{}\n", wrapped(description))?;
        }
        verdict::write_all(&mut out, &self.verdicts().collect::<Vec<_>>())?;
        if let Some(Seeded { tests, failure: None, .. }) = self.seeded {
            writeln!(out, "  {GOOD}pass{GOOD:#}  {tests} seeded tests")?;
        }
        self.write_score(&mut out)?;
        self.write_record(&mut out, attempt.level.is_some())?;
        if let Some(news) = &self.progress {
            news.write(&mut out)?;
        }
        if let Some(level) = attempt.level.as_ref().filter(|_| attempt.files.is_empty()) {
            writeln!(
                out,
                "That is the starter. `conch start {}` writes it for you to edit.",
                level.name()
            )?;
        }
        if let Some(profile) = profile {
            profile::write(&mut out, profile)?;
        }
        out.flush()
    }

    fn write_score(&self, out: &mut impl Write) -> io::Result<()> {
        let tests = counted(self.tests.len() as u64, "test");
        match self.tests.iter().filter(|verdict| !verdict.passed).count() {
            0 if !self.passed => {
                write!(out, "{BAD}passed {tests}, but failed a seeded one{BAD:#}")?
            }
            0 => write!(out, "{GOOD}passed {tests}{GOOD:#}")?,
            failed => write!(out, "{BAD}failed {failed} of {tests}{BAD:#}")?,
        }
        write!(out, ": {}, {}", counted(self.cycles, "cycle"), counted(self.lines as u64, "line"))
    }

    /// Ends the line of the score. A record stands beside the score only if it is known to be one.
    fn write_record(&self, out: &mut impl Write, is_par: bool) -> io::Result<()> {
        let Some(best) = self.best.and_then(|best| u64::try_from(best).ok()).map(grouped) else {
            return writeln!(out);
        };
        let own = counted(self.static_cycles, "static cycle");
        let text = match self.best_is_static {
            Some(false) if is_par => format!(" (par: {best})"),
            Some(false) => format!(" (the puzzle's record: {best})"),
            Some(true) => {
                format!("\nThe puzzle's record counts each line once: {best}, against {own} here.")
            }
            None => format!(
                "\nThe puzzle's record is {best}, but its file does not say how that was counted.\n\
                 The original Conch counts each line once, which gives {own} here."
            ),
        };
        writeln!(out, "{FAINT}{text}{FAINT:#}")
    }
}
