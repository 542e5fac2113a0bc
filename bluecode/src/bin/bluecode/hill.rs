//! `bluecode hill`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use bluecode::hill::{Folder, Hill, Member, Outcome, Retired};
use clap::value_parser;
use common::cli::style::HEADING;
use common::cli::{Failure, FileGuard, Jobs, print_json, progress, report, stdout, stdout_if_open};
use common::text::{counted, printable, quote};
use common::{Diagnostic, Diagnostics, FileLoader, Source};
use serde_json::{Value, json};

use super::battle::Parameters;
use super::files;
use super::standings::{Row, SCORE_HEADS, advance, score_columns};
use super::table::Table;
use super::wording::{credits, with_credits};

const EXAMPLES: &str = "\
Examples:
  bluecode hill new arena --size 10
  bluecode hill challenge arena examples mine.blue
  bluecode hill show arena

The standings are also in arena/index.html.";

/// Keep a standing hill in a folder
#[derive(Debug, clap::Subcommand)]
#[command(after_help = EXAMPLES)]
pub(super) enum HillVerb {
    /// Make an empty hill, whose parameters never change
    New {
        /// The folder to keep it in
        #[arg(value_name = "HILL")]
        folder: PathBuf,
        /// The most warriors that it holds
        #[arg(long, value_name = "N", default_value_t = 20, value_parser = value_parser!(u16).range(1..=Hill::MAX_SIZE as i64))]
        size: u16,
        /// Rounds for each pair
        #[arg(long, value_name = "N", default_value_t = 100, value_parser = value_parser!(u32).range(1..))]
        rounds: u32,
        #[command(flatten)]
        parameters: Parameters,
    },
    Challenge(Challenge),
    /// Show the standings
    Show {
        /// The hill's folder
        #[arg(value_name = "HILL")]
        folder: PathBuf,
        /// Print the standings as JSON
        #[arg(long)]
        json: bool,
    },
    /// Print the source of a member, or of a former one
    Source {
        /// The hill's folder
        #[arg(value_name = "HILL")]
        folder: PathBuf,
        /// The warrior's name
        name: String,
    },
}

/// Have warriors fight for a place, one after another
#[derive(Debug, clap::Args)]
pub(super) struct Challenge {
    /// The hill's folder
    #[arg(value_name = "HILL")]
    folder: PathBuf,
    /// `.blue` files, or folders of them
    #[arg(value_name = "DIR|FILE", required = true)]
    warriors: Vec<PathBuf>,
    /// Retire a member that has the challenger's name
    #[arg(long)]
    replace: bool,
    #[command(flatten)]
    jobs: Jobs,
    /// Print the outcomes and the standings as JSON
    #[arg(long)]
    json: bool,
}

impl HillVerb {
    pub(super) fn run(self) -> Result<(), Failure> {
        let mut out = stdout();
        match self {
            Self::Challenge(challenge) => challenge.run()?,
            Self::New { folder, size, rounds, parameters } => {
                let settings = parameters.settings(2, &FileGuard::default())?;
                let page =
                    Folder::create(&folder, &Hill::new(&settings, size.into(), rounds)?)?.page();
                let (room, page) = (counted(size.into(), "warrior"), page.display().to_string());
                writeln!(out, "an empty hill for {room}, with its page at {}", printable(&page))?;
            }
            Self::Show { folder, json: true } => print_json(&as_json(&Folder::read(&folder)?))?,
            Self::Show { folder, .. } => print_standings(&Folder::read(&folder)?, &mut out)?,
            Self::Source { folder, name } => print_source(&folder, &name, &mut out)?,
        }
        Ok(out.flush()?)
    }
}

impl Challenge {
    /// Each challenge is saved as it ends. A refused warrior does not stop the others.
    fn run(self) -> Result<(), Failure> {
        let paths = files::gather(&self.warriors)?;
        let waiting = || report(Diagnostic::warning("waiting for another challenge to end"));
        let (folder, mut hill) = Folder::open(&self.folder, waiting)?;
        let (mut out, mut outcomes, mut errors) =
            (stdout_if_open(), Vec::new(), Diagnostics::new());
        for path in paths {
            let bar = progress(hill.members().len() as u64 * u64::from(hill.rounds()), "rounds");
            let outcome = self.jobs.install(|| {
                let source = Source::load(&FileLoader, &path)?;
                hill.challenge_with(&source, self.replace, advance(|rounds| bar.inc(rounds)))
            });
            bar.finish_and_clear();
            match outcome? {
                Err(found) => errors.append(found),
                Ok(outcome) => {
                    folder.save(&hill)?;
                    if !self.json {
                        writeln!(out, "{}", printable(&describe(&outcome)))?;
                        out.flush()?;
                    }
                    outcomes.push(outcome_json(&outcome));
                }
            }
        }
        // A slow reader of the standings must not hold up the next challenge.
        drop(folder);
        if self.json {
            let mut result = as_json(&hill);
            result["outcomes"] = outcomes.into();
            writeln!(out, "{result}")?;
        } else if !outcomes.is_empty() {
            writeln!(out)?;
            print_standings(&hill, &mut out)?;
        }
        out.flush()?;
        Ok(errors.into_result(())?)
    }
}

fn describe(outcome: &Outcome) -> String {
    let standing = outcome.standing();
    let (name, rank) = (standing.name(), standing.rank());
    match outcome.pushed_off() {
        Some(last) => format!("{name} enters at rank {rank}, and pushes off {last}"),
        None if outcome.entered() => format!("{name} enters at rank {rank}"),
        None => format!(
            "{name} fails to enter, with {:.2} points a round",
            standing.total().points_per_round()
        ),
    }
}

fn outcome_json(outcome: &Outcome) -> Value {
    let standing = outcome.standing();
    json!({
        "name": standing.name(),
        "entered": outcome.entered(),
        "rank": outcome.entered().then(|| standing.rank()),
        "points_per_round": standing.total().points_per_round(),
        "pushed_off": outcome.pushed_off(),
    })
}

fn as_json(hill: &Hill) -> Value {
    let standings = hill.standings();
    let rows = standings.iter().map(|standing| {
        let mut row = with_credits(json!(Row::new(standing, &standings)), standing.warrior());
        row["age"] = hill.member(standing.name()).map(Member::age).into();
        row
    });
    let retired = |old: &Retired| json!({ "name": old.name(), "age": old.age(), "by": old.by() });
    json!({
        "size": hill.size(),
        "rounds": hill.rounds(),
        "seed": hill.settings().seed(),
        "challenges": hill.challenges(),
        "standings": rows.collect::<Vec<_>>(),
        "retired": hill.retired().iter().map(retired).collect::<Vec<_>>(),
    })
}

fn print_standings(hill: &Hill, out: &mut impl Write) -> io::Result<()> {
    let mut table = Table::new(["rank", "warrior", "age"].into_iter().chain(SCORE_HEADS), 1);
    for standing in hill.standings() {
        let age = hill.member(standing.name()).map_or(0, Member::age);
        let credits = credits(standing.warrior());
        let columns =
            [standing.rank().to_string(), format!("{}{credits}", standing.name()), age.to_string()];
        table.push(columns.into_iter().chain(score_columns(standing.total(), standing.interval())));
    }
    let (places, challenges) =
        (counted(hill.size() as u64, "place"), counted(hill.challenges(), "challenge"));
    writeln!(
        out,
        "{HEADING}{} of {places} taken after {challenges}{HEADING:#}\n",
        hill.members().len()
    )?;
    table.write(out)
}

fn print_source(folder: &Path, name: &str, out: &mut impl Write) -> Result<(), Failure> {
    let hill = Folder::read(folder)?;
    let former = || hill.retired().iter().rfind(|old| old.name() == name).map(Retired::text);
    let text = hill.member(name).map(Member::text).or_else(former).ok_or_else(|| {
        Diagnostic::error(format!("no warrior named {} has been on the hill", quote(name)))
            .with_suggestion(name, hill.members().iter().map(Member::name))
    })?;
    for line in text.lines() {
        // The text is another player's, so only its tabs may act on the terminal.
        writeln!(out, "{}", line.split('\t').map(printable).collect::<Vec<_>>().join("\t"))?;
    }
    Ok(())
}
