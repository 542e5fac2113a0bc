//! The machine. `plain` takes one tick at a time and defines the language; `paths` takes many at
//! once while one wizard is awake, and must never differ from it.

mod alchemy;
mod nearby;
mod observer;
mod omens;
mod output;
mod owls;
mod paths;
mod plain;
#[cfg(feature = "cli")]
mod sequel;
mod settings;
mod wizard;
mod world;

use common::Rng;

use crate::compile::Program;
use crate::instructions::Event;
use crate::space::Cell;
use nearby::Nearby;
pub(crate) use observer::Observer;
use omens::Calendar;
use owls::Letter;
pub use owls::Owl;
use paths::Paths;
pub use settings::Settings;
pub use wizard::{Fate, Wizard};
use world::World;

/// The random streams of a seed. Omens have their own, so that they can be drawn ahead of time.
const CHAOS_STREAM: u64 = 0;
const OMEN_STREAM: u64 = 1;

/// Whether a run goes on, or how it ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// There are more ticks to take.
    Running,
    /// Nobody is living.
    Finished,
    /// A wizard ran `CATACLYSM`.
    Cataclysm,
    /// All the living sleep, and no omen is to come.
    Asleep,
    /// A wizard holds more than 2²⁰ values.
    Overflow,
    /// The last tick that the [`Settings`] allow is over.
    TickLimit,
}

/// One run of a program. A clone is a snapshot that runs on by itself.
#[derive(Clone, Debug)]
pub struct Machine {
    program: Program,
    status: Status,
    tick: u64,
    max_ticks: u64,
    world: World,
    /// By id. Those who go during a tick stay here until it ends.
    living: Vec<Wizard>,
    /// How many of `living` have gone in this tick.
    leaving: usize,
    departed: Vec<Wizard>,
    last_id: u64,
    letters: Vec<Letter>,
    owls: Vec<Owl>,
    calendar: Calendar,
    last_event: Option<Event>,
    chaos: Rng,
    output: String,
    nearby: Nearby,
    paths: Paths,
}

impl Machine {
    /// Loads a program. No tick has been taken yet.
    pub fn new(program: &Program, settings: &Settings) -> Self {
        let spawns = (1..).zip(&program.image.spawns);
        let living: Vec<_> = spawns.map(|(id, spawn)| Wizard::new(id, spawn, settings)).collect();
        Self {
            program: program.clone(),
            status: if settings.max_ticks == 0 { Status::TickLimit } else { Status::Running },
            tick: 0,
            max_ticks: settings.max_ticks,
            world: World::new(program),
            last_id: living.len() as u64,
            living,
            leaving: 0,
            departed: Vec::new(),
            letters: Vec::new(),
            owls: Vec::new(),
            calendar: Calendar::new(settings, Rng::new(settings.seed, OMEN_STREAM)),
            last_event: None,
            chaos: Rng::new(settings.seed, CHAOS_STREAM),
            output: String::new(),
            nearby: Nearby::default(),
            paths: Paths::default(),
        }
    }

    /// Takes one tick: a turn for each wizard awake, then letters, owls and omens.
    pub fn step(&mut self) -> Status {
        if self.status == Status::Running {
            self.take_tick(&mut ());
        }
        self.status
    }

    /// Takes up to `ticks` ticks, just as [`step`](Self::step) would but much faster. It can be
    /// called again while it returns [`Status::Running`].
    pub fn run(&mut self, ticks: u64) -> Status {
        self.run_observed(ticks, &mut ())
    }

    pub(crate) fn run_observed(&mut self, ticks: u64, observer: &mut impl Observer) -> Status {
        let stop = self.tick.saturating_add(ticks);
        let may_hurry = !observer.needs_every_turn();
        while self.status == Status::Running && self.tick < stop {
            let plain_ticks = if may_hurry { self.hurry(stop) } else { 1 };
            let pause_end = stop.min(self.tick + plain_ticks);
            while self.status == Status::Running && self.tick < pause_end {
                self.take_tick(observer);
            }
        }
        self.status
    }

    /// Whether the run goes on, or how it ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The last tick begun. Ticks count from 1.
    pub fn tick(&self) -> u64 {
        self.tick
    }

    /// What the program has printed, less what was [taken](Self::take_output).
    pub fn output(&self) -> &str {
        &self.output
    }

    /// Removes the output so far, for a caller that passes it on as it comes.
    pub fn take_output(&mut self) -> String {
        std::mem::take(&mut self.output)
    }

    /// Every wizard there has been, by id, less those [taken](Self::take_departed).
    pub fn wizards(&self) -> Vec<&Wizard> {
        let mut all: Vec<_> = self.departed.iter().chain(&self.living).collect();
        all.sort_by_key(|wizard| wizard.id());
        all
    }

    /// The wizards who are awake or asleep, by id.
    pub fn living(&self) -> &[Wizard] {
        &self.living
    }

    /// Removes the wizards who have gone, in the order of the ticks they went in. Otherwise they
    /// are kept, and a program that forks for ever needs ever more memory.
    pub fn take_departed(&mut self) -> Vec<Wizard> {
        std::mem::take(&mut self.departed)
    }

    /// Whether the ground bars the step ahead of a wizard.
    #[cfg(feature = "cli")]
    pub(crate) fn is_barred(&self, wizard: &Wizard) -> bool {
        let ahead = self.world.shape.offset(wizard.position, wizard.direction);
        self.world.bars(wizard, ahead)
    }

    /// The owls in flight, oldest first.
    pub fn owls(&self) -> &[Owl] {
        &self.owls
    }

    /// The latest event, if there has been one.
    pub fn last_event(&self) -> Option<Event> {
        self.last_event
    }

    /// Whether dusk has come since the last dawn.
    pub fn is_night(&self) -> bool {
        self.world.night
    }

    /// The cell at `[layer, row, column]`, each reduced into the world.
    pub fn cell(&self, position: [u32; 3]) -> Cell {
        *self.world.cell(self.world.shape.reduce(position.map(i64::from)))
    }

    /// The tile of the ground at `[row, column]`, each reduced into the world.
    pub fn tile(&self, [row, column]: [u32; 2]) -> i64 {
        self.world.underfoot(self.world.shape.reduce([0, row.into(), column.into()]))
    }

    /// The tiles that are not 0, as `([row, column], value)`, sorted.
    pub fn tiles(&self) -> impl Iterator<Item = ([u32; 2], i64)> {
        self.world.tiles().map(|(index, value)| {
            let [_, row, column] = self.world.shape.position(index.into());
            ([row, column], value)
        })
    }

    /// The cells that differ from the program's, sorted by position.
    pub fn changed_cells(&self) -> impl Iterator<Item = ([u32; 3], Cell)> {
        self.world
            .cells()
            .filter(|&(address, cell)| self.program.image.cells.get(address) != cell)
            .map(|(address, cell)| (self.world.shape.position(address.into()), cell))
    }
}
