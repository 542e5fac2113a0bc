//! `solve`.

mod report;
mod results;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use common::cli::{Failure, Jobs, catch_interrupts, parse_seconds, print_json, progress, report};
use common::files::check_writable;
use common::text::counted;
use heromesh::{
    Finding, Input, Level, Machine, Part, Progress, PuzzleSet, Settings, Solver, Verdict,
};

use self::report::{LevelReport, print_summary};
use self::results::{Detail, Results};
use crate::arguments::{Keys, SetPath};

/// Find a solution with the fewest moves, or any solution, for one level or for all
#[derive(clap::Args)]
#[command(after_help = "Examples:
  heromesh solve examples/sokoban --level 3
  heromesh solve examples/frostkeep --seconds 10 --save
  heromesh solve examples/sokoban --any
  heromesh solve examples/sokoban --level 1 --keys 'LEFT RIGHT' --json")]
pub(crate) struct Solve {
    #[command(flatten)]
    set: SetPath,
    /// The level's number, from 1 [default: every level]
    #[arg(long, value_name = "N")]
    level: Option<usize>,
    /// A file with one level, in any format that `import` reads
    #[arg(long, value_name = "FILE", conflicts_with_all = ["level", "save"])]
    level_file: Option<PathBuf>,
    /// Find some solution quickly, though it may not be the shortest
    #[arg(long)]
    any: bool,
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
    /// Print solutions in Sokoban's notation, if they have only arrow keys
    #[arg(long, conflicts_with = "json")]
    lurd: bool,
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

impl Solve {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let reports = match &self.level_file {
            Some(path) => {
                let mut results = Results::new(None, self.detail());
                let (report, moves) =
                    self.search(&self.set.level_file(path)?.0, None, &mut results)?;
                results.add(report, moves)?;
                results.finish()?
            }
            None => self.solve_set()?,
        };
        let ok = !is_interrupted() && reports.iter().all(|report| report.keys.is_some());
        let printed = match (self.json, self.is_whole_set()) {
            (true, true) => print_json(&serde_json::json!({ "ok": ok, "levels": reports })),
            (true, false) => print_json(&reports.first()),
            (false, true) => print_summary(&mut Results::output(self.save), &reports),
            (false, false) => Ok(()),
        };
        if ok { Ok(printed?) } else { Err(Failure::Reported) }
    }

    fn spell(&self, moves: &[Input], level: &Level) -> String {
        let lurd = self.lurd.then(|| Input::spell_lurd(moves, level));
        lurd.flatten().unwrap_or_else(|| Input::spell_all(moves))
    }

    fn is_whole_set(&self) -> bool {
        self.level.is_none() && self.level_file.is_none()
    }

    fn detail(&self) -> Detail {
        match (self.json, self.is_whole_set()) {
            (true, _) => Detail::Nothing,
            (false, true) if !self.lurd => Detail::Headline,
            (false, _) => Detail::WithKeys,
        }
    }

    fn solve_set(&self) -> Result<Vec<LevelReport>, Failure> {
        let files = self.set.workspace()?.files().clone();
        let set = self.set.load()?.set().clone();
        if self.save {
            check_writable(&files.path_of(Part::Solution))?;
        }
        let mut results = Results::new(self.save.then_some((&files, &set)), self.detail());
        for number in set.level_numbers(self.level)?.take_while(|_| !is_interrupted()) {
            let (report, moves) = self.solve_level(&set, number, &mut results)?;
            results.add(report, moves)?;
        }
        results.finish()
    }

    fn solve_level(
        &self,
        set: &PuzzleSet,
        number: usize,
        results: &mut Results<'_>,
    ) -> Result<(LevelReport, Vec<Input>), Failure> {
        let level = match set.level(number) {
            Err(error) if self.is_whole_set() => {
                report(error);
                return Ok((LevelReport::new(Some(number), "load-error"), Vec::new()));
            }
            level => level?,
        };
        let (mut report, moves) = self.search(&level, Some(number), results)?;
        if let Verdict::Ok(recorded) = set.verify(number) {
            report.recorded_moves = Some(recorded);
            report.shortcut = report.moves.is_some_and(|moves| moves < recorded);
        }
        Ok((report, moves))
    }

    /// Searches one level. Earlier results that wait to be saved are not held up by it.
    fn search(
        &self,
        level: &Level,
        number: Option<usize>,
        results: &mut Results<'_>,
    ) -> Result<(LevelReport, Vec<Input>), Failure> {
        let mut solver = Solver::default()
            .with_any_solution(self.any)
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
        let mut flushed = Ok(());
        let finding = solver.solve(&game, |progress| {
            last = progress;
            bar.set_position(started.elapsed().as_secs());
            let depth = (!self.any).then(|| format!("depth {}, ", progress.depth()));
            bar.set_message(format!(
                "{}{}, {} MB",
                depth.unwrap_or_default(),
                counted(progress.states(), "state"),
                progress.bytes() >> 20
            ));
            if flushed.is_ok() && results.is_due() {
                flushed = bar.suspend(|| results.flush_if_due());
            }
            if is_interrupted() || flushed.is_err() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        bar.finish_and_clear();
        flushed?;
        let (result, reason, moves) = match finding {
            Finding::Solved(moves) => ("solved", None, Some(moves)),
            Finding::Unsolvable => ("unsolvable", None, None),
            Finding::OutOfTime if is_interrupted() => ("gave-up", Some("interrupted"), None),
            Finding::OutOfTime => ("gave-up", Some("time"), None),
            Finding::OutOfMemory => ("gave-up", Some("memory"), None),
            _ => ("gave-up", Some("limits"), None),
        };
        let report = LevelReport {
            reason,
            keys: moves.as_deref().map(|moves| self.spell(moves, level)),
            moves: moves.as_ref().map(Vec::len),
            states: last.states().max(1),
            depth: last.depth(),
            takes_any: self.any,
            seconds: started.elapsed().as_millis() as f64 / 1000.0,
            ..LevelReport::new(number, result)
        };
        Ok((report, moves.unwrap_or_default()))
    }
}

fn is_interrupted() -> bool {
    static FLAG: LazyLock<&AtomicBool> = LazyLock::new(catch_interrupts);
    FLAG.load(Ordering::Relaxed)
}
