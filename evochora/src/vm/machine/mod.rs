//! A world with its organisms, as programs see it.

mod apart;
pub(super) mod engine;
mod lockstep;
pub(super) mod pace;
mod ticks;
mod turns;

use super::fault::Totals;
use super::nature::{Nature, sequence};
use super::prices::Prices;
use super::settings::Settings;
use super::settings::error::SetupError;
use super::state::State;
use super::trace::Trace;
use super::view::{Cell, Event, Organism};
use super::world::World;
use crate::{Dialect, Program, Shape};
use engine::{Engine, Moment};

/// Whether anything is alive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Some organism is alive.
    Running,
    /// None is. Ticks can still pass, and the energy sources still run.
    Extinct,
}

/// A world and its living organisms.
///
/// The dead are forgotten, so memory stays flat; [`run_with`](Self::run_with) shows each as it goes.
#[derive(Clone, Debug)]
pub struct Machine {
    pub(super) engine: Box<Engine>,
    pub(super) settings: Settings,
    /// What its streams of random numbers started from. It is the seed, unless that was given later.
    pub(super) key: u64,
    /// The geysers that a change of settings has left without a source.
    pub(super) idle_geysers: Vec<u32>,
}

impl Machine {
    /// An empty world.
    pub fn new(shape: &Shape, settings: &Settings) -> Result<Self, SetupError> {
        Self::with_key(shape, settings, settings.seed)
    }

    pub(super) fn with_key(
        shape: &Shape,
        settings: &Settings,
        key: u64,
    ) -> Result<Self, SetupError> {
        for later in settings.schedule.iter().map(|change| settings.after(change)) {
            later.check()?;
            Prices::new(&later.thermodynamics, later.dialect)?;
        }
        let keyed = settings.clone().with_seed(key);
        let engine = Box::new(Engine::new(World::new(shape, &keyed)?, Nature::new(&keyed)));
        Ok(Self { engine, settings: keyed.with_seed(settings.seed), key, idle_geysers: Vec::new() })
    }

    /// Loads a program with its origin at `at`, over whatever is there, and starts it as a founder.
    /// What falls outside a bounded world is lost.
    pub fn spawn(
        &mut self,
        program: &Program,
        at: &[i64],
        energy: u32,
    ) -> Result<Organism<'_>, SetupError> {
        let (world, shape) = (&mut self.engine.world, program.shape());
        if *shape != world.geometry.shape {
            return Err(SetupError::WrongShape);
        }
        if program.dialect() != world.dialect {
            return Err(SetupError::WrongDialect);
        }
        if at.len() != shape.dimensions() {
            return Err(SetupError::WrongDimensions);
        }
        let start = world.geometry.reduce(at.iter().copied());
        let mut founder = world.bear(None, &start, energy.into()).ok_or(SetupError::Crowded)?;
        program.for_each_write(|offset, molecule| {
            let at = start.iter().zip(offset).map(|(&at, &by)| by.saturating_add(at.into()));
            if let Some(cell) = world.geometry.cell_at(&world.geometry.reduce(at)) {
                world.set(cell, molecule, founder.tag, 0);
                founder.body.add(cell, founder.tag, &world.grid);
            }
        });
        sequence(world, &mut founder);
        self.engine.drop_stale_code(Moment::Between);
        let index = self.engine.add(founder);
        Ok(Organism::new(self.world(), &self.engine.threads[index].state))
    }

    /// Runs one tick, in which each organism executes one instruction.
    pub fn step(&mut self) -> Status {
        self.run(1)
    }

    /// Runs one tick, and reports each organism's turn and then each birth and death.
    pub fn step_with(
        &mut self,
        mut on_turn: impl FnMut(Trace),
        mut observer: impl FnMut(Event<'_>),
    ) -> Status {
        if self.tick() < u64::MAX {
            if self.next_change().is_some_and(|tick| tick <= self.tick()) {
                self.follow_schedule();
            }
            self.engine.run_traced(&mut on_turn, &mut observer);
        }
        self.status()
    }

    /// Runs this many more ticks. One long run is much faster than many short ones.
    pub fn run(&mut self, ticks: u64) -> Status {
        self.run_with(ticks, |_| {})
    }

    /// Runs this many more ticks, and reports each birth and death.
    pub fn run_with(&mut self, ticks: u64, mut observer: impl FnMut(Event<'_>)) -> Status {
        let end = self.tick().saturating_add(ticks);
        while let Some(tick) = self.next_change().filter(|&tick| tick < end) {
            self.engine.run_until(tick, &mut observer);
            self.follow_schedule();
        }
        self.engine.run_until(end, &mut observer);
        self.status()
    }

    fn next_change(&self) -> Option<u64> {
        self.settings.schedule.first().map(|change| change.tick)
    }

    fn world(&self) -> &World {
        &self.engine.world
    }

    pub(super) fn living(&self) -> impl DoubleEndedIterator<Item = &State> {
        self.engine.threads.iter().filter(|thread| !thread.is_gone).map(|thread| &thread.state)
    }

    /// Whether anything is alive.
    pub fn status(&self) -> Status {
        match self.population() {
            0 => Status::Extinct,
            _ => Status::Running,
        }
    }

    /// The number of ticks that have run.
    pub fn tick(&self) -> u64 {
        self.world().tick
    }

    /// The shape of the world.
    pub fn shape(&self) -> &Shape {
        &self.world().geometry.shape
    }

    /// The dialect that it runs.
    pub fn dialect(&self) -> Dialect {
        self.settings.dialect
    }

    /// The rules that it runs by now.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The counts of instructions, births, deaths and failures so far.
    pub fn totals(&self) -> &Totals {
        &self.world().totals
    }

    /// The number of living organisms.
    pub fn population(&self) -> usize {
        self.world().population
    }

    /// The living organisms, by id.
    pub fn organisms(&self) -> impl DoubleEndedIterator<Item = Organism<'_>> {
        self.living().map(|state| Organism::new(self.world(), state))
    }

    /// The organism with this id, if it is alive.
    pub fn organism(&self, id: u64) -> Option<Organism<'_>> {
        let threads = &self.engine.threads;
        let thread =
            &threads[threads.binary_search_by_key(&id, |thread| thread.state.record.id).ok()?];
        (!thread.is_gone).then(|| Organism::new(self.world(), &thread.state))
    }

    /// The cell at these coordinates, reduced into the world, if there is one for each axis.
    pub fn cell(&self, at: &[i64]) -> Option<Cell<'_>> {
        (at.len() == self.shape().dimensions())
            .then(|| Cell::new(self.world(), self.shape().cell(at)))
    }

    /// The cells that are not empty, sorted by coordinate.
    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        let filled = self.world().grid.used().filter(|(_, content)| !content.molecule().is_empty());
        let mut cells: Vec<u32> = filled.map(|(cell, _)| cell).collect();
        cells.sort_by_cached_key(|&cell| self.shape().rank(cell));
        cells.into_iter().map(|cell| Cell::new(self.world(), cell))
    }
}
