//! Read-only views of organisms and cells.

use std::fmt;

use super::Death;
use super::grid::NOBODY;
use super::memory::Word;
use super::state::State;
use super::world::World;
use crate::Dialect;
use crate::Molecule;
use crate::instructions::{Bank, Register};
use crate::shape::joined;

/// What a register or the data stack holds. It displays as in source.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A molecule.
    Scalar(Molecule),
    /// A component for each axis.
    Vector(Vec<i32>),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Scalar(molecule) => molecule.fmt(f),
            Self::Vector(components) => f.write_str(&joined(components, "|")),
        }
    }
}

/// A cell of a machine's world.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    world: &'a World,
    cell: u32,
}

impl<'a> Cell<'a> {
    pub(super) fn new(world: &'a World, cell: u32) -> Self {
        Self { world, cell }
    }

    /// Its coordinates.
    pub fn at(self) -> Vec<u32> {
        self.world.geometry.shape.coordinates(self.cell)
    }

    /// What it holds.
    pub fn molecule(self) -> Molecule {
        self.world.grid.molecule(self.cell)
    }

    /// The id of the organism that owns it.
    pub fn owner(self) -> Option<u64> {
        let tag = self.world.grid.owner(self.cell);
        (tag != NOBODY).then(|| self.world.ids[tag as usize])
    }

    /// Its marker, from 0 to 15.
    pub fn marker(self) -> u8 {
        self.world.grid.marker(self.cell)
    }
}

impl fmt::Debug for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:?}", self.molecule(), self.at())
    }
}

/// An organism of a machine. Coordinates are reduced into the world, and stacks run bottom to top.
#[derive(Clone, Copy)]
pub struct Organism<'a> {
    world: &'a World,
    state: &'a State,
}

impl<'a> Organism<'a> {
    pub(super) fn new(world: &'a World, state: &'a State) -> Self {
        Self { world, state }
    }

    fn coordinates(self, cell: u32) -> Vec<u32> {
        self.world.geometry.shape.coordinates(cell)
    }

    pub(super) fn value(self, word: Word) -> Value {
        let dimensions = self.world.geometry.dimensions();
        match self.state.memory.vector(word, dimensions) {
            Ok(vector) => Value::Vector(vector[..dimensions].to_vec()),
            Err(_) => Value::Scalar(word.scalar().unwrap_or_default()),
        }
    }

    /// Its number, counting from 1 in the order of birth.
    pub fn id(self) -> u64 {
        self.state.record.id
    }

    /// Its parent's id, unless it is a founder.
    pub fn parent(self) -> Option<u64> {
        self.state.record.parent
    }

    /// The id of the founder that it descends from, or is.
    pub fn founder(self) -> u64 {
        self.state.record.founder
    }

    /// The number of births between it and its founder.
    pub fn generation(self) -> u64 {
        self.state.record.generation
    }

    /// The tick of its birth, counting from 0.
    pub fn born(self) -> u64 {
        self.state.record.born
    }

    /// The tick in which it died and what of. Only an [`Event`](super::Event) shows the dead.
    pub fn death(self) -> Option<(u64, Death)> {
        self.state.death.map(|cause| (self.world.tick - 1, cause))
    }

    /// A hash of the cells that it owned at birth, and of their places relative to its origin.
    pub fn genome(self) -> u64 {
        self.state.record.genome
    }

    /// The number of cells that it owned at birth.
    pub fn genome_size(self) -> u32 {
        self.state.record.genome_size
    }

    /// The number of its children.
    pub fn children(self) -> u64 {
        self.state.record.children
    }

    /// The number of its instructions that failed.
    pub fn failures(self) -> u64 {
        self.state.record.failures
    }

    /// ER.
    pub fn energy(self) -> i64 {
        self.state.energy
    }

    /// SR.
    pub fn entropy(self) -> i64 {
        self.state.entropy
    }

    /// The cell where it started, to which its jumps are relative.
    pub fn origin(self) -> Vec<u32> {
        self.coordinates(self.state.origin)
    }

    /// The instruction pointer.
    pub fn ip(self) -> Vec<u32> {
        self.coordinates(self.state.ip)
    }

    /// The direction in which the instruction pointer moves.
    pub fn dv(self) -> Vec<i32> {
        self.state.heading.vector()[..self.world.geometry.dimensions()].to_vec()
    }

    /// The data pointers.
    pub fn dps(self) -> impl Iterator<Item = Vec<u32>> {
        self.state.pointers().into_iter().map(move |cell| self.coordinates(cell))
    }

    /// The index of the active data pointer.
    pub fn active_dp(self) -> usize {
        self.state.active_pointer.into()
    }

    /// MR.
    pub fn marker(self) -> u8 {
        self.state.marker
    }

    /// The registers that a program can name, as `DR0` to `DR7`, `PR0` to `PR7` and `LR0` to `LR3`.
    pub fn registers(self) -> impl Iterator<Item = (String, Value)> {
        let memory = &self.state.memory;
        let named =
            Register::all(Dialect::One).filter(|register| register.bank() != Bank::Parameter);
        let locations = memory.location_registers.iter().enumerate().map(move |(index, &cell)| {
            let components = self.coordinates(cell).into_iter().map(|at| at as i32);
            (format!("LR{index}"), Value::Vector(components.collect()))
        });
        named
            .map(move |one| (one.name(Dialect::One), self.value(memory.registers[one.slot()])))
            .chain(locations)
    }

    /// One of the [`registers`](Self::registers), by name.
    pub fn register(self, name: &str) -> Option<Value> {
        let name = name.trim_start_matches('%');
        self.registers().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    /// The data stack.
    pub fn data_stack(self) -> impl Iterator<Item = Value> {
        self.state.memory.data_stack.items().iter().map(move |&word| self.value(word))
    }

    /// The location stack.
    pub fn location_stack(self) -> impl Iterator<Item = Vec<u32>> {
        self.state.memory.location_stack.items().iter().map(move |&cell| self.coordinates(cell))
    }

    /// The cell that each open call returns to.
    pub fn call_stack(self) -> impl Iterator<Item = Vec<u32>> {
        self.state
            .memory
            .call_stack
            .items()
            .iter()
            .map(move |frame| self.coordinates(frame.return_to))
    }

    /// The cells that it owns now.
    pub fn body(self) -> impl Iterator<Item = Cell<'a>> {
        let cells = self.state.body.cells(self.state.tag, &self.world.grid);
        cells.map(move |cell| Cell::new(self.world, cell))
    }

    /// The instructions from IP on, as they would run if none jumped, with their coordinates.
    pub fn upcoming(self) -> impl Iterator<Item = (Vec<u32>, String)> {
        let mut cell = self.state.ip;
        std::iter::repeat_with(move || {
            let (text, next) =
                self.world.describe_at(self.world.grid.molecule(cell), cell, self.state);
            (self.coordinates(std::mem::replace(&mut cell, next)), text)
        })
    }
}

impl fmt::Debug for Organism<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Organism").field(&self.id()).finish()
    }
}
