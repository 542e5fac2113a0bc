//! What happens to a world without any organism's doing: energy, mutation and decay.

pub(super) mod geysers;
mod mutation;
mod sources;

use std::collections::VecDeque;

use common::Rng;

use super::plugins::{Plugins, Well, genome_hash};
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
    /// Before this tick only the sun acts.
    calm_until: u64,
}

/// What the sun changes in nature.
#[derive(Debug)]
pub(super) struct Savepoint {
    sources: Vec<(Rng, u64)>,
    plugins: (Well, u64),
    due: u64,
}

impl Nature {
    pub(super) fn new(settings: &Settings) -> Self {
        let mut sources = settings.sources.clone();
        sources.sort_by_key(Source::order);
        let sources = (sources.into_iter().zip(FIRST_SOURCE_STREAM..))
            .map(|(source, stream)| Source::new(source, Rng::new(settings.seed, stream)));
        let plugins = Plugins::new(&settings.plugins, settings.seed);
        Self {
            sources: sources.collect(),
            plugins,
            remains: VecDeque::new(),
            due: 0,
            calm_until: 0,
        }
    }

    #[inline(always)]
    pub(super) fn due(&self) -> u64 {
        self.due
    }

    #[inline(always)]
    pub(super) fn calm_until(&self) -> u64 {
        self.calm_until
    }

    /// Does what comes before the organisms in a tick: decay, cosmic rays and the energy sources.
    pub(super) fn open_tick(&mut self, world: &mut World) {
        self.decay(world);
        let (mut sun, mut others) = (u64::MAX, self.remains.front().map_or(u64::MAX, |it| it.due));
        if world.mutator.rates.cosmic_rays > 0.0 {
            world.irradiate();
            others = world.tick + 1;
        }
        for source in &mut self.sources {
            while source.due() <= world.tick {
                source.run(world);
            }
            let due = if source.is_sun() { &mut sun } else { &mut others };
            *due = source.due().min(*due);
        }
        if world.dialect == Dialect::Two {
            self.plugins.open_tick(world);
            sun = sun.min(self.plugins.next_sunshine());
            others = others.min(self.plugins.next_eruption());
        }
        (self.due, self.calm_until) = (sun.min(others), others);
    }

    /// Runs the sun for all the ticks before `end`, which must be calm, and leaves the world's tick as
    /// it was. The savepoint is for nature alone: the cells are undone with the window.
    pub(super) fn shine_until(&mut self, end: u64, world: &mut World) -> Savepoint {
        let savepoint = Savepoint {
            sources: self.sources.iter().map(|source| (source.rng.clone(), source.next)).collect(),
            plugins: (self.plugins.rng.clone(), self.plugins.next_tick),
            due: self.due,
        };
        let now = world.tick;
        while self.due < end {
            world.tick = self.due;
            self.open_tick(world);
        }
        world.tick = now;
        savepoint
    }

    pub(super) fn restore(&mut self, savepoint: Savepoint) {
        for (source, saved) in self.sources.iter_mut().zip(savepoint.sources) {
            (source.rng, source.next) = saved;
        }
        ((self.plugins.rng, self.plugins.next_tick), self.due) = (savepoint.plugins, savepoint.due);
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
            self.calm_until = self.calm_until.min(due.max(world.tick + 1));
            self.due = self.due.min(self.calm_until);
        }
    }

    /// To be called at the end of the tick of the birth. It may bring `due` forward.
    pub(super) fn on_birth(&mut self, world: &mut World, child: &mut State) {
        world.mutate_newborn(child);
        self.plugins.on_birth(world, child);
        self.due = self.due.min(self.plugins.next_sunshine());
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
