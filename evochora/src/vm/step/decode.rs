//! From cells to an op.

use crate::instructions::{Bank, Location, LocationRegister, Operand, Operation, Register};
use crate::vm::code::{Op, quirk};
use crate::vm::kind::Kind;
use crate::vm::meter::{Meter, Price};
use crate::vm::space::geometry::{Direction, Vector};
use crate::vm::state::State;
use crate::vm::state::memory::slot;
use crate::vm::state::word::Word;
use crate::vm::world::World;
use crate::{Dialect, Molecule};

/// The most `NOP`s in one op. An organism that drifts through empty space decodes one after another.
const MAX_RUN: u32 = 64;

/// The op of this kind whose operands follow IP, which is inside the world. The organism watches
/// all the cells that it was read from.
pub(super) fn decode(world: &mut World, state: &State, kind: Kind) -> Op {
    let op = Op::new(kind, state.core.ip, state.core.heading);
    let mut decoder = Decoder { world, state, op };
    let length = match kind {
        Kind::NOP if world.dialect == Dialect::One => decoder.run_of_nops(),
        _ => decoder.instruction(),
    };
    let op = decoder.op;
    world.watch(op.cell, op.heading, length, state.tag);
    op
}

/// The molecules after an op's opcode. Past a bound they are empty.
fn operand_cells<'a>(world: &'a World, op: &Op) -> impl Iterator<Item = Molecule> + use<'a> {
    let inside =
        world.geometry.line(op.cell, op.heading).skip(1).map(|cell| world.grid.molecule(cell));
    inside.chain(std::iter::repeat(Molecule::EMPTY))
}

fn read_vector(cells: impl Iterator<Item = Molecule>, dimensions: usize) -> Vector {
    let mut vector = Vector::default();
    for (component, cell) in vector[..dimensions].iter_mut().zip(cells) {
        *component = cell.value();
    }
    vector
}

/// The vector in the last operand of an op that has [`quirk::WIDE_VECTOR`].
pub(super) fn wide_vector(world: &World, op: &Op) -> Vector {
    let before = op.kind.instruction().operands.len() - 1;
    read_vector(operand_cells(world, op).skip(before), world.geometry.dimensions())
}

struct Decoder<'a> {
    world: &'a World,
    state: &'a State,
    op: Op,
}

impl Decoder<'_> {
    /// In dialect 1 every empty cell takes a tick, so one op stands for several. Gives their number.
    fn run_of_nops(&mut self) -> u32 {
        let price = self.world.prices.base(Kind::NOP);
        let (World { grid, geometry, .. }, Op { cell, heading, .. }) = (self.world, self.op);
        let mut run = match geometry.row(cell, heading, MAX_RUN) {
            Some(row) => grid.first_filled(cell + 1..row.end).unwrap_or(row.end) - cell,
            None => {
                let cells = geometry.line(cell, heading).take(MAX_RUN as usize).skip(1);
                1 + cells.take_while(|&cell| grid.glance(cell).is_empty()).count() as u32
            }
        };
        while run > 1 && Meter::cost(run, price) == Meter::PROHIBITIVE {
            run /= 2;
        }
        (self.op.rest[0], self.op.cost) = (run, Meter::cost(run, price));
        run
    }

    /// Gives the instruction's length.
    fn instruction(&mut self) -> u32 {
        let (world, kind) = (self.world, self.op.kind);
        let mut cells = operand_cells(world, &self.op);
        for (index, &operand) in kind.instruction().operands.iter().enumerate() {
            let mut next = || cells.next().unwrap_or_default();
            let value = match operand {
                Operand::Pop => continue,
                Operand::Literal => next().word(),
                Operand::Source | Operand::Target | Operand::Update => {
                    self.register(next(), operand)
                }
                Operand::LocationRegister => self.location_register(next(), index),
                Operand::Label if world.dialect == Dialect::Two => self.key(next().bits()),
                Operand::Label => {
                    let offset = read_vector(&mut cells, world.geometry.dimensions());
                    world.geometry.offset(self.state.origin, &offset)
                }
                Operand::Vector => {
                    self.vector(&read_vector(&mut cells, world.geometry.dimensions()), index)
                }
            };
            self.op.set_operand(index, value);
        }
        let length = world.encoding.length(kind);
        self.note_destination(length);
        if self.op.quirks == 0 && kind.changes_a_cell() {
            self.op.cost = Meter::cost(1, Price::default());
        } else if self.op.quirks == 0 && !world.encoding.is_ordered(kind) {
            self.op.cost = Meter::cost(1, world.prices.base(kind));
        }
        length
    }

    fn register(&mut self, cell: Molecule, operand: Operand) -> u32 {
        let dialect = self.world.dialect;
        if let Some(register) = Register::in_word(cell.word(), dialect) {
            if operand != Operand::Source {
                self.note_write(register.bank());
            }
            return register.slot() as u32;
        }
        let location =
            LocationRegister::in_word(cell.word(), dialect).filter(|_| dialect == Dialect::Two);
        let instruction = self.op.kind.instruction();
        let is_pop = instruction.operands.contains(&Operand::Pop);
        match location {
            Some(register) if operand == Operand::Source => {
                self.with(quirk::READS_LOCATION, slot::of_location(register))
            }
            Some(_) if instruction.operation == Operation::BuildVector => {
                self.with(quirk::DISCARDS, slot::SCRATCH)
            }
            _ if is_pop && dialect == Dialect::Two => self.with(quirk::DISCARDS, slot::SCRATCH),
            _ => self.with(quirk::BAD_REGISTER, slot::MISSING),
        }
    }

    fn location_register(&mut self, cell: Molecule, index: usize) -> u32 {
        let (dialect, operation) = (self.world.dialect, self.op.kind.operation());
        if let Some(register) = LocationRegister::in_word(cell.word(), dialect) {
            if index == 0
                && matches!(
                    operation,
                    Operation::MoveLocation(_, Location::Named) | Operation::FindLabel(_)
                )
            {
                self.note_write(register.bank());
            }
            return slot::of_location(register);
        }
        let pops = operation == Operation::MoveLocation(Location::Stack, Location::Named);
        if pops && dialect == Dialect::Two && Register::in_word(cell.word(), dialect).is_some() {
            return self.with(quirk::DISCARDS, slot::SCRATCH);
        }
        self.with(quirk::BAD_REGISTER, slot::MISSING)
    }

    fn note_write(&mut self, bank: Bank) {
        if bank == Bank::Static && self.state.memory.statics.is_none() {
            self.op.quirks |= quirk::FIRST_STATIC;
        }
    }

    fn with(&mut self, quirk: u8, operand: u32) -> u32 {
        self.op.quirks |= quirk;
        operand
    }

    fn vector(&mut self, vector: &Vector, index: usize) -> u32 {
        let (instruction, components) =
            (self.op.kind.instruction(), &vector[..self.world.geometry.dimensions()]);
        if index == 0 && instruction.operands.len() == 3 {
            return Direction::of(components)
                .map_or(Direction::COUNT, |direction| direction.number() as u32);
        }
        match Word::small(components) {
            Some(word) => word.0,
            None if instruction.operation == Operation::Copy => self.with(quirk::WIDE_VECTOR, 0),
            // All other instructions want a direction, and refuse one long vector like any other.
            None => Word::ZERO_VECTOR.0,
        }
    }

    /// A key that just one own label equals always finds that label, and no search is needed.
    fn key(&mut self, key: u32) -> u32 {
        match (self.world.labels.own(self.state.tag, key), self.op.kind.operation()) {
            (&[cell], Operation::FindLabel(_)) => cell,
            ([_], _) => key,
            _ => self.with(quirk::SEEKS_LABEL, key),
        }
    }

    /// Completes the ops that send IP or a pointer somewhere.
    fn note_destination(&mut self, length: u32) {
        let instruction = self.op.kind.instruction();
        let has_label = instruction.operands.contains(&Operand::Label);
        match instruction.operation {
            Operation::Call => {
                match self.world.geometry.advance(self.op.cell, self.op.heading, length) {
                    Some(cell) => self.op.rest[1] = cell,
                    // Only the complete step can name a place outside the world.
                    None => self.op.rest[1] = self.with(quirk::SEEKS_LABEL, u32::MAX),
                }
            }
            Operation::Jump | Operation::FindLabel(_)
                if !has_label && self.world.dialect == Dialect::Two =>
            {
                self.op.quirks |= quirk::SEEKS_LABEL;
            }
            _ => {}
        }
    }
}
