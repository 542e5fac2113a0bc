//! The stored form of a whole machine.

use std::collections::HashMap;

use common::Rng;
use serde::{Deserialize, Serialize};

use super::check::{MAX_COUNT, RestoreError, checked_cell, checked_molecule, ensure};
use super::organism::SavedOrganism;
use super::settings::SavedPlan;
use crate::vm::fault::Totals;
use crate::vm::machine::Machine;
use crate::vm::machine::engine::Engine;
use crate::vm::nature::Remains;
use crate::vm::plugins::SavedPlugins;
use crate::vm::space::grid::{Content, NOBODY, Tag};
use crate::{Dialect, Shape};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Snapshot {
    pub(super) extents: Vec<u32>,
    pub(super) settings: SavedPlan,
    pub(super) key: u64,
    pub(super) tick: u64,
    pub(super) totals: SavedTotals<Vec<u64>>,
    pub(super) nature: SavedNature,
    pub(super) plugins: Option<SavedPlugins>,
    pub(super) idle_geysers: Vec<u32>,
    pub(super) organisms: Vec<SavedOrganism>,
    pub(super) cells: Vec<SavedCell>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedTotals<Failures> {
    pub(super) turns: u64,
    pub(super) conflicts: u64,
    pub(super) births: u64,
    pub(super) mutations: u64,
    pub(super) deaths: [u64; 2],
    pub(super) failures: Failures,
}

/// Version 1 has this and the two types below as they are.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedNature {
    pub(super) mutation_rng: Rng,
    /// When each dead body vanishes, and its cells with their molecules.
    pub(super) remains: Vec<(u64, Vec<(u32, u32)>)>,
    pub(super) sources: Vec<SavedSource>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedSource {
    pub(super) rng: Rng,
    pub(super) next: u64,
    pub(super) geysers: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedCell {
    /// The number of empty cells since the last one saved.
    gap: u32,
    molecule: u32,
    marker: u8,
    /// A place in `organisms` counting from 1, or 0 for nobody.
    owner: u32,
}

impl Snapshot {
    pub(crate) fn of(machine: &Machine) -> Self {
        let world = &machine.engine.world;
        let places: HashMap<Tag, u32> = machine.living().map(|state| state.tag).zip(1..).collect();
        let mut next = 0;
        let cells = world.grid.used().map(|(cell, content)| SavedCell {
            gap: cell - std::mem::replace(&mut next, cell + 1),
            molecule: content.molecule().word(),
            marker: content.marker(),
            owner: places.get(&content.owner()).copied().unwrap_or(0),
        });
        let Totals { turns, conflicts, births, mutations, deaths, failures } = world.totals;
        Self {
            extents: machine.shape().extents().to_vec(),
            settings: SavedPlan::of(machine.settings()),
            key: machine.key,
            tick: world.tick,
            totals: SavedTotals {
                turns,
                conflicts,
                births,
                mutations,
                deaths,
                failures: failures.to_vec(),
            },
            nature: SavedNature::of(&machine.engine),
            plugins: machine.engine.nature.plugins.save(world.tick),
            idle_geysers: machine.idle_geysers.clone(),
            organisms: machine.living().map(|state| SavedOrganism::of(state, world)).collect(),
            cells: cells.collect(),
        }
    }

    /// The machine, after checking everything that it relies on.
    pub(crate) fn restore(self) -> Result<Machine, RestoreError> {
        let mut machine =
            Machine::with_key(&Shape::new(&self.extents)?, &self.settings.restore()?, self.key)?;
        let engine = &mut *machine.engine;
        let idle = self.idle_geysers.into_iter().map(|cell| checked_cell(cell, &engine.world));
        machine.idle_geysers = idle.collect::<Result<_, _>>()?;
        ensure(self.tick < MAX_COUNT || self.organisms.is_empty(), "tick")?;
        engine.world.tick = self.tick;
        engine.world.totals = self.totals.restore()?;
        self.nature.restore(engine)?;
        let plugins = engine.nature.plugins.restore(self.plugins, &mut engine.world);
        ensure(plugins.is_some(), "state of the plugins")?;
        for saved in self.organisms {
            let previous = engine.threads.last().map_or(0, |thread| thread.state.record.id);
            let state = saved.restore(previous, &mut engine.world)?;
            engine.add(state);
        }
        restore_cells(&self.cells, engine)?;
        Ok(machine)
    }
}

impl SavedTotals<Vec<u64>> {
    fn restore(self) -> Result<Totals, RestoreError> {
        let Self { turns, conflicts, births, mutations, deaths, failures: saved } = self;
        let mut totals =
            Totals { turns, conflicts, births, mutations, deaths, ..Totals::default() };
        let failures = totals.failures.get_mut(..saved.len());
        failures.ok_or(RestoreError::Impossible("kind of failure"))?.copy_from_slice(&saved);
        let mut counts =
            [turns, conflicts, births, mutations].into_iter().chain(deaths).chain(saved);
        ensure(counts.all(|count| count < MAX_COUNT), "count").map(|()| totals)
    }
}

impl SavedNature {
    fn of(Engine { world, nature, .. }: &Engine) -> Self {
        let remains = nature.remains.iter().map(|remains| {
            let cells = remains.cells.iter().map(|&(cell, molecule)| (cell, molecule.word()));
            (remains.due, cells.collect())
        });
        let sources = nature.sources.iter().map(|source| SavedSource {
            rng: source.rng.clone(),
            next: source.next,
            geysers: source.geysers.cells().to_vec(),
        });
        Self {
            mutation_rng: world.mutator.rng.clone(),
            remains: remains.collect(),
            sources: sources.collect(),
        }
    }

    fn restore(self, Engine { world, nature, .. }: &mut Engine) -> Result<(), RestoreError> {
        world.mutator.rng = self.mutation_rng;
        for (due, cells) in self.remains {
            let check =
                |(cell, word)| Ok((checked_cell(cell, world)?, checked_molecule(word, world)?));
            let cells = cells.into_iter().map(check).collect::<Result<_, RestoreError>>()?;
            nature.remains.push_back(Remains { due, cells });
        }
        ensure(self.sources.len() == nature.sources.len(), "number of sources")?;
        for (source, saved) in nature.sources.iter_mut().zip(self.sources) {
            (source.rng, source.next) = (saved.rng, saved.next);
            ensure(source.due() >= world.tick, "time for a source")?;
            // Geysers are placed in tick 0, and a source's must be numbered in one stretch.
            ensure(world.tick > 0 || saved.geysers.is_empty(), "geyser")?;
            for cell in saved.geysers {
                source.geysers.add(checked_cell(cell, world)?, world);
            }
        }
        Ok(())
    }
}

fn restore_cells(
    cells: &[SavedCell],
    Engine { world, threads, .. }: &mut Engine,
) -> Result<(), RestoreError> {
    let mut next: u32 = 0;
    for saved in cells {
        let cell = checked_cell(next.saturating_add(saved.gap), world)?;
        next = cell + 1;
        let molecule = checked_molecule(saved.molecule, world)?;
        ensure(saved.marker < 16, "marker")?;
        // Only dialect 2's mutations leave an empty cell with an owner.
        let can_be_owned = !molecule.is_empty() || world.dialect == Dialect::Two;
        let Some(index) = (saved.owner as usize).checked_sub(1).filter(|_| can_be_owned) else {
            world.set(cell, molecule, NOBODY, 0);
            continue;
        };
        let owner = &mut threads.get_mut(index).ok_or(RestoreError::Impossible("owner"))?.state;
        world.put(cell, Content::new(molecule, owner.tag, saved.marker));
        owner.body.add(cell, owner.tag, &world.grid);
    }
    // Nothing has been decoded yet, so nothing is stale.
    world.stale_readers.clear();
    Ok(())
}
