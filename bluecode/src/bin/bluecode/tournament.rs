//! `bluecode tournament`.

use std::io::{self, Write};
use std::path::PathBuf;

use bluecode::Score;
use bluecode::tournament::{self, Standing};
use common::Diagnostic;
use common::cli::style::{FAINT, HEADING};
use common::cli::{Failure, FileGuard, Jobs, print_json, progress, report, stdout};
use common::text::counted;
use serde::Serialize;

use super::battle::{Parameters, refusal};
use super::files;
use super::standings::{Row, SCORE_HEADS, advance, score_columns};
use super::table::Table;

/// The work and the table of results both grow with the square of this.
const MAX_ENTRANTS: usize = 1000;

const EXAMPLES: &str = "\
Examples:
  bluecode tournament examples
  bluecode tournament examples mine.blue --rounds 1000 --seed 7 --json";

/// Rank warriors by a round robin of duels
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Tournament {
    /// `.blue` files, or folders of them
    #[arg(value_name = "DIR|FILE", required = true)]
    warriors: Vec<PathBuf>,
    /// Rounds for each pair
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

impl Tournament {
    pub(super) fn run(self) -> Result<(), Failure> {
        let guard = FileGuard::default();
        let settings = self.parameters.settings(2, &guard)?;
        let (warriors, errors) = files::load_all(
            &guard,
            &files::gather(&self.warriors)?,
            settings.compiler().with_warriors(2),
        );
        let all_compiled = errors.is_empty();
        report(errors);
        let count = warriors.len();
        if !(2..=MAX_ENTRANTS).contains(&count) {
            let message = format!(
                "a tournament needs from 2 to {MAX_ENTRANTS} sound warriors, and has {count}"
            );
            return Err(Diagnostic::error(message).into());
        }

        let bar = progress((count * (count - 1) / 2) as u64 * u64::from(self.rounds), "rounds");
        let advance = advance(|rounds| bar.inc(rounds));
        let standings =
            self.jobs.install(|| tournament::play_with(&warriors, &settings, self.rounds, advance));
        bar.finish_and_clear();
        let standings = standings?.map_err(refusal)?.unwrap_or_default();
        let printed = if self.json {
            let standings =
                standings.iter().map(|standing| Row::new(standing, &standings)).collect();
            print_json(&Json { rounds: self.rounds, seed: settings.seed(), standings })
        } else {
            print_tables(&standings, self.rounds)
        };
        match printed {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
            // A closed pipe ends the command quietly, but must not hide that a warrior was faulty.
            _ if all_compiled => Ok(()),
            _ => Err(Failure::Reported),
        }
    }
}

#[derive(Serialize)]
struct Json<'a> {
    rounds: u32,
    seed: u64,
    standings: Vec<Row<'a>>,
}

fn print_tables(standings: &[Standing], rounds: u32) -> io::Result<()> {
    let mut out = stdout();
    let (warriors, rounds) = (standings.len(), counted(rounds.into(), "round"));
    writeln!(out, "{HEADING}{warriors} warriors, {rounds} for each pair{HEADING:#}\n")?;
    ranking(standings).write(&mut out)?;
    writeln!(
        out,
        "\n{HEADING}Who beats whom{HEADING:#} {FAINT}(% of rounds that the row won against the column){FAINT:#}\n"
    )?;
    duels(standings).write(&mut out)?;
    out.flush()
}

fn ranking(standings: &[Standing]) -> Table {
    let mut table = Table::new(["rank", "warrior"].into_iter().chain(SCORE_HEADS), 1);
    for standing in standings {
        let columns = [standing.rank().to_string(), standing.name().to_owned()];
        table.push(columns.into_iter().chain(score_columns(standing.total(), standing.interval())));
    }
    table
}

fn duels(standings: &[Standing]) -> Table {
    let numbers = (1..=standings.len()).map(|number| format!("{number:3}"));
    let mut table = Table::new([String::new(), String::new()].into_iter().chain(numbers), 1);
    let won = |score: Score| format!("{:.0}", 100.0 * score.wins() as f64 / score.rounds() as f64);
    for (number, standing) in (1usize..).zip(standings) {
        let shares = standing.against().iter().map(|score| score.map_or("-".to_owned(), won));
        table.push([number.to_string(), standing.name().to_owned()].into_iter().chain(shares));
    }
    table
}
