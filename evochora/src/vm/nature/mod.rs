//! What happens to a world without any organism's doing: energy, mutation and decay.

pub(super) mod geysers;
mod mutation;
mod sources;

use std::collections::VecDeque;

use common::Rng;

use super::settings::Settings;
use super::space::geometry::OUTSIDE;
use super::space::grid::NOBODY;
use super::state::State;
use super::world::World;
use crate::Molecule;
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
        Self { sources: sources.collect(), remains: VecDeque::new(), due: 0 }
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
        sequence(world, child);
    }
}

/// Notes the hash and the size of an organism's body. The hash does not depend on its place.
pub(super) fn sequence(world: &World, organism: &mut State) {
    let (mut hash, mut size) = (0u64, 0);
    for cell in organism.body.cells(organism.tag, &world.grid) {
        let place = world.geometry.relative(cell, organism.origin % OUTSIDE);
        // A stream's first draw is a well-mixed hash of its two numbers, and a sum needs no order.
        let gene = Rng::new(place.into(), world.grid.molecule(cell).word().into()).next_u64();
        hash = hash.wrapping_add(gene);
        size += 1;
    }
    (organism.record.genome, organism.record.genome_size) = (hash, size);
}
