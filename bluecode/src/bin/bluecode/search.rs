//! When a search stops, which `evolve` and `tune` share.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use clap::value_parser;
use common::cli::{catch_interrupts, parse_seconds, progress};

const DEFAULT_GENERATIONS: u32 = 25;

#[derive(Debug, clap::Args)]
pub(super) struct Limits {
    /// Generations to try [default: 25, or with --seconds as many as fit]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(..=1_000_000_000))]
    generations: Option<u32>,
    /// Start no generation after this long
    #[arg(long, value_parser = parse_seconds)]
    seconds: Option<Duration>,
}

impl Limits {
    /// Advances the search that `start` makes until a limit or Ctrl-C. `advance` gives the best
    /// points a round so far.
    pub(super) fn search<S, E>(
        &self,
        start: impl FnOnce() -> Result<S, E>,
        advance: impl Fn(&mut S) -> f64,
    ) -> Result<S, E> {
        let (started, interrupted) = (Instant::now(), catch_interrupts());
        let mut search = start()?;
        let timed = self.seconds.filter(|_| self.generations.is_none());
        let (last, bar) = match timed {
            Some(limit) => (u32::MAX - 1, progress(limit.as_secs(), "seconds")),
            None => {
                let count = self.generations.unwrap_or(DEFAULT_GENERATIONS);
                (count, progress(count.into(), "generations"))
            }
        };
        for generation in 1..=last {
            let is_late = self.seconds.is_some_and(|limit| started.elapsed() >= limit);
            if is_late || interrupted.load(Ordering::Relaxed) {
                break;
            }
            bar.set_message(format!("best {:.2} points a round", advance(&mut search)));
            bar.set_position(timed.map_or(generation.into(), |_| started.elapsed().as_secs()));
        }
        bar.finish_and_clear();
        Ok(search)
    }
}
