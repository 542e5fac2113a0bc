//! Handing an organism over to the rounds of lockstep, and taking it back.

use crate::vm::code::Flow;
use crate::vm::fault::Fault;
use crate::vm::kind::Kind;
use crate::vm::meter::Meter;
use crate::vm::thread::Thread;
use crate::vm::world::World;

impl Thread {
    /// In lockstep, lets the next round find the organism's turn.
    #[inline]
    pub(crate) fn get_ready(&mut self, world: &mut World) {
        if !world.is_in_lockstep {
            return;
        }
        let is_dead = self.state.core.death.is_some();
        self.ready.op.kind = if is_dead { Kind::ABSENT } else { Kind::WHOLE };
        if is_dead || self.is_planned {
            return;
        }
        let (link, booked) = (self.locate(world), self.state.meter(u64::MAX, &world.prices));
        if let Some(&op) = self.code.get(link)
            && let Some(meter) = booked.charged(op.cost)
        {
            (self.ready.op, self.ready.meter, self.ready.booked) = (op, meter, booked);
        }
    }

    /// Brings its state up to date with the turns that rounds have taken. If the last of them is
    /// not finished, it gives what came of that turn's op.
    #[inline]
    pub(crate) fn settle(&mut self, world: &World) -> Option<Result<Flow, Fault>> {
        let (ready, state) = (&mut self.ready, &mut self.state);
        let (outcome, mut spent) = (ready.outcome.take(), ready.meter.since(ready.booked));
        let op = *self.code.get(self.current).filter(|_| ready.op.kind <= Kind::UNKNOWN)?;
        if outcome.is_none() {
            // The op has been charged for in full, but at most some `NOP`s of its run have passed.
            (state.core.ip, spent) = (op.cell, spent.since(op.cost));
            if op.is_run() {
                let passed = op.rest[0] - ready.op.rest[0];
                state.spend(Meter::cost(passed, world.prices.base(Kind::NOP)));
                state.core.ip =
                    state.memory.pool.advance(op.cell, op.heading, passed, &world.geometry);
            }
        }
        state.spend(spent);
        ready.op.kind = Kind::WHOLE;
        outcome
    }
}
