//! A machine between two ticks, as plain data.
//!
//! These types are the stored format, and mirror the machine's so that it is free to change. Their
//! fields are written by position: a change here needs a new checkpoint version.

mod organism;
mod settings;

use std::collections::HashMap;

use common::Rng;
use serde::{Deserialize, Serialize};

use super::grid::{NOBODY, Tag};
use super::mutation::Remains;
use super::world::World;
use super::{Fault, Machine, SetupError, Totals};
use crate::molecule::VALUE_BITS;
use crate::vm::thermodynamics::TYPES;
use crate::{Molecule, Shape, ShapeError};
use organism::SavedOrganism;
pub(crate) use settings::SavedSettings;

/// No run counts this far, and counting on from below it cannot overflow.
const MAX_COUNT: u64 = 1 << 62;

#[derive(Debug, thiserror::Error)]
pub(crate) enum RestoreError {
    #[error(transparent)]
    Shape(#[from] ShapeError),
    #[error(transparent)]
    Setup(#[from] SetupError),
    #[error("it has an impossible {0}")]
    Impossible(&'static str),
}

fn ensure(holds: bool, what: &'static str) -> Result<(), RestoreError> {
    holds.then_some(()).ok_or(RestoreError::Impossible(what))
}

fn checked_cell(cell: u32, world: &World) -> Result<u32, RestoreError> {
    ensure(cell < world.grid.cell_count(), "position").map(|()| cell)
}

fn checked_molecule(word: u32) -> Result<Molecule, RestoreError> {
    ensure(word >> VALUE_BITS < TYPES as u32, "molecule").map(|()| Molecule::from_word(word))
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Snapshot {
    extents: Vec<u32>,
    settings: SavedSettings,
    tick: u64,
    totals: SavedTotals,
    mutation_rng: Rng,
    /// When each dead body vanishes, and its cells with their molecules.
    remains: Vec<(u64, Vec<(u32, u32)>)>,
    springs: Vec<SavedSpring>,
    organisms: Vec<SavedOrganism>,
    cells: Vec<SavedCell>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct SavedTotals {
    turns: u64,
    conflicts: u64,
    births: u64,
    mutations: u64,
    deaths: [u64; 2],
    failures: [u64; Fault::ALL.len()],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct SavedSpring {
    rng: Rng,
    next: u64,
    geysers: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct SavedCell {
    /// The number of empty cells since the last one saved.
    gap: u32,
    molecule: u32,
    marker: u8,
    /// A place in `organisms` counting from 1, or 0 for nobody.
    owner: u32,
}

impl Snapshot {
    pub(crate) fn of(machine: &Machine) -> Self {
        let world = &*machine.world;
        let living = || machine.organisms.iter().filter(|state| state.death.is_none());
        let places: HashMap<Tag, u32> = living().map(|state| state.tag).zip(1..).collect();
        let mut next = 0;
        let cells = world.grid.occupied().map(|cell| SavedCell {
            gap: cell - std::mem::replace(&mut next, cell + 1),
            molecule: world.grid.molecule(cell).word(),
            marker: world.grid.marker(cell),
            owner: places.get(&world.grid.owner(cell)).copied().unwrap_or(0),
        });
        let remains = world.mutator.remains.iter().map(|remains| {
            let cells = remains.cells.iter().map(|&(cell, molecule)| (cell, molecule.word()));
            (remains.due, cells.collect())
        });
        let springs = machine.springs.iter().map(|spring| SavedSpring {
            rng: spring.rng.clone(),
            next: spring.next,
            geysers: spring.geysers.clone(),
        });
        let Totals { turns, conflicts, births, mutations, deaths, failures } = world.totals;
        Self {
            extents: machine.shape().extents().to_vec(),
            settings: SavedSettings::of(&machine.settings),
            tick: world.tick,
            totals: SavedTotals { turns, conflicts, births, mutations, deaths, failures },
            mutation_rng: world.mutator.rng.clone(),
            remains: remains.collect(),
            springs: springs.collect(),
            organisms: living().map(|state| SavedOrganism::of(state, world)).collect(),
            cells: cells.collect(),
        }
    }

    /// The machine, after checking everything that it relies on.
    pub(crate) fn restore(self) -> Result<Machine, RestoreError> {
        let mut machine = Machine::new(&Shape::new(&self.extents)?, &self.settings.restore())?;
        let world = &mut *machine.world;
        world.tick = self.tick;
        world.totals = self.totals.restore()?;
        world.mutator.rng = self.mutation_rng;
        for (due, cells) in self.remains {
            let check = |(cell, word)| Ok((checked_cell(cell, world)?, checked_molecule(word)?));
            let cells = cells.into_iter().map(check).collect::<Result<_, RestoreError>>()?;
            world.mutator.remains.push_back(Remains { due, cells });
        }
        ensure(self.springs.len() == machine.springs.len(), "number of sources")?;
        for (spring, saved) in machine.springs.iter_mut().zip(self.springs) {
            (spring.rng, spring.next) = (saved.rng, saved.next);
            ensure(spring.due() >= world.tick, "time for a source")?;
            for cell in saved.geysers {
                spring.add_geyser(checked_cell(cell, world)?, &world.geometry);
            }
        }
        for saved in self.organisms {
            let previous = machine.organisms.last().map_or(0, |state| state.record.id);
            machine.organisms.push(saved.restore(previous, world)?);
        }
        restore_cells(&self.cells, &mut machine)?;
        Ok(machine)
    }
}

impl SavedTotals {
    fn restore(self) -> Result<Totals, RestoreError> {
        let Self { turns, conflicts, births, mutations, deaths, failures } = self;
        let mut counts =
            [turns, conflicts, births, mutations].into_iter().chain(deaths).chain(failures);
        ensure(counts.all(|count| count < MAX_COUNT), "count")?;
        Ok(Totals { turns, conflicts, births, mutations, deaths, failures })
    }
}

fn restore_cells(cells: &[SavedCell], machine: &mut Machine) -> Result<(), RestoreError> {
    let world = &mut *machine.world;
    let mut next: u32 = 0;
    for saved in cells {
        let cell = checked_cell(next.saturating_add(saved.gap), world)?;
        next = cell + 1;
        let molecule = checked_molecule(saved.molecule)?;
        ensure(saved.marker < 16, "marker")?;
        let Some(index) = (saved.owner as usize).checked_sub(1) else {
            world.grid.set(cell, molecule, NOBODY, 0);
            continue;
        };
        let owner = machine.organisms.get_mut(index).ok_or(RestoreError::Impossible("owner"))?;
        world.grid.set(cell, molecule, owner.tag, saved.marker);
        owner.body.add(cell, owner.tag, &world.grid);
    }
    Ok(())
}
