//! What each operation does: the dispatch, control flow, and the organism's own state.

use super::operands::components;
use super::{Execution, compare_scalars};
use crate::instructions::{Location, Operand, Operation, Test};
use crate::molecule::{Molecule, MoleculeType};
use crate::vm::Fault;

use crate::vm::memory::Word;
use crate::vm::state::State;

const MARKER_MASK: u32 = 0xf;

type Performer<'a> = fn(&mut Execution<'a>) -> Result<(), Fault>;

/// The method that carries out an operation. Choosing it at compile time keeps all the others out
/// of a handler, which would otherwise take minutes to optimise.
pub(super) const fn performer<'a>(operation: Operation) -> Performer<'a> {
    use Operation::*;
    match operation {
        Nothing | Copy | Shuffle(_) | ShuffleLocations(_) => Execution::move_data,
        Add | Subtract | Multiply | Divide | Remainder => Execution::arithmetic,
        And | Or | Xor | Nand | ShiftLeft | ShiftRight | RotateBits => Execution::bitwise,
        Not => Execution::invert,
        CountBits => Execution::count_bits,
        NthBit => Execution::nth_bit,
        Random => Execution::random,
        RandomBit => Execution::random_bit,
        Dot => Execution::dot,
        Cross => Execution::cross,
        GetComponent => Execution::get_component,
        SetComponent => Execution::set_component,
        BuildVector => Execution::build_vector,
        BitToVector => Execution::bit_to_vector,
        VectorToBit => Execution::vector_to_bit,
        RotateVector => Execution::rotate_vector,
        Jump => Execution::jump,
        Call => Execution::call,
        Return => Execution::return_from_call,
        If(_) | Unless(_) => Execution::skip_unless_met,
        Peek | Poke | Exchange => Execution::change_cell,
        Scan => Execution::scan,
        Seek => Execution::seek,
        PassableNeighbours => Execution::passable_neighbours,
        NeighboursOfType => Execution::neighbours_of_type,
        Position | Difference | Heading | Energy | Entropy => Execution::report_state,
        Sync | Turn | SetMarker => Execution::change_state,
        SelectPointer => Execution::select_pointer,
        Fork => Execution::fork,
        MoveLocation(..) => Execution::move_location,
        SwapRegisters | Negate | Absolute | Increment | Decrement | Sign | Minimum | Maximum
        | Nor | Equivalence | AndNot | OrNot | Marker | ClearMarked | FindLabel(_) => {
            panic!("dialect 1 has no opcode for this operation")
        }
    }
}

impl Execution<'_> {
    #[inline(always)]
    fn move_data(&mut self) -> Result<(), Fault> {
        let memory = &mut self.organism.memory;
        match self.instruction.operation {
            Operation::Copy => self.answer(self.arguments[0]),
            Operation::Shuffle(shuffle) => memory.data_stack.shuffle(shuffle),
            Operation::ShuffleLocations(shuffle) => memory.location_stack.shuffle(shuffle),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn report_state(&mut self) -> Result<(), Fault> {
        let &mut State { ip, origin, pointer, heading, energy, entropy, .. } = self.organism;
        match self.instruction.operation {
            Operation::Position => self.answer_difference(ip, origin),
            Operation::Difference => self.answer_difference(pointer, ip),
            Operation::Heading => self.answer(heading),
            Operation::Energy => self.answer(Word::data(energy as i32)),
            _ => self.answer(Word::data(entropy as i32)),
        }
    }

    #[inline(always)]
    fn change_state(&mut self) -> Result<(), Fault> {
        let (organism, argument) = (&mut *self.organism, self.arguments[0]);
        match self.instruction.operation {
            Operation::Turn => self.world.steer(organism, argument.direction()?),
            Operation::SetMarker => organism.marker = (data(argument)?.bits() & MARKER_MASK) as u8,
            _ => organism.pointer = organism.ip,
        }
        Ok(())
    }

    #[inline(always)]
    fn fork(&mut self) -> Result<(), Fault> {
        let [offset, gift, heading] = self.arguments;
        let gift = gift.scalar()?.value().into();
        self.world.fork(self.organism, offset.direction()?, gift, heading.direction()?)
    }

    #[inline(always)]
    fn go_to(&mut self, cell: u32) -> Result<(), Fault> {
        self.organism.ip = cell;
        self.advance = 0;
        Ok(())
    }

    #[inline(always)]
    fn jump(&mut self) -> Result<(), Fault> {
        let (world, origin) = (&*self.world, self.organism.origin);
        let label = &world.grid.code(self.code)[1..];
        let target = if self.has(0, Operand::Label) {
            world.geometry.offset(origin, components(&label[..self.dimensions]))
        } else {
            world.geometry.offset(origin, self.vector(0)?.into_iter().take(self.dimensions))
        };
        self.go_to(target)
    }

    #[inline(always)]
    fn call(&mut self) -> Result<(), Fault> {
        let organism = &mut *self.organism;
        let after = self.world.geometry.advance(organism.ip, organism.heading, self.advance);
        organism.memory.call(after)?;
        self.jump()
    }

    #[inline(always)]
    fn return_from_call(&mut self) -> Result<(), Fault> {
        let cell = self.organism.memory.return_from_call()?;
        self.go_to(cell)
    }

    #[inline(always)]
    fn skip_unless_met(&mut self) -> Result<(), Fault> {
        let (test, wanted) = match self.instruction.operation {
            Operation::If(test) => (test, true),
            Operation::Unless(test) => (test, false),
            _ => return Ok(()),
        };
        let outcome = match test {
            Test::Equal | Test::Less | Test::Greater | Test::SameType => self.compare(test),
            _ => {
                let cell = self.neighbour(self.arguments[0])?;
                Ok(self.world.grid.passes(test, cell, self.organism.tag))
            }
        };
        if outcome != Ok(wanted) {
            let next = self.world.grid.code(self.code)[self.advance as usize];
            self.advance += self.world.skipped_length(next) as u32;
        }
        outcome.map(drop)
    }

    #[inline(always)]
    fn compare(&self, test: Test) -> Result<bool, Fault> {
        let [first, second, _] = self.arguments;
        match (test, first.scalar(), second.scalar()) {
            (_, Ok(a), Ok(b)) => Ok(compare_scalars(test, a, b)),
            (Test::SameType, ..) => Ok(first.is_vector() && second.is_vector()),
            (Test::Equal, Err(_), Err(_)) => {
                Ok(self.organism.memory.same_vector(first, second, self.dimensions))
            }
            _ => Err(Fault::WrongType),
        }
    }

    #[inline(always)]
    fn select_pointer(&mut self) -> Result<(), Fault> {
        self.organism.select_pointer(self.arguments[0].scalar()?).ok_or(Fault::OutOfRange)
    }

    #[inline(always)]
    fn move_location(&mut self) -> Result<(), Fault> {
        let Operation::MoveLocation(from, to) = self.instruction.operation else {
            return Ok(());
        };
        let memory = &mut self.organism.memory;
        let cell = match from {
            Location::Pointer => self.organism.pointer,
            Location::Named => memory.location_registers[self.locations[usize::from(to == from)]],
            Location::Stack | Location::Top => memory.location_stack.top()?,
            Location::Zero | Location::Answer => 0,
        };
        match to {
            Location::Pointer => self.organism.pointer = cell,
            Location::Named => memory.location_registers[self.locations[0]] = cell,
            Location::Stack => memory.location_stack.push(cell)?,
            _ => self.answer_difference(cell, 0)?,
        }
        if from == Location::Stack {
            self.organism.memory.location_stack.pop()?;
        }
        Ok(())
    }
}

#[inline(always)]
fn data(word: Word) -> Result<Molecule, Fault> {
    let molecule = word.scalar()?;
    (molecule.kind() == MoleculeType::Data).then_some(molecule).ok_or(Fault::WrongType)
}
