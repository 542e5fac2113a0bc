//! Giving a machine other rules or new chance between two ticks.
//!
//! The change is made to a snapshot, so the engine never sees its rules move.

use std::collections::BTreeSet;
use std::mem::{discriminant, take};

use common::Rng;

use super::check::RestoreError;
use super::settings::SavedPlan;
use super::whole::{SavedNature, Snapshot};
use crate::vm::machine::Machine;
use crate::vm::plugins::SavedPlugins;
use crate::vm::settings::Settings;
use crate::vm::settings::error::SetupError;
use crate::vm::settings::plugins::Kind as PluginKind;
use crate::vm::settings::sources::Kind as SourceKind;
use crate::vm::space::grid::{Grid, NOBODY};
use crate::vm::world::World;
use crate::{Molecule, MoleculeType, Shape};

const GEYSER_MARK: Molecule = Molecule::new(MoleculeType::Structure, -1);
/// How many random cells a new geyser tries before the world is taken to be full.
const GEYSER_TRIES: usize = 1000;
/// No organism, source or mutation draws from this stream.
const DRILLING_STREAM: u64 = u64::MAX - 1;

impl Machine {
    /// Goes on under other rules, and under their schedule in place of its own. Another seed acts
    /// as in [`reseed`](Self::reseed). The dialect and the topology cannot change.
    ///
    /// Energy is seeded only in tick 0. Geysers that are no longer wanted fall idle, and are the
    /// first to be used when more are wanted.
    ///
    /// ```
    /// use evochora::{EnergySource, Machine, Settings};
    ///
    /// let mut machine = Machine::new(&"32x32".parse()?, &Settings::default())?;
    /// machine.run(100);
    /// machine.set_settings(&Settings::default().with_source(EnergySource::solar(1.0, 50, 0, 1)))?;
    /// machine.run(1);
    /// assert_eq!(machine.cells().count(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_settings(&mut self, settings: &Settings) -> Result<(), SetupError> {
        if settings.dialect != self.dialect() {
            return Err(SetupError::Fixed("the dialect"));
        }
        if settings.topology != self.settings().topology {
            return Err(SetupError::Fixed("the topology"));
        }
        self.change(settings, settings.seed != self.settings().seed)
    }

    /// Starts every stream of random numbers anew, from this seed and the present tick. So after
    /// tick 0 even the seed that it has gives new chance. It fails only if the world's memory
    /// cannot be had again.
    pub fn reseed(&mut self, seed: u64) -> Result<(), SetupError> {
        self.branch(&self.settings.clone(), Some(seed))
    }

    /// Takes settings that were read over its own, and new chance if a seed is given.
    pub(crate) fn branch(
        &mut self,
        settings: &Settings,
        seed: Option<u64>,
    ) -> Result<(), SetupError> {
        self.change(&settings.clone().with_seed(seed.unwrap_or(self.settings.seed)), seed.is_some())
    }

    /// Makes the changes that are scheduled before the present tick runs.
    #[cold]
    pub(in crate::vm) fn follow_schedule(&mut self) {
        // The schedule is set aside, so that a long one is not copied and checked at each change.
        let mut schedule = take(&mut self.settings.schedule);
        let due = schedule.iter().take_while(|change| change.tick <= self.tick()).count();
        if let Some(last) = schedule.drain(..due).next_back() {
            let settings = self.settings.after(&last);
            let changed = self.change(&settings, false);
            changed.expect("a schedule is checked, and its world fits, when a machine is made");
        }
        self.settings.schedule = schedule;
    }

    fn change(&mut self, settings: &Settings, reseeds: bool) -> Result<(), SetupError> {
        let tick = self.tick();
        let key = if reseeds { key_from(settings.seed, tick) } else { self.key };
        // What starts now must not repeat the draws of what started earlier.
        let fresh_key = key_from(key, tick);
        let point = Shape::new(&[1]).expect("one cell is a world");
        let model = Machine::with_key(&point, settings, fresh_key)?;
        let (mut snapshot, fresh) = (Snapshot::of(self), Snapshot::of(&model));
        let mut old = Old {
            sources: self.engine.nature.sources.iter().map(|source| source.kind).collect(),
            settings: &self.settings,
            nature: std::mem::replace(&mut snapshot.nature, fresh.nature),
            plugins: std::mem::replace(&mut snapshot.plugins, fresh.plugins),
            keeps_chance: !reseeds,
        };
        let mut field = GeyserField {
            world: &mut self.engine.world,
            rng: Rng::new(fresh_key, DRILLING_STREAM),
            idle: take(&mut snapshot.idle_geysers),
            drilled: BTreeSet::new(),
        };
        // Before tick 0 nature has done nothing that could be carried over.
        if tick > 0 {
            let sources: Vec<_> = model.engine.nature.sources.iter().map(|one| one.kind).collect();
            old.carry_sources(&sources, &mut snapshot, &mut field);
            old.carry_plugins(settings, &mut snapshot, &mut field);
            old.carry_mutation(settings, &mut snapshot);
        }
        if reseeds {
            snapshot.organisms.iter_mut().for_each(|one| one.rng = Rng::new(key, one.record.id));
        }
        let GeyserField { idle, drilled, .. } = field;
        (snapshot.settings, snapshot.key) = (SavedPlan::of(settings), key);
        snapshot.idle_geysers = idle;
        // Where two worlds do not fit, the old one makes room. The snapshot has all of it.
        if Grid::new(self.shape().cell_count()).is_none() {
            *self = model;
        }
        *self = snapshot.restore().map_err(|cause| match cause {
            RestoreError::Setup(cause) => cause,
            other => SetupError::OutOfRange(other.to_string()),
        })?;
        let world = &mut self.engine.world;
        drilled.into_iter().for_each(|cell| world.set(cell, GEYSER_MARK, NOBODY, 0));
        // Nothing has been decoded yet, so nothing is stale.
        world.stale_readers.clear();
        Ok(())
    }
}

/// The seed of the streams that start at a tick.
fn key_from(seed: u64, tick: u64) -> u64 {
    if tick == 0 { seed } else { Rng::new(seed, tick).next_u64() }
}

/// For each new source or plugin, the old one that it goes on from: the first of a kind follows
/// the first, and so on.
fn counterparts<T>(old: &[&T], new: &[&T]) -> Vec<Option<usize>> {
    let mut free: Vec<usize> = (0..old.len()).collect();
    let mut claim = |one: &T| {
        let found = free.iter().position(|&place| discriminant(old[place]) == discriminant(one));
        found.map(|found| free.remove(found))
    };
    new.iter().map(|one| claim(one)).collect()
}

/// Nature as it was before the change.
struct Old<'a> {
    settings: &'a Settings,
    /// In the order in which they run.
    sources: Vec<SourceKind>,
    nature: SavedNature,
    plugins: Option<SavedPlugins>,
    keeps_chance: bool,
}

impl Old<'_> {
    fn carry_sources(&mut self, kinds: &[SourceKind], to: &mut Snapshot, field: &mut GeyserField) {
        let pairs = counterparts(&Vec::from_iter(&self.sources), &Vec::from_iter(kinds));
        for (place, old) in self.nature.sources.iter_mut().enumerate() {
            if !pairs.contains(&Some(place)) {
                field.rest(take(&mut old.geysers));
            }
        }
        for ((new, kind), pair) in to.nature.sources.iter_mut().zip(kinds).zip(pairs) {
            let old = pair.map(|place| (self.sources[place], &self.nature.sources[place]));
            match (*kind, old) {
                (SourceKind::Seed { .. }, _) => new.next = u64::MAX,
                (SourceKind::Geysers { count, interval, radius, .. }, _) => {
                    new.next =
                        to.tick.checked_next_multiple_of(interval.into()).unwrap_or(u64::MAX);
                    if let Some((_, old)) = old {
                        new.geysers.clone_from(&old.geysers);
                        if self.keeps_chance {
                            new.rng = old.rng.clone();
                        }
                    }
                    if !matches!(old, Some((SourceKind::Geysers { count: had, .. }, _)) if had == count)
                    {
                        field.resize(&mut new.geysers, count as usize, radius);
                    }
                }
                (
                    SourceKind::Solar { probability, tries, .. },
                    Some((SourceKind::Solar { probability: chance, tries: had, .. }, old)),
                ) if self.keeps_chance && (probability, tries) == (chance, had) => {
                    new.clone_from(old);
                }
                // The sun counts its tries from tick 0.
                (SourceKind::Solar { tries, .. }, _) => {
                    new.next = new.next.saturating_add(to.tick.saturating_mul(tries.into()));
                }
            }
        }
    }

    fn carry_plugins(&mut self, settings: &Settings, to: &mut Snapshot, field: &mut GeyserField) {
        let [before, kinds] = [self.settings, settings]
            .map(|settings| settings.plugins.iter().map(|plugin| &plugin.0).collect::<Vec<_>>());
        let pairs = counterparts(&before, &kinds);
        let mut running =
            self.plugins.as_mut().map(|old| take(&mut old.running)).unwrap_or_default();
        for (place, (geysers, _)) in running.iter_mut().enumerate() {
            if !pairs.contains(&Some(place)) {
                field.rest(take(geysers));
            }
        }
        let Some(plugins) = &mut to.plugins else { return };
        if let Some(old) = self.plugins.take().filter(|_| self.keeps_chance) {
            plugins.rng = old.rng;
        }
        let cells = f64::from(field.world.grid.cell_count());
        let wanted = |kind: &PluginKind| match *kind {
            PluginKind::Geysers { fraction, radius, .. } => {
                Some((((fraction * cells) as usize).max(1), radius))
            }
            _ => None,
        };
        for ((new, kind), pair) in plugins.running.iter_mut().zip(kinds).zip(pairs) {
            if let Some(place) = pair {
                *new = take(&mut running[place]);
            }
            let had = pair.and_then(|place| wanted(before[place])).map(|(count, _)| count);
            if let Some((count, radius)) = wanted(kind).filter(|&(count, _)| Some(count) != had) {
                field.resize(&mut new.0, count, radius);
            }
        }
    }

    /// The dead that lie about vanish by the new delay too, which keeps them in order.
    fn carry_mutation(&mut self, settings: &Settings, to: &mut Snapshot) {
        if self.keeps_chance {
            to.nature.mutation_rng = self.nature.mutation_rng.clone();
        }
        if let Some((before, now)) = self.settings.mutation.decay.zip(settings.mutation.decay) {
            to.nature.remains = take(&mut self.nature.remains);
            for (due, _) in &mut to.nature.remains {
                *due = due.saturating_sub(before.into()).saturating_add(now.into());
            }
        }
    }
}

/// The geysers that no source uses, and the making of new ones.
struct GeyserField<'a> {
    world: &'a mut World,
    rng: Rng,
    /// The last to fall idle come first.
    idle: Vec<u32>,
    /// They get their marks once the change is sure.
    drilled: BTreeSet<u32>,
}

impl GeyserField<'_> {
    fn rest(&mut self, geysers: Vec<u32>) {
        self.idle.splice(..0, geysers);
    }

    fn resize(&mut self, geysers: &mut Vec<u32>, count: usize, radius: u32) {
        self.rest(geysers.split_off(count.min(geysers.len())));
        let woken = self.idle.len().min(count - geysers.len());
        geysers.extend(self.idle.drain(..woken));
        let missing = count - geysers.len();
        geysers.extend(std::iter::from_fn(|| self.drill(radius)).take(missing));
    }

    fn drill(&mut self, radius: u32) -> Option<u32> {
        (0..GEYSER_TRIES).find_map(|_| {
            let cell = self.rng.below(self.world.grid.cell_count().into()) as u32;
            let is_free = self.world.grid.molecule(cell).is_empty()
                && self.world.owned_near(cell, radius).is_none();
            (is_free && self.drilled.insert(cell)).then_some(cell)
        })
    }
}
