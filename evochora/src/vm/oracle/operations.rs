//! Each operation, written for reading.

use super::{Point, Turn, unit};
use crate::Dialect;
use crate::instructions::{BY_OPCODE, Location, Operation, Shuffle, Test};
use crate::{Molecule, MoleculeType, Value};

fn check(condition: bool) -> Option<()> {
    condition.then_some(())
}

fn push<T>(stack: &mut Vec<T>, item: T, depth: usize) -> Option<()> {
    (stack.len() < depth).then(|| stack.push(item))
}

fn shuffle<T: Clone>(stack: &mut Vec<T>, how: Shuffle, depth: usize) -> Option<()> {
    let moved = match how {
        Shuffle::Drop => return stack.pop().map(drop),
        Shuffle::Duplicate => stack.last()?.clone(),
        Shuffle::Swap => stack.remove(stack.len().checked_sub(2)?),
        Shuffle::Rotate => stack.remove(stack.len().checked_sub(3)?),
    };
    push(stack, moved, depth)
}

fn set_bits(molecule: Molecule) -> Vec<i32> {
    (0..20).map(|bit| 1 << bit).filter(|bit| molecule.value() & bit != 0).collect()
}

impl Turn<'_> {
    fn scalar(&self, index: usize) -> Option<Molecule> {
        let Value::Scalar(molecule) = self.operands.values[index] else {
            return None;
        };
        Some(molecule)
    }

    fn vector(&self, index: usize) -> Option<Point> {
        let Value::Vector(vector) = &self.operands.values[index] else {
            return None;
        };
        Some(vector.clone())
    }

    fn axis(&self, index: usize) -> Option<usize> {
        usize::try_from(self.scalar(index)?.value()).ok().filter(|&axis| axis < self.me.ip.len())
    }

    fn pointer(&self) -> Point {
        self.me.dps[self.me.active].clone()
    }

    pub(super) fn neighbour(&self, index: usize) -> Option<Point> {
        Some(self.world.moved(&self.pointer(), &unit(&self.operands.values[index])?, 1))
    }

    /// The unit vectors that have a bit in a mask, each with that bit.
    fn directions(&self) -> Vec<(i32, Point)> {
        let axes = self.me.ip.len();
        let vector = |bit: usize| {
            (0..axes).map(|axis| if axis == bit / 2 { [1, -1][bit % 2] } else { 0 }).collect()
        };
        (0..(2 * axes).min(20)).map(|bit| (1 << bit, vector(bit))).collect()
    }

    fn is_passable(&self, at: &[i32]) -> bool {
        let cell = self.world.cell(at);
        cell.molecule.is_empty() || cell.owner == self.me.id
    }

    fn give(&mut self, value: Value) -> Option<()> {
        match self.operands.destination {
            Some(number) => self.me.registers.insert(number, value).map(drop),
            None => push(&mut self.me.data_stack, value, 128),
        }
    }

    fn give_scalar(&mut self, kind: MoleculeType, value: i32) -> Option<()> {
        self.give(Value::Scalar(Molecule::new(kind, value)))
    }

    fn give_data(&mut self, value: i32) -> Option<()> {
        self.give_scalar(MoleculeType::Data, value)
    }

    fn give_combined(&mut self, a: &[i32], b: &[i32], combine: fn(i32, i32) -> i32) -> Option<()> {
        self.give(Value::Vector(a.iter().zip(b).map(|(&a, &b)| combine(a, b)).collect()))
    }

    fn give_mask(&mut self, test: impl Fn(&Self, &[i32]) -> bool) -> Option<()> {
        let found = self
            .directions()
            .into_iter()
            .filter(|(_, way)| test(self, &self.world.moved(&self.pointer(), way, 1)));
        self.give_data(found.map(|(bit, _)| bit).sum())
    }

    pub(super) fn perform(&mut self) -> Option<()> {
        use Operation::*;
        let me = self.me.clone();
        match self.instruction.operation {
            SwapRegisters | Negate | Absolute | Increment | Decrement | Sign | Minimum
            | Maximum | Nor | Equivalence | AndNot | OrNot | Marker | ClearMarked
            | FindLabel(_) => unreachable!(),
            Nothing => {}
            Copy => self.give(self.operands.values[0].clone())?,
            Shuffle(how) => shuffle(&mut self.me.data_stack, how, 128)?,
            ShuffleLocations(how) => shuffle(&mut self.me.location_stack, how, 64)?,
            MoveLocation(from, to) => self.move_location(from, to)?,
            Add if self.scalar(0).is_none() => {
                self.give_combined(&self.vector(0)?, &self.vector(1)?, i32::wrapping_add)?
            }
            Subtract if self.scalar(0).is_none() => {
                self.give_combined(&self.vector(0)?, &self.vector(1)?, i32::wrapping_sub)?
            }
            Add | Subtract | Multiply | Divide | Remainder | And | Or | Xor | Nand | ShiftLeft
            | ShiftRight | RotateBits => self.binary()?,
            Not | CountBits | NthBit | Random | RandomBit => self.on_bits()?,
            Dot | Cross | GetComponent | SetComponent | BuildVector | BitToVector | VectorToBit
            | RotateVector => self.on_vectors()?,
            Jump => self.next = self.world.moved(&me.origin, &self.vector(0)?, 1),
            Call => {
                push(&mut self.me.call_stack, (self.next.clone(), me.registers), 128)?;
                self.next = self.world.moved(&me.origin, &self.vector(0)?, 1);
            }
            Return => {
                let (to, mut saved) = self.me.call_stack.pop()?;
                self.me.registers.extend(saved.split_off(&1000));
                self.next = to;
            }
            If(test) => self.branch(test, true)?,
            Unless(test) => self.branch(test, false)?,
            Peek => self
                .swap_cell(None, |old| !old.is_empty())
                .and_then(|old| self.give(Value::Scalar(old)))?,
            Poke => _ = self.swap_cell(Some(self.scalar(0)?), Molecule::is_empty)?,
            Exchange => self
                .swap_cell(Some(self.scalar(0)?), |_| true)
                .and_then(|old| self.give(Value::Scalar(old)))?,
            Scan => self.give(Value::Scalar(self.world.cell(&self.neighbour(0)?).molecule))?,
            Seek => self.me.dps[me.active] = self.neighbour(0).filter(|at| self.is_passable(at))?,
            PassableNeighbours => self.give_mask(Self::is_passable)?,
            NeighboursOfType => {
                let kind = self.scalar(0)?.kind();
                self.give_mask(|turn, at| turn.world.cell(at).molecule.kind() == kind)?;
            }
            Sync => self.me.dps[me.active] = me.ip,
            Turn => self.me.dv = unit(&self.operands.values[0])?,
            Position => self.give_combined(&me.ip, &me.origin, i32::wrapping_sub)?,
            Difference => self.give_combined(&self.pointer(), &me.ip, i32::wrapping_sub)?,
            Heading => self.give(Value::Vector(me.dv))?,
            Energy => self.give_data(me.energy as i32)?,
            Entropy => self.give_data(me.entropy as i32)?,
            Fork => self.fork()?,
            SelectPointer => {
                self.me.active = [0, 1]
                    .iter()
                    .position(|&index| Some(index) == self.scalar(0).map(Molecule::value))?
            }
            SetMarker => {
                self.me.marker =
                    self.scalar(0).filter(|one| one.kind() == MoleculeType::Data)?.value() as u8
                        % 16
            }
        }
        Some(())
    }

    fn binary(&mut self) -> Option<()> {
        use Operation::*;
        let (first, second) = (self.scalar(0)?, self.scalar(1)?);
        let (a, b, low_bits) = (first.value(), second.value(), first.value() & 0xf_ffff);
        let operation = self.instruction.operation;
        let is_arithmetic = matches!(operation, Add | Subtract | Multiply | Divide | Remainder);
        let types_matter = match self.instruction.mnemonic.chars().last()? {
            'R' => operation != RotateBits,
            'S' => is_arithmetic,
            _ => false,
        };
        check(!types_matter || first.kind() == second.kind())?;
        check(!matches!(operation, ShiftLeft | ShiftRight) || first.kind() == MoleculeType::Data)?;
        let result = match operation {
            Add => a + b,
            Subtract => a - b,
            Multiply => a.wrapping_mul(b),
            Divide => a.checked_div(b)?,
            Remainder => a.checked_rem(b)?,
            And => a & b,
            Or => a | b,
            Xor => a ^ b,
            Nand => !(a & b),
            ShiftLeft => a << (b & 31),
            ShiftRight => low_bits >> (b & 31),
            _ => {
                (0..b.rem_euclid(20)).fold(low_bits, |bits, _| (bits << 1 | bits >> 19) & 0xf_ffff)
            }
        };
        self.give_scalar(first.kind(), result)
    }

    fn on_bits(&mut self) -> Option<()> {
        let source = self.scalar(0)?;
        let bits = set_bits(source);
        let gives_data = matches!(self.instruction.mnemonic, "PCNS" | "RNDS" | "RBII");
        let result = match self.instruction.operation {
            Operation::Not => Some(!source.value()),
            Operation::CountBits => Some(bits.len() as i32),
            Operation::Random => Some(
                check(source.value() > 0).map(|()| self.me.rng.index(source.value() as usize))?
                    as i32,
            ),
            Operation::RandomBit => Some(self.me.rng.pick(&bits).copied().unwrap_or(0)),
            _ => match self.scalar(1)?.value() {
                0 => None,
                nth @ 1.. => bits.get(nth as usize - 1).copied(),
                nth => bits.iter().nth_back(-nth as usize - 1).copied(),
            },
        };
        self.give_scalar(
            if gives_data { MoleculeType::Data } else { source.kind() },
            result.unwrap_or(0),
        )?;
        result.map(drop)
    }

    fn on_vectors(&mut self) -> Option<()> {
        let axes = self.me.ip.len();
        let mut vector = match self.instruction.operation {
            Operation::BitToVector => {
                let mask = self.scalar(0)?.value() & 0xf_ffff;
                self.directions().into_iter().find(|(bit, _)| *bit == mask)?.1
            }
            Operation::BuildVector => {
                check(self.me.data_stack.len() >= axes)?;
                let pop = |_| match self.me.data_stack.pop()? {
                    Value::Scalar(molecule) => Some(molecule.value()),
                    Value::Vector(_) => None,
                };
                (0..axes).map(pop).collect::<Option<_>>()?
            }
            _ => self.vector(0)?,
        };
        match self.instruction.operation {
            Operation::Dot => {
                let products = vector.iter().zip(self.vector(1)?).map(|(a, b)| a.wrapping_mul(b));
                return self.give_data(products.fold(0, i32::wrapping_add));
            }
            Operation::Cross => {
                return match (&vector[..], &self.vector(1)?[..]) {
                    ([a0, a1, ..], [b0, b1, ..]) => {
                        self.give_data(a0.wrapping_mul(*b1).wrapping_sub(a1.wrapping_mul(*b0)))
                    }
                    _ => self.give_data(0).and(None),
                };
            }
            Operation::GetComponent => return self.give_data(vector[self.axis(1)?]),
            Operation::VectorToBit => {
                return self.give_data(self.directions().iter().find(|(_, way)| *way == vector)?.0);
            }
            Operation::SetComponent => vector[self.axis(1)?] = self.scalar(2)?.value(),
            Operation::RotateVector => {
                let Some((i, j)) = self.axis(1).zip(self.axis(2)).filter(|(i, j)| i != j) else {
                    return self.give(Value::Vector(vector)).and(None);
                };
                (vector[i], vector[j]) = (vector[j], vector[i].wrapping_neg());
            }
            _ => {}
        }
        self.give(Value::Vector(vector))
    }

    fn branch(&mut self, test: Test, wanted: bool) -> Option<()> {
        let owner = |turn: &Self| Some(turn.world.cell(&turn.neighbour(0)?).owner);
        let holds = match (test, &self.operands.values[..]) {
            (Test::Mine, _) => Some(owner(self)? == self.me.id),
            (Test::Vacant, _) => Some(owner(self)? == 0),
            (Test::Foreign, _) => Some(![0, self.me.id].contains(&owner(self)?)),
            (Test::Passable, _) => Some(self.is_passable(&self.neighbour(0)?)),
            (Test::SameType, _) => {
                Some(self.scalar(0).map(Molecule::kind) == self.scalar(1).map(Molecule::kind))
            }
            (Test::Equal, [Value::Vector(a), Value::Vector(b)]) => Some(a == b),
            (_, [Value::Scalar(a), Value::Scalar(b)]) => Some(
                a.kind() == b.kind()
                    && match test {
                        Test::Less => a.value() < b.value(),
                        Test::Greater => a.value() > b.value(),
                        _ => a == b,
                    },
            ),
            _ => None,
        };
        if holds != Some(wanted) {
            let opcode = usize::try_from(self.world.cell(&self.next).molecule.value());
            let skipped = opcode.ok().and_then(|opcode| *BY_OPCODE.get(opcode)?);
            let length =
                skipped.map_or(1, |instruction| instruction.length(Dialect::One, self.next.len()));
            self.next = self.world.moved(&self.next, &self.me.dv, length);
        }
        holds.map(drop)
    }

    fn move_location(&mut self, from: Location, to: Location) -> Option<()> {
        let at = match from {
            Location::Pointer => self.pointer(),
            Location::Named => self.me.location_registers[*self.operands.locations.last()?].clone(),
            Location::Stack | Location::Top => self.me.location_stack.last()?.clone(),
            _ => vec![0; self.me.ip.len()],
        };
        match to {
            Location::Pointer => self.me.dps[self.me.active] = at,
            Location::Named => self.me.location_registers[self.operands.locations[0]] = at,
            Location::Stack => push(&mut self.me.location_stack, at, 64)?,
            _ => self.give(Value::Vector(at))?,
        }
        self.me.location_stack.pop_if(|_| from == Location::Stack);
        Some(())
    }

    fn fork(&mut self) -> Option<()> {
        let (start, dv) = (self.neighbour(0)?, unit(&self.operands.values[2])?);
        let gift = i64::from(self.scalar(1)?.value());
        check(0 < gift && gift <= self.me.energy)?;
        self.me.energy -= gift;
        let child = self.world.bear(start, dv, gift);
        for cell in self.world.cells.values_mut() {
            if (cell.owner, cell.marker) == (self.me.id, self.me.marker) {
                (cell.owner, cell.marker) = (child, 0);
            }
        }
        Some(())
    }
}
