//! What each operation does: the dispatch, control flow, and the organism's own state.

use super::Execution;
use super::operands::components;
use crate::instructions::{Location, OPCODES, Operand, Operation, Test};
use crate::molecule::{Molecule, MoleculeType, VALUE_MASK};
use crate::vm::Fault;
use crate::vm::grid::NOBODY;
use crate::vm::memory::Word;

const MARKER_MASK: u32 = 0xf;

impl Execution<'_> {
    #[inline(always)]
    pub(super) fn perform(&mut self) -> Result<(), Fault> {
        use Operation::*;
        let [first, second, third] = self.arguments;
        let organism = &mut *self.organism;
        match self.instruction.operation {
            // The three that change a cell pay differently, and go their own way.
            Nothing | Peek | Poke | Exchange => Ok(()),
            Copy => self.answer(first),
            Shuffle(shuffle) => organism.memory.data_stack.shuffle(shuffle),
            Add if first.is_vector() => self.combine_vectors(i32::wrapping_add),
            Subtract if first.is_vector() => self.combine_vectors(i32::wrapping_sub),
            Add | Subtract | Multiply | Divide | Remainder => self.arithmetic(),
            And | Or | Xor | Nand | ShiftLeft | ShiftRight | RotateBits => self.bitwise(),
            Not => self.invert(),
            CountBits => self.count_bits(),
            NthBit => self.nth_bit(),
            Random => self.random(),
            RandomBit => self.random_bit(),
            Dot => self.dot(),
            Cross => self.cross(),
            GetComponent => self.get_component(),
            SetComponent => self.set_component(),
            BuildVector => self.build_vector(),
            BitToVector => self.bit_to_vector(),
            VectorToBit => self.vector_to_bit(),
            RotateVector => self.rotate_vector(),
            Jump => self.jump(),
            Call => self.call(),
            Return => self.return_from_call(),
            If(test) => self.skip_unless(test, true),
            Unless(test) => self.skip_unless(test, false),
            Scan => self.answer(self.world.grid.molecule(self.neighbour(first)?)),
            Seek => self.seek(),
            PassableNeighbours => self.passable_neighbours(),
            NeighboursOfType => self.neighbours_of_type(),
            Sync => set(&mut organism.pointer, organism.ip),
            Turn => set(&mut organism.heading, first.direction()?),
            Position => self.answer_difference(self.organism.ip, self.organism.origin),
            Difference => self.answer_difference(self.organism.pointer, self.organism.ip),
            Heading => self.answer(self.organism.heading),
            Energy => self.answer(Word::data(self.organism.energy as i32)),
            Entropy => self.answer(Word::data(self.organism.entropy as i32)),
            Fork => {
                let gift = second.scalar()?.value().into();
                self.world
                    .fork(organism, first.direction()?, gift, third.direction()?)
            }
            SelectPointer => self.select_pointer(),
            SetMarker => set(
                &mut organism.marker,
                (data(first)?.bits() & MARKER_MASK) as u8,
            ),
            ShuffleLocations(shuffle) => organism.memory.location_stack.shuffle(shuffle),
            MoveLocation(from, to) => self.move_location(from, to),
        }
    }

    #[inline(always)]
    fn go_to(&mut self, cell: u32) -> Result<(), Fault> {
        self.organism.ip = cell;
        self.advance = 0;
        Ok(())
    }

    #[inline(always)]
    fn jump(&mut self) -> Result<(), Fault> {
        let (geometry, origin) = (&self.world.geometry, self.organism.origin);
        let label = &self.world.code[1..];
        let target = match (self.has(0, Operand::Label), self.dimensions) {
            // With the length known, the loop over the axes unrolls.
            (true, 2) => geometry.offset(origin, components(&label[..2])),
            (true, _) => geometry.offset(origin, components(&label[..self.dimensions])),
            (false, _) => {
                geometry.offset(origin, self.vector(0)?.into_iter().take(self.dimensions))
            }
        };
        self.go_to(target)
    }

    #[inline(always)]
    fn call(&mut self) -> Result<(), Fault> {
        let organism = &mut *self.organism;
        let after = self
            .world
            .geometry
            .advance(organism.ip, organism.heading, self.advance);
        organism.memory.call(after)?;
        self.jump()
    }

    #[inline(always)]
    fn return_from_call(&mut self) -> Result<(), Fault> {
        let cell = self.organism.memory.return_from_call()?;
        self.go_to(cell)
    }

    #[inline(always)]
    fn skip_unless(&mut self, test: Test, wanted: bool) -> Result<(), Fault> {
        let outcome = match test {
            Test::Equal | Test::Less | Test::Greater | Test::SameType => self.compare(test),
            _ => Ok(self.test_neighbour(test)?),
        };
        if outcome != Ok(wanted) {
            // The length goes by the next cell's value, whatever its type.
            let opcode = (self.world.code[self.advance as usize] & VALUE_MASK) as usize;
            self.advance += u32::from(self.world.lengths[opcode.min(OPCODES - 1)]);
        }
        outcome.map(drop)
    }

    #[inline(always)]
    fn compare(&self, test: Test) -> Result<bool, Fault> {
        let [first, second, _] = self.arguments;
        match (test, first.scalar(), second.scalar()) {
            (Test::Equal, Ok(a), Ok(b)) => Ok(a == b),
            (Test::Less, Ok(a), Ok(b)) => Ok(a.same_type(b) && a.value() < b.value()),
            (Test::Greater, Ok(a), Ok(b)) => Ok(a.same_type(b) && a.value() > b.value()),
            (Test::SameType, Ok(a), Ok(b)) => Ok(a.same_type(b)),
            (Test::SameType, ..) => Ok(first.is_vector() && second.is_vector()),
            (Test::Equal, Err(_), Err(_)) => {
                Ok(self
                    .organism
                    .memory
                    .same_vector(first, second, self.dimensions))
            }
            _ => Err(Fault::WrongType),
        }
    }

    #[inline(always)]
    fn test_neighbour(&self, test: Test) -> Result<bool, Fault> {
        let cell = self.neighbour(self.arguments[0])?;
        let (grid, tag) = (&self.world.grid, self.organism.tag);
        Ok(match test {
            Test::Passable => grid.is_passable(cell, tag),
            Test::Mine => grid.owner(cell) == tag,
            Test::Foreign => grid.owner(cell) != tag && grid.owner(cell) != NOBODY,
            _ => grid.owner(cell) == NOBODY,
        })
    }

    #[inline(always)]
    fn select_pointer(&mut self) -> Result<(), Fault> {
        let index = self.arguments[0].scalar()?.bits();
        let organism = &mut *self.organism;
        if index > 1 {
            return Err(Fault::OutOfRange);
        }
        if index != u32::from(organism.active_pointer) {
            std::mem::swap(&mut organism.pointer, &mut organism.other_pointer);
        }
        set(&mut organism.active_pointer, index as u8)
    }

    #[inline(always)]
    fn move_location(&mut self, from: Location, to: Location) -> Result<(), Fault> {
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
fn set<T>(place: &mut T, value: T) -> Result<(), Fault> {
    *place = value;
    Ok(())
}

#[inline(always)]
pub(super) fn data(word: Word) -> Result<Molecule, Fault> {
    let molecule = word.scalar()?;
    (molecule.kind() == MoleculeType::Data)
        .then_some(molecule)
        .ok_or(Fault::WrongType)
}
