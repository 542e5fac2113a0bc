//! Dialect 2's plugins: its sources of energy, its decay and its mutations, and its genome hash.

mod energy;
mod genes;
mod genome;
mod opcodes;
mod rows;
mod well;

use serde::{Deserialize, Serialize};

pub(super) use self::genome::genome_hash;

use self::genes::Child;
use self::rows::RowOrder;
pub(super) use self::well::Well;
use super::nature::geysers::Geysers;
use super::settings::plugins::{Kind, Plugin};
use super::state::State;
use super::world::World;
use super::world::edits::Operator;
use crate::Molecule;

/// A world's plugins at work.
///
/// The sun draws in every tick, and nearly always in vain. So [`next_sunshine`](Self::next_sunshine)
/// looks ahead in the stream for the next tick in which something may happen, and the draws of the
/// idle ticks before it are passed over when the stream is next used.
#[derive(Clone, Debug)]
pub(super) struct Plugins {
    running: Vec<Running>,
    pub(super) rng: Well,
    /// The first tick whose draws have been neither made nor passed over.
    pub(super) next_tick: u64,
}

/// A plugin, with what it keeps if it is of the kind that keeps it.
#[derive(Clone, Debug)]
struct Running {
    kind: Kind,
    geysers: Geysers,
    rows: RowOrder,
}

/// What a checkpoint keeps of the plugins, beside their settings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedPlugins {
    pub(super) rng: Well,
    pub(super) running: Vec<(Vec<u32>, RowOrder)>,
}

impl Plugins {
    pub(super) fn new(plugins: &[Plugin], seed: u64) -> Self {
        let start = |Plugin(kind): &Plugin| Running {
            kind: kind.clone(),
            geysers: Geysers::default(),
            rows: RowOrder::default(),
        };
        Self { running: plugins.iter().map(start).collect(), rng: Well::new(seed), next_tick: 0 }
    }

    /// The number of the sun's tries in a tick, and the highest probability among them.
    fn tries(&self) -> (u64, f64) {
        self.running.iter().fold((0, 0.0), |(count, highest), one| match one.kind {
            Kind::Solar { probability, tries, .. } => {
                (count + u64::from(tries), probability.max(highest))
            }
            _ => (count, highest),
        })
    }

    /// No tick before this one needs [`open_tick`](Self::open_tick), unless the sun does.
    pub(super) fn next_eruption(&self) -> u64 {
        let eruptions = self.running.iter().filter_map(|one| match one.kind {
            Kind::Seed { .. } if self.next_tick == 0 => Some(0),
            Kind::Geysers { interval, .. } => {
                self.next_tick.checked_next_multiple_of(interval.into())
            }
            _ => None,
        });
        eruptions.min().unwrap_or(u64::MAX)
    }

    /// The sun does not need [`open_tick`](Self::open_tick) before this tick. A birth may change it.
    pub(super) fn next_sunshine(&self) -> u64 {
        let (tries, highest) = self.tries();
        if tries == 0 {
            return u64::MAX;
        }
        let in_vain = self.rng.upcoming_reals().take_while(|&draw| draw >= highest).count();
        self.next_tick.saturating_add(in_vain as u64 / tries)
    }

    /// Passes over the draws of the idle ticks before this one, which is at most the one due.
    fn catch_up(&mut self, tick: u64) {
        let idle = tick.saturating_sub(self.next_tick);
        self.rng.skip_reals((idle * self.tries().0) as usize);
        self.next_tick += idle;
    }

    /// Runs the sources of energy, before any organism acts in this tick.
    pub(super) fn open_tick(&mut self, world: &mut World) {
        let tick = world.tick;
        self.catch_up(tick);
        self.next_tick = tick.saturating_add(1);
        let rng = &mut self.rng;
        for Running { kind, geysers, .. } in &mut self.running {
            match *kind {
                Kind::Seed { fraction, amount, variance } if tick == 0 => {
                    energy::seed(world, rng, fraction, amount, variance);
                }
                Kind::Geysers { fraction, radius, .. } if tick == 0 => {
                    *geysers = energy::drill(world, rng, fraction, radius);
                }
                Kind::Geysers { interval, amount, radius, .. }
                    if tick.is_multiple_of(interval.into()) =>
                {
                    energy::erupt(geysers, world, rng, amount, radius);
                }
                Kind::Solar { probability, amount, radius, tries } => {
                    (0..tries).for_each(|_| energy::shine(world, rng, probability, amount, radius));
                }
                _ => {}
            }
        }
    }

    /// Runs while the dead organism still owns its cells.
    pub(super) fn on_death(&self, world: &mut World, dead: &State) {
        for one in &self.running {
            let Kind::Decay { replacement } = one.kind else { continue };
            for cell in dead.body.cells(dead.tag, &world.grid) {
                if !world.grid.molecule(cell).is_empty() {
                    world.set(cell, Molecule::from_word(replacement), dead.tag, 0);
                }
            }
        }
    }

    /// Runs at the end of the tick of the birth, when the child has been handed its cells.
    pub(super) fn on_birth(&mut self, world: &mut World, child: &mut State) {
        self.catch_up(world.tick + 1);
        let id = child.record.id;
        for Running { kind, rows, .. } in &mut self.running {
            let is_hit = match *kind {
                Kind::Duplication { rate, .. }
                | Kind::Deletion { rate, .. }
                | Kind::Insertion { rate, .. }
                | Kind::Substitution { rate, .. } => self.rng.real() < rate,
                Kind::LabelRewrite => true,
                _ => false,
            };
            let Some(child) = is_hit.then(|| Child::new(world, child, &mut self.rng)).flatten()
            else {
                continue;
            };
            let (operator, mutation) = match kind {
                Kind::Duplication { min_run, .. } => {
                    (Operator::Duplication, child.duplicate(*min_run, rows))
                }
                Kind::Deletion { exponent, .. } => (Operator::Deletion, child.delete(*exponent)),
                Kind::Insertion { entries, .. } => {
                    (Operator::Insertion, child.insert(entries, rows))
                }
                Kind::Substitution { weights, .. } => {
                    (Operator::Substitution, child.substitute(weights))
                }
                _ => {
                    child.rewrite_labels();
                    continue;
                }
            };
            if mutation.is_some() {
                world.totals.mutations += 1;
                world.edits.finish(world.tick, id, operator);
            }
        }
    }

    /// Their state before this tick, if there are any.
    pub(super) fn save(&self, tick: u64) -> Option<SavedPlugins> {
        let mut rng = self.rng.clone();
        rng.skip_reals((tick.saturating_sub(self.next_tick) * self.tries().0) as usize);
        let running = self.running.iter().map(|one| (one.geysers.cells().to_vec(), one.rows));
        (!self.running.is_empty()).then(|| SavedPlugins { rng, running: running.collect() })
    }

    /// Takes up a saved state, unless it is damaged.
    pub(super) fn restore(&mut self, saved: Option<SavedPlugins>, world: &mut World) -> Option<()> {
        let Some(saved) = saved else { return self.running.is_empty().then_some(()) };
        let cells = world.grid.cell_count();
        let fits = |(geysers, rows): &(Vec<u32>, RowOrder)| {
            // Tick 0 places the geysers, and would place these again.
            geysers.iter().all(|&cell| cell < cells && world.tick > 0) && rows.is_sound(cells)
        };
        if !saved.rng.is_sound()
            || saved.running.len() != self.running.len()
            || !saved.running.iter().all(fits)
        {
            return None;
        }
        (self.rng, self.next_tick) = (saved.rng, world.tick);
        for (running, (geysers, rows)) in self.running.iter_mut().zip(saved.running) {
            running.rows = rows;
            geysers.into_iter().for_each(|cell| running.geysers.add(cell, world));
        }
        Some(())
    }
}
