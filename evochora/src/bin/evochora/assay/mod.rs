//! `evochora assay`.

mod entrants;
mod results;

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use clap::{Args, value_parser};
use common::cli::{Failure, Jobs, catch_interrupts, progress, report};
use common::text::counted;
use evochora::Diagnostic;
use evochora::assay::{
    self, AssayError, Comparison, Knockout, Progress, SEEDS_FOR_A_VERDICT, knockouts,
};
use evochora::sweep::Seeds;

use crate::world::Habitat;
use entrants::{Entrant, Entrants};

const MAX_SEEDS: usize = 100_000;

#[derive(Debug, Args)]
#[command(
    override_usage = "evochora assay [OPTIONS] [DIR] <GENOME> [OPPONENT]",
    after_help = "Examples:
  evochora assay mutant.evo ancestor.evo --config evochora.conf
  evochora assay data g871f                 # against its parent, in that run's world
  evochora assay data g871f @1 --seeds 1..30
  evochora assay data g871f --knockout"
)]
pub(super) struct Assay {
    /// A run's folder, if any, and one or two genomes: source files, or hashes or @ORGANISM in that
    /// folder. The opponent is by default a stored genome's parent, or else the first founder
    #[arg(value_name = "GENOME", required = true, num_args = 1..=3)]
    names: Vec<PathBuf>,
    /// Set the genome against itself with each instruction made idle in turn
    #[arg(long)]
    knockout: bool,
    /// Knock out only these instructions, counted from 1, such as 5..12,30
    #[arg(long, value_name = "LIST", requires = "knockout", value_delimiter = ',', value_parser = parse_range)]
    only: Vec<RangeInclusive<usize>>,
    /// The seeds, each of which has two contests with the places swapped
    #[arg(long, value_name = "LIST", default_value = "1..10")]
    seeds: Seeds,
    /// The founders of each side
    #[arg(long, value_name = "N", default_value_t = 8, value_parser = value_parser!(u32).range(1..=100_000))]
    founders: u32,
    /// End a contest at this mean generation [default: 8, unless --ticks is given]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    generations: Option<u32>,
    /// End a contest after this many ticks [default: 1000000]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    ticks: Option<u64>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    habitat: Habitat,
}

fn parse_range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match (first.parse(), last.parse()) {
        (Ok(first @ 1..), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("expected numbers from 1 and rising ranges, such as 5..12,30"),
    }
}

impl Assay {
    pub(super) fn run(self) -> Result<(), Failure> {
        let entrants = Entrants::load(&self.names, &self.habitat, !self.knockout)?;
        let assay = self.set_up(&entrants)?;
        let Some(opponent) = &entrants.opponent else {
            return self.knock_out(&assay, &entrants.challenger);
        };
        let (ours, theirs) = (&entrants.challenger.program, &opponent.program);
        let comparison = self.with_progress(|go_on| assay.compete(ours, theirs, go_on))?;
        warn_if_barren(std::slice::from_ref(&comparison));
        Ok(results::comparison([&entrants.challenger, opponent], &comparison, self.json)?)
    }

    fn set_up(&self, entrants: &Entrants) -> Result<assay::Assay, Failure> {
        if self.seeds.iter().nth(MAX_SEEDS).is_some() {
            let most = counted(MAX_SEEDS as u64, "seed");
            return Err(Failure::Usage(format!("an assay has at most {most}")));
        }
        let seeds = BTreeSet::from_iter(self.seeds.iter());
        // With one seed the assay itself refuses.
        if (2..SEEDS_FOR_A_VERDICT).contains(&seeds.len()) {
            let message = format!("with {} seeds no result can be clear", seeds.len());
            let hint = format!("give `--seeds` at least {SEEDS_FOR_A_VERDICT}");
            report(Diagnostic::warning(message).with_hint(hint));
        }
        let assay = assay::Assay::new(&entrants.settings)
            .with_seeds(seeds)
            .with_founders(self.founders)
            .with_energy(entrants.energy);
        Ok(match (self.ticks, self.generations) {
            (Some(ticks), generations) => assay.with_ticks(ticks).with_generations(generations),
            (None, Some(generations)) => assay.with_generations(generations),
            (None, None) => assay,
        })
    }

    fn knock_out(&self, assay: &assay::Assay, genome: &Entrant) -> Result<(), Failure> {
        let all = knockouts(&genome.program);
        let has = format!("{} has {}", genome.name, counted(all.len() as u64, "instruction"));
        if all.is_empty() {
            return Err(Diagnostic::error(has).into());
        } else if self.only.iter().any(|range| *range.end() > all.len()) {
            return Err(Failure::Usage(format!("`--only` goes past the end: {has}")));
        }
        let is_chosen = |(number, _): &(usize, Knockout)| {
            self.only.is_empty() || self.only.iter().any(|range| range.contains(number))
        };
        let (numbers, chosen): (Vec<_>, Vec<_>) = (1..).zip(all).filter(is_chosen).unzip();
        let comparisons = self.with_progress(|go_on| assay.knock_out(&chosen, go_on))?;
        if !comparisons.is_empty() {
            warn_if_barren(&comparisons);
            let rows = numbers.iter().copied().zip(&chosen).zip(&comparisons);
            let rows: Vec<_> = rows.map(|((number, one), result)| (number, one, result)).collect();
            results::knockouts(genome, &rows, self.json)?;
        }
        match numbers.get(comparisons.len()) {
            Some(next) => Err(Diagnostic::error(AssayError::Stopped.to_string())
                .with_hint(format!("`--only` can go on from instruction {next}"))
                .into()),
            None => Ok(()),
        }
    }

    /// Does the work on `--jobs` threads, under a bar, until Ctrl-C.
    fn with_progress<T: Send>(
        &self,
        work: impl FnOnce(&(dyn Fn(Progress) -> bool + Sync)) -> Result<T, AssayError> + Send,
    ) -> Result<T, Failure> {
        let (interrupted, bar) = (catch_interrupts(), progress(0, "contests"));
        let go_on = |progress: Progress| {
            let (done, all) = progress.contests();
            bar.update(|state| {
                state.set_len(all as u64);
                state.set_pos(done as u64);
            });
            !interrupted.load(Ordering::Relaxed)
        };
        let outcome = self.jobs.install(|| work(&go_on));
        bar.finish_and_clear();
        outcome?.map_err(|error| match error {
            AssayError::TooFewSeeds => Failure::Usage(error.to_string()),
            AssayError::NoRoom(_) => Diagnostic::error(error.to_string())
                .with_hint("give fewer `--founders`, or a larger `--shape`")
                .into(),
            _ => Diagnostic::error(error.to_string()).into(),
        })
    }
}

fn warn_if_barren(comparisons: &[Comparison]) {
    if comparisons.iter().flat_map(Comparison::contests).all(|one| one.births() == [0, 0]) {
        report(
            Diagnostic::warning("nothing was born, so this compares only how long founders last")
                .with_hint("does the world have food, and do the contests last long enough?"),
        );
    }
}
