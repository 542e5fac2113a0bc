//! `evochora sweep`.

mod summary;
mod trial;

use std::io::Write;
use std::num::NonZeroU64;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use clap::Args;
use common::cli::{
    Failure, Jobs, catch_interrupts, parse_seconds, print_json, progress, report, stdout,
};
use common::text::{counted, grouped, printable, quote};
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::experiment::World;
use crate::tools::plan::{Parameter, Plan, Seeds, Shard};
use crate::{Diagnostic, Diagnostics, Source};
use summary::Summary;
use trial::{Job, Treatment};

pub(super) const SUMMARY_FILE: &str = "summary.csv";

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora sweep --config evochora.conf --seeds 1..10 --ticks 1000000 --out sweep
  evochora sweep --config evochora.conf --seeds 1..5 --vary mutation.rate=0,0.001,0.01 --out rates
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
    /// The length of each run [default: that of --config]
    #[arg(long, value_name = "N")]
    ticks: Option<u64>,
    /// The ticks between the rows of each series.csv [default: 1000]
    #[arg(long, value_name = "N")]
    sample_every: Option<NonZeroU64>,
    /// Do only share K of N, and leave the gathering to --gather
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Run nothing, and gather the table from finished runs
    #[arg(long, conflicts_with = "shard")]
    gather: bool,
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
        let plan = Plan::new(&self.vary, &self.seeds).map_err(Failure::Usage)?;
        let treatments = self.treatments(&plan)?;
        let (mut share, mut unfinished) = (Vec::new(), Vec::new());
        for (index, trial) in plan.trials.iter().enumerate() {
            let (folder, treatment) = (self.out.join(&trial.folder), &treatments[trial.treatment]);
            if self.shard.is_none_or(|shard| shard.includes(index)) {
                share.push((trial, Job { folder, treatment, seed: trial.seed }));
            }
        }
        for (_, job) in &share {
            unfinished.extend(job.outcome()?.is_none().then_some(job));
        }
        if !self.gather {
            self.run_jobs(&unfinished)?;
        }
        let mut runs = Vec::new();
        for (trial, job) in &share {
            runs.extend(job.outcome()?.map(|outcome| (*trial, outcome)));
        }
        if runs.len() < share.len() {
            let (done, all) = (grouped(runs.len() as u64), counted(share.len() as u64, "run"));
            let error =
                Diagnostic::error(format!("{done} of {all} finished in {}", self.out.display()));
            return Err(error
                .with_hint("the same sweep, run again, goes on where it stopped")
                .into());
        }
        self.conclude(&Summary::new(&self.vary, &runs), share.len(), unfinished.len())
    }

    /// Reads every configuration before anything runs, so that a mistake costs no time.
    fn treatments(&self, plan: &Plan) -> Result<Vec<Treatment>, Failure> {
        for Parameter { key, .. } in &self.vary {
            let own_flag = match key.as_str() {
                "ticks" => self.ticks.map(|_| "--ticks"),
                "sample-every" => self.sample_every.map(|_| "--sample-every"),
                _ => None,
            };
            if let Some(flag) = own_flag.or(self.world.flag_over(key)) {
                return Err(Failure::Usage(format!(
                    "{} is varied, but `{flag}` fixes it",
                    quote(key)
                )));
            }
        }
        let mut treatments = Vec::new();
        for values in &plan.treatments {
            let change = |(one, value): (&Parameter, _)| {
                Source::new("--vary", format!("{}={value}", one.key))
            };
            let changes: Vec<Source> = self.vary.iter().zip(values).map(change).collect();
            let mut experiment = self.world.experiment(&changes)?;
            experiment.sample_every = self.sample_every.unwrap_or(experiment.sample_every);
            let warnings = std::mem::take(&mut experiment.warnings);
            if treatments.is_empty() {
                report(warnings);
            }
            let ticks = experiment.ticks(self.ticks)?;
            treatments.push(Treatment::new(experiment, ticks));
        }
        if let ([parameter], [first, others @ ..]) = (&self.vary[..], &treatments[..])
            && !others.is_empty()
            && others.iter().all(|other| other.is_like(first))
        {
            let key = quote(&parameter.key);
            let message =
                format!("every value of {key} gives the same experiment; does a flag override it?");
            return Err(Failure::Usage(message));
        }
        Ok(treatments)
    }

    fn run_jobs(&self, jobs: &[&Job]) -> Result<(), Diagnostics> {
        let (interrupted, failed, started) =
            (catch_interrupts(), AtomicBool::new(false), Instant::now());
        let must_stop = || {
            interrupted.load(Ordering::Relaxed)
                || failed.load(Ordering::Relaxed)
                || self.seconds.is_some_and(|limit| started.elapsed() >= limit)
        };
        let ticks = jobs.iter().map(|job| job.treatment.ticks);
        let bar = progress(ticks.fold(0, u64::saturating_add), "ticks");
        let finished = AtomicUsize::new(0);
        let run = |job: &&Job| {
            let outcome = job.run(|ticks| {
                bar.inc(ticks);
                !must_stop()
            });
            failed.fetch_or(outcome.is_err(), Ordering::Relaxed);
            if outcome == Ok(true) {
                let finished = finished.fetch_add(1, Ordering::Relaxed) + 1;
                bar.set_message(format!("{finished}/{} runs", jobs.len()));
            }
            outcome.err()
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.jobs.threads()).build();
        let pool =
            pool.map_err(|cause| Diagnostic::error(format!("cannot start threads: {cause}")))?;
        // A bridge hands the runs out one at a time, which suits runs of unequal length.
        let queue = jobs.iter().take_while(|_| !must_stop());
        let errors: Vec<Diagnostic> = pool.install(|| queue.par_bridge().filter_map(run).collect());
        bar.finish_and_clear();
        Diagnostics::from_iter(errors).into_result(())
    }

    fn conclude(&self, summary: &Summary, runs: usize, ran: usize) -> Result<(), Failure> {
        let file = self.shard.is_none().then(|| self.out.join(SUMMARY_FILE));
        file.iter().try_for_each(|path| summary.save(path))?;
        let (file, skipped) = (file.map(|path| path.display().to_string()), runs - ran);
        if self.json {
            let runs = summary.json();
            let object = serde_json::json!({ "ran": ran, "skipped": skipped, "summary": file, "runs": runs });
            return Ok(print_json(&object)?);
        }
        let mut out = stdout();
        summary.show(&mut out)?;
        write!(
            out,
            "
{} finished",
            counted(runs as u64, "run")
        )?;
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
