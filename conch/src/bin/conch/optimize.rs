//! `conch optimize`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use common::cli::style::{BAD, FAINT, GOOD, HEADING};
use common::cli::{
    Failure, FileGuard, Jobs, catch_interrupts, is_same_file, parse_seconds, print_json, progress,
    replace_file, stdout_if_open,
};
use common::text::{counted, grouped, printable};
use conch::optimize::{MIN_INPUTS, Optimizer, Progress};
use conch::render::source_line;
use conch::{Program, Puzzle};
use serde::Serialize;
use similar::{ChangeTag, TextDiff};

use super::inputs::Attempt;

const DEFAULT_TIME: Duration = Duration::from_secs(8);

/// Search for a solution that takes fewer cycles
///
/// What it finds passes the puzzle's tests, and gives the original's outputs on thousands of
/// random inputs of the same kind and on all small ones. Ctrl-C stops the search and keeps the best so far.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  conch optimize puzzle.json                   improve the starter, and show the difference
  conch optimize puzzle.json mine.conch --seconds 30 --out faster.conch
  conch optimize puzzle.json a.conch b.conch --out a2.conch --out b2.conch")]
pub(super) struct Optimize {
    /// The puzzle's JSON file or folder, or a name from `conch puzzles`
    puzzle: PathBuf,
    /// The source of each thread [default: the files that `start` wrote, or else the starter]
    #[arg(value_name = "SOLUTION")]
    solutions: Vec<PathBuf>,
    /// Write the result here, which may be the solution's own file; repeat it for each thread
    #[arg(long, value_name = "FILE")]
    out: Vec<PathBuf>,
    /// Search for this long [default: 8, or no limit with --rounds]
    #[arg(long, value_name = "N", value_parser = parse_seconds)]
    seconds: Option<Duration>,
    /// Stop after this many rounds, which gives the same result on any machine
    #[arg(long, value_name = "N")]
    rounds: Option<u64>,
    /// The seed of the search and of the generated inputs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    jobs: Jobs,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report<'a> {
    title: &'a str,
    improved: bool,
    before: Solution,
    after: Solution,
    saving: f64,
    tests: usize,
    generated_inputs: usize,
    distinct_inputs: usize,
    small_inputs: usize,
    seed: u64,
    rounds: u64,
    attempts: u64,
}

#[derive(Serialize)]
struct Solution {
    cycles: u64,
    lines: usize,
    sources: Vec<String>,
}

impl Solution {
    fn new(programs: &[Program], cycles: u64) -> Self {
        Self {
            cycles,
            lines: programs.iter().map(Program::lines).sum(),
            sources: programs.iter().map(|program| program.source().text().to_owned()).collect(),
        }
    }
}

impl Optimize {
    pub(super) fn run(self) -> Result<(), Failure> {
        let guard = FileGuard::default();
        let Attempt { puzzle, files, programs, .. } =
            Attempt::load(&guard, &self.puzzle, &self.solutions)?;
        if !self.out.is_empty() && self.out.len() != programs.len() {
            return Err(Failure::Usage(format!(
                "give one --out for each thread, and the solution has {}",
                programs.len()
            )));
        }
        self.check_outputs(&guard, &files)?;
        let report = self.jobs.install(|| self.search(&puzzle, &programs))??;

        // The result is shown even if it cannot be saved, and saved even if it cannot be shown.
        let printed = if self.json { print_json(&report) } else { report.print() };
        for (path, text) in self.out.iter().zip(&report.after.sources) {
            replace_file(path, |file| file.write_all(text.as_bytes()))?;
        }
        Ok(printed?)
    }

    /// A thread may be improved in place, unless its file is also another thread's.
    fn check_outputs(&self, inputs: &FileGuard, files: &[PathBuf]) -> Result<(), Failure> {
        let is_in_place = |&(thread, out): &(usize, &PathBuf)| {
            (0..files.len()).filter(|&other| is_same_file(&files[other], out)).eq([thread])
        };
        let elsewhere = self.out.iter().enumerate().filter(|out| !is_in_place(out));
        inputs.check_distinct(elsewhere.map(|(_, out)| out))?;
        FileGuard::default().check_outputs(&self.out)
    }

    fn search<'a>(&self, puzzle: &'a Puzzle, programs: &[Program]) -> Result<Report<'a>, Failure> {
        let allowed = self.seconds.or(self.rounds.is_none().then_some(DEFAULT_TIME));
        let mut optimizer = Optimizer::default().with_seed(self.seed);
        if let Some(allowed) = allowed {
            optimizer = optimizer.with_time_limit(allowed);
        }
        if let Some(rounds) = self.rounds {
            optimizer = optimizer.with_rounds(rounds);
        }
        let start = Instant::now();
        let bar = match allowed {
            Some(allowed) => progress(allowed.as_secs(), "seconds"),
            None => progress(self.rounds.unwrap_or(0), "rounds"),
        };
        let show = |Progress { rounds, cycles, .. }| {
            bar.set_position(allowed.map_or(rounds, |_| start.elapsed().as_secs()));
            bar.set_message(format!("best {}", counted(cycles, "cycle")));
        };
        // Ctrl-C is caught only once the search asks, so it still ends an original that never does.
        let is_interrupted = || catch_interrupts().load(Ordering::Relaxed);
        let outcome = optimizer.run(puzzle, programs, show, is_interrupted);
        bar.finish_and_clear();

        let outcome = outcome?;
        let before = Solution::new(programs, outcome.original_cycles());
        let after = Solution::new(outcome.programs(), outcome.cycles());
        Ok(Report {
            title: puzzle.title(),
            improved: after.sources != before.sources,
            saving: (before.cycles - after.cycles) as f64 / before.cycles.max(1) as f64,
            before,
            after,
            tests: puzzle.tests().len(),
            generated_inputs: outcome.generated_inputs(),
            distinct_inputs: outcome.distinct_inputs(),
            small_inputs: outcome.small_inputs(),
            seed: self.seed,
            rounds: outcome.rounds(),
            attempts: outcome.attempts(),
        })
    }
}

impl Report<'_> {
    fn print(&self) -> io::Result<()> {
        let mut out = stdout_if_open();
        writeln!(out, "{HEADING}{}{HEADING:#}", printable(self.title))?;
        if self.improved {
            self.write_difference(&mut out)?;
            self.write_saving(&mut out)?;
        } else {
            self.write_no_change(&mut out)?;
        }
        out.flush()
    }

    fn write_difference(&self, out: &mut impl Write) -> io::Result<()> {
        for (thread, (old, new)) in self.before.sources.iter().zip(&self.after.sources).enumerate()
        {
            writeln!(out)?;
            if self.before.sources.len() > 1 {
                writeln!(out, "{HEADING}thread {thread}{HEADING:#}")?;
            }
            let [old, new] = [old, new].map(|text| text.lines().collect::<Vec<_>>());
            for change in TextDiff::from_slices(&old, &new).iter_all_changes() {
                let (style, sign) = match change.tag() {
                    ChangeTag::Delete => (BAD, '-'),
                    ChangeTag::Insert => (GOOD, '+'),
                    ChangeTag::Equal => (FAINT, ' '),
                };
                writeln!(out, "{style}{sign} {}{style:#}", source_line(change.value()))?;
            }
        }
        writeln!(out)
    }

    fn write_saving(&self, out: &mut impl Write) -> io::Result<()> {
        let Self { before, after, .. } = self;
        let (from, to) = (grouped(before.cycles), counted(after.cycles, "cycle"));
        let lines = counted(after.lines as u64, "line");
        writeln!(
            out,
            "{GOOD}saved {:.1}%{GOOD:#}: from {from} to {to}, and from {} to {lines}",
            100.0 * self.saving,
            before.lines
        )?;
        let tests = counted(self.tests as u64, "test");
        let random = counted(self.distinct_inputs as u64, "random input");
        let small = counted(self.small_inputs as u64, "smallest input");
        writeln!(
            out,
            "It passes {tests}, and agrees with the original on {random}\nand on the {small}."
        )?;
        writeln!(out, "This is tested, not proved.")
    }

    fn write_no_change(&self, out: &mut impl Write) -> io::Result<()> {
        let cycles = counted(self.before.cycles, "cycle");
        if self.generated_inputs >= MIN_INPUTS {
            return writeln!(
                out,
                "kept the original, at {cycles}: nothing cheaper in {}",
                counted(self.attempts, "attempt")
            );
        }
        let inputs = counted(self.generated_inputs as u64, "random input");
        writeln!(
            out,
            "kept the original, at {cycles}: it finished on only {inputs} in the time given,"
        )?;
        writeln!(out, "and a change is checked on at least {}", grouped(MIN_INPUTS as u64))
    }
}
