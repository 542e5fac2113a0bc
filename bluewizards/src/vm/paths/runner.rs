//! The hot loop: running one compiled path after another.

use std::collections::VecDeque;

use common::Rng;

use super::code::{Exit, HeadId, Next, Op, Path, Place, Rest, Slot};
use super::heads::Paths;
use crate::instructions::Role;
use crate::vm::plain::CHAOS_RANGE;
use crate::vm::wizard::{Stack, Variables, Window};
use crate::vm::world::World;
use crate::vm::{alchemy, output};

/// All that a path touches, apart from the stack.
pub(super) struct Runner<'a> {
    pub(super) world: &'a mut World,
    pub(super) variables: &'a mut Variables,
    pub(super) queue: &'a mut VecDeque<i64>,
    pub(super) chaos: &'a mut Rng,
    pub(super) output: &'a mut String,
    pub(super) role: Role,
    /// The last tick taken.
    pub(super) tick: u64,
}

/// Why the runner stopped.
pub(super) enum Halt {
    /// The path of this head might run past the horizon.
    Horizon(HeadId),
    /// No path starts here yet.
    Uncompiled(Place),
    /// The plain evaluator must take the next turn.
    Plain(Place),
}

impl Runner<'_> {
    /// Runs paths from a head on, taking no tick later than `horizon`.
    #[inline(never)]
    pub(super) fn run(
        &mut self,
        paths: &Paths,
        mut id: HeadId,
        stack: &mut Stack,
        horizon: u64,
    ) -> Halt {
        loop {
            let head = &paths.heads[id as usize];
            let Some(path) = &head.path else {
                return Halt::Uncompiled(head.place);
            };
            if self.tick + path.ticks > horizon {
                return Halt::Horizon(id);
            }
            let Some(base) = stack.len().checked_sub(path.inputs) else {
                return Halt::Plain(head.place);
            };
            let Some(window) = stack.window(base) else {
                return Halt::Plain(head.place);
            };
            let mut slots = Slots(window);
            let exit = self.run_laps(path, &mut slots, base, horizon - path.ticks);
            let next = self.follow(paths, id, exit, &slots);
            stack.set_len(base + exit.height);
            match next {
                Ok(next) => id = next,
                Err(halt) => return halt,
            }
        }
    }

    /// Runs a path, and again for as long as it leads back to itself by the tick `last_start`.
    #[inline(always)]
    fn run_laps<'p>(
        &mut self,
        path: &'p Path,
        slots: &mut Slots,
        base: usize,
        last_start: u64,
    ) -> &'p Exit {
        loop {
            let exit = self.run_ops(path, slots, base);
            slots.leave(exit);
            self.tick += exit.ticks;
            if !matches!(exit.next, Next::Lap) || self.tick > last_start {
                return exit;
            }
        }
    }

    /// The head that an exit leads to, or else why to stop.
    #[inline(always)]
    fn follow(
        &self,
        paths: &Paths,
        from: HeadId,
        exit: &Exit,
        slots: &Slots,
    ) -> Result<HeadId, Halt> {
        match exit.next {
            Next::Lap => Ok(from),
            Next::Head(id) => Ok(id),
            Next::Plain(id) => Err(Halt::Plain(paths.place(id))),
            Next::Computed(slot, direction) => {
                let place =
                    Place { address: self.world.shape.reduce_address(slots[slot]), direction };
                paths.find(place).ok_or(Halt::Uncompiled(place))
            }
        }
    }

    #[inline(always)]
    fn run_ops<'p>(&mut self, path: &'p Path, slots: &mut Slots, base: usize) -> &'p Exit {
        let take = |exit| &path.exits[usize::from(exit)];
        for op in &path.ops {
            match *op {
                Op::Set { to, value } => slots[to] = value,
                Op::Add { to, a, b } => slots[to] = slots[a].wrapping_add(slots[b]),
                Op::Subtract { to, a, b } => slots[to] = slots[a].wrapping_sub(slots[b]),
                Op::Multiply { to, a, b } => slots[to] = slots[a].wrapping_mul(slots[b]),
                Op::Modulo { to, a, b } => slots[to] = alchemy::modulo(slots[a], slots[b]),
                Op::Greater { to, a, b } => slots[to] = alchemy::greater(slots[a], slots[b]),
                Op::AddConstant { to, a, value } => slots[to] = slots[a].wrapping_add(value),
                Op::MultiplyConstant { to, a, value } => slots[to] = slots[a].wrapping_mul(value),
                Op::DivideConstant { to, a, ref by } => slots[to] = by.divide(slots[a]),
                Op::ModuloConstant { to, a, ref by } => slots[to] = by.modulo(slots[a]),
                Op::Unary { to, a, function } => slots[to] = function(slots[a]),
                Op::Binary { to, a, b, function } => slots[to] = function(slots[a], slots[b]),

                Op::Fetch { to, name } => slots[to] = self.variables.fetch(slots[name]),
                Op::FetchConstant { to, name } => slots[to] = self.variables.fetch(name),
                Op::Bind { name, value } => self.variables.bind(slots[name], slots[value]),
                Op::BindConstant { name, value } => self.variables.bind(name, slots[value]),
                Op::Enqueue { value } => self.queue.push_back(slots[value]),
                Op::Dequeue { to } => slots[to] = self.queue.pop_front().unwrap_or(0),
                Op::QueueDepth { to } => slots[to] = self.queue.len() as i64,
                Op::Depth { to, height } => slots[to] = (base + usize::from(height)) as i64,
                Op::Time { to, elapsed } => slots[to] = (self.tick + u64::from(elapsed)) as i64,
                Op::Chaos { to } => slots[to] = self.chaos.below(CHAOS_RANGE) as i64,
                Op::PrintNumber { value } => output::number(self.output, slots[value]),
                Op::PrintCharacter { value } => output::character(self.output, slots[value]),
                Op::PrintConstant { code } => output::character(self.output, code),

                Op::Read { to, spot } => slots[to] = self.world.read(spot),
                Op::Sense { to, ref by, from } => {
                    slots[to] = self.world.read(self.world.shape.spot(from, slots.vector(by)));
                }
                Op::Write { ref at, value, exit } => {
                    let spot = self.world.shape.spot_at(slots.vector(at));
                    if !self.world.write_quietly(spot, slots[value], self.role) {
                        return take(exit);
                    }
                }

                Op::ExitIfZero { a, exit } if slots[a] == 0 => return take(exit),
                Op::ExitIfAbove { a, exit, limit } if slots[a] > limit => return take(exit),
                Op::ExitIfGreater { a, b, exit } if slots[a] > slots[b] => return take(exit),
                Op::ExitUnlessEqual { a, exit, value } if slots[a] != value => return take(exit),
                Op::ExitIfZero { .. }
                | Op::ExitIfAbove { .. }
                | Op::ExitIfGreater { .. }
                | Op::ExitUnlessEqual { .. } => {}
            }
        }
        &path.end
    }
}

struct Slots<'a>(&'a mut Window);

impl Slots<'_> {
    #[inline(always)]
    fn vector(&self, [layer, row, column]: &[Slot; 3]) -> [i64; 3] {
        [self[*layer], self[*row], self[*column]]
    }

    #[inline(always)]
    fn leave(&mut self, exit: &Exit) {
        for (to, from) in exit.first_copies {
            self[to] = self[from];
        }
        if let Some(rest) = &exit.rest {
            self.leave_rest(rest);
        }
    }

    #[inline(never)]
    fn leave_rest(&mut self, rest: &Rest) {
        for &(to, from) in &rest.copies {
            self[to] = self[from];
        }
        for &(to, value) in &rest.constants {
            self[to] = value;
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
