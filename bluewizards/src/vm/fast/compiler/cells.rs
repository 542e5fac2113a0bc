//! What each cell compiles to. `None` means that it cannot be compiled, and that nothing was done.

use super::expression::Value::{In, Known};
use super::expression::{Function, Value};
use super::path::{Move, Path};
use crate::instructions::Opcode;
use crate::instructions::constants::{FRAME_MARK, GROUND};
use crate::space::{
    COMPASS, Cell, DOWN, EAST, NORTH, Place, SOUTH, Spot, UP, Vector, WEST, lies_along,
};
use crate::vm::fast::code::{Op, Slot, UNUSED};
use crate::vm::output;
use crate::vm::step::CHAOS_RANGE;
use crate::vm::world::World;

impl Path {
    /// Compiles the cell under the wizard. Unless the stack is whole, it must show any operands.
    pub(super) fn compile_cell(&mut self, world: &mut World) -> Option<Move> {
        let opcode = match world.pin_cell(self.position)? {
            Cell::Void => return None,
            Cell::Opcode(opcode) => opcode,
            Cell::Blank => return self.step(world),
            Cell::Number(value) => {
                return self.step(world).inspect(|_| self.code.stack.push(Known(value)));
            }
        };
        if self.code.stack.len() < opcode.operand_count() {
            return self.step(world).filter(|_| !self.mode.is_checked);
        }
        self.compile_movement(opcode, world).or_else(|| {
            self.step(world)?;
            self.compile_private(opcode).or_else(|| self.compile_shared(opcode))?;
            Some(Move::Step)
        })
    }

    /// Makes sure that nothing bars a step straight on.
    fn step(&self, world: &mut World) -> Option<Move> {
        self.pin_step(self.direction(), world).map(|()| Move::Step)
    }

    fn pin_step(&self, direction: Vector, world: &mut World) -> Option<()> {
        world.pin_step(self.position, self.shape.offset(self.position, direction)).then_some(())
    }

    fn turn(&mut self, direction: Vector, world: &mut World) -> Option<Move> {
        self.pin_step(direction, world)?;
        self.place = Place::new(self.place.address(), direction)?;
        Some(Move::Step)
    }

    /// Compiles an opcode that turns or may jump.
    fn compile_movement(&mut self, opcode: Opcode, world: &mut World) -> Option<Move> {
        use Opcode::*;

        match opcode {
            MoveEast => self.turn(EAST, world),
            MoveWest => self.turn(WEST, world),
            MoveSouth => self.turn(SOUTH, world),
            MoveNorth => self.turn(NORTH, world),
            MoveAscend => self.turn(UP, world),
            MoveDescend => self.turn(DOWN, world),
            Mirror => self.turn(self.direction().map(i64::wrapping_neg), world),
            Orient => match self.code.peek()? {
                [Known(layers), Known(rows), Known(columns)] => {
                    self.turn([layers, rows, columns], world).inspect(|_| _ = self.code.pop::<3>())
                }
                _ => None,
            },
            Wander => {
                COMPASS.into_iter().try_for_each(|way| self.pin_step(way, world))?;
                self.await_turn();
                let bound = COMPASS.len() as u8;
                Some(Move::Wander(self.code.result(|to| Op::Random { to, bound })))
            }

            Stride => self.stride(false),
            RitualSkipN => self.stride(true),
            Leap => self.leap([0; 3]),
            Portal => self.leap(self.position),
            RitualSkip1 => Some(self.skip_one()),
            RitualIfEw => self.skip_if_along(EAST, world),
            RitualIfNs => self.skip_if_along(SOUTH, world),
            RitualIfUd => self.skip_if_along(UP, world),
            RitualWarp => self.code.pop().map(|[address]| Move::Goto(address)),
            RitualIfZero => self.branch(Function::Equal, world),
            RitualIfPos => self.branch(Function::Greater, world),
            RitualCycle => {
                self.step(world)?;
                let [address, count] = self.code.pop()?;
                let flag = self.code.function(Function::Greater, count, Known(1));
                let left = self.code.function(Function::Add, count, Known(-1));
                Some(Move::Branch { flag, address, pushes: Some([address, left]) })
            }
            RitualOath => {
                self.step(world)?;
                let [name] = self.code.pop_slots()?;
                let address = self.code.result(|to| Op::FindSigil { to, name });
                let flag = self.code.function(Function::Greater, address, Known(-1));
                Some(Move::Branch { flag, address, pushes: None })
            }
            RitualInvoke => {
                let [address] = self.code.pop()?;
                let back = self.shape.address(self.ahead());
                self.code.stack.extend([FRAME_MARK, back.into()].map(Known));
                Some(Move::Goto(address))
            }
            RitualReturn => Some(self.go_back()),
            _ => None,
        }
    }

    fn stride(&mut self, skips: bool) -> Option<Move> {
        let (shape, from, direction) = (self.shape, self.position, self.direction());
        let target = |steps| match skips {
            true => shape.skip(from, direction, steps),
            false => shape.stride(from, direction, steps),
        };
        Some(match self.code.pop()? {
            [Known(steps)] => Move::Jump(target(steps)),
            [steps] => {
                let ([steps], direction) = (self.code.slots([steps]), direction.map(|by| by as i8));
                Move::Goto(self.code.result(|to| Op::Stride { to, steps, skips, from, direction }))
            }
        })
    }

    fn leap(&mut self, from: [u32; 3]) -> Option<Move> {
        if let Some(by) = self.code.pop_known() {
            return Some(Move::Jump(self.shape.offset(from, by)));
        }
        let by = self.code.pop_slots()?;
        Some(Move::Goto(self.code.result(|to| Op::Offset { to, by, from })))
    }

    fn skip_one(&self) -> Move {
        Move::Jump(self.shape.skip(self.position, self.direction(), 1))
    }

    fn skip_if_along(&self, axis: Vector, world: &mut World) -> Option<Move> {
        if lies_along(self.direction(), axis) { Some(self.skip_one()) } else { self.step(world) }
    }

    fn branch(&mut self, against_zero: Function, world: &mut World) -> Option<Move> {
        self.step(world)?;
        let [value, address] = self.code.pop()?;
        let flag = self.code.function(against_zero, value, Known(0));
        Some(Move::Branch { flag, address, pushes: None })
    }

    /// A frame that this path pushed needs no search, unless a value above it could be a mark.
    fn go_back(&mut self) -> Move {
        let could_be_mark = |&[value, _]: &[Value; 2]| matches!(value, Known(FRAME_MARK) | In(_));
        let stack = &mut self.code.stack;
        match stack.array_windows().enumerate().rfind(|(_, pair)| could_be_mark(pair)) {
            Some((depth, &[Known(_), address])) => {
                stack.truncate(depth);
                Move::Goto(address)
            }
            _ => Move::Return,
        }
    }

    /// Compiles an opcode that touches only its wizard, and steps on.
    fn compile_private(&mut self, opcode: Opcode) -> Option<()> {
        use Opcode::*;

        let (ahead, turn) = (self.shape.address(self.ahead()), self.ticks + 1);
        let code = &mut self.code;
        match opcode {
            AlchemyAdd => code.binary(Function::Add)?,
            AlchemySub => code.binary(Function::Subtract)?,
            AlchemyMul => code.binary(Function::Multiply)?,
            AlchemyDiv => code.binary(Function::Divide)?,
            AlchemyMod => code.binary(Function::Modulo)?,
            AlchemyMin => code.binary(Function::Min)?,
            AlchemyMax => code.binary(Function::Max)?,
            AlchemyPow => code.binary(Function::Power)?,
            AlchemyNeg => {
                code.pop().map(|[a]| code.push_function(Function::Multiply, a, Known(-1)))?
            }
            AlchemyAbs => {
                let [a] = code.pop()?;
                let negated = code.function(Function::Multiply, a, Known(-1));
                code.push_function(Function::Max, a, negated);
            }

            RuneIsZero => code.pop().map(|[a]| code.push_function(Function::Equal, a, Known(0)))?,
            RuneGt => code.binary(Function::Greater)?,
            RuneAnd => code.binary(Function::And)?,
            RuneOr => code.binary(Function::Or)?,
            RuneXor => code.binary(Function::Xor)?,
            RuneShl => code.binary(Function::ShiftLeft)?,
            RuneShr => code.binary(Function::ShiftRight)?,

            InvClone => code.shuffle(|[a]| [a, a])?,
            InvSwap => code.shuffle(|[a, b]| [b, a])?,
            InvDrop => code.shuffle(|[_]| [])?,
            InvNip => code.shuffle(|[_, b]| [b])?,
            InvClone2 => code.shuffle(|[a, b]| [a, b, a, b])?,
            InvOver => code.shuffle(|[a, b]| [a, b, a])?,
            InvRot => code.shuffle(|[a, b, c]| [b, c, a])?,
            InvDepth => {
                let height = code.stack.len() as u8;
                code.push_result(|to| Op::Depth { to, height });
            }

            Bind => code.pop().map(|[name, value]| self.variables.bind(code, name, value))?,
            Fetch => {
                let value = code.pop().map(|[name]| self.variables.fetch(code, name))?;
                code.stack.push(value);
            }
            Enqueue => code.pop_slots().map(|[value]| code.ops.push(Op::Enqueue { value }))?,
            Dequeue => code.push_result(|to| Op::Dequeue { to }),
            QueueDepth => code.push_result(|to| Op::QueueDepth { to }),
            RitualSigil => {
                let [name] = code.slots(code.peek().unwrap_or([Known(0)]));
                code.ops.push(Op::SetSigil { name, address: ahead });
            }

            Meditate => {}
            DivineTime => code.push_result(|to| Op::Time { to, turn }),
            MyName => code.push_result(|to| Op::Id { to }),
            MyMaker => code.push_result(|to| Op::Parent { to }),
            MyRole | DivineRole => code.push_result(|to| Op::Role { to }),
            KingdomPop => code.push_result(|to| Op::Population { to }),
            KingdomEvent => {
                let event = self.attempt(|to, skip| Op::LastEvent { to, turn, skip });
                self.code.stack.push(event);
            }
            MyApples => code.push_result(|to| Op::Apples { to, turn }),
            DivineTool | Craft | Repair => self.work(opcode),
            _ => return None,
        }
        Some(())
    }

    /// Compiles an opcode that uses the world, the output or the random numbers, and steps on.
    fn compile_shared(&mut self, opcode: Opcode) -> Option<()> {
        use Opcode::*;

        let underfoot = Spot::Tile(self.shape.tile(self.position));
        let [_, row, column] = self.position.map(|at| Known(at.into()));
        match opcode {
            RitualChaos => {
                self.await_turn();
                self.code.push_result(|to| Op::Random { to, bound: CHAOS_RANGE as u8 });
            }
            ProphecyNum => {
                let [value] = self.code.pop_slots()?;
                self.await_turn();
                self.code.ops.push(Op::PrintNumber { value });
            }
            ProphecyChar => self.code.pop::<1>().map(|one| self.print(one))?,
            ProphecyStr => self.code.pop_counted().map(|characters| self.print(characters))?,

            ScribeCopy => self.read(underfoot),
            DivineTerrain => {
                self.read(underfoot);
                let [tile] = self.code.pop_slots()?;
                self.code.push_result(|to| Op::Terrain { to, tile });
            }
            DivineSense => self.sense()?,
            DivineScan => {
                let ahead = self.ahead();
                self.await_turn();
                self.code.push_result(|to| Op::Scan { to, ahead });
            }
            ScribeMark => self.write(|operands| operands)?,
            ScribeErase => self.write(|[layer, row, column]| [layer, row, column, Known(0)])?,
            ScribeWrite => self.write(|[value]| [Known(GROUND), row, column, value])?,
            ScribeRead | AppleCollect | AppleDrop | HarvestTree | Chop | Mine | PlantTree
            | Trade => {
                self.await_turn();
                self.work(opcode);
            }
            _ => return None,
        }
        Some(())
    }

    fn print(&mut self, characters: impl IntoIterator<Item = Value>) {
        self.await_turn();
        let characters: Vec<_> = characters.into_iter().collect();
        for run in characters.chunk_by(|a, b| matches!((a, b), (Known(_), Known(_)))) {
            let mut text = String::new();
            for &character in run {
                self.code.force(character);
                match character {
                    Known(code) => output::character(&mut text, code),
                    In(value) => self.code.ops.push(Op::PrintCharacter { value }),
                }
            }
            if !text.is_empty() {
                self.code.ops.push(Op::PrintText { text: text.into() });
            }
        }
    }

    fn read(&mut self, spot: Spot) {
        self.await_turn();
        self.code.push_result(|to| Op::Read { to, spot });
    }

    fn sense(&mut self) -> Option<()> {
        let from = self.position;
        if let Some(by) = self.code.pop_known() {
            self.read(self.shape.spot(from, by));
        } else {
            let by = self.code.pop_slots()?;
            self.await_turn();
            self.code.push_result(|to| Op::Sense { to, by, from });
        }
        Some(())
    }

    /// Compiles a write; `describe` turns its operands into a coordinate and a value.
    fn write<const N: usize>(
        &mut self,
        describe: impl FnOnce([Value; N]) -> [Value; 4],
    ) -> Option<()> {
        let [layer, row, column, value] = self.code.slots(describe(self.code.peek()?));
        self.await_turn();
        self.attempt(|_, skip| Op::Write { at: [layer, row, column], value, skip });
        self.code.pop::<N>().map(drop)
    }

    fn work(&mut self, opcode: Opcode) {
        let first = self.code.stack.len() - opcode.operand_count();
        let mut operands = [In(UNUSED); 2];
        operands[2 - opcode.operand_count()..].copy_from_slice(&self.code.stack[first..]);
        let (operands, turn, at) = (self.code.slots(operands), self.ticks + 1, self.position);
        let result = self.attempt(|to, skip| Op::Work { opcode, to, operands, turn, skip, at });
        self.code.stack.truncate(first);
        self.code.stack.extend(opcode.has_result().then_some(result));
    }

    /// Emits an op that may have to leave its turn to be taken without a trace, and gives its
    /// result. The operands must still be on the stack.
    fn attempt(&mut self, op: impl FnOnce(Slot, u16) -> Op) -> Value {
        let fallback = self.fallback();
        let result = self.code.result(|to| op(to, fallback.len() as u16));
        self.code.ops.extend(fallback);
        result
    }
}
