//! What a turn works with: the stack, the message in hand, and the limits on both.

use std::collections::VecDeque;

use super::fault::{Flow, Stop};
use super::geometry::{Dir, Point};
use super::needs::{Need, Watch};
use super::object::Id;
use super::trace::{Call, Recording};
use super::world::World;
use crate::compile::{Address, Flags, Rules};
use crate::instructions::Role;
use crate::level::Level;
use crate::value::{ClassId, Kind, Message, Value};

pub(super) const STACK_SLOTS: usize = 1024;
const MAX_NESTING: u32 = 10_000;
/// How deep calls go on the caller's own stack, which may be small.
const SHALLOW_NESTING: u32 = if cfg!(debug_assertions) { 24 } else { 256 };
const DEEP_STACK_BYTES: usize =
    MAX_NESTING as usize * if cfg!(debug_assertions) { 32 << 10 } else { 3 << 10 };

/// Arg1, Arg2 and Arg3.
pub(super) type Arguments = [Value; 3];
pub(super) const NO_ARGUMENTS: Arguments = [Value::ZERO; 3];

/// The arguments that are a cell and something more.
#[inline(always)]
pub(super) fn place_and(at: Point, third: impl Into<Value>) -> Arguments {
    [at.x.into(), at.y.into(), third.into()]
}

#[inline(always)]
pub(super) fn just_arg3(third: impl Into<Value>) -> Arguments {
    [Value::ZERO, Value::ZERO, third.into()]
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Envelope {
    pub message: Message,
    pub from: Option<Id>,
    pub arguments: Arguments,
}

bitflags::bitflags! {
    /// What class code has done.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(super) struct Effects: u8 {
        /// Something that `IgnoreKey` allows.
        const ACTED = 1;
        /// Something that it does not.
        const CHANGED = 1 << 1;
        /// It has meddled with triggers or animations.
        const MEDDLED = 1 << 2;
        const WROTE_ARRAY = 1 << 3;
    }
}

impl From<Role> for Effects {
    #[inline(always)]
    fn from(role: Role) -> Self {
        match role {
            Role::Acts => Self::ACTED,
            Role::Changes => Self::CHANGED,
            Role::Reads | Role::Syntax => Self::empty(),
        }
    }
}

pub(super) struct Engine<'a> {
    pub rules: &'a Rules,
    pub level: &'a Level,
    pub world: World,
    pub stack: [Value; STACK_SLOTS],
    pub depth: usize,
    pub envelope: Envelope,
    pub effects: Effects,
    /// The work that this turn may still do, roughly in instructions.
    pub fuel: i64,
    pub fuel_per_turn: i64,
    nesting: u32,
    /// The key, during the input phase.
    pub key: Option<u8>,
    pub key_ignored: bool,
    pub finished: u8,
    pub in_last_image: bool,
    pub queued_keys: VecDeque<u8>,
    /// How many members of the connected group have been gathered in full.
    pub gathered: usize,
    /// Room for the trigger phase to sort objects in.
    pub agenda: Vec<(u64, Id)>,
    pub score: Option<i32>,
    /// The calls that were cut short, innermost first.
    pub unwound: Vec<Call>,
    pub recording: Recording,
    pub watch: Option<Box<Watch>>,
    /// Whether to do without shortcuts, for tests to compare.
    #[cfg(test)]
    pub plain: bool,
}

impl<'a> Engine<'a> {
    pub(super) fn new(level: &'a Level, world: World, fuel_per_turn: u64) -> Self {
        Self {
            rules: level.program.rules(),
            level,
            world,
            stack: [Value::ZERO; STACK_SLOTS],
            depth: 0,
            envelope: Envelope::default(),
            effects: Effects::empty(),
            fuel: 0,
            fuel_per_turn: i64::try_from(fuel_per_turn).unwrap_or(i64::MAX),
            nesting: 0,
            key: None,
            key_ignored: false,
            finished: 0,
            in_last_image: false,
            queued_keys: VecDeque::new(),
            gathered: 0,
            agenda: Vec::new(),
            score: None,
            unwound: Vec::new(),
            recording: Recording::default(),
            watch: None,
            #[cfg(test)]
            plain: false,
        }
    }

    #[inline(always)]
    pub(super) fn takes_shortcuts(&self) -> bool {
        #[cfg(test)]
        return !self.plain;
        #[cfg(not(test))]
        true
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, work: usize) -> Flow {
        self.fuel -= work as i64;
        if self.fuel < 0 { Err(Stop::OutOfFuel) } else { Ok(()) }
    }

    /// Does something that may recur, without letting it overflow the thread's stack.
    #[inline(always)]
    pub(super) fn nested<T: Send>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Flow<T> + Send,
    ) -> Flow<T> {
        self.nesting += 1;
        let outcome =
            if self.nesting < SHALLOW_NESTING { work(self) } else { self.deeply_nested(work) };
        self.nesting -= 1;
        outcome
    }

    #[cold]
    #[inline(never)]
    fn deeply_nested<T: Send>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Flow<T> + Send,
    ) -> Flow<T> {
        const THREAD_WORK: usize = 20_000;
        match self.nesting {
            SHALLOW_NESTING => {
                self.spend(THREAD_WORK)?;
                std::thread::scope(|scope| {
                    let thread = std::thread::Builder::new().stack_size(DEEP_STACK_BYTES);
                    let thread =
                        thread.spawn_scoped(scope, || work(self)).map_err(|_| Stop::TooDeep)?;
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                })
            }
            ..=MAX_NESTING => work(self),
            _ => Err(Stop::TooDeep),
        }
    }

    /// Runs some code as a subroutine.
    #[inline(always)]
    pub(super) fn call(&mut self, address: Address, this: Id) -> Flow {
        self.nested(move |engine| engine.interpret(address, this))
    }

    #[inline(always)]
    pub(super) fn send(
        &mut self,
        from: impl Into<Option<Id>>,
        to: Id,
        message: Message,
        arguments: Arguments,
    ) -> Flow<Value> {
        if !self.world[to].may_answer(message) {
            return Ok(Value::ZERO);
        }
        self.deliver(to, Envelope { message, from: from.into(), arguments })
    }

    /// The same as `send`, for the one place where it pays to be inlined whole.
    #[inline(always)]
    pub(super) fn send_from_code(
        &mut self,
        this: Id,
        to: Id,
        message: Message,
        arguments: Arguments,
    ) -> Flow<Value> {
        if self.world[to].is_destroyed() {
            return Ok(Value::ZERO);
        }
        self.deliver_here(to, Envelope { message, from: Some(this), arguments })
    }

    #[inline(never)]
    fn deliver(&mut self, to: Id, envelope: Envelope) -> Flow<Value> {
        self.deliver_here(to, envelope)
    }

    /// Sends a message whose answer must be a number.
    #[inline(always)]
    pub(super) fn ask_bits(
        &mut self,
        from: impl Into<Option<Id>>,
        to: Id,
        message: Message,
        arguments: Arguments,
    ) -> Flow<u32> {
        self.send(from, to, message, arguments)?.of(Kind::Number).ok_or(Stop::BadAnswer)
    }

    /// Sends a message whose answer is true or false.
    #[inline(always)]
    pub(super) fn ask(
        &mut self,
        from: impl Into<Option<Id>>,
        to: Id,
        message: Message,
        arguments: Arguments,
    ) -> Flow<bool> {
        truth(self.send(from, to, message, arguments)?)
    }

    #[inline(always)]
    fn deliver_here(&mut self, to: Id, envelope: Envelope) -> Flow<Value> {
        let Some(address) = self.rules.handler(self.world[to].class, envelope.message) else {
            return Ok(Value::ZERO);
        };
        let outer = std::mem::replace(&mut self.envelope, envelope);
        let answer = if self.recording.deliveries.is_some() {
            self.handle_on_record(address, to)
        } else {
            self.handle(address, to)
        };
        self.envelope = outer;
        answer
    }

    #[inline(always)]
    pub(super) fn handle(&mut self, address: Address, this: Id) -> Flow<Value> {
        let depth = self.depth;
        self.call(address, this)?;
        match self.depth.checked_sub(depth) {
            Some(0) => Ok(Value::ZERO),
            Some(1) => self.pop(),
            Some(_) => Err(self.unwind(Stop::LeftTooMuch, None, address, this)),
            None => Err(self.unwind(Stop::TookTooMuch, None, address, this)),
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, value: impl Into<Value>) -> Flow {
        if self.depth >= STACK_SLOTS - 1 {
            return Err(Stop::StackOverflow);
        }
        self.stack[self.depth] = value.into();
        self.depth += 1;
        Ok(())
    }

    #[inline]
    pub(super) fn push_object(&mut self, id: impl Into<Option<Id>>) -> Flow {
        self.push(self.world.value(id))
    }

    #[inline]
    pub(super) fn push_point(&mut self, at: Point) -> Flow {
        self.push(at.x)?;
        self.push(at.y)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Flow<Value> {
        self.pop_many().map(|[value]| value)
    }

    /// The top values, deepest first.
    #[inline(always)]
    pub(super) fn pop_many<const N: usize>(&mut self) -> Flow<[Value; N]> {
        let depth = self.depth.checked_sub(N).ok_or(Stop::StackUnderflow)?;
        self.depth = depth;
        Ok(std::array::from_fn(|index| self.stack[(depth + index) % STACK_SLOTS]))
    }

    #[inline(always)]
    pub(super) fn pop_number(&mut self) -> Flow<u32> {
        number(self.pop()?)
    }

    #[inline(always)]
    pub(super) fn pop_numbers<const N: usize>(&mut self) -> Flow<[u32; N]> {
        let values = self.pop_many::<N>()?;
        if values.iter().all(|value| value.is(Kind::Number)) {
            Ok(values.map(Value::bits))
        } else {
            Err(Stop::NotNumber)
        }
    }

    #[inline]
    pub(super) fn pop_point(&mut self) -> Flow<Point> {
        self.pop_numbers().map(|[x, y]| Point { x: x.cast_signed(), y: y.cast_signed() })
    }

    #[inline]
    pub(super) fn pop_object(&mut self) -> Flow<Option<Id>> {
        let value = self.pop()?;
        self.world.object(value)
    }

    /// What a word acts on: Self, or with a comma the object on the stack.
    #[inline(always)]
    pub(super) fn pop_subject(&mut self, this: Id, comma: bool) -> Flow<Option<Id>> {
        if comma { self.pop_object() } else { Ok(Some(this)) }
    }

    pub(super) fn text(&self, value: Value) -> Option<&'a [u8]> {
        let index = value.bits() as usize;
        match value.kind() {
            Kind::String => Some(&self.rules.strings[index]),
            Kind::LevelString => {
                Some(self.level.strings.get(index).map_or(b"<Invalid level string>", Vec::as_slice))
            }
            _ => None,
        }
    }

    #[inline]
    pub(super) fn are_equal(&self, a: Value, b: Value) -> Flow<bool> {
        if a.is(Kind::Sound) || b.is(Kind::Sound) {
            return Err(Stop::Sound);
        }
        Ok(a == b || (a.is_string() && self.text(a) == self.text(b)))
    }

    #[inline(always)]
    pub(super) fn dir_of(&mut self, id: Id) -> Dir {
        self.recall(id, Flags::DIR_FORGOTTEN);
        self.world[id].dir
    }

    #[inline(always)]
    pub(super) fn image_of(&mut self, id: Id) -> u16 {
        self.recall(id, Flags::IMAGE_FORGOTTEN);
        self.world[id].image
    }

    #[inline(always)]
    pub(super) fn inertia_of(&mut self, id: Id) -> i32 {
        self.recall(id, Flags::INERTIA_FORGOTTEN);
        self.world[id].inertia
    }

    /// Tells the solver if it has left out a detail that is about to be read.
    #[inline(always)]
    pub(super) fn recall(&mut self, id: Id, detail: Flags) {
        if self.world[id].has(detail) {
            self.want(Need::Detail(self.world[id].class, detail));
        }
    }

    /// The absolute direction that a number means for an object.
    #[inline(always)]
    pub(super) fn resolve(&mut self, id: Id, dir: u32) -> Dir {
        if (dir as u16) < 8 { Dir::new(dir) } else { self.dir_of(id).turned(dir.cast_signed()) }
    }
}

#[inline(always)]
pub(super) fn number(value: Value) -> Flow<u32> {
    value.of(Kind::Number).ok_or(Stop::NotNumber)
}

#[inline(always)]
pub(super) fn truth(value: Value) -> Flow<bool> {
    if value.is(Kind::Sound) { Err(Stop::Sound) } else { Ok(value != Value::ZERO) }
}

/// A class, or `None` for 0.
#[inline]
pub(super) fn class_or_zero(value: Value) -> Flow<Option<ClassId>> {
    if value == Value::ZERO { Ok(None) } else { value.as_class().ok_or(Stop::NotClass).map(Some) }
}
