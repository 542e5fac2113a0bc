//! Compiling jumps. A known jump is simply followed; a branch becomes an exit.

use super::builder::Value;
use super::code::{ExitId, Next, Op, Slot};
use super::tracer::{Move, Tracer};
use crate::instructions::Opcode;
use crate::instructions::constants::FRAME_MARK;
use crate::space::{EAST, SOUTH, UP, Vector, lies_along};

/// When a branch jumps.
#[derive(Clone, Copy)]
enum Test {
    Zero,
    Above(i64),
}

impl Test {
    fn holds(self, value: i64) -> bool {
        match self {
            Self::Zero => value == 0,
            Self::Above(limit) => value > limit,
        }
    }
}

impl Tracer<'_> {
    /// Compiles an opcode that may jump. `None` means that it is not one, or cannot be compiled.
    pub(super) fn compile_jump(&mut self, opcode: Opcode) -> Option<Move> {
        use Opcode::*;

        let (shape, here, direction) = (self.world.shape, self.position, self.direction);
        let code = &mut self.code;
        match opcode {
            Stride => code.pop_known().map(|[n]| Move::Jump(shape.stride(here, direction, n))),
            Leap => code.pop_known().map(|to| Move::Jump(shape.reduce(to))),
            Portal => code.pop_known().map(|by| Move::Jump(shape.offset(here, by))),
            RitualSkip1 => Some(Move::Jump(shape.skip(here, direction, 1))),
            RitualSkipN => code.pop_known().map(|[n]| Move::Jump(shape.skip(here, direction, n))),
            RitualIfEw => self.skip_if_along(EAST),
            RitualIfNs => self.skip_if_along(SOUTH),
            RitualIfUd => self.skip_if_along(UP),
            RitualWarp => code.pop().map(|[address]| self.jump(address)),
            RitualIfZero => self.branch(Test::Zero),
            RitualIfPos => self.branch(Test::Above(0)),
            RitualCycle => self.cycle(),
            RitualInvoke => self.invoke(),
            RitualReturn => self.go_back(),
            _ => None,
        }
    }

    fn jump(&self, address: Value) -> Move {
        match address {
            Value::Known(address) => Move::Jump(self.world.shape.position(address)),
            Value::In(slot) => Move::Computed(slot),
        }
    }

    fn skip_if_along(&mut self, axis: Vector) -> Option<Move> {
        if lies_along(self.direction, axis) {
            return Some(Move::Jump(self.world.shape.skip(self.position, self.direction, 1)));
        }
        self.pin_step(self.direction).map(|()| Move::Step)
    }

    fn branch(&mut self, test: Test) -> Option<Move> {
        self.pin_step(self.direction)?;
        let [value, address] = self.code.pop()?;
        match value {
            Value::Known(value) if test.holds(value) => Some(self.jump(address)),
            Value::Known(_) => Some(Move::Step),
            Value::In(flag) => {
                let is_fusable = matches!(test, Test::Above(0)) && address != value;
                let comparison = is_fusable.then(|| self.code.take_comparison(flag)).flatten();
                let (exit, onward) = self.exit_to(address);
                self.code.emit(match comparison {
                    Some((a, b)) => Op::ExitIfGreater { a, b, exit },
                    None => exit_if(test, flag, exit),
                });
                Some(onward)
            }
        }
    }

    fn cycle(&mut self) -> Option<Move> {
        self.pin_step(self.direction)?;
        let [address, count] = self.code.pop()?;
        match count {
            Value::Known(..=1) => Some(Move::Step),
            Value::Known(count) => {
                self.code.stack.extend([address, Value::Known(count - 1)]);
                Some(self.jump(address))
            }
            Value::In(a) => {
                self.code.stack.push(address);
                self.code.push_result(|to| Op::AddConstant { to, a, value: -1 });
                let (exit, _) = self.exit_to(address);
                self.code.emit(exit_if(Test::Above(1), a, exit));
                self.code.pop::<2>().map(|_| Move::StepOut)
            }
        }
    }

    /// Adds the exit of a branch, and tells how to go on when the branch is not taken.
    fn exit_to(&mut self, address: Value) -> (ExitId, Move) {
        let (next, onward) = match address {
            Value::Known(address) => {
                let to = self.world.shape.position(address);
                let closes_loop = self.place(to) == self.start;
                (Next::Head(self.head(to)), if closes_loop { Move::StepOut } else { Move::Step })
            }
            Value::In(slot) => {
                (Next::Computed(self.code.temporary(slot), self.direction), Move::Step)
            }
        };
        (self.code.add_exit(self.ticks + 1, next), onward)
    }

    fn invoke(&mut self) -> Option<Move> {
        let [address] = self.code.pop()?;
        let back = self.world.shape.address(self.ahead());
        self.code.stack.extend([FRAME_MARK, back.into()].map(Value::Known));
        Some(self.jump(address))
    }

    /// Compiles the usual return, with the frame on top. Any other is left to the plain evaluator.
    fn go_back(&mut self) -> Option<Move> {
        match self.code.peek()? {
            [Value::Known(FRAME_MARK), _] => {}
            [Value::Known(_), _] => return None,
            [Value::In(a), _] => {
                let here = Next::Plain(self.head(self.position));
                let exit = self.code.add_exit(self.ticks, here);
                self.code.emit(Op::ExitUnlessEqual { a, exit, value: FRAME_MARK });
            }
        }
        self.code.pop().map(|[_, address]| self.jump(address))
    }
}

fn exit_if(test: Test, a: Slot, exit: ExitId) -> Op {
    match test {
        Test::Zero => Op::ExitIfZero { a, exit },
        Test::Above(limit) => Op::ExitIfAbove { a, exit, limit },
    }
}
