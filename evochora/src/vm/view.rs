//! Read-only views of organisms and cells.

use std::fmt;

use super::fault::Death;
use super::space::geometry::{Direction, OUTSIDE, Vector};
use super::space::grid::NOBODY;
use super::state::State;
use super::state::memory::slot;
use super::state::word::{Place, Word};
use super::world::World;
use crate::instructions::{Bank, LocationRegister, Register, describe};
use crate::shape::joined;
use crate::{Dialect, Molecule};

/// Something that happened in the tick that has just ended.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A `FORK` made this organism.
    Born(Organism<'a>),
    /// This organism died. The machine forgets it after this.
    Died(Organism<'a>),
}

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
        self.world.grid.content(self.cell).marker()
    }
}

impl fmt::Debug for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:?}", self.molecule(), self.at())
    }
}

/// An organism of a machine. Stacks run from bottom to top.
///
/// On a torus, coordinates are reduced into the world. In a bounded world they can be negative, which
/// the getters of *positions* show, while the others cast them to `u32`.
#[derive(Clone, Copy)]
pub struct Organism<'a> {
    pub(super) world: &'a World,
    pub(super) state: &'a State,
}

impl<'a> Organism<'a> {
    pub(super) fn new(world: &'a World, state: &'a State) -> Self {
        Self { world, state }
    }

    fn position(self, place: Place) -> Vec<i32> {
        let geometry = &self.world.geometry;
        self.state.memory.pool.coordinates(place, geometry)[..geometry.dimensions()].to_vec()
    }

    fn coordinates(self, place: Place) -> Vec<u32> {
        self.position(place).into_iter().map(|at| at as u32).collect()
    }

    fn value(self, word: Word) -> Value {
        let dimensions = self.world.geometry.dimensions();
        match self.state.memory.pool.vector(word, dimensions) {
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

    /// The tick in which it died and what of. Only an [`Event`] shows the dead.
    pub fn death(self) -> Option<(u64, Death)> {
        self.state.core.death.map(|cause| (self.world.tick - 1, cause))
    }

    /// A hash of the cells that it owned at birth, and of their places relative to its origin. Dialect
    /// 2's leaves out DATA, and is the same however its labels have been rewritten.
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
        self.state.core.energy
    }

    /// SR.
    pub fn entropy(self) -> i64 {
        self.state.core.entropy
    }

    /// The cell where it started, to which dialect 1's jumps are relative.
    pub fn origin(self) -> Vec<u32> {
        self.coordinates(self.state.origin)
    }

    /// The instruction pointer.
    pub fn ip(self) -> Vec<u32> {
        self.coordinates(self.state.core.ip)
    }

    /// The direction in which the instruction pointer moves.
    pub fn dv(self) -> Vec<i32> {
        self.state.core.heading.vector()[..self.world.geometry.dimensions()].to_vec()
    }

    /// The data pointers.
    pub fn dps(self) -> impl Iterator<Item = Vec<u32>> {
        self.state.pointers().into_iter().map(move |cell| self.coordinates(cell))
    }

    /// The index of the active data pointer.
    pub fn active_dp(self) -> usize {
        self.state.core.active_pointer.into()
    }

    /// MR.
    pub fn marker(self) -> u8 {
        self.state.core.marker
    }

    /// The registers by name: `DR0` to `DR7`, `PR0` to `PR7` and `LR0` to `LR3` in dialect 1, and all
    /// 48 in dialect 2, where the static ones are those of the running procedure.
    pub fn registers(self) -> impl Iterator<Item = (String, Value)> {
        let (registers, dialect) = (&self.state.memory.registers, self.world.dialect);
        let values = Register::all(dialect)
            .filter(move |one| dialect == Dialect::Two || one.bank() != Bank::Parameter)
            .map(move |one| (one.name(dialect), self.value(registers[one.slot() as u32])));
        let location = move |one| Value::Vector(self.position(registers[slot::of_location(one)].0));
        values.chain(LocationRegister::all(dialect).map(move |one| (one.name(), location(one))))
    }

    /// The values of the running procedure's parameters, from the first register on.
    pub fn parameters(self) -> impl Iterator<Item = Value> {
        let bank = Register::all(self.world.dialect).filter(|one| one.bank() == Bank::Parameter);
        bank.map(move |one| self.value(self.state.memory.registers[one.slot() as u32]))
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

    /// Whether its last tick failed, as `IFER` would find.
    pub fn has_just_failed(self) -> bool {
        self.state.failed_at(self.state.core.tick)
    }

    /// [`origin`](Self::origin), with signs.
    pub fn origin_position(self) -> Vec<i32> {
        self.position(self.state.origin)
    }

    /// [`ip`](Self::ip), with signs.
    pub fn ip_position(self) -> Vec<i32> {
        self.position(self.state.core.ip)
    }

    /// [`dps`](Self::dps), with signs.
    pub fn dp_positions(self) -> impl Iterator<Item = Vec<i32>> {
        self.state.pointers().into_iter().map(move |place| self.position(place))
    }

    /// [`location_stack`](Self::location_stack), with signs.
    pub fn location_positions(self) -> impl Iterator<Item = Vec<i32>> {
        self.state.memory.location_stack.items().iter().map(move |&place| self.position(place))
    }

    /// [`call_stack`](Self::call_stack), with signs.
    pub fn return_positions(self) -> impl Iterator<Item = Vec<i32>> {
        self.state.memory.call_stack.items().iter().map(move |frame| self.position(frame.return_to))
    }

    /// The instructions from IP on, as they would run if none jumped, with their coordinates. In
    /// dialect 2 the list passes over what takes no tick, and ends where the organism would stall.
    pub fn upcoming(self) -> impl Iterator<Item = (Vec<u32>, String)> {
        let (world, heading) = (self.world, self.state.core.heading);
        let mut next =
            Some(self.state.memory.pool.coordinates(self.state.core.ip, &world.geometry));
        std::iter::from_fn(move || {
            let at = next?;
            let (text, after) = describe_at(world, molecule_at(world, &at), at, heading);
            next = match world.dialect {
                Dialect::One => Some(after),
                Dialect::Two => {
                    let start = world.geometry.cell_at(&after).unwrap_or(OUTSIDE);
                    let mut cells =
                        world.geometry.line(start, heading).take(world.max_skips as usize);
                    let found = cells.find(|&cell| world.grid.molecule(cell).ends_a_scan());
                    found.map(|cell| world.geometry.coordinates(cell))
                }
            };
            Some((at[..world.geometry.dimensions()].iter().map(|&at| at as u32).collect(), text))
        })
    }
}

fn molecule_at(world: &World, at: &Vector) -> Molecule {
    world.geometry.cell_at(at).map_or(Molecule::EMPTY, |cell| world.grid.molecule(cell))
}

/// The text of an instruction with this opcode, read along a heading, and the coordinates after it.
pub(super) fn describe_at(
    world: &World,
    opcode: Molecule,
    mut at: Vector,
    heading: Direction,
) -> (String, Vector) {
    let mut molecules = Vec::new();
    for _ in 0..world.encoding.length(world.encoding.kind(opcode)) {
        molecules.push(if molecules.is_empty() { opcode } else { molecule_at(world, &at) });
        let moved = at.iter().zip(heading.vector()).map(|(&at, by)| i64::from(at) + i64::from(by));
        at = world.geometry.reduce(moved);
    }
    (describe(&molecules, world.dialect, world.geometry.dimensions()), at)
}

impl fmt::Debug for Organism<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Organism").field(&self.id()).finish()
    }
}
