//! `bluecode bench`.

use std::io::{self, Write};
use std::path::PathBuf;

use bluecode::bench::{self, Duel, Report};
use bluecode::{Program, Score};
use common::Source;
use common::cli::style::HEADING;
use common::cli::{Failure, FileGuard, Jobs, print_json, progress, stdout};
use common::text::{counted, printable};
use serde_json::{Value, json};

use super::battle::{Parameters, refusal};
use super::files;
use super::run::NamedScore;
use super::standings::{SCORE_HEADS, advance, score_columns};
use super::table::Table;
use super::wording::{credits, with_credits};

const EXAMPLES: &str = "\
Examples:
  bluecode bench mine.blue examples
  bluecode bench mine.blue examples rival.blue --rounds 1000 --json";

/// Score one warrior against a set
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Bench {
    /// The `.blue` file to score
    warrior: PathBuf,
    /// Its opponents: `.blue` files, or folders of them
    #[arg(value_name = "DIR|FILE", required = true)]
    against: Vec<PathBuf>,
    /// Rounds against each opponent
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    #[command(flatten)]
    jobs: Jobs,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    parameters: Parameters,
}

impl Bench {
    pub(super) fn run(self) -> Result<(), Failure> {
        let guard = FileGuard::default();
        let settings = self.parameters.settings(2, &guard)?;
        let compiler = settings.compiler().with_warriors(2);
        let warrior = compiler.compile(&Source::load(&guard, &self.warrior)?)?;
        let opponents = files::opponents(&guard, &self.against, &self.warrior, compiler)?;

        let bar = progress(opponents.len() as u64 * u64::from(self.rounds), "rounds");
        let report = self.jobs.install(|| {
            bench::play_with(
                &warrior,
                &opponents,
                &settings,
                self.rounds,
                advance(|rounds| bar.inc(rounds)),
            )
        });
        bar.finish_and_clear();
        let report = report?.map_err(refusal)?.unwrap_or_default();
        if !self.json {
            return Ok(print_table(&warrior, &report, self.rounds)?);
        }
        let duel = |duel: &Duel| score_json(duel.opponent(), duel.score(), duel.interval());
        let mut result =
            with_credits(score_json(warrior.name(), report.total(), report.interval()), &warrior);
        result["rounds"] = self.rounds.into();
        result["seed"] = settings.seed().into();
        result["against"] = report.duels().iter().map(duel).collect();
        Ok(print_json(&result)?)
    }
}

fn score_json(name: &str, score: Score, interval: [f64; 2]) -> Value {
    let mut object = json!(NamedScore::new(name, score));
    object["points_per_round"] = score.points_per_round().into();
    object["interval"] = json!(interval);
    object
}

/// The hardest opponent comes first.
fn print_table(warrior: &Program, report: &Report, rounds: u32) -> io::Result<()> {
    let mut duels: Vec<&Duel> = report.duels().iter().collect();
    duels.sort_by_key(|duel| (duel.score().points(), duel.opponent()));
    let mut table = Table::new(["against"].into_iter().chain(SCORE_HEADS), 0);
    let rows = duels.iter().map(|duel| (duel.opponent(), duel.score(), duel.interval()));
    for (name, score, interval) in rows.chain([("(all)", report.total(), report.interval())]) {
        table.push([name.to_owned()].into_iter().chain(score_columns(score, interval)));
    }
    let credits = credits(warrior);
    let (name, rounds) = (format!("{}{credits}", warrior.name()), counted(rounds.into(), "round"));
    let mut out = stdout();
    writeln!(out, "{HEADING}{}, {rounds} against each{HEADING:#}\n", printable(&name))?;
    table.write(&mut out)?;
    out.flush()
}
