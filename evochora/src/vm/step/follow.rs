//! The second half of a turn: the penalty, death, and finding the next instruction.
//!
//! Where a turn leads depends only on its op, its flow and cells that the organism watches. So the
//! answer is kept as a link, which holds until the code is dropped.

use super::act::Acted;
use super::thread::Thread;
use crate::Dialect;
use crate::instructions::{Operation, Test};
use crate::vm::code::{Flow, Link, Op, UNLINKED};
use crate::vm::fault::Fault;
use crate::vm::kind::Kind;
use crate::vm::space::geometry::Direction;
use crate::vm::world::World;

impl Thread {
    /// Ends a turn.
    #[inline(always)]
    pub(crate) fn finish(&mut self, world: &mut World, acted: &Acted) {
        let flow = match acted.outcome {
            Ok(flow) => flow,
            Err(fault) => {
                self.state.fail(fault, &world.prices);
                if is_failed_comparison(&acted.op, fault) {
                    return self.follow_failed_comparison(world, acted);
                }
                Flow::Next
            }
        };
        let core = &self.state.core;
        let known = |op: &Op| op.link(flow, &self.code.ops, core.ip, core.heading, core.caller);
        let next = self.code.get(acted.link).map_or(UNLINKED, known);
        match self.code.get(next) {
            Some(op) if !self.state.is_spent(&world.prices) => {
                (self.state.core.ip, self.current) = (op.cell, next)
            }
            _ => self.follow(world, &acted.op, acted.link, flow),
        }
    }

    /// Dialect 1 skips after such a failure. Dialect 2 scans as for a skip, but passes nothing.
    #[inline(never)]
    fn follow_failed_comparison(&mut self, world: &mut World, acted: &Acted) {
        let op = &acted.op;
        if world.dialect == Dialect::One {
            return self.finish(world, &Acted { outcome: Ok(Flow::Skip), ..*acted });
        }
        // Unless the first scan stalls, the second finds the same instruction at once.
        if self.code.get(acted.link).is_some_and(|op| op.next != UNLINKED) {
            return self.finish(world, &Acted { outcome: Ok(Flow::Next), ..*acted });
        }
        self.pass(world, op.cell, op.heading, world.encoding.length(op.kind));
        if self.scan(world, op.heading) {
            self.follow(world, op, acted.link, Flow::Next);
        } else if self.state.survives(&world.prices) {
            self.scan(world, op.heading);
            self.state.survives(&world.prices);
        }
    }

    #[inline(never)]
    fn follow(&mut self, world: &mut World, op: &Op, link: Link, flow: Flow) {
        let mut is_repeatable = true;
        let length = if op.kind == Kind::NOP { op.rest[0] } else { world.encoding.length(op.kind) };
        match flow {
            Flow::Next | Flow::Turn | Flow::Change => self.pass(world, op.cell, op.heading, length),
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
        if !self.scan(world, op.heading) {
            self.state.survives(&world.prices);
        } else if is_repeatable && self.code.get(link).is_some() {
            let next = self.locate(world);
            self.remember(link, flow, landing, next);
        }
    }

    /// Links the op at `link` to `next`. `landing` is where its flow put IP, before any scan.
    fn remember(&mut self, link: Link, flow: Flow, landing: u32, next: Link) {
        let op = &mut self.code.ops[usize::from(link)];
        match flow {
            Flow::Next | Flow::Change => op.next = next,
            Flow::Turn | Flow::Skip | Flow::Jump => op.branch = next,
            // A `CALL` needs this operand for the cell that it returns to.
            Flow::Moved if op.kind == Kind::CALL => {}
            Flow::Moved => (op.rest[1], op.branch) = (landing, next),
            Flow::Return => {
                let core = &self.state.core;
                let caller = self.code.ops.get_mut(usize::from(core.caller));
                if let Some(call) = caller.filter(|op| op.is_call_before(landing, core.heading)) {
                    call.next = next;
                }
            }
        }
    }

    /// Puts IP so many cells on from a place.
    fn pass(&mut self, world: &World, from: u32, heading: Direction, cells: u32) {
        self.state.core.ip = self.state.memory.pool.advance(from, heading, cells, &world.geometry);
    }

    /// Passes the next instruction, and tells whether there was one.
    fn skip(&mut self, world: &mut World, heading: Direction) -> bool {
        if !self.scan(world, heading) {
            return false;
        }
        // Dialect 1 goes by the cell's value whatever its type, and a scan has only found CODE.
        let ip = self.state.core.ip;
        let kind = world.encoding.kind_by_value(world.grid.molecule(ip));
        world.watches.add([ip].into_iter(), self.state.tag);
        self.pass(world, ip, heading, world.encoding.length(kind));
        true
    }

    /// In dialect 2, moves IP on to the next instruction or else stalls. False means a stall.
    fn scan(&mut self, world: &mut World, heading: Direction) -> bool {
        if world.dialect == Dialect::One {
            return true;
        }
        let World { geometry, grid, watches, .. } = world;
        let (mut found, state) = (None, &mut self.state);
        let cells = geometry.line(state.core.ip, heading).take(world.max_skips as usize);
        let looked_at = cells.take_while(|&cell| {
            let is_past = found.is_some();
            found = found.or(grid.molecule(cell).ends_a_scan().then_some(cell));
            !is_past
        });
        watches.add(looked_at, state.tag);
        state.core.ip = found.unwrap_or_else(|| {
            state.fail(Fault::Stall, &world.prices);
            state.memory.return_from_call().map_or(state.origin, |(place, _)| place)
        });
        found.is_some()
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
