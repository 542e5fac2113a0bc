//! Running each wizard that is awake through one stretch.
//!
//! The wizard that is furthest behind runs until it comes to a shared turn that is later than the
//! next turn of another. Shared turns therefore happen in the order of the complete step.
//!
//! A wizard that comes to an exclusive turn moves the horizon to the tick before. If others have
//! run past that, everything is rolled back and run again to the new horizon.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::access::{self, Access};
use super::checkpoint::Checkpoint;
use super::code::Mode;
use super::runner::{Cursor, Halt, Runner};
use super::traces::{Arrival, Lookup, Traces};
use super::work::{Backlog, Period};
use crate::space::Cell;
use crate::vm::kingdom::Kingdom;
use crate::vm::step::Flow;

/// Costs are counted in turns of the complete step.
const COST_OF_LOOKUP: u64 = 1;
const COST_OF_TURN: u64 = 3;
const COST_OF_SWITCH: u64 = 2;

/// Loops start at jumps and turns, so traces are looked for there. A loop that only wraps round
/// the world has neither, so a straight walk also stops to look after this many turns.
const LONGEST_WALK: u8 = 32;

/// The lists that a stretch works with, kept from one to the next.
#[derive(Debug, Default)]
pub(super) struct Stretch {
    /// One for each wizard awake, in order of id.
    threads: Vec<Thread>,
    /// The tick of a thread's next turn and the thread's number, which is the order of turns.
    waiting: BinaryHeap<Reverse<Turn>>,
    /// The thread that ended the last stretch. It is likely to end this one too, and if it runs
    /// first then nobody runs too far.
    leader: usize,
}

/// A tick and a thread in one word, which is quicker to compare than a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Turn(u64);

impl Turn {
    /// The tick counts from the start of the stretch.
    fn new(tick: u64, thread: usize) -> Self {
        Self(tick << u32::BITS | thread as u64)
    }

    fn tick(self) -> u64 {
        self.0 >> u32::BITS
    }

    fn thread(self) -> usize {
        self.0 as u32 as usize
    }
}

/// One wizard's progress.
#[derive(Clone, Copy, Debug)]
struct Thread {
    index: usize,
    /// The last tick that it has taken or, within a trace, the last before the trace.
    tick: u64,
    next: Next,
    mode: Mode,
}

impl Thread {
    /// What to do when the horizon is too near for the trace that starts here.
    fn near_horizon(&mut self) -> Next {
        if std::mem::replace(&mut self.mode.is_short, true) {
            Next::Finish
        } else {
            Next::Look(Arrival::Regular)
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Next {
    /// Look for a trace that starts here.
    Look(Arrival),
    /// Go on within a trace. The wizard's position and stack are out of date until it ends.
    Resume(Cursor),
    /// Take one turn without a trace.
    Step,
    /// Take up to this many turns straight on, where there is no trace yet. These are what finds
    /// the busy places, so they do not count against the stretch.
    Walk(u8),
    /// Take single turns up to the horizon, which is too near for any trace.
    Finish,
}

pub(super) struct Outcome {
    /// The tick that all have reached.
    pub(super) end: u64,
    /// The work done outside traces, in turns of the complete step.
    pub(super) cost: u64,
}

impl Stretch {
    /// Takes the wizards up to the horizon, or to the tick before an exclusive turn. The kingdom's
    /// clock, meals, owls and omens are left as they were.
    pub(super) fn run(
        &mut self,
        kingdom: &mut Kingdom,
        traces: &mut Traces,
        mode: Mode,
        horizon: u64,
    ) -> Outcome {
        let start = kingdom.tick;
        let checkpoint = mode.is_crowded.then(|| Checkpoint::open(kingdom));
        let period = Period { start, horizon, first_omen: kingdom.calendar.next_random() };
        let mut pass = Pass { kingdom, traces, mode, period, cost: 0 };
        loop {
            self.run_threads(&mut pass);
            let is_level = |thread: &Thread| {
                thread.tick == pass.period.horizon && !matches!(thread.next, Next::Resume(_))
            };
            match &checkpoint {
                // A pass fails only if it has moved the horizon nearer, so this ends.
                Some(checkpoint) if !self.threads.iter().all(is_level) => {
                    checkpoint.roll_back(pass.kingdom);
                    pass.cost += self.threads.len() as u64 * COST_OF_SWITCH;
                }
                _ => break,
            }
        }
        pass.kingdom.tick = start;
        if let Some(checkpoint) = checkpoint {
            checkpoint.close(pass.kingdom);
        }
        Outcome { end: pass.period.horizon, cost: pass.cost }
    }

    fn run_threads(&mut self, pass: &mut Pass) {
        // This is the only moment at which no thread is within a trace.
        pass.traces.drop_if_stale(&mut pass.kingdom.world);
        let start = pass.period.start;
        let awake = pass.kingdom.living.iter().enumerate().filter(|(_, wizard)| wizard.is_awake());
        let (next, mode) = (Next::Look(Arrival::Chance), pass.mode);
        self.threads.clear();
        self.threads.extend(awake.map(|(index, _)| Thread { index, tick: start, next, mode }));

        let mut current = self.leader.min(self.threads.len() - 1);
        let others = (0..self.threads.len()).filter(|&thread| thread != current);
        self.waiting.clear();
        self.waiting.extend(others.map(|thread| Reverse(Turn::new(1, thread))));
        loop {
            let last_in_turn = self.waiting.peek().map_or(u64::MAX, |&Reverse(turn)| {
                start + turn.tick() - u64::from(turn.thread() < current)
            });
            let horizon = pass.period.horizon;
            let awaited = pass.advance(&mut self.threads[current], last_in_turn);
            if pass.period.horizon < horizon {
                self.leader = current;
            }
            let next = match awaited {
                Some(tick) => self.waiting.peek_mut().map(|mut first| {
                    std::mem::replace(&mut *first, Reverse(Turn::new(tick - start, current)))
                }),
                None => self.waiting.pop(),
            };
            match next {
                Some(Reverse(turn)) if start + turn.tick() <= pass.period.horizon => {
                    current = turn.thread();
                    pass.cost += COST_OF_SWITCH;
                }
                _ => return,
            }
        }
    }
}

/// What the threads of a stretch share.
struct Pass<'a> {
    kingdom: &'a mut Kingdom,
    traces: &'a mut Traces,
    mode: Mode,
    period: Period,
    cost: u64,
}

impl Pass<'_> {
    /// Runs a thread until it is at the horizon, or until its next turn is a shared one after the
    /// tick `last_in_turn`. In that case it gives the turn's tick.
    #[inline]
    fn advance(&mut self, thread: &mut Thread, last_in_turn: u64) -> Option<u64> {
        loop {
            thread.next = match thread.next {
                Next::Resume(cursor) => match self.run_traces(thread, cursor, last_in_turn) {
                    Halt::OutOfTurn { cursor, tick } => {
                        thread.next = Next::Resume(cursor);
                        return Some(tick);
                    }
                    Halt::Untraced => Next::Look(Arrival::Regular),
                    Halt::Step => Next::Step,
                    Halt::Horizon => thread.near_horizon(),
                },
                _ if thread.tick >= self.period.horizon => return None,
                Next::Look(arrival) => self.look(thread, arrival),
                next @ (Next::Step | Next::Walk(_) | Next::Finish) => {
                    let wizard = &self.kingdom.living[thread.index];
                    let cell = *self.kingdom.world.cell(wizard.position);
                    let backlog =
                        Backlog::at(thread.tick + 1, self.period, wizard.apples, wizard.role);
                    let went_straight =
                        match access::of_turn(wizard, cell, &self.kingdom.world, backlog) {
                            Access::Shared if thread.tick >= last_in_turn => {
                                return Some(thread.tick + 1);
                            }
                            Access::Private | Access::Shared => self.take_turn(thread, cell),
                            Access::Exclusive => None,
                        };
                    let Some(went_straight) = went_straight else {
                        self.period.horizon = thread.tick;
                        return None;
                    };
                    self.cost += if let Next::Walk(_) = next { 0 } else { COST_OF_TURN };
                    match next {
                        Next::Walk(left @ 2..) if went_straight => Next::Walk(left - 1),
                        Next::Finish => Next::Finish,
                        _ => Next::Look(Arrival::Regular),
                    }
                }
            };
        }
    }

    fn look(&mut self, thread: &mut Thread, arrival: Arrival) -> Next {
        let Kingdom { living, world, .. } = &mut *self.kingdom;
        let wizard = &living[thread.index];
        match self.traces.visit(wizard, world, thread.mode, arrival) {
            Lookup::Found(trace) if thread.tick + u64::from(trace.ticks) > self.period.horizon => {
                thread.near_horizon()
            }
            Lookup::Found(trace) => Next::Resume(Cursor::at_start(trace, wizard.stack.len())),
            Lookup::Warming => Next::Walk(LONGEST_WALK),
            Lookup::Untraceable => {
                self.cost += COST_OF_LOOKUP;
                Next::Step
            }
        }
    }

    #[inline]
    fn run_traces(&mut self, thread: &mut Thread, cursor: Cursor, last_in_turn: u64) -> Halt {
        let Kingdom { living, world, chaos, output, last_event, .. } = &mut *self.kingdom;
        let mut runner = Runner {
            table: self.traces.table(),
            mode: thread.mode.bits(),
            world,
            chaos,
            output,
            population: living.len(),
            last_event: *last_event,
            tick: thread.tick,
            last_in_turn,
            period: self.period,
        };
        let halt = runner.run(&mut living[thread.index], cursor);
        thread.tick = runner.tick;
        halt
    }

    /// Takes a turn that is not exclusive, without its meal, and tells whether it went straight on.
    /// `None` means that it has an underflow to report, and that nothing was done.
    fn take_turn(&mut self, thread: &mut Thread, cell: Cell) -> Option<bool> {
        let kingdom = &mut *self.kingdom;
        let direction = kingdom.living[thread.index].direction;
        kingdom.tick = thread.tick + 1;
        let flow = match cell {
            Cell::Opcode(opcode) => match kingdom.execute(thread.index, opcode) {
                None if self.mode.is_checked => return None,
                flow => flow.unwrap_or(Flow::Step),
            },
            Cell::Number(value) => {
                kingdom.living[thread.index].stack.push(value);
                Flow::Step
            }
            Cell::Blank | Cell::Void => Flow::Step,
        };
        thread.tick += 1;
        let wizard = &mut kingdom.living[thread.index];
        if flow == Flow::Jumped {
            return Some(false);
        }
        let ahead = kingdom.world.shape.offset(wizard.position, wizard.direction);
        if !kingdom.world.bars(wizard, ahead) {
            wizard.position = ahead;
        }
        Some(wizard.direction == direction)
    }
}
