//! A wizard and all that it holds.

mod arrays;
mod belongings;
mod stack;
mod variables;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::settings::Settings;
use crate::compile::Spawn;
use crate::instructions::constants::{IMMORTAL, Item};
use crate::instructions::{Event, Opcode, Role};
use crate::space::{Position, Vector};
pub use arrays::ArrayCall;
pub(super) use arrays::{ArrayCalls, ArrayKind, Route};
pub(super) use belongings::{Apples, Pack};
pub(super) use stack::{Stack, Window};
pub(super) use variables::Variables;

/// How a wizard went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fate {
    /// Its turn began on void.
    Done,
    /// It ran `BANISH_SELF`.
    Banished,
    /// It ran out of apples.
    Starved,
    /// An owl or a raid took all its apples.
    Slain,
}

impl Fate {
    /// Its name in small letters, such as `starved`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Done => "done",
            Self::Banished => "banished",
            Self::Starved => "starved",
            Self::Slain => "slain",
        }
    }
}

/// What brought a wizard's [`Fate`] about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// It starved while this tile barred its step.
    Barrier(i64),
    /// It was slain by a goblin raid.
    Raid,
    /// It was slain by an owl of the wizard with this id.
    Owl(u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Awake,
    Asleep(Event),
    Gone(Fate),
}

/// One agent of a run, living or gone.
#[derive(Clone, Debug, PartialEq, Eq)]
// In this order, what every turn touches shares two cache lines.
#[repr(C)]
pub struct Wizard {
    pub(super) state: State,
    pub(super) role: Role,
    pub(super) position: Position,
    pub(super) direction: Vector,
    pub(super) stack: Stack,
    pub(super) apples: Apples,
    pub(super) id: u64,
    pub(super) variables: Variables,
    pub(super) parent: Option<u64>,
    pub(super) pack: Pack,
    pub(super) queue: VecDeque<i64>,
    pub(super) sigils: FxHashMap<i64, u32>,
    /// An address for each event, in the order of [`Event::ALL`].
    pub(super) handlers: [Option<u32>; Event::ALL.len()],
    pub(super) array_calls: ArrayCalls,
    pub(super) cause: Option<Cause>,
}

impl Wizard {
    pub(super) fn new(id: u64, spawn: &Spawn, settings: &Settings) -> Self {
        let usual =
            settings.apples.map_or(IMMORTAL, |count| count.get().try_into().unwrap_or(i64::MAX));
        let mut pack = Pack::default();
        spawn.items.iter().for_each(|&item| pack.add(item, 1));
        Self {
            state: State::Awake,
            role: spawn.role,
            position: spawn.position,
            direction: spawn.direction,
            stack: Stack::default(),
            apples: Apples::from_count(spawn.apples.unwrap_or(usual)),
            id,
            variables: Variables::default(),
            parent: None,
            pack,
            queue: VecDeque::new(),
            sigils: FxHashMap::default(),
            handlers: Default::default(),
            array_calls: ArrayCalls::default(),
            cause: None,
        }
    }

    /// Wakes it at a new place, whatever it was doing. The dead come back immortal.
    pub(super) fn restart_at(&mut self, position: Position, direction: Vector) {
        if self.apples == Apples::Mortal(0) {
            self.apples = Apples::Immortal;
        }
        (self.state, self.position, self.direction) = (State::Awake, position, direction);
        (self.array_calls, self.cause) = (ArrayCalls::default(), None);
    }

    #[inline]
    pub(super) fn is_awake(&self) -> bool {
        self.state == State::Awake
    }

    #[inline]
    pub(super) fn is_living(&self) -> bool {
        self.fate().is_none()
    }

    /// What it counts towards the limit that ends a run with an overflow.
    pub fn entries(&self) -> usize {
        self.stack.len()
            + self.queue.len()
            + self.variables.len()
            + self.sigils.len()
            + self.array_calls.entries()
    }

    /// 1 if awake, the awaited event negated if asleep, and 0 if gone.
    pub fn status_number(&self) -> i64 {
        match self.state {
            State::Awake => 1,
            State::Asleep(event) => -event.id(),
            State::Gone(_) => 0,
        }
    }

    /// Its id. Ids count from 1 and are never used again.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// The id of the wizard that forked it.
    pub fn parent(&self) -> Option<u64> {
        self.parent
    }

    /// The event that it awaits, if it is asleep.
    pub fn awaiting(&self) -> Option<Event> {
        match self.state {
            State::Asleep(event) => Some(event),
            _ => None,
        }
    }

    /// How it went, if it is no longer living.
    #[inline]
    pub fn fate(&self) -> Option<Fate> {
        match self.state {
            State::Gone(fate) => Some(fate),
            _ => None,
        }
    }

    /// What slew it, or what stood in its way when it starved.
    pub fn cause(&self) -> Option<Cause> {
        self.cause
    }

    /// The cell that it runs next.
    pub fn position(&self) -> [u32; 3] {
        self.position
    }

    /// What a step adds to its position.
    pub fn direction(&self) -> [i64; 3] {
        self.direction
    }

    /// Its current stack, bottom first.
    pub fn stack(&self) -> &[i64] {
        self.stack.values()
    }

    /// Its apples, or `None` if it is immortal. The dead have 0, but one who is done keeps its count.
    pub fn apples(&self) -> Option<i64> {
        self.apples.mortal()
    }

    /// Its role.
    pub fn role(&self) -> Role {
        self.role
    }

    /// Its queue, front first.
    pub fn queue(&self) -> impl ExactSizeIterator<Item = i64> {
        self.queue.iter().copied()
    }

    /// What its pack holds, as `(id, count)`, sorted.
    pub fn items(&self) -> impl Iterator<Item = (i64, i64)> {
        let held = Item::ALL.iter().filter(|&&item| self.pack.has(item));
        held.map(|&item| (item.id(), self.pack.count(item)))
    }

    /// Its variables, as `(name, value)`, sorted.
    pub fn variables(&self) -> impl Iterator<Item = (i64, i64)> {
        self.variables.sorted().into_iter()
    }

    /// The addresses that `RITUAL_SIGIL` has recorded, as `(name, address)`, sorted.
    pub fn sigils(&self) -> impl Iterator<Item = (i64, u32)> {
        let mut sigils: Vec<_> = self.sigils.iter().map(|(&name, &at)| (name, at)).collect();
        sigils.sort_unstable();
        sigils.into_iter()
    }

    /// Its open array calls, outermost first.
    pub fn array_calls(&self) -> &[ArrayCall] {
        self.array_calls.all()
    }

    /// Whether an opcode would find too few operands on its stack, and so do nothing.
    pub fn lacks_operands(&self, opcode: Opcode) -> bool {
        match (opcode, self.stack().split_last()) {
            (Opcode::ProphecyStr, Some((&count, beneath))) => {
                !(0..=beneath.len() as i64).contains(&count)
            }
            _ => self.stack.len() < opcode.operand_count(),
        }
    }

    /// The address that each event moves it to, in order of event.
    pub fn handlers(&self) -> impl Iterator<Item = (Event, u32)> {
        let handlers = Event::ALL.iter().zip(self.handlers);
        handlers.filter_map(|(&event, address)| Some((event, address?)))
    }
}
