//! `solve`.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use common::FileLoader;
use common::cli::style::{BAD, GOOD, NOTICE};
use common::cli::{
    Failure, Jobs, catch_interrupts, parse_seconds, print_json, progress, report, stdout,
};
use common::text::{counted, grouped};
use serde::Serialize;

use super::{Keys, SetPath, level_numbers, spell_keys};
use crate::syntax::TextFile;
use crate::tools::{Saved, save_solution};
use crate::{Finding, Input, Level, Machine, Progress, PuzzleSet, Settings, Solver, Verdict};

/// Find a solution with the fewest moves, for one level or for all
#[derive(clap::Args)]
#[command(after_help = "Examples:
  heromesh solve examples/sokoban --level 3
  heromesh solve examples/frostkeep --seconds 10 --save
  heromesh solve examples/sokoban --level 1 --keys 'LEFT RIGHT' --json")]
pub(super) struct Solve {
    #[command(flatten)]
    set: SetPath,
    /// The level's number, from 1 [default: every level]
    #[arg(long, value_name = "N")]
    level: Option<usize>,
    /// A level in Free Hero Mesh's text format
    #[arg(long, value_name = "FILE", conflicts_with_all = ["level", "save"])]
    level_file: Option<PathBuf>,
    /// Record each solution, unless the set has one that is as good
    #[arg(long)]
    save: bool,
    /// Try only these keys and clicks [default: all that the rules can tell apart]
    #[arg(long)]
    keys: Option<Keys>,
    /// Give up on a level after this long
    #[arg(long, value_parser = parse_seconds, default_value = "60")]
    seconds: Duration,
    /// Give up on a level at this much memory, in megabytes or as 500K, 64M or 4G
    #[arg(long, value_name = "SIZE", value_parser = parse_size, default_value = "1G")]
    max_memory: usize,
    #[command(flatten)]
    jobs: Jobs,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

fn parse_size(text: &str) -> Result<usize, String> {
    let text = text.to_ascii_uppercase();
    let (number, unit) =
        text.split_at(text.find(|character: char| character.is_alphabetic()).unwrap_or(text.len()));
    let shift = match unit.trim_end_matches('B').trim_end_matches('I') {
        "K" => Some(10),
        "M" => Some(20),
        "G" => Some(30),
        _ => unit.is_empty().then_some(20),
    };
    let size = number.trim().parse::<f64>().ok().filter(|&number| number > 0.0).zip(shift);
    size.map(|(number, shift)| (number * f64::from(1 << shift)) as usize)
        .ok_or_else(|| "expected a size such as 512M or 4G".to_owned())
}

#[derive(Serialize)]
struct LevelReport {
    level: Option<usize>,
    result: &'static str,
    /// Why it gave up.
    reason: Option<&'static str>,
    keys: Option<String>,
    moves: Option<usize>,
    /// The length of the recorded solution, if that wins.
    recorded_moves: Option<usize>,
    shortcut: bool,
    saved: bool,
    states: u64,
    depth: usize,
    seconds: f64,
}

impl Solve {
    pub(super) fn run(self) -> Result<(), Failure> {
        let mut reports = Vec::new();
        if let Some(path) = &self.level_file {
            let level =
                Level::parse_file(&self.set.program()?, &TextFile::load(&FileLoader, path)?)?;
            reports.push(self.search(&level, None).0);
            self.print(&reports[0])?;
        } else {
            let set = self.set.load()?;
            for number in
                level_numbers(&set, self.level)?.into_iter().take_while(|_| !is_interrupted())
            {
                let report = self.solve_level(&set, number)?;
                self.print(&report)?;
                reports.push(report);
            }
        }
        let ok = !is_interrupted() && reports.iter().all(|report| report.keys.is_some());
        match (self.json, self.is_whole_set()) {
            (true, true) => print_json(&serde_json::json!({ "ok": ok, "levels": reports }))?,
            (true, false) => print_json(&reports.first())?,
            (false, true) => print_summary(&reports)?,
            (false, false) => {}
        }
        if ok { Ok(()) } else { Err(Failure::Reported) }
    }

    fn is_whole_set(&self) -> bool {
        self.level.is_none() && self.level_file.is_none()
    }

    fn solve_level(&self, set: &PuzzleSet, number: usize) -> Result<LevelReport, Failure> {
        let level = match set.level(number) {
            Err(error) if self.is_whole_set() => {
                report(error);
                return Ok(LevelReport::new(Some(number), "load-error"));
            }
            level => level?,
        };
        let (mut report, moves) = self.search(&level, Some(number));
        if let Verdict::Ok(recorded) = set.verify(number) {
            report.recorded_moves = Some(recorded);
            report.shortcut = report.moves.is_some_and(|moves| moves < recorded);
        }
        if self.save && !moves.is_empty() {
            report.saved =
                save_solution(&self.set.files()?, set.level_id(number)?, &level, &moves)?
                    == Saved::Yes;
        }
        Ok(report)
    }

    fn search(&self, level: &Level, number: Option<usize>) -> (LevelReport, Vec<Input>) {
        let mut solver = Solver::default()
            .with_jobs(self.jobs.threads())
            .with_max_memory(self.max_memory)
            .with_time_limit(self.seconds);
        if let Some(keys) = &self.keys {
            solver = solver.with_inputs(keys.0.iter().copied());
        }
        let game = Machine::new(level, &Settings::default());
        game.error().cloned().into_iter().for_each(report);
        let (started, bar, mut last) =
            (Instant::now(), progress(self.seconds.as_secs(), "seconds"), Progress::default());
        let finding = solver.solve(&game, |progress| {
            last = progress;
            bar.set_position(started.elapsed().as_secs());
            bar.set_message(format!(
                "depth {}, {}, {} MB",
                progress.depth(),
                counted(progress.states(), "state"),
                progress.bytes() >> 20
            ));
            if is_interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        bar.finish_and_clear();
        let (result, reason, moves) = match finding {
            Finding::Solved(moves) => ("solved", None, Some(moves)),
            Finding::Unsolvable => ("unsolvable", None, None),
            Finding::OutOfTime if is_interrupted() => ("gave-up", Some("interrupted"), None),
            Finding::OutOfTime => ("gave-up", Some("time"), None),
            Finding::OutOfMemory => ("gave-up", Some("memory"), None),
            Finding::Inconclusive => ("gave-up", Some("limits"), None),
        };
        let report = LevelReport {
            reason,
            keys: moves.as_deref().map(spell_keys),
            moves: moves.as_ref().map(Vec::len),
            states: last.states().max(1),
            depth: last.depth(),
            seconds: started.elapsed().as_millis() as f64 / 1000.0,
            ..LevelReport::new(number, result)
        };
        (report, moves.unwrap_or_default())
    }

    fn print(&self, report: &LevelReport) -> io::Result<()> {
        if self.json {
            return Ok(());
        }
        let mut out = stdout();
        let name = report.level.map(|number| format!("level {number}: ")).unwrap_or_default();
        writeln!(
            out,
            "{name}{} ({}, {:.2} s)",
            report.headline(),
            counted(report.states, "state"),
            report.seconds
        )?;
        if let Some(keys) = report.keys.as_ref().filter(|_| !self.is_whole_set()) {
            writeln!(out, "{keys}")?;
        }
        out.flush()
    }
}

fn is_interrupted() -> bool {
    static FLAG: LazyLock<&AtomicBool> = LazyLock::new(catch_interrupts);
    FLAG.load(Ordering::Relaxed)
}

impl LevelReport {
    fn new(level: Option<usize>, result: &'static str) -> Self {
        Self {
            level,
            result,
            reason: None,
            keys: None,
            moves: None,
            recorded_moves: None,
            shortcut: false,
            saved: false,
            states: 0,
            depth: 0,
            seconds: 0.0,
        }
    }

    fn headline(&self) -> String {
        let Some(moves) = self.moves else {
            let reason = match self.reason {
                Some("time") => "the time ran out",
                Some("memory") => "the memory ran out",
                Some("limits") => "some turns pass the engine's limits",
                Some(reason) => reason,
                None => return format!("{BAD}{}{BAD:#}", self.result),
            };
            return format!(
                "{NOTICE}gave up{NOTICE:#}: {reason}; it takes more than {}",
                counted(self.depth as u64, "move")
            );
        };
        let shortcut = self.recorded_moves.filter(|_| self.shortcut).map(|recorded| {
            format!(", {NOTICE}a shortcut{NOTICE:#}: the recorded solution has {recorded}")
        });
        format!(
            "{GOOD}solved{GOOD:#} in {}{}{}",
            counted(moves as u64, "move"),
            shortcut.unwrap_or_default(),
            if self.saved { ", saved" } else { "" }
        )
    }
}

fn print_summary(reports: &[LevelReport]) -> io::Result<()> {
    let count = |is_counted: fn(&LevelReport) -> bool| {
        reports.iter().filter(|report| is_counted(report)).count() as u64
    };
    let (solved, shortcuts, mut out) =
        (count(|report| report.keys.is_some()), count(|report| report.shortcut), stdout());
    writeln!(
        out,
        "{} of {} solved, {}",
        grouped(solved),
        counted(reports.len() as u64, "level"),
        counted(shortcuts, "shortcut")
    )?;
    out.flush()
}
