//! Following every way that a wizard can go from one place, and deciding where each path ends.

use super::builder::Builder;
use super::expression::{Function, Value};
use super::path::{Move, Path};
use super::variables::Variables;
use crate::space::{COMPASS, Place, Position};
use crate::vm::fast::code::{INPUTS, Key, Mode, Op, Slot};
use crate::vm::fast::table::Table;
use crate::vm::world::World;

/// The longest path.
const MAX_TICKS: u8 = 160;
/// The longest path of a short trace. Fewer turns than this before a horizon are taken singly.
const SHORT_TICKS: u8 = 12;
/// A shorter path goes round a loop again, or on into another trace, which saves an exit.
const ENOUGH_TICKS: u8 = 56;
/// How many branches a path may have while the table holds fewer than so many ops. Each can double
/// a trace, which pays in a few hot loops but would swell a large program beyond the caches.
const BRANCH_LIMITS: [(usize, u8); 2] = [(1500, 5), (4000, 3)];
const FEWEST_BRANCHES: u8 = 2;
/// No opcode that is compiled needs more operands, but for `PROPHECY_STR`, which checks.
const MOST_OPERANDS: usize = 4;

/// Compiles the trace from a place for a stack like this one, and gives its ops and the ticks of
/// its longest path. `None` means that it cannot be compiled.
pub(in crate::vm::fast) fn compile(
    world: &mut World,
    table: &Table,
    start: Place,
    stack: &[i64],
    mode: Mode,
) -> Option<(Vec<Op>, u8)> {
    let inputs = &stack[stack.len().saturating_sub(INPUTS)..];
    let path = Path {
        code: Builder::new(inputs.len()),
        shape: world.shape,
        mode,
        position: world.shape.position(start.address().into()),
        place: start,
        ticks: 0,
        branches: 0,
        targets: vec![start],
        variables: Variables::default(),
        confirmed: Vec::new(),
    };
    let limit = BRANCH_LIMITS.iter().find(|&&(ops, _)| table.ops().len() < ops);
    let most_branches = limit.map_or(FEWEST_BRANCHES, |&(_, branches)| branches);
    let mut tracer = Tracer { world, table, start, inputs, most_branches, longest: 0 };
    let ops = tracer.follow(path);
    // A branch could not skip more ops than its `u16` counts.
    (tracer.longest > 0 && ops.len() <= u16::MAX.into()).then_some((ops, tracer.longest))
}

/// The methods that take a path compile the rest of it, and give the ops since its last branch.
struct Tracer<'a> {
    world: &'a mut World,
    table: &'a Table,
    start: Place,
    /// The values that the inputs have now, which they may well have again.
    inputs: &'a [i64],
    most_branches: u8,
    longest: u8,
}

impl Tracer<'_> {
    /// Whether the inputs are the whole stack.
    fn sees_all(&self) -> bool {
        self.inputs.len() < INPUTS
    }

    /// Goes on from the cell under the wizard.
    fn follow(&mut self, mut path: Path) -> Vec<Op> {
        loop {
            if self.ends_here(&path) {
                return self.exit(path);
            }
            let Some(movement) = path.compile_cell(self.world) else {
                return path.leave();
            };
            self.longest = self.longest.max(path.ticks + 1);
            match movement {
                Move::Step => path.move_to(path.ahead()),
                Move::Jump(to) => return self.jump(path, to),
                Move::Goto(address) => return self.goto(path, address),
                Move::Branch { flag, address, pushes } => {
                    let jump = |tracer: &mut Self, mut path: Path| {
                        path.code.stack.extend(pushes.into_iter().flatten());
                        tracer.goto(path, address)
                    };
                    return self.fork(path, flag, jump, Self::step);
                }
                Move::Wander(way) => return self.wander(path, way, 0..COMPASS.len()),
                Move::Return => return self.go_back(path),
            }
        }
    }

    fn ends_here(&self, path: &Path) -> bool {
        let height = path.code.stack.len();
        // Ending on a trace that exists keeps a long loop from being cut anew on each lap.
        let joins = || {
            let depth = if self.sees_all() { height } else { INPUTS };
            let key = Key::new(path.place, depth, path.mode.bits());
            path.place == self.start || self.table.find(key).is_some()
        };
        path.ticks == if path.mode.is_short { SHORT_TICKS } else { MAX_TICKS }
            || path.branches >= self.most_branches
            || !path.code.has_room()
            || (!self.sees_all() && height < MOST_OPERANDS)
            || (path.ticks >= ENOUGH_TICKS && joins())
    }

    fn exit(&self, path: Path) -> Vec<Op> {
        let repeats = path.place == self.start && path.code.stack.len() == self.inputs.len();
        path.finish(0, |exit, place| match repeats {
            true => Op::Repeat { exit, start: place },
            false => Op::Jump { exit, to: place },
        })
    }

    fn step(&mut self, mut path: Path) -> Vec<Op> {
        path.move_to(path.ahead());
        self.follow(path)
    }

    fn jump(&mut self, mut path: Path, to: Position) -> Vec<Op> {
        path.move_to(to);
        // Another lap is worth its branches only if it is likely to be compiled whole.
        let has_had_enough = path.ticks >= ENOUGH_TICKS || path.branches + 1 >= self.most_branches;
        if path.targets.contains(&path.place) && has_had_enough {
            return self.exit(path);
        }
        path.targets.push(path.place);
        self.follow(path)
    }

    /// An address that is an input is mostly the same each time, as that of `RITUAL_CYCLE` is.
    fn goto(&mut self, mut path: Path, address: Value) -> Vec<Op> {
        let slot = match address {
            Value::Known(address) => return self.jump(path, self.world.shape.position(address)),
            Value::In(slot) => slot,
        };
        let Some(&likely) = self.inputs.get(usize::from(slot)) else {
            return computed_jump(path, slot);
        };
        let to = path.shape.position(likely);
        if path.confirmed.contains(&slot) {
            return self.jump(path, to);
        }
        let flag = path.code.function(Function::Equal, address, Value::Known(likely));
        let confirmed = |tracer: &mut Self, mut path: Path| {
            // The other arm ends at once, so this branch does not double the trace.
            path.branches -= 1;
            path.confirmed.push(slot);
            tracer.jump(path, to)
        };
        self.fork(path, flag, confirmed, |_, path| computed_jump(path, slot))
    }

    /// Compiles both what follows if a flag is not 0, and what follows if it is.
    fn fork(
        &mut self,
        mut path: Path,
        flag: Value,
        if_set: impl FnOnce(&mut Self, Path) -> Vec<Op>,
        if_clear: impl FnOnce(&mut Self, Path) -> Vec<Op>,
    ) -> Vec<Op> {
        let (test, holds_if_set) = match flag {
            Value::Known(0) => return if_clear(self, path),
            Value::Known(_) => return if_set(self, path),
            Value::In(slot) => path.code.test(slot),
        };
        let mut ops = std::mem::take(&mut path.code.ops);
        path.branches += 1;
        let (set, clear) = (if_set(self, path.clone()), if_clear(self, path));
        let (near, far) = if holds_if_set { (clear, set) } else { (set, clear) };
        ops.push(test.op(near.len() as u16));
        ops.extend(near.into_iter().chain(far));
        ops
    }

    /// Finds which of these ways of the compass was drawn, by halving them.
    fn wander(&mut self, mut path: Path, way: Value, ways: std::ops::Range<usize>) -> Vec<Op> {
        if let Some(place) = Place::new(path.place.address(), COMPASS[ways.start])
            && ways.len() == 1
        {
            path.place = place;
            return self.step(path);
        }
        let middle = ways.start.midpoint(ways.end);
        let flag = path.code.function(Function::Greater, way, Value::Known(middle as i64 - 1));
        self.fork(
            path,
            flag,
            |tracer, path| tracer.wander(path, way, middle..ways.end),
            |tracer, path| tracer.wander(path, way, ways.start..middle),
        )
    }

    fn go_back(&self, mut path: Path) -> Vec<Op> {
        // A stack of one value holds no frame, so this can only be the end of an array call.
        if let (1 | 2, &[result]) = (self.inputs.len(), &path.code.stack[..]) {
            path.variables.write(&mut path.code);
            let [result] = path.code.slots([result]);
            let (arguments, ticks) = (self.inputs.len() as u8, path.ticks + 1);
            path.code.ops.push(Op::NextElement { result, arguments, ticks, start: self.start });
        }
        path.finish(0, |exit, at| Op::Return { exit, at })
    }
}

fn computed_jump(mut path: Path, address: Slot) -> Vec<Op> {
    let address = path.code.keep(address);
    path.finish(1, |exit, from| Op::Goto { exit, address, from })
}
