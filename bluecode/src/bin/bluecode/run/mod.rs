//! `bluecode run`.

mod json;
mod report;
mod text;

use std::io::{self, Write};
use std::path::PathBuf;

use bluecode::{Event, Machine, Score, Status, render};
use common::cli::{Failure, FileGuard, progress, replace_file, stderr};
use common::text::printable;

use super::battle::Battle;
use super::wording::arrow;
pub(super) use json::NamedScore;
use report::{Report, Totals};

const EXAMPLES: &str = "\
Examples:
  bluecode run examples/beamer.blue examples/crawler.blue --rounds 100
  bluecode run mine.blue --at 0 --max-cycles 20 --trace
  bluecode run examples/replicator.blue examples/bomber.blue --gif battle.gif
  bluecode run a.blue b.blue c.blue --schedule shared --json --state";

/// Fight a battle
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Run {
    /// Rounds to play
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Also show the processes and cells at the end of each round
    #[arg(long)]
    state: bool,
    /// Print every step on standard error
    #[arg(long)]
    trace: bool,
    /// Write the first round as an animated GIF
    #[arg(long, value_name = "FILE")]
    gif: Option<PathBuf>,
    #[command(flatten)]
    battle: Battle,
}

impl Run {
    pub(super) fn run(self) -> Result<(), Failure> {
        let guard = FileGuard::default();
        let mut machine = self.battle.machine(&guard)?;
        guard.check_outputs(&self.gif)?;
        if let Some(path) = &self.gif {
            replace_file(path, |file| render::write_gif(&machine, file))?;
        }
        if self.json {
            Ok(self.play(&mut machine, json::Json::new(self.state)?)?)
        } else {
            Ok(self.play(&mut machine, text::Text::new(self.state))?)
        }
    }

    fn play(&self, machine: &mut Machine, mut report: impl Report) -> io::Result<()> {
        let mut totals = Totals {
            rounds: self.rounds.into(),
            steps: 0,
            scores: vec![Score::default(); machine.warriors().len()],
        };
        let prints_meanwhile = self.json || self.state || self.trace;
        let bar = (self.rounds > 1 && !prints_meanwhile).then(|| progress(totals.rounds, "rounds"));
        for round in 0..totals.rounds {
            machine.start_round(round);
            if self.trace {
                trace(machine)?;
            }
            machine.run(u64::MAX);
            totals.steps = totals.steps.saturating_add(machine.steps());
            for (warrior, score) in totals.scores.iter_mut().enumerate() {
                *score += machine.score(warrior);
            }
            report.round(machine)?;
            bar.iter().for_each(|bar| bar.inc(1));
        }
        bar.iter().for_each(|bar| bar.finish_and_clear());
        report.finish(machine, &totals)
    }
}

/// Plays a round a step at a time, with a line for each.
fn trace(machine: &mut Machine) -> io::Result<()> {
    let mut out = stderr();
    let names = machine.warriors().iter().map(|warrior| printable(warrior.name()).into_owned());
    let names: Vec<String> = names.collect();
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    writeln!(out, "round {}", machine.round())?;
    let mut written = Ok(());
    let mut write = |event: &Event| {
        let process = event.process();
        let (name, address) = (&names[process.warrior()], process.address());
        let (cycle, arrow) = (event.cycle(), arrow(process.direction()));
        write!(out, "{cycle:6}  {name:width$}  {address:5} {arrow} {}", event.cell())?;
        match event.beam().map(|beam| beam.hit()) {
            Some(Some(target)) => writeln!(out, "  ; hits {target}"),
            Some(None) => writeln!(out, "  ; misses"),
            None if event.died() => writeln!(out, "  ; dies"),
            None if event.forked() => writeln!(out, "  ; forks"),
            None => writeln!(out),
        }
    };
    while written.is_ok() && machine.run_with(1, |event| written = write(event)) == Status::Running
    {
    }
    written?;
    out.flush()
}
