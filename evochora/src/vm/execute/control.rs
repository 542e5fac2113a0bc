//! Moving data, control flow, and the organism's own state.

use super::execution::Execution;
use crate::instructions::{Location, Operand, Operation, Test};
use crate::molecule::{Molecule, MoleculeType};
use crate::vm::code::Flow;
use crate::vm::fault::Fault;
use crate::vm::space::geometry::Geometry;
use crate::vm::state::State;
use crate::vm::state::word::{Place, Word};

const MARKER_MASK: u32 = 0xf;

impl Execution<'_> {
    #[inline(always)]
    pub(super) fn copy(&mut self) -> Result<(), Fault> {
        self.answer(self.arguments[0])
    }

    #[inline(always)]
    pub(super) fn swap_registers(&mut self) -> Result<(), Fault> {
        let second = self.operand(1);
        self.state.memory.registers[second] = self.arguments[0];
        self.answer(self.arguments[1])
    }

    #[inline(always)]
    pub(super) fn shuffle(&mut self) -> Result<(), Fault> {
        let memory = &mut self.state.memory;
        match self.instruction.operation {
            Operation::Shuffle(shuffle) => memory.data_stack.shuffle(shuffle),
            Operation::ShuffleLocations(shuffle) => memory.location_stack.shuffle(shuffle),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    pub(super) fn report_state(&mut self) -> Result<(), Fault> {
        let (core, ip) = (&self.state.core, self.op.cell);
        match self.instruction.operation {
            Operation::Position => self.answer_difference(ip, self.state.origin),
            Operation::Difference => self.answer_difference(core.pointer, ip),
            Operation::Heading => self.answer(core.heading),
            Operation::Marker => self.answer(Word::data(core.marker.into())),
            Operation::Energy => {
                self.answer(Word::data((core.energy - self.unbooked.energy()) as i32))
            }
            _ => self.answer(Word::data((core.entropy + self.unbooked.entropy()) as i32)),
        }
    }

    #[inline(always)]
    fn answer_difference(&mut self, to: Place, from: Place) -> Result<(), Fault> {
        let word = difference(self.state, to, from, &self.world.geometry);
        self.answer(word)
    }

    #[inline(always)]
    pub(super) fn change_state(&mut self) -> Result<(), Fault> {
        let argument = self.arguments[0];
        match self.instruction.operation {
            Operation::Turn => {
                (self.state.core.heading, self.flow) = (argument.direction()?, Flow::Turn)
            }
            Operation::SetMarker => self.state.core.marker = marker(argument)?,
            Operation::ClearMarked => self.world.clear_marked(self.state, marker(argument)?),
            _ => self.state.core.pointer = self.op.cell,
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn fork(&mut self) -> Result<(), Fault> {
        let [offset, gift, heading] = self.arguments;
        let gift = gift.scalar()?.value().into();
        self.world.fork(self.state, offset.direction()?, gift, heading.direction()?)
    }

    /// A jump to a label that dialect 2 has to seek does not come here.
    #[inline(always)]
    pub(super) fn jump(&mut self) -> Result<(), Fault> {
        if self.has(0, Operand::Label) {
            self.flow = Flow::Jump;
        } else {
            jump_by(self.state, self.arguments[0], &self.world.geometry)?;
            self.flow = Flow::Moved;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn call(&mut self) -> Result<(), Fault> {
        let [key, return_to] = self.op.rest;
        self.flow = Flow::Jump;
        self.state.memory.call(return_to, key, self.link)
    }

    #[inline(always)]
    pub(super) fn return_from_call(&mut self) -> Result<(), Fault> {
        (self.state.core.ip, self.state.core.caller) = self.state.memory.return_from_call()?;
        self.flow = Flow::Return;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn skip_unless_met(&mut self) -> Result<(), Fault> {
        let (Operation::If(test) | Operation::Unless(test)) = self.instruction.operation else {
            return Ok(());
        };
        let holds = match test {
            Test::Equal | Test::Less | Test::Greater | Test::SameType => {
                let [first, second, _] = self.arguments;
                if !can_compare(test, first, second) {
                    std::hint::cold_path();
                    return Err(Fault::WrongType);
                }
                self.compare(test, first, second)
            }
            Test::Mine | Test::Passable | Test::Foreign | Test::Vacant => {
                let cell = self.neighbour()?;
                self.test_cell(test, cell)
            }
            Test::Failed => self.state.failed_at(self.tick()),
        };
        if holds != matches!(self.instruction.operation, Operation::If(_)) {
            self.flow = Flow::Skip;
        }
        Ok(())
    }

    #[inline(always)]
    fn compare(&self, test: Test, first: Word, second: Word) -> bool {
        let (a, b) = (Molecule::from_word(first.0), Molecule::from_word(second.0));
        match test {
            Test::Equal if self.has(1, Operand::Literal) => first == second,
            Test::Equal => self.state.memory.pool.same(first, second, self.dimensions()),
            Test::Less => a.same_type(b) & (a.value() < b.value()),
            Test::Greater => a.same_type(b) & (a.value() > b.value()),
            _ if first.is_vector() || second.is_vector() => first.is_vector() && second.is_vector(),
            _ => a.same_type(b),
        }
    }

    #[inline(always)]
    pub(super) fn select_pointer(&mut self) -> Result<(), Fault> {
        let (index, core) = (self.arguments[0].scalar()?.bits(), &mut self.state.core);
        if index > 1 {
            return Err(Fault::OutOfRange);
        }
        if index != u32::from(core.active_pointer) {
            std::mem::swap(&mut core.pointer, &mut core.other_pointer);
            core.active_pointer = index as u8;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn move_location(&mut self) -> Result<(), Fault> {
        let Operation::MoveLocation(from, to) = self.instruction.operation else {
            return Ok(());
        };
        let memory = &self.state.memory;
        let place = match from {
            Location::Pointer => self.state.core.pointer,
            Location::Named => {
                memory.registers[self.operand(self.instruction.operands.len() - 1)].0
            }
            Location::Stack | Location::Top => memory.location_stack.top()?,
            Location::Zero | Location::Answer => 0,
        };
        match to {
            Location::Answer => self.answer_difference(place, 0)?,
            _ => self.state.put_location(place, to, self.operand(0))?,
        }
        // Popping last keeps the location if the data stack has no room for it.
        if from == Location::Stack {
            self.state.memory.location_stack.pop()?;
        }
        Ok(())
    }

    /// The argument is the cell of the label, found when the op was decoded.
    #[inline(always)]
    pub(super) fn take_label(&mut self) -> Result<(), Fault> {
        match self.instruction.operation {
            Operation::FindLabel(to) => {
                self.state.put_location(self.arguments[0].0, to, self.operand(0))
            }
            _ => Ok(()),
        }
    }
}

#[inline(always)]
fn can_compare(test: Test, first: Word, second: Word) -> bool {
    match test {
        Test::SameType => true,
        Test::Equal => first.is_vector() == second.is_vector(),
        _ => !first.is_vector() && !second.is_vector(),
    }
}

#[inline(always)]
fn marker(word: Word) -> Result<u8, Fault> {
    let molecule = word.scalar()?;
    let is_data = molecule.kind() == MoleculeType::Data;
    is_data.then_some((molecule.bits() & MARKER_MASK) as u8).ok_or(Fault::WrongType)
}

#[inline(never)]
fn jump_by(state: &mut State, vector: Word, geometry: &Geometry) -> Result<(), Fault> {
    let vector = state.memory.pool.vector(vector, geometry.dimensions())?;
    state.core.ip = geometry.offset(state.origin, &vector);
    Ok(())
}

/// The coordinates of one place minus those of another.
#[inline(never)]
fn difference(state: &mut State, to: Place, from: Place, geometry: &Geometry) -> Word {
    let pool = &mut state.memory.pool;
    let mut vector = pool.coordinates(to, geometry);
    let components = &mut vector[..geometry.dimensions()];
    if from != 0 {
        for (component, from) in components.iter_mut().zip(pool.coordinates(from, geometry)) {
            *component = component.wrapping_sub(from);
        }
    }
    pool.word(components)
}
