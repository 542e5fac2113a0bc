//! The public face of a run.

use super::fast::Engine;
use super::kingdom::Kingdom;
use super::observer::{Observation, Observer};
use super::owl::Owl;
use super::settings::Settings;
use super::status::Status;
use super::step::heading;
use super::wizard::Wizard;
use crate::compile::Program;
use crate::instructions::{Event, Opcode};
use crate::space::{Cell, EAST, Position};

/// One run of a program. A clone is a snapshot that runs on by itself.
#[derive(Clone, Debug)]
pub struct Machine {
    program: Program,
    kingdom: Kingdom,
    engine: Engine,
}

impl Machine {
    /// Loads a program. No tick has been taken yet.
    pub fn new(program: &Program, settings: &Settings) -> Self {
        let kingdom = Kingdom::new(program, settings);
        Self { program: program.clone(), kingdom, engine: Engine::default() }
    }

    /// Takes one tick: a turn for each wizard awake, then letters, owls and omens.
    pub fn step(&mut self) -> Status {
        self.run_with(1, ignore)
    }

    /// Takes up to `ticks` ticks, just as [`step`](Self::step) would but much faster. It can be
    /// called again while it returns [`Status::Running`].
    pub fn run(&mut self, ticks: u64) -> Status {
        self.run_fast(ticks, false, ignore)
    }

    /// Takes up to `ticks` ticks at the speed of [`step`](Self::step), and tells the observer of
    /// each turn and omen, with its tick.
    ///
    /// ```
    /// use bluewizards::{Machine, Observation, Settings, Source, compile};
    ///
    /// let program = compile(&Source::new("twice.bw", "21 INV_CLONE ALCHEMY_ADD"))?;
    /// let mut stacks = Vec::new();
    /// Machine::new(&program, &Settings::default()).run_with(3, |_tick, seen| {
    ///     if let Observation::AfterTurn(wizard) = seen {
    ///         stacks.push(wizard.stack().to_vec());
    ///     }
    /// });
    /// assert_eq!(stacks, [vec![21], vec![21, 21], vec![42]]);
    /// # Ok::<(), bluewizards::Diagnostics>(())
    /// ```
    pub fn run_with(
        &mut self,
        ticks: u64,
        mut observer: impl FnMut(u64, Observation<'_>),
    ) -> Status {
        self.kingdom.take_ticks(ticks, &mut observer);
        self.status()
    }

    /// Takes up to `ticks` ticks at the speed of [`run`](Self::run), and reports the tick, wizard
    /// and opcode whenever an opcode finds too few operands.
    pub fn run_checked(
        &mut self,
        ticks: u64,
        mut report: impl FnMut(u64, &Wizard, Opcode),
    ) -> Status {
        self.run_fast(ticks, true, |tick, seen: Observation<'_>| {
            if let Observation::Underflow(wizard, opcode) = seen {
                report(tick, wizard, opcode);
            }
        })
    }

    /// The observer hears only of the ticks that the engine leaves to the complete step. If
    /// `is_checked`, those include every tick with an underflow.
    fn run_fast(&mut self, ticks: u64, is_checked: bool, mut observer: impl Observer) -> Status {
        let stop = self.tick().saturating_add(ticks);
        while self.status() == Status::Running && self.tick() < stop {
            let to_step = self.engine.advance(&mut self.kingdom, stop, is_checked);
            self.kingdom.take_ticks(to_step.min(stop - self.tick()), &mut observer);
        }
        self.status()
    }

    /// Lays a program over the world, and sends wizard 1 east from `start` with all that it holds,
    /// even if it had gone.
    pub(crate) fn continue_with(&mut self, more: &Program, start: Position) {
        let Kingdom { world, living, departed, status, tick, max_ticks, .. } = &mut self.kingdom;
        world.add_layers(more.geometry());
        world.overlay(more);
        if let Some(index) = departed.iter().position(|wizard| wizard.id() == 1) {
            living.insert(0, departed.swap_remove(index));
        }
        departed.clear();
        if let Some(wizard) = living.first_mut() {
            wizard.restart_at(start, EAST);
        }
        *status = match living.first() {
            None => Status::Finished,
            Some(_) if tick >= max_ticks => Status::TickLimit,
            Some(_) => Status::Running,
        };
        self.program = more.clone();
    }

    /// Makes void this many cells from `start` eastward, as far as the row goes.
    pub(crate) fn clear_east(&mut self, start: Position, cells: u32) {
        self.kingdom.world.clear_east(start, cells);
    }

    /// Makes void the cells that a program laid.
    pub(crate) fn erase(&mut self, program: &Program) {
        self.kingdom.world.erase(program);
    }

    pub(crate) fn clear_first_stack(&mut self) {
        let Kingdom { living, departed, .. } = &mut self.kingdom;
        let first = living.iter_mut().chain(departed).filter(|wizard| wizard.id() == 1);
        first.for_each(|wizard| wizard.stack.set_len(0));
    }

    /// The program that it was loaded with.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Whether the run goes on, or how it ended.
    pub fn status(&self) -> Status {
        self.kingdom.status
    }

    /// The last tick begun. Ticks count from 1.
    pub fn tick(&self) -> u64 {
        self.kingdom.tick
    }

    /// What the program has printed, less what was [taken](Self::take_output).
    pub fn output(&self) -> &str {
        &self.kingdom.output
    }

    /// Removes the output so far, for a caller that passes it on as it comes.
    pub fn take_output(&mut self) -> String {
        std::mem::take(&mut self.kingdom.output)
    }

    /// Every wizard there has been, by id, less those [taken](Self::take_departed).
    pub fn wizards(&self) -> Vec<&Wizard> {
        let mut all: Vec<_> = self.kingdom.departed.iter().chain(&self.kingdom.living).collect();
        all.sort_by_key(|wizard| wizard.id());
        all
    }

    /// The wizards who are awake or asleep, by id.
    pub fn living(&self) -> &[Wizard] {
        &self.kingdom.living
    }

    /// Removes the wizards who have gone, in the order of the ticks they went in. Otherwise they
    /// are kept, and a program that forks for ever needs ever more memory.
    pub fn take_departed(&mut self) -> Vec<Wizard> {
        std::mem::take(&mut self.kingdom.departed)
    }

    /// The tile that is sure to bar a wizard's next step, if one is: `WALL`, `WATER` or `DOOR`.
    pub fn barrier_ahead(&self, wizard: &Wizard) -> Option<i64> {
        let world = &self.kingdom.world;
        let direction = heading(wizard, self.cell(wizard.position))?;
        let ahead = world.shape.offset(wizard.position, direction);
        world.bars(wizard, ahead).then(|| world.underfoot(ahead))
    }

    /// The owls in flight, oldest first.
    pub fn owls(&self) -> &[Owl] {
        &self.kingdom.owls
    }

    /// The latest event, if there has been one.
    pub fn last_event(&self) -> Option<Event> {
        self.kingdom.last_event
    }

    /// Whether dusk has come since the last dawn.
    pub fn is_night(&self) -> bool {
        self.kingdom.world.night
    }

    /// The cell at `[layer, row, column]`, each reduced into the world.
    pub fn cell(&self, position: [u32; 3]) -> Cell {
        *self.kingdom.world.cell(self.kingdom.world.shape.reduce(position.map(i64::from)))
    }

    /// The tile of the ground at `[row, column]`, each reduced into the world.
    pub fn tile(&self, [row, column]: [u32; 2]) -> i64 {
        self.kingdom.world.underfoot(self.kingdom.world.shape.reduce([
            0,
            row.into(),
            column.into(),
        ]))
    }

    /// The tiles that are not 0, as `([row, column], value)`, sorted.
    pub fn tiles(&self) -> impl Iterator<Item = ([u32; 2], i64)> {
        self.kingdom.world.tiles().map(|(index, value)| {
            let [_, row, column] = self.kingdom.world.shape.position(index.into());
            ([row, column], value)
        })
    }

    /// The cells that differ from the program's, sorted by position.
    pub fn changed_cells(&self) -> impl Iterator<Item = ([u32; 3], Cell)> {
        self.kingdom
            .world
            .cells()
            .filter(|&(address, cell)| self.program.image.cells.get(address) != cell)
            .map(|(address, cell)| (self.kingdom.world.shape.position(address.into()), cell))
    }
}

fn ignore(_: u64, _: Observation<'_>) {}
