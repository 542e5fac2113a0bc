//! `evochora sweep`.

use std::io::{self, Write};
use std::num::NonZeroU64;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use clap::Args;
use common::cli::style::{FAINT, HEADING};
use common::cli::{
    Failure, FileGuard, Jobs, catch_interrupts, parse_seconds, print_json, progress, replace_file,
    report, stdout, unwritable,
};
use common::files::check_writable;
use common::text::{counted, grouped, printable};
use evochora::Diagnostics;
use evochora::checkpoint::Checkpoint;
use evochora::sweep::{self, Parameter, SUMMARY_FILE, Seeds, Shard, Summary, SweepError};
use serde_json::{Value, json};

use crate::run::further_ticks;
use crate::world::{self, World};

/// The columns that are shown to people, after the parameters and the seed.
const SHOWN: [&str; 5] = ["population", "births", "genomes", "diversity", "max_generation"];
const MAX_SHOWN_ROWS: usize = 40;
/// The arguments that make a world, which a checkpoint has already.
const FIXED_FLAGS: [&str; 7] =
    ["files", "config", "dialect", "source_root", "shape", "at", "energy"];

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora sweep --config evochora.conf --seeds 1..10 --ticks 1000000 --out sweep
  evochora sweep --config evochora.conf --seeds 1..5 --vary mutation.rate=0,0.001,0.01 --out rates
  evochora sweep --from run.ckpt --seeds 1..20 --ticks 1000000 --out replays
  evochora sweep --config evochora.conf --seeds 1..100 --out sweep --shard 3/20
  evochora sweep --config evochora.conf --seeds 1..100 --out sweep --gather")]
pub(super) struct Sweep {
    /// The folder that gets a folder for each run, and summary.csv
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The seeds, such as 1..10 or 1,5,20..29
    #[arg(long, value_name = "LIST")]
    seeds: Seeds,
    /// A key of the configuration and the values to try; several give every combination
    #[arg(long, value_name = "KEY=A,B,...")]
    vary: Vec<Parameter>,
    /// Start every run as a branch of this checkpoint, which is left as it is
    #[arg(long, value_name = "FILE", conflicts_with_all = FIXED_FLAGS)]
    from: Option<PathBuf>,
    /// The length of each run, or with --from its further ticks [default: that of --config]
    #[arg(long, value_name = "N")]
    ticks: Option<u64>,
    /// With --from, run until this many ticks have passed in all
    #[arg(long, value_name = "N", requires = "from", conflicts_with = "ticks", conflicts_with_all = FIXED_FLAGS)]
    until: Option<u64>,
    /// Keep a checkpoint of each run at every multiple of this many ticks, as run-5000.ckpt
    #[arg(long, value_name = "N")]
    keep_every: Option<NonZeroU64>,
    /// The ticks between the rows of each series.csv [default: 1000]
    #[arg(long, value_name = "N")]
    sample_every: Option<NonZeroU64>,
    /// Do only share K of N, and leave the gathering to --gather
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Run nothing, and gather the table from finished runs
    #[arg(long, conflicts_with = "shard")]
    gather: bool,
    /// Check the arguments, the programs and the folder, and run nothing
    #[arg(long)]
    dry_run: bool,
    /// Save the runs and stop after this long
    #[arg(long, value_name = "S", value_parser = parse_seconds)]
    seconds: Option<Duration>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    world: World,
}

impl Sweep {
    pub(super) fn run(self) -> Result<(), Failure> {
        let guard = FileGuard::default();
        let sweep = self.set_up(&guard)?;
        let unfinished = sweep.unfinished_count()?;
        self.check_files(&sweep, &guard, unfinished > 0 && !self.gather)?;
        if self.dry_run {
            return self.print_plan(sweep.run_count(), unfinished);
        }
        let ran = if self.gather { 0 } else { self.run_all(&sweep)? };
        self.conclude(&sweep.summary()?, ran)
    }

    fn set_up(&self, guard: &FileGuard) -> Result<sweep::Sweep, Failure> {
        let config = self.world.config(guard)?;
        let config = config.with_ticks(self.ticks).with_sample_every(self.sample_every);
        let mut warnings = Diagnostics::new();
        let Self { vary, seeds, out, .. } = self;
        let sweep = match &self.from {
            None => sweep::Sweep::new(&config, vary, seeds, out, guard, &mut warnings),
            Some(file) => {
                let parent = Checkpoint::load(guard, file)?;
                let config = config.with_ticks(further_ticks(&parent, self.ticks, self.until)?);
                sweep::Sweep::from_checkpoint(
                    parent,
                    &config,
                    vary,
                    seeds,
                    out,
                    guard,
                    &mut warnings,
                )
            }
        };
        report(warnings);
        let sweep = sweep.map_err(|error| match error {
            SweepError::Config(error) => world::failure(error),
            SweepError::NoLength => world::no_length(),
            other => Failure::Usage(other.to_string()),
        })?;
        let sweep = self.keep_every.into_iter().fold(sweep, sweep::Sweep::with_keep_every);
        Ok(self.shard.into_iter().fold(sweep, sweep::Sweep::with_shard))
    }

    fn check_files(
        &self,
        sweep: &sweep::Sweep,
        guard: &FileGuard,
        will_run: bool,
    ) -> Result<(), Failure> {
        let summary = self.out.join(SUMMARY_FILE);
        // Only a file that exists can be an input, and the runs' files differ from one another.
        for file in
            sweep.files().filter(|file| file.exists()).chain([self.out.clone(), summary.clone()])
        {
            guard.check_distinct([file])?;
        }
        if will_run {
            let folder = std::fs::create_dir_all(&self.out);
            folder.map_err(|cause| unwritable(self.out.display(), cause))?;
            check_writable(&summary)?;
        }
        Ok(())
    }

    fn print_plan(&self, runs: usize, unfinished: usize) -> Result<(), Failure> {
        if self.json {
            return Ok(print_json(
                &json!({ "unfinished": unfinished, "finished": runs - unfinished }),
            )?);
        }
        let mut out = stdout();
        writeln!(out, "{} of {} to do", grouped(unfinished as u64), counted(runs as u64, "run"))?;
        Ok(out.flush()?)
    }

    fn run_all(&self, sweep: &sweep::Sweep) -> Result<usize, Failure> {
        let (interrupted, started) = (catch_interrupts(), Instant::now());
        let bar = progress(0, "ticks");
        let ran = self.jobs.install(|| {
            sweep.run(|progress| {
                let ((ticks, all_ticks), (runs, all_runs)) = (progress.ticks(), progress.runs());
                bar.update(|state| {
                    state.set_len(all_ticks);
                    state.set_pos(ticks);
                });
                bar.set_message(format!("{runs}/{all_runs} runs"));
                let is_late = self.seconds.is_some_and(|limit| started.elapsed() >= limit);
                !is_late && !interrupted.load(Ordering::Relaxed)
            })
        });
        bar.finish_and_clear();
        Ok(ran??)
    }

    fn conclude(&self, summary: &Summary, ran: usize) -> Result<(), Failure> {
        let file = self.shard.is_none().then(|| self.out.join(SUMMARY_FILE));
        file.iter().try_for_each(|path| replace_file(path, |out| summary.write(out)))?;
        let runs = summary.rows().len();
        let (file, skipped) = (file.map(|path| path.display().to_string()), runs - ran);
        if self.json {
            let runs = summary_json(summary);
            let object = json!({ "ran": ran, "skipped": skipped, "summary": file, "runs": runs });
            return Ok(print_json(&object)?);
        }
        let mut out = stdout();
        show(summary, self.vary.len(), &mut out)?;
        write!(out, "\n{} finished", counted(runs as u64, "run"))?;
        if skipped > 0 {
            write!(out, ", {} of them earlier", grouped(skipped as u64))?;
        }
        match file {
            Some(file) => writeln!(out, ". The whole table is {}", printable(&file))?,
            None => writeln!(out, ". When every shard is done, add --gather")?,
        }
        Ok(out.flush()?)
    }
}

/// An object for each run.
fn summary_json(summary: &Summary) -> Value {
    let value = |field: &String| match field.parse() {
        Ok(number) => Value::Number(number),
        Err(_) if field.is_empty() => Value::Null,
        Err(_) => field.clone().into(),
    };
    let object = |row: &Vec<String>| -> Value {
        summary.heads().iter().cloned().zip(row.iter().map(value)).collect()
    };
    summary.rows().iter().map(object).collect()
}

fn show(summary: &Summary, parameters: usize, out: &mut impl Write) -> io::Result<()> {
    let is_shown = |&column: &usize| {
        let head = summary.heads()[column].as_str();
        column <= parameters + 1 || SHOWN.contains(&head) || head.starts_with("founder_")
    };
    let rows = &summary.rows()[..summary.rows().len().min(MAX_SHOWN_ROWS)];
    let with_width = |column: usize| {
        let fields = rows
            .iter()
            .map(Vec::as_slice)
            .chain([summary.heads()])
            .map(|row| printable(&row[column]));
        (column, fields.map(|field| field.chars().count()).max().unwrap_or(0))
    };
    let columns: Vec<_> = (1..summary.heads().len()).filter(is_shown).map(with_width).collect();
    let line = |row: &[String]| {
        let padded =
            |&(column, width): &(usize, usize)| format!("{:>width$}", printable(&row[column]));
        columns.iter().map(padded).collect::<Vec<_>>().join("  ")
    };
    writeln!(out, "{HEADING}{}{HEADING:#}", line(summary.heads()))?;
    rows.iter().try_for_each(|row| writeln!(out, "{}", line(row)))?;
    match summary.rows().len() - rows.len() {
        0 => Ok(()),
        more => writeln!(out, "{FAINT}and {} more{FAINT:#}", grouped(more as u64)),
    }
}
