//! The second half of a turn: the penalty, death, and finding the next instruction.
//!
//! Where a turn leads depends only on its op, its flow and cells that the organism watches. So the
//! answer is kept as a link, which holds until the code is dropped.

use crate::Dialect;
use crate::instructions::{Operation, Test};
use crate::vm::code::{BRANCH, Flow, Link, NEXT, Op, STALLS, UNLINKED};
use crate::vm::fault::Fault;
use crate::vm::kind::Kind;
use crate::vm::space::geometry::Direction;
use crate::vm::thread::Thread;
use crate::vm::world::World;

impl Thread {
    /// Ends the turn of the current op or, if that is gone from the code, of the planned one.
    #[inline(always)]
    pub(crate) fn finish(&mut self, world: &mut World, outcome: Result<Flow, Fault>) {
        match outcome {
            Ok(flow) => self.move_on(world, flow),
            Err(fault) => self.finish_failure(world, fault),
        }
    }

    #[inline(always)]
    fn move_on(&mut self, world: &mut World, flow: Flow) {
        let core = &self.state.core;
        let known = |op: &Op| op.link(flow, &self.code.ops, core.ip, core.heading, core.caller);
        let next = self.code.get(self.current).map_or(UNLINKED, known);
        match self.code.get(next) {
            Some(op) if !self.state.is_spent(&world.prices) => {
                (self.state.core.ip, self.current) = (op.cell, next)
            }
            None if next == STALLS && !self.state.is_spent(&world.prices) => {
                self.stall(world);
                self.state.survives(&world.prices);
            }
            _ => self.follow(world, flow),
        }
    }

    pub(crate) fn running_op(&self) -> Op {
        *self.code.get(self.current).unwrap_or(&self.op)
    }

    /// After values that cannot be compared, dialect 1 skips. Dialect 2 scans as for a skip, but
    /// passes nothing, which differs from going on only if that scan stalls.
    #[inline(never)]
    fn finish_failure(&mut self, world: &mut World, fault: Fault) {
        self.state.fail(fault, &world.prices);
        let op = self.running_op();
        let is_comparison = is_failed_comparison(&op, fault);
        if is_comparison && world.dialect == Dialect::One {
            return self.move_on(world, Flow::Skip);
        }
        if is_comparison
            && self.code.get(self.current).and_then(|op| self.code.get(op.links[NEXT])).is_none()
        {
            self.pass(world, op.cell, op.heading, world.encoding.length(op.kind));
            if !self.scan(world, op.heading) {
                if self.state.survives(&world.prices) {
                    self.scan(world, op.heading);
                }
                return;
            }
        }
        self.move_on(world, Flow::Next);
    }

    #[inline(never)]
    fn follow(&mut self, world: &mut World, flow: Flow) {
        let (op, link) = (self.running_op(), self.current);
        let mut is_repeatable = true;
        let length = if op.kind == Kind::NOP { op.rest[0] } else { world.encoding.length(op.kind) };
        match flow {
            Flow::Next | Flow::Turn => self.pass(world, op.cell, op.heading, length),
            Flow::Creep => self.pass(world, op.cell, op.heading, 1),
            Flow::Skip => {
                self.pass(world, op.cell, op.heading, length);
                is_repeatable = self.skip(world, op.heading);
            }
            Flow::Jump if world.dialect == Dialect::One => self.state.core.ip = op.rest[0],
            Flow::Jump => {
                self.pass(world, world.labels.own(self.state.tag, op.rest[0])[0], op.heading, 1)
            }
            Flow::Moved | Flow::Return => {}
        }
        let landing = self.state.core.ip;
        if !self.state.survives(&world.prices) {
            return;
        }
        let has_stalled = !self.scan(world, op.heading);
        if is_repeatable && self.code.get(link).is_some() {
            let next = if has_stalled { STALLS } else { self.locate(world) };
            self.remember(link, flow, landing, next);
        }
        self.state.survives(&world.prices);
    }

    /// Links the op at `link` to `next`. `landing` is where its flow put IP, before any scan.
    fn remember(&mut self, link: Link, flow: Flow, landing: u32, next: Link) {
        let op = &mut self.code.ops[usize::from(link)];
        match flow {
            Flow::Next => op.links[NEXT] = next,
            Flow::Turn | Flow::Skip | Flow::Jump | Flow::Creep => op.links[BRANCH] = next,
            // A `CALL` needs this operand for the cell that it returns to.
            Flow::Moved if op.kind == Kind::CALL => {}
            Flow::Moved => (op.rest[1], op.links[BRANCH]) = (landing, next),
            Flow::Return => {
                let core = &self.state.core;
                let caller = self.code.ops.get_mut(usize::from(core.caller));
                if let Some(call) = caller.filter(|op| op.is_call_before(landing, core.heading)) {
                    call.links[NEXT] = next;
                }
            }
        }
    }

    /// Puts IP so many cells on from a place.
    fn pass(&mut self, world: &World, from: u32, heading: Direction, cells: u32) {
        self.state.core.ip = self.state.memory.pool.advance(from, heading, cells, &world.geometry);
    }

    /// Passes the next instruction. False means that the same skip may lead elsewhere next time.
    fn skip(&mut self, world: &mut World, heading: Direction) -> bool {
        if !self.scan(world, heading) {
            return false;
        }
        // Dialect 1 goes by the cell's value whatever its type, and a scan has only found CODE.
        let ip = self.state.core.ip;
        let kind = world.encoding.kind_by_value(world.grid.molecule(ip));
        world.watch(ip, heading, 1, self.state.tag);
        self.pass(world, ip, heading, world.encoding.length(kind));
        true
    }

    /// In dialect 2, moves IP on to the next instruction or else stalls. False means a stall.
    fn scan(&mut self, world: &mut World, heading: Direction) -> bool {
        if world.dialect == Dialect::One {
            return true;
        }
        let (state, most) = (&mut self.state, world.max_skips);
        let mut cells = (1..=most).zip(world.geometry.line(state.core.ip, heading));
        let (looked_at, found) =
            cells.find(|&(_, cell)| world.grid.molecule(cell).ends_a_scan()).unzip();
        world.watch(state.core.ip, heading, looked_at.unwrap_or(most), state.tag);
        match found {
            Some(cell) => state.core.ip = cell,
            None => self.stall(world),
        }
        found.is_some()
    }

    /// Fails, and returns from the latest call or else to the origin.
    fn stall(&mut self, world: &World) {
        let state = &mut self.state;
        state.fail(Fault::Stall, &world.prices);
        state.core.ip = state.memory.return_from_call().map_or(state.origin, |(place, _)| place);
    }
}

/// Whether an op compared values that cannot be compared, as opposed to lacking them.
#[inline(always)]
fn is_failed_comparison(op: &Op, fault: Fault) -> bool {
    use Test::{Equal, Greater, Less};
    fault == Fault::WrongType
        && matches!(
            op.kind.operation(),
            Operation::If(Equal | Less | Greater) | Operation::Unless(Equal | Less | Greater)
        )
}
