//! The `PEEK`, `POKE` and `PPK` forms, which pay their base cost and for what they move in one sum.

use super::cells::target;
use super::execution::Execution;
use crate::instructions::{Instruction, Operand, Operation};
use crate::vm::code::{Op, UNLINKED, quirk};
use crate::vm::fault::Fault;
use crate::vm::kind::Kind;
use crate::vm::meter::{Meter, Price};
use crate::vm::prices::Move;
use crate::vm::space::geometry::{Direction, OUTSIDE};
use crate::vm::space::grid::Content;
use crate::vm::state::State;
use crate::vm::state::word::Word;
use crate::vm::world::World;
use crate::{Dialect, Molecule, MoleculeType};

/// Executes an op that changes a cell, price included. `claimed` is the cell that it has won.
#[inline(always)]
pub(crate) fn change(
    world: &mut World,
    state: &mut State,
    op: &Op,
    claimed: Option<u32>,
) -> Result<(), Fault> {
    type Form = fn(&mut World, &mut State, &Op, Option<u32>) -> Result<(), Fault>;
    const FIRST: usize = Kind::FIRST_CHANGE.index();
    const FORMS: [Form; Kind::CHANGES] = [
        change_as::<FIRST>,
        change_as::<{ FIRST + 1 }>,
        change_as::<{ FIRST + 2 }>,
        change_as::<{ FIRST + 3 }>,
        change_as::<{ FIRST + 4 }>,
        change_as::<{ FIRST + 5 }>,
        change_as::<{ FIRST + 6 }>,
        change_as::<{ FIRST + 7 }>,
        change_as::<{ FIRST + 8 }>,
    ];
    FORMS[op.kind.index() - FIRST](world, state, op, claimed)
}

/// The cell of the world that an op means to change, found without popping anything.
#[inline(always)]
pub(crate) fn claim(
    world: &World,
    state: &State,
    op: &Op,
    instruction: &Instruction,
) -> Option<u32> {
    let word = match instruction.operands {
        [_, Operand::Vector] => Word(op.rest[0]),
        [_, Operand::Source] => state.memory.registers[op.rest[0]],
        popped => *state.memory.data_stack.items().iter().nth_back(popped.len() - 1)?,
    };
    Some(target(state, word.direction().ok()?, &world.geometry)).filter(|&cell| cell < OUTSIDE)
}

/// Executes an op of kind number `KIND`, as [`change`] does.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn change_as<const KIND: usize>(
    world: &mut World,
    state: &mut State,
    op: &Op,
    claimed: Option<u32>,
) -> Result<(), Fault> {
    let kind = const { Kind::at(KIND) };
    let instruction = const { Kind::at(KIND).instruction() };
    match Execution::start(world, state, op, instruction, UNLINKED, Meter::ZERO, true) {
        Ok(mut execution) => execution.change_cell(kind, claimed),
        Err(fault) => {
            state.pay(world.prices.base(kind), &world.prices);
            Err(fault)
        }
    }
}

impl Execution<'_> {
    #[inline(always)]
    fn change_cell(&mut self, kind: Kind, claimed: Option<u32>) -> Result<(), Fault> {
        let operation = self.instruction.operation;
        let direction = self.arguments[usize::from(!matches!(operation, Operation::Peek))];
        let cell = match claimed {
            Some(cell) => Ok(cell),
            None => direction.direction().map(|way| self.aim(way)),
        };
        let (new, cell) = match (self.replacement(), cell) {
            (Ok(new), Ok(cell)) => (new, cell),
            (Err(fault), _) | (_, Err(fault)) => return self.refuse(kind, cell.ok(), fault),
        };
        let content = self.world.grid.content(cell);
        let old = content.molecule();
        match (operation, old.is_empty()) {
            (Operation::Peek, true) => return self.refuse(kind, Some(cell), Fault::EmptyCell),
            (Operation::Poke, false) => return self.refuse(kind, Some(cell), Fault::OccupiedCell),
            _ => {}
        }
        let price = match self.world.dialect {
            Dialect::One => self.price_of_what_moves(kind, content, new),
            Dialect::Two => self.price_of_operands(kind, Some(content), true),
        };
        self.state.pay(self.world.prices.base(kind) + price, &self.world.prices);
        self.write(cell, new);
        match operation {
            Operation::Poke => Ok(()),
            Operation::Exchange
                if self.world.dialect == Dialect::Two && old.kind() == MoleculeType::Energy =>
            {
                let room = self.world.prices.max_energy - self.state.core.energy;
                self.answer(old.with_value(room.min(old.value().into()) as i32))
            }
            _ => self.answer(old),
        }
    }

    /// The target of a change that has claimed none. It is noted even if the change then fails,
    /// since a claim would have cost another organism its turn.
    #[inline(always)]
    fn aim(&mut self, direction: Direction) -> u32 {
        let cell = target(self.state, direction, &self.world.geometry);
        if cell < OUTSIDE {
            self.world.note_change(cell, self.state.tag);
        }
        cell
    }

    /// What the cell is to hold.
    #[inline(always)]
    fn replacement(&self) -> Result<Molecule, Fault> {
        match self.instruction.operation {
            _ if self.op.has(quirk::BAD_REGISTER) => Err(Fault::BadRegister),
            Operation::Peek => Ok(Molecule::EMPTY),
            _ => self.arguments[0].scalar(),
        }
    }

    /// Pays for a change that fails. In dialect 1 nothing has moved, so that is the base price.
    #[inline(always)]
    fn refuse(&mut self, kind: Kind, cell: Option<u32>, fault: Fault) -> Result<(), Fault> {
        std::hint::cold_path();
        let mut price = self.world.prices.base(kind);
        if self.world.dialect == Dialect::Two {
            let old = cell.map(|cell| self.world.grid.content(cell));
            price = price + self.price_of_operands(kind, old, false);
        }
        self.state.pay(price, &self.world.prices);
        Err(fault)
    }

    /// Dialect 1 prices what is taken out and what is put in.
    #[inline(always)]
    fn price_of_what_moves(&self, kind: Kind, old: Content, new: Molecule) -> Price {
        let access = self.world.prices.access(kind);
        let reading = access.price(Move::Read(self.state.regard(old.owner())), old.molecule());
        if matches!(self.instruction.operation, Operation::Peek) {
            reading
        } else {
            reading + access.price(Move::Write, new)
        }
    }

    /// Dialect 2 prices the target as read and the first operand as written, whatever then happens.
    #[inline(always)]
    fn price_of_operands(&self, kind: Kind, old: Option<Content>, succeeds: bool) -> Price {
        let access = self.world.prices.access(kind);
        let mut price = Price::default();
        if let Some(old) = old {
            price = access.price(Move::Read(self.state.regard(old.owner())), old.molecule());
            // A failure leaves the food where it is, so it must not feed.
            price.energy = if succeeds { price.energy } else { price.energy.max(0) };
        }
        let first = match self.has(0, Operand::Target) {
            true => self.state.memory.registers[self.operand(0)],
            false => self.arguments[0],
        };
        if !first.is_vector() {
            let writing = access.price(Move::Write, Molecule::from_word(first.0));
            let is_occupied = old.is_some_and(|old| !old.molecule().is_empty());
            let is_waived =
                is_occupied && !matches!(self.instruction.operation, Operation::Exchange);
            price = price + Price { energy: if is_waived { 0 } else { writing.energy }, ..writing };
        }
        price
    }

    #[inline(always)]
    fn write(&mut self, cell: u32, molecule: Molecule) {
        let (world, state) = (&mut *self.world, &mut *self.state);
        if molecule.is_empty() || cell >= OUTSIDE {
            return world.put(cell, Content::EMPTY);
        }
        if world.mutator.strikes() {
            return miswrite(world, state, cell, molecule);
        }
        put_own(world, state, cell, molecule);
    }
}

#[inline(always)]
fn put_own(world: &mut World, state: &mut State, cell: u32, molecule: Molecule) {
    state.core.markers |= 1 << state.core.marker;
    world.put(cell, Content::new(molecule, state.tag, state.core.marker));
    state.body.add(cell, state.tag, &world.grid);
}

/// Writes a molecule that mutation has struck.
#[cold]
#[inline(never)]
fn miswrite(world: &mut World, state: &mut State, cell: u32, molecule: Molecule) {
    // Bursts draw out of order, so the window will be undone and the draw made again in lockstep.
    world.mutator.has_held_back |= world.is_apart;
    let mutant = world.mutator.vary(molecule).filter(|_| !world.is_apart);
    world.totals.mutations += u64::from(mutant.is_some());
    put_own(world, state, cell, mutant.unwrap_or(molecule));
}
