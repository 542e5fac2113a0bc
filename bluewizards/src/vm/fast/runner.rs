//! The hot loop: one wizard running one trace after another.

use common::Rng;

use super::code::{Copies, Exit, INPUTS, Key, Op, Slot};
use super::table::{Table, Trace};
use super::work::{self, Backlog, Period};
use crate::instructions::{Event, Role};
use crate::space::{Place, Shape};
use crate::vm::step::{Worker, scan, terrain, topmost_frame};
use crate::vm::wizard::{Apples, Window, Wizard};
use crate::vm::world::World;
use crate::vm::{arithmetic, output};

/// A point within a trace. Its temporaries lie above the top of the wizard's stack, so they last
/// while other wizards run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    trace: Trace,
    /// The index of the next op.
    next: u32,
    /// Where the window starts in the stack.
    base: usize,
}

impl Cursor {
    #[inline(always)]
    pub(super) fn at_start(trace: Trace, depth: usize) -> Self {
        Self { trace, next: trace.start, base: depth.saturating_sub(INPUTS) }
    }
}

/// Why the runner stopped.
pub(super) enum Halt {
    /// It came to a shared op in this tick, and another wizard has an earlier turn to take.
    OutOfTurn { cursor: Cursor, tick: u64 },
    /// No trace starts here.
    Untraced,
    /// The next turn cannot be compiled.
    Step,
    /// The trace that starts here might run past the horizon.
    Horizon,
}

/// All that a trace touches, apart from its wizard.
pub(super) struct Runner<'a> {
    pub(super) table: &'a Table,
    pub(super) mode: u64,
    pub(super) world: &'a mut World,
    pub(super) chaos: &'a mut Rng,
    pub(super) output: &'a mut String,
    pub(super) population: usize,
    /// The last event before the stretch.
    pub(super) last_event: Option<Event>,
    /// The last tick before the present trace.
    pub(super) tick: u64,
    /// The last tick in which a shared op may run.
    pub(super) last_in_turn: u64,
    /// No trace is started that might run past its horizon.
    pub(super) period: Period,
}

impl Runner<'_> {
    #[inline(never)]
    pub(super) fn run(&mut self, wizard: &mut Wizard, mut cursor: Cursor) -> Halt {
        let code = self.table.ops();
        let (place, halt) = 'traces: loop {
            let mut slots = Slots(wizard.stack.window(cursor.base));
            let mut ops = &code[cursor.next as usize..];
            let next = loop {
                let op = ops.split_off_first().expect("every path ends with an exit");
                match *op {
                    Op::Set { to, value } => slots[to] = value,
                    Op::Move { ref copies, ref constants } => {
                        slots.copy(copies);
                        constants.iter().for_each(|&(to, value)| slots[to] = value.into());
                    }

                    Op::Add { to, a, b } => slots.apply(to, a, b, i64::wrapping_add),
                    Op::Subtract { to, a, b } => slots.apply(to, a, b, i64::wrapping_sub),
                    Op::Multiply { to, a, b } => slots.apply(to, a, b, i64::wrapping_mul),
                    Op::Divide { to, a, b } => slots.apply(to, a, b, arithmetic::divide),
                    Op::Modulo { to, a, b } => slots.apply(to, a, b, arithmetic::modulo),
                    Op::Power { to, a, b } => slots.apply(to, a, b, arithmetic::power),
                    Op::Min { to, a, b } => slots.apply(to, a, b, i64::min),
                    Op::Max { to, a, b } => slots.apply(to, a, b, i64::max),
                    Op::And { to, a, b } => slots[to] = slots[a] & slots[b],
                    Op::Or { to, a, b } => slots[to] = slots[a] | slots[b],
                    Op::Xor { to, a, b } => slots[to] = slots[a] ^ slots[b],
                    Op::ShiftLeft { to, a, b } => slots.apply(to, a, b, arithmetic::shift_left),
                    Op::ShiftRight { to, a, b } => slots.apply(to, a, b, arithmetic::shift_right),
                    Op::Greater { to, a, b } => slots.apply(to, a, b, arithmetic::greater),
                    Op::Equal { to, a, b } => slots[to] = i64::from(slots[a] == slots[b]),
                    Op::AddConstant { to, a, value } => slots[to] = slots[a].wrapping_add(value),
                    Op::Scale { to, a, factor, addend } => {
                        slots[to] = slots[a].wrapping_mul(factor).wrapping_add(addend)
                    }
                    Op::DivideConstant { to, a, ref by } => slots[to] = by.divide(slots[a]),
                    Op::ModuloConstant { to, a, ref by } => slots[to] = by.modulo(slots[a]),
                    Op::AndConstant { to, a, value } => slots[to] = slots[a] & value,
                    Op::ShiftRightConstant { to, a, count } => slots[to] = slots[a] >> count,

                    Op::Fetch { to, name } => slots[to] = wizard.variables.fetch(slots[name]),
                    Op::FetchConstants(ref batch) => {
                        batch.for_each(|name, to| slots[to] = wizard.variables.fetch(name))
                    }
                    Op::Bind { name, value } => wizard.variables.bind(slots[name], slots[value]),
                    Op::BindConstants(ref batch) => {
                        batch.for_each(|name, value| wizard.variables.bind(name, slots[value]))
                    }
                    Op::Enqueue { value } => wizard.queue.push_back(slots[value]),
                    Op::Dequeue { to } => slots[to] = wizard.queue.pop_front().unwrap_or(0),
                    Op::QueueDepth { to } => slots[to] = wizard.queue.len() as i64,
                    Op::SetSigil { name, address } => {
                        wizard.sigils.insert(slots[name], address);
                    }
                    Op::FindSigil { to, name } => {
                        slots[to] = wizard.sigils.get(&slots[name]).map_or(-1, |&at| at.into())
                    }
                    Op::Depth { to, height } => {
                        slots[to] = (cursor.base + usize::from(height)) as i64
                    }
                    Op::Time { to, turn } => slots[to] = (self.tick + u64::from(turn)) as i64,
                    Op::Id { to } => slots[to] = wizard.id as i64,
                    Op::Parent { to } => slots[to] = wizard.parent.unwrap_or(0) as i64,
                    Op::Role { to } => slots[to] = wizard.role.id(),
                    Op::Apples { to, turn } => {
                        let backlog = self.backlog(turn, wizard.apples, wizard.role);
                        slots[to] = wizard.apples.count() - backlog.eaten;
                    }
                    Op::Population { to } => slots[to] = self.population as i64,
                    Op::LastEvent { to, turn, skip } => {
                        slots[to] = self.last_event.map_or(0, Event::id);
                        let backlog = self.backlog(turn, wizard.apples, wizard.role);
                        skip_if(!backlog.has_omens, &mut ops, skip);
                    }
                    Op::Stride { to, steps, skips, from, direction } => {
                        let (shape, direction) = (self.world.shape, direction.map(i64::from));
                        let jump = if skips { Shape::skip } else { Shape::stride };
                        slots[to] =
                            shape.address(jump(&shape, from, direction, slots[steps])).into();
                    }
                    Op::Offset { to, ref by, from } => {
                        let shape = &self.world.shape;
                        slots[to] = shape.address(shape.offset(from, slots.vector(by))).into();
                    }

                    Op::AwaitTurn { turn } => {
                        let tick = self.tick + u64::from(turn);
                        if tick > self.last_in_turn {
                            // The wizard is next run when its turn is the earliest.
                            cursor.next = (code.len() - ops.len()) as u32;
                            return Halt::OutOfTurn { cursor, tick };
                        }
                    }
                    Op::Random { to, bound } => slots[to] = self.chaos.below(bound.into()) as i64,
                    Op::PrintNumber { value } => output::number(self.output, slots[value]),
                    Op::PrintCharacter { value } => output::character(self.output, slots[value]),
                    Op::PrintText { ref text } => self.output.push_str(text),
                    Op::Read { to, spot } => slots[to] = self.world.read(spot),
                    Op::Sense { to, ref by, ref from } => {
                        slots[to] = self.world.read(self.world.shape.spot(*from, slots.vector(by)));
                    }
                    Op::Scan { to, ahead } => slots[to] = scan(self.world, ahead),
                    Op::Terrain { to, tile } => slots[to] = terrain(slots[tile]),
                    Op::Write { ref at, value, skip } => {
                        let spot = self.world.shape.spot_at(slots.vector(at));
                        if self.world.is_quiet(spot, slots[value]) {
                            self.world.write_quietly(spot, slots[value], wizard.role);
                            skip_if(true, &mut ops, skip);
                        }
                    }
                    Op::Work { opcode, to, operands, turn, skip, at: position } => {
                        let operands = operands.map(|slot| slots[slot]);
                        if self.backlog(turn, wizard.apples, wizard.role).allows(opcode, operands) {
                            let (apples, pack) = (&mut wizard.apples, &mut wizard.pack);
                            let (role, world) = (wizard.role, &mut *self.world);
                            let worker = Worker { position, role, apples, pack, world };
                            slots[to] = work::perform(worker, opcode, operands);
                            skip_if(true, &mut ops, skip);
                        }
                    }

                    Op::IfEqual { a, b, skip } => skip_if(slots[a] == slots[b], &mut ops, skip),
                    Op::IfEqualConstant { a, skip, value } => {
                        skip_if(slots[a] == value, &mut ops, skip)
                    }
                    Op::IfGreater { a, b, skip } => skip_if(slots[a] > slots[b], &mut ops, skip),
                    Op::IfGreaterConstant { a, skip, value } => {
                        skip_if(slots[a] > value, &mut ops, skip)
                    }
                    Op::AddIfGreater { to, a, skip, addend, value } => {
                        slots[to] = slots[a].wrapping_add(addend);
                        skip_if(slots[to] > value, &mut ops, skip)
                    }
                    Op::NextElement { result, arguments, ticks, start } => {
                        let (tick, result) = (self.tick + u64::from(ticks), slots[result]);
                        if self.fits(tick, cursor.trace)
                            && let Some(element) =
                                wizard.array_calls.next_element(start, arguments.into(), result)
                        {
                            // With one argument, the element takes the place of the result.
                            slots[0] = result;
                            slots[arguments.wrapping_sub(1)] = element;
                            self.tick = tick;
                            ops = &code[cursor.trace.start as usize..];
                        }
                    }

                    Op::Repeat { ref exit, start } => {
                        let depth = self.leave(exit, &mut slots, cursor.base);
                        if !self.fits(self.tick, cursor.trace) {
                            wizard.stack.set_len(depth);
                            break 'traces (start, Halt::Horizon);
                        }
                        ops = &code[cursor.trace.start as usize..];
                    }
                    Op::Jump { ref exit, to } => {
                        let depth = self.leave(exit, &mut slots, cursor.base);
                        wizard.stack.set_len(depth);
                        break to;
                    }
                    Op::Goto { ref exit, address, from } => {
                        let address = self.world.shape.reduce_address(slots[address]);
                        let depth = self.leave(exit, &mut slots, cursor.base);
                        wizard.stack.set_len(depth);
                        break from.with_address(address);
                    }
                    Op::Return { ref exit, at } => {
                        let depth = self.leave(exit, &mut slots, cursor.base);
                        wizard.stack.set_len(depth);
                        let Some(next) = go_back(wizard, &self.world.shape, at) else {
                            break 'traces (at, Halt::Step);
                        };
                        self.tick += 1;
                        break next;
                    }
                    Op::Leave { ref exit, at } => {
                        let depth = self.leave(exit, &mut slots, cursor.base);
                        wizard.stack.set_len(depth);
                        break 'traces (at, Halt::Step);
                    }
                }
            };
            let depth = wizard.stack.len();
            match self.table.find(Key::new(next, depth, self.mode)) {
                Some(trace) if self.fits(self.tick, trace) => {
                    cursor = Cursor::at_start(trace, depth)
                }
                Some(_) => break (next, Halt::Horizon),
                None => break (next, Halt::Untraced),
            }
        };
        wizard.position = self.world.shape.position(place.address().into());
        wizard.direction = place.direction();
        halt
    }

    #[inline(always)]
    fn backlog(&self, turn: u8, apples: Apples, role: Role) -> Backlog {
        Backlog::at(self.tick + u64::from(turn), self.period, apples, role)
    }

    /// Whether every path of a trace that starts after `tick` ends by the horizon.
    #[inline(always)]
    fn fits(&self, tick: u64, trace: Trace) -> bool {
        tick + u64::from(trace.ticks) <= self.period.horizon
    }

    /// Takes an exit, and gives the stack's new depth.
    #[inline(always)]
    fn leave(&mut self, exit: &Exit, slots: &mut Slots, base: usize) -> usize {
        slots.copy(&exit.copies);
        self.tick += u64::from(exit.ticks);
        base + usize::from(exit.height)
    }
}

#[inline(always)]
fn skip_if(holds: bool, ops: &mut &[Op], count: u16) {
    if holds {
        *ops = &ops[count.into()..];
    }
}

/// Returns from a subroutine or an array call. `None` means that it did nothing.
#[inline(always)]
fn go_back(wizard: &mut Wizard, shape: &Shape, at: Place) -> Option<Place> {
    if let Some((depth, address)) = topmost_frame(wizard.stack.values()) {
        wizard.stack.set_len(depth);
        return Some(at.with_address(shape.reduce_address(address)));
    }
    let start = wizard.array_calls.start()?;
    let (position, _) = wizard.array_calls.advance(&mut wizard.stack)?;
    Some(start.with_address(shape.address(position)))
}

struct Slots<'a>(&'a mut Window);

impl Slots<'_> {
    #[inline(always)]
    fn apply(&mut self, to: Slot, a: Slot, b: Slot, function: impl FnOnce(i64, i64) -> i64) {
        self[to] = function(self[a], self[b]);
    }

    #[inline(always)]
    fn vector(&self, [layer, row, column]: &[Slot; 3]) -> [i64; 3] {
        [self[*layer], self[*row], self[*column]]
    }

    #[inline(always)]
    fn copy(&mut self, copies: &Copies) {
        for &(to, from) in copies {
            self[to] = self[from];
        }
    }
}

impl std::ops::Index<Slot> for Slots<'_> {
    type Output = i64;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &i64 {
        &self.0[usize::from(slot)]
    }
}

impl std::ops::IndexMut<Slot> for Slots<'_> {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut i64 {
        &mut self.0[usize::from(slot)]
    }
}
