//! Walking the grid ahead of a wizard, and compiling the cells on its way.

use std::ops::{BitAnd, BitOr, BitXor};

use super::builder::{Builder, Value};
use super::code::{HeadId, MAX_INPUTS, MAX_TICKS, Next, Op, Path, Place, Slot};
use super::heads::Paths;
use crate::instructions::Opcode;
use crate::instructions::constants::GROUND;
use crate::space::{Cell, DOWN, EAST, NORTH, Position, SOUTH, Spot, UP, Vector, WEST};
use crate::vm::alchemy;
use crate::vm::world::World;

/// Where the wizard goes from a cell.
pub(super) enum Move {
    Step,
    Jump(Position),
    /// A jump to the address in a slot, which ends the path.
    Computed(Slot),
    /// A step that ends the path, as it leaves a loop.
    StepOut,
}

pub(super) struct Tracer<'a> {
    pub(super) world: &'a mut World,
    paths: &'a mut Paths,
    pub(super) code: Builder,
    pub(super) start: Place,
    pub(super) position: Position,
    pub(super) direction: Vector,
    pub(super) ticks: u64,
}

/// Compiles the path from a place for a stack this deep, unless its first cell cannot be compiled.
pub(super) fn compile(
    world: &mut World,
    paths: &mut Paths,
    start: Place,
    depth: usize,
) -> Option<Path> {
    // Slots count from the deepest input, so a first walk finds out how many there are.
    let mut rehearsal = Tracer::new(world, paths, start, depth.min(MAX_INPUTS.into()) as Slot);
    rehearsal.walk();
    let inputs = rehearsal.code.inputs_used();
    let mut tracer = Tracer::new(world, paths, start, inputs);
    let next = tracer.walk();
    (tracer.ticks > 0).then(|| tracer.code.finish(tracer.ticks, next))
}

impl<'a> Tracer<'a> {
    fn new(world: &'a mut World, paths: &'a mut Paths, start: Place, inputs: Slot) -> Self {
        let (position, direction) = (world.shape.position(start.address.into()), start.direction);
        let code = Builder::new(paths.head(start), inputs);
        Self { world, paths, code, start, position, direction, ticks: 0 }
    }

    pub(super) fn place(&self, position: Position) -> Place {
        Place { address: self.world.shape.address(position), direction: self.direction }
    }

    pub(super) fn head(&mut self, position: Position) -> HeadId {
        self.paths.head(self.place(position))
    }

    pub(super) fn ahead(&self) -> Position {
        self.world.shape.offset(self.position, self.direction)
    }

    /// Compiles cells until the path must end, and tells what follows it.
    fn walk(&mut self) -> Next {
        loop {
            let Some(movement) = self.compile_cell() else {
                return Next::Head(self.head(self.position));
            };
            self.ticks += 1;
            self.position = match movement {
                Move::Step | Move::StepOut => self.ahead(),
                Move::Jump(to) => to,
                Move::Computed(address) => {
                    return Next::Computed(self.code.temporary(address), self.direction);
                }
            };
            if matches!(movement, Move::StepOut) || self.is_long_enough() {
                return Next::Head(self.head(self.position));
            }
        }
    }

    fn is_long_enough(&self) -> bool {
        let place = self.place(self.position);
        // Ending on a path that exists keeps a long loop from being cut anew on each lap.
        let can_join = self.ticks >= MAX_TICKS / 2 && self.paths.has_path(place);
        place == self.start || can_join || self.ticks == MAX_TICKS || !self.code.has_room()
    }

    /// Compiles the cell under the wizard. `None` leaves it to the plain evaluator, with no effect.
    fn compile_cell(&mut self) -> Option<Move> {
        let cell = self.world.pin_cell(self.position)?;
        if let Cell::Opcode(opcode) = cell
            && let Some(movement) = self.compile_jump(opcode).or_else(|| self.compile_turn(opcode))
        {
            return Some(movement);
        }
        self.pin_step(self.direction)?;
        match cell {
            Cell::Void => return None,
            Cell::Blank => {}
            Cell::Number(value) => self.code.stack.push(Value::Known(value)),
            Cell::Opcode(opcode) => self.compile_deed(opcode)?,
        }
        Some(Move::Step)
    }

    /// Makes sure that nothing bars a step from here.
    pub(super) fn pin_step(&mut self, direction: Vector) -> Option<()> {
        let to = self.world.shape.offset(self.position, direction);
        self.world.pin_step(self.position, to).then_some(())
    }

    fn compile_turn(&mut self, opcode: Opcode) -> Option<Move> {
        let direction = match opcode {
            Opcode::MoveEast => EAST,
            Opcode::MoveWest => WEST,
            Opcode::MoveSouth => SOUTH,
            Opcode::MoveNorth => NORTH,
            Opcode::MoveAscend => UP,
            Opcode::MoveDescend => DOWN,
            Opcode::Mirror => self.direction.map(i64::wrapping_neg),
            _ => return None,
        };
        self.pin_step(direction)?;
        self.direction = direction;
        Some(Move::Step)
    }

    /// Compiles an opcode that is followed by a step straight on.
    fn compile_deed(&mut self, opcode: Opcode) -> Option<()> {
        use Opcode::*;

        let code = &mut self.code;
        let (height, elapsed) = (code.stack.len() as u8, self.ticks as u8 + 1);
        match opcode {
            AlchemyAdd => code.add()?,
            AlchemySub => code.subtract()?,
            AlchemyMul => code.multiply()?,
            AlchemyDiv => code.divide()?,
            AlchemyMod => code.modulo()?,
            AlchemyAbs => code.unary(i64::wrapping_abs)?,
            AlchemyNeg => code.unary(i64::wrapping_neg)?,
            AlchemyMin => code.binary(i64::min)?,
            AlchemyMax => code.binary(i64::max)?,
            AlchemyPow => code.binary(alchemy::power)?,

            RuneIsZero => code.unary(alchemy::is_zero)?,
            RuneGt => code.binary_as(alchemy::greater, |to, a, b| Op::Greater { to, a, b })?,
            RuneAnd => code.binary(i64::bitand)?,
            RuneOr => code.binary(i64::bitor)?,
            RuneXor => code.binary(i64::bitxor)?,
            RuneShl => code.binary(alchemy::shift_left)?,
            RuneShr => code.binary(alchemy::shift_right)?,

            InvClone => code.shuffle(|[a]| [a, a])?,
            InvSwap => code.shuffle(|[a, b]| [b, a])?,
            InvDrop => code.shuffle(|[_]| [])?,
            InvNip => code.shuffle(|[_, b]| [b])?,
            InvClone2 => code.shuffle(|[a, b]| [a, b, a, b])?,
            InvOver => code.shuffle(|[a, b]| [a, b, a])?,
            InvRot => code.shuffle(|[a, b, c]| [b, c, a])?,
            InvDepth => code.push_result(|to| Op::Depth { to, height }),

            Bind => self.compile_bind()?,
            Fetch => self.compile_fetch()?,
            Enqueue => code.pop_slots().map(|[value]| code.emit(Op::Enqueue { value }))?,
            Dequeue => code.push_result(|to| Op::Dequeue { to }),
            QueueDepth => code.push_result(|to| Op::QueueDepth { to }),

            Meditate => {}
            DivineTime => code.push_result(|to| Op::Time { to, elapsed }),
            RitualChaos => code.push_result(|to| Op::Chaos { to }),
            ProphecyNum => code.pop_slots().map(|[value]| code.emit(Op::PrintNumber { value }))?,
            ProphecyChar => code.pop::<1>().map(|one| self.compile_print(one))?,
            ProphecyStr => code.pop_counted().map(|characters| self.compile_print(characters))?,

            ScribeCopy => self.compile_read(Spot::Tile(self.world.shape.tile(self.position))),
            DivineSense => self.compile_sense()?,
            ScribeMark => self.compile_write(|operands| operands)?,
            ScribeErase => {
                self.compile_write(|[layer, row, column]| [layer, row, column, Value::Known(0)])?
            }
            ScribeWrite => {
                let [_, row, column] = self.position.map(|at| Value::Known(at.into()));
                self.compile_write(|[value]| [Value::Known(GROUND), row, column, value])?;
            }
            _ => return None,
        }
        Some(())
    }

    fn compile_fetch(&mut self) -> Option<()> {
        match self.code.pop()? {
            [Value::Known(name)] => self.code.push_result(|to| Op::FetchConstant { to, name }),
            [Value::In(name)] => self.code.push_result(|to| Op::Fetch { to, name }),
        }
        Some(())
    }

    fn compile_bind(&mut self) -> Option<()> {
        let [name, value] = self.code.pop()?;
        let value = self.code.slot(value);
        self.code.emit(match name {
            Value::Known(name) => Op::BindConstant { name, value },
            Value::In(name) => Op::Bind { name, value },
        });
        Some(())
    }

    fn compile_print(&mut self, characters: impl IntoIterator<Item = Value>) {
        for character in characters {
            self.code.emit(match character {
                Value::Known(code) => Op::PrintConstant { code },
                Value::In(value) => Op::PrintCharacter { value },
            });
        }
    }

    fn compile_read(&mut self, spot: Spot) {
        self.code.push_result(|to| Op::Read { to, spot });
    }

    fn compile_sense(&mut self) -> Option<()> {
        let from = self.position;
        if let Some(by) = self.code.pop_known() {
            self.compile_read(self.world.shape.spot(from, by));
        } else {
            let by = self.code.pop_slots()?;
            self.code.push_result(|to| Op::Sense { to, by, from });
        }
        Some(())
    }

    /// Compiles a write; `describe` turns its operands into a coordinate and a value.
    fn compile_write<const N: usize>(
        &mut self,
        describe: impl FnOnce([Value; N]) -> [Value; 4],
    ) -> Option<()> {
        let operands = self.code.peek()?;
        let here = Next::Plain(self.head(self.position));
        let exit = self.code.add_exit(self.ticks, here);
        self.code.pop::<N>()?;
        let [layer, row, column, value] = describe(operands).map(|value| self.code.slot(value));
        self.code.emit(Op::Write { at: [layer, row, column], value, exit });
        Some(())
    }
}
