//! The loop over ticks.

use common::Rng;

use super::sources::Spring;
use super::state::State;
use super::world::{FIRST_SOURCE_STREAM, World};
use super::{Cell, Organism, Settings, SetupError, Totals};
use crate::{Program, Shape};

/// Whether anything is alive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Some organism is alive.
    Running,
    /// None is. Ticks can still pass, and the energy sources still run.
    Extinct,
}

/// Something that happened in the tick that has just ended.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A `FORK` made this organism.
    Born(Organism<'a>),
    /// This organism died. The machine forgets it after this.
    Died(Organism<'a>),
}

/// A world and its living organisms.
///
/// The dead are forgotten, so memory stays flat; [`run_with`](Self::run_with) shows each as it goes.
#[derive(Clone, Debug)]
pub struct Machine {
    pub(super) world: Box<World>,
    pub(super) settings: Settings,
    /// By id. The dead stay until they are worth sweeping out.
    pub(super) organisms: Vec<State>,
    pub(super) springs: Vec<Spring>,
}

impl Machine {
    /// An empty world.
    pub fn new(shape: &Shape, settings: &Settings) -> Result<Self, SetupError> {
        let mut sources = settings.sources.clone();
        sources.iter().try_for_each(|source| source.check())?;
        sources.sort_by_key(Spring::order);
        let springs = (sources.into_iter().zip(FIRST_SOURCE_STREAM..))
            .map(|(source, stream)| Spring::new(source, Rng::new(settings.seed, stream)));
        Ok(Self {
            world: Box::new(World::new(shape, settings)?),
            settings: settings.clone(),
            organisms: Vec::new(),
            springs: springs.collect(),
        })
    }

    /// Loads a program with its origin at `at`, over whatever is there, and starts it as a founder.
    pub fn spawn(
        &mut self,
        program: &Program,
        at: &[i64],
        energy: u32,
    ) -> Result<Organism<'_>, SetupError> {
        let (world, shape) = (&mut *self.world, program.shape());
        if *shape != world.geometry.shape {
            return Err(SetupError::WrongShape);
        }
        if at.len() != shape.dimensions() {
            return Err(SetupError::WrongDimensions);
        }
        let start = shape.cell(at);
        let mut founder = world.bear(None, start, energy.into()).ok_or(SetupError::Crowded)?;
        program.for_each_write(|offset, molecule| {
            let axes = offset.iter().zip(shape.extents());
            let reduced = axes.map(|(&by, &extent)| common::torus::wrap(by, extent) as i32);
            let cell = world.geometry.offset(start, reduced);
            world.grid.set(cell, molecule, founder.tag, 0);
            founder.body.add(cell, founder.tag, &world.grid);
        });
        world.sequence(&mut founder);
        Ok(Organism::new(world, self.organisms.push_mut(founder)))
    }

    /// Runs one tick, in which each organism executes one instruction.
    pub fn step(&mut self) -> Status {
        self.run(1)
    }

    /// Runs this many more ticks.
    pub fn run(&mut self, ticks: u64) -> Status {
        self.run_with(ticks, |_| {})
    }

    /// Runs this many more ticks, and reports each birth and death.
    pub fn run_with(&mut self, ticks: u64, mut observer: impl FnMut(Event<'_>)) -> Status {
        self.run_until(self.world.tick.saturating_add(ticks), &mut observer);
        self.status()
    }

    fn run_until(&mut self, end: u64, observer: &mut dyn FnMut(Event<'_>)) {
        while self.world.tick < end {
            let calm_until = self.run_nature().min(end);
            let (start, population) = (self.world.tick, self.world.population);
            self.world.contested = population > 1;
            match self.organisms.as_mut_slice() {
                [] => self.world.tick = calm_until,
                [only] => self.world.run_alone(only, calm_until),
                several => self.world.run_together(several, calm_until),
            }
            self.world.totals.turns += (self.world.tick - start) * population as u64;
            self.settle(observer);
        }
    }

    /// Does what opens this tick: decay, cosmic rays and the energy sources. Gives the next tick
    /// at which any of them is due.
    #[inline]
    pub(super) fn run_nature(&mut self) -> u64 {
        let world = &mut *self.world;
        let mut next = u64::MAX;
        if !world.mutator.remains.is_empty() {
            world.decay();
            next = world.mutator.remains.front().map_or(next, |remains| remains.due);
        }
        if world.mutator.rates.cosmic_rays > 0.0 {
            world.irradiate();
            next = world.tick + 1;
        }
        for spring in &mut self.springs {
            while spring.due() <= world.tick {
                spring.flow(world.tick, &mut world.grid, &world.geometry);
            }
            next = next.min(spring.due());
        }
        next
    }

    /// Reports the dead of the tick that has ended, and lets its children in.
    pub(super) fn settle(&mut self, observer: &mut dyn FnMut(Event<'_>)) {
        let world = &mut *self.world;
        if !std::mem::take(&mut world.eventful) {
            return;
        }
        for mut child in std::mem::take(&mut world.nursery) {
            world.mutate_newborn(&mut child);
            world.sequence(&mut child);
            observer(Event::Born(Organism::new(world, self.organisms.push_mut(child))));
        }
        for id in std::mem::take(&mut world.departed) {
            if let Some(state) = find(&self.organisms, id) {
                observer(Event::Died(Organism::new(world, state)));
            }
        }
        // Sweeping moves every organism, so it waits until an eighth of them are dead.
        if 8 * (self.organisms.len() - world.population) >= self.organisms.len() {
            self.organisms.retain(|organism| organism.death.is_none());
        }
    }

    /// Whether anything is alive.
    pub fn status(&self) -> Status {
        match self.world.population {
            0 => Status::Extinct,
            _ => Status::Running,
        }
    }

    /// The number of ticks that have run.
    pub fn tick(&self) -> u64 {
        self.world.tick
    }

    /// The shape of the world.
    pub fn shape(&self) -> &Shape {
        &self.world.geometry.shape
    }

    /// The rules that it was made with.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The counts of instructions, births, deaths and failures so far.
    pub fn totals(&self) -> &Totals {
        &self.world.totals
    }

    /// The number of living organisms.
    pub fn population(&self) -> usize {
        self.world.population
    }

    /// The living organisms, by id.
    pub fn organisms(&self) -> impl DoubleEndedIterator<Item = Organism<'_>> {
        let living = self.organisms.iter().filter(|state| state.death.is_none());
        living.map(|state| Organism::new(&self.world, state))
    }

    /// The organism with this id, if it is alive.
    pub fn organism(&self, id: u64) -> Option<Organism<'_>> {
        let state = find(&self.organisms, id).filter(|state| state.death.is_none())?;
        Some(Organism::new(&self.world, state))
    }

    /// The cell at these coordinates, reduced into the world, if there is one for each axis.
    pub fn cell(&self, at: &[i64]) -> Option<Cell<'_>> {
        (at.len() == self.shape().dimensions())
            .then(|| Cell::new(&self.world, self.shape().cell(at)))
    }

    /// The cells that are not empty, sorted by coordinate.
    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        let mut cells: Vec<u32> = self.world.grid.occupied().collect();
        cells.sort_by_cached_key(|&cell| self.shape().rank(cell));
        cells.into_iter().map(|cell| Cell::new(&self.world, cell))
    }
}

fn find(organisms: &[State], id: u64) -> Option<&State> {
    let index = organisms.binary_search_by_key(&id, |state| state.record.id);
    organisms.get(index.ok()?)
}
