//! What happens to a world without any organism's doing: energy, mutation and decay.

pub(super) mod geysers;
mod mutation;
mod sources;

use std::collections::VecDeque;

use common::Rng;

use super::plugins::{Plugins, genome_hash};
use super::settings::Settings;
use super::space::grid::NOBODY;
use super::state::State;
use super::world::World;
use crate::{Dialect, Molecule};
use sources::Source;

/// Organisms draw from the random streams numbered by their ids, and sources from this one on.
const FIRST_SOURCE_STREAM: u64 = 1 << 63;

/// A dead body that will vanish at the start of tick `due`.
#[derive(Clone, Debug)]
pub(super) struct Remains {
    pub(super) due: u64,
    pub(super) cells: Vec<(u32, Molecule)>,
}

#[derive(Clone, Debug)]
pub(super) struct Nature {
    pub(super) sources: Vec<Source>,
    pub(super) plugins: Plugins,
    pub(super) remains: VecDeque<Remains>,
    /// No tick before this one needs opening.
    due: u64,
}

impl Nature {
    pub(super) fn new(settings: &Settings) -> Self {
        let mut sources = settings.sources.clone();
        sources.sort_by_key(Source::order);
        let sources = (sources.into_iter().zip(FIRST_SOURCE_STREAM..))
            .map(|(source, stream)| Source::new(source, Rng::new(settings.seed, stream)));
        let plugins = Plugins::new(&settings.plugins, settings.seed);
        Self { sources: sources.collect(), plugins, remains: VecDeque::new(), due: 0 }
    }

    #[inline(always)]
    pub(super) fn due(&self) -> u64 {
        self.due
    }

    /// Does what comes before the organisms in a tick: decay, cosmic rays and the energy sources.
    pub(super) fn open_tick(&mut self, world: &mut World) {
        self.decay(world);
        self.due = self.remains.front().map_or(u64::MAX, |remains| remains.due);
        if world.mutator.rates.cosmic_rays > 0.0 {
            world.irradiate();
            self.due = world.tick + 1;
        }
        for source in &mut self.sources {
            while source.due() <= world.tick {
                source.run(world);
            }
            self.due = self.due.min(source.due());
        }
        if world.dialect == Dialect::Two {
            self.plugins.open_tick(world);
            self.due = self.due.min(self.plugins.due());
        }
    }

    /// Clears the remains that are due, but for cells that have changed since.
    fn decay(&mut self, world: &mut World) {
        while let Some(remains) = self.remains.pop_front_if(|remains| remains.due <= world.tick) {
            for (cell, molecule) in remains.cells {
                // A cosmic ray changes the value but not the type.
                if world.grid.owner(cell) == NOBODY && world.grid.molecule(cell).same_type(molecule)
                {
                    world.set(cell, Molecule::EMPTY, NOBODY, 0);
                }
            }
        }
    }

    /// To be called while the dead organism still owns its cells.
    pub(super) fn on_death(&mut self, world: &mut World, dead: &State) {
        self.plugins.on_death(world, dead);
        if let Some(delay) = world.mutator.rates.decay {
            let cells = dead.body.cells(dead.tag, &world.grid);
            let cells = cells.map(|cell| (cell, world.grid.molecule(cell))).collect();
            let due = world.tick.saturating_add(delay.into());
            self.remains.push_back(Remains { due, cells });
            self.due = self.due.min(due.max(world.tick + 1));
        }
    }

    /// To be called at the end of the tick of the birth. It may bring `due` forward.
    pub(super) fn on_birth(&mut self, world: &mut World, child: &mut State) {
        world.mutate_newborn(child);
        self.plugins.on_birth(world, child);
        self.due = self.due.min(self.plugins.due());
        sequence(world, child);
    }
}

/// Notes the hash and the size of an organism's body.
pub(super) fn sequence(world: &World, organism: &mut State) {
    let cells = organism.body.cells(organism.tag, &world.grid);
    organism.record.genome_size = cells.len() as u32;
    organism.record.genome = hash_cells(world, organism, cells);
}

/// The genome hash of some of an organism's cells. It does not depend on the organism's place.
pub(super) fn hash_cells(world: &World, organism: &State, cells: impl Iterator<Item = u32>) -> u64 {
    let gene = |cell| {
        let place = world.geometry.relative(cell, organism.origin);
        // A stream's first draw is a well-mixed hash of its two numbers, and a sum needs no order.
        Rng::new(place.into(), world.grid.molecule(cell).word().into()).next_u64()
    };
    match world.dialect {
        Dialect::One => cells.map(gene).fold(0, u64::wrapping_add),
        Dialect::Two => genome_hash(world, organism, cells),
    }
}
