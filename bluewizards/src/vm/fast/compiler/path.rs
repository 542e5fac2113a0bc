//! One way through a trace, as far as it has been compiled.

use super::builder::Builder;
use super::expression::Value;
use super::variables::Variables;
use crate::space::{Place, Position, Shape, Vector};
use crate::vm::fast::code::{Exit, Mode, Op, Slot};

#[derive(Clone)]
pub(super) struct Path {
    pub(super) code: Builder,
    pub(super) shape: Shape,
    pub(super) mode: Mode,
    pub(super) position: Position,
    /// The position again, with the direction.
    pub(super) place: Place,
    /// The turns before the one at `position`.
    pub(super) ticks: u8,
    pub(super) branches: u8,
    /// The start, and the places that it has jumped to.
    pub(super) targets: Vec<Place>,
    pub(super) variables: Variables,
    /// The inputs that a branch has found to be what they were when the trace was compiled.
    pub(super) confirmed: Vec<Slot>,
}

/// Where the wizard goes from a cell.
#[derive(Clone, Copy)]
pub(super) enum Move {
    Step,
    Jump(Position),
    /// A jump to an address.
    Goto(Value),
    /// If the flag is not 0, a jump to an address; otherwise a step. `RITUAL_CYCLE` pushes two
    /// values when it jumps.
    Branch {
        flag: Value,
        address: Value,
        pushes: Option<[Value; 2]>,
    },
    /// A step the way that this value numbers in the compass.
    Wander(Value),
    /// A return whose frame cannot be found until it runs.
    Return,
}

impl Path {
    pub(super) fn direction(&self) -> Vector {
        self.place.direction()
    }

    pub(super) fn ahead(&self) -> Position {
        self.shape.offset(self.position, self.direction())
    }

    /// Ends the present turn at a position.
    pub(super) fn move_to(&mut self, position: Position) {
        self.position = position;
        self.place = self.place.with_address(self.shape.address(position));
        self.ticks += 1;
    }

    /// Comes before each op that uses what the wizards share.
    pub(super) fn await_turn(&mut self) {
        if self.mode.is_crowded {
            self.code.ops.push(Op::AwaitTurn { turn: self.ticks + 1 });
        }
    }

    /// Ends the path, and leaves the present turn to be taken without a trace.
    pub(super) fn leave(self) -> Vec<Op> {
        self.finish(0, |exit, at| Op::Leave { exit, at })
    }

    /// The ops that [leave](Self::leave) from here, to follow an op that skips them if it succeeds.
    pub(super) fn fallback(&mut self) -> Vec<Op> {
        let ops = std::mem::take(&mut self.code.ops);
        let fallback = self.clone().leave();
        self.code.ops = ops;
        fallback
    }

    /// Ends the path with an exit that takes this many further turns, and gives the ops since the
    /// last branch.
    pub(super) fn finish(mut self, turns: u8, op: impl FnOnce(Exit, Place) -> Op) -> Vec<Op> {
        self.variables.write(&mut self.code);
        self.code.finish(self.ticks + turns, |exit| op(exit, self.place))
    }
}
