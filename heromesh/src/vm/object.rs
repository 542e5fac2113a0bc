//! The state of one object.

use std::hash::{Hash, Hasher};
use std::num::NonZeroU32;

use super::geometry::{Dir, Point};
use crate::compile::{Class, Flags, Traits};
use crate::value::{ClassId, Kind, Message, Value};

/// The slot of an object. It is reused once the object is freed, so class code holds serials instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Id(NonZeroU32);

impl Id {
    #[inline(always)]
    pub(crate) fn new(slot: usize) -> Option<Self> {
        NonZeroU32::new(slot as u32).map(Self)
    }

    #[inline(always)]
    pub(crate) fn slot(self) -> usize {
        self.0.get() as usize
    }
}

/// An animation that plays once. No other kind can affect the game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Animation {
    pub descends: bool,
    pub last: u8,
    pub delay: u8,
    pub waited: u8,
}

/// The cells, as bits, in which a watcher has seen something.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct WatchedCells {
    pub arrived: u32,
    pub departed: u32,
}

impl WatchedCells {
    #[inline]
    pub(crate) fn any(self) -> bool {
        self.arrived | self.departed != 0
    }

    /// The cells for ARRIVED, or for DEPARTED.
    #[inline]
    pub(crate) fn get(self, message: Message) -> u32 {
        if message == Message::ARRIVED { self.arrived } else { self.departed }
    }

    #[inline]
    pub(crate) fn set(&mut self, message: Message, cells: u32) {
        *if message == Message::ARRIVED { &mut self.arrived } else { &mut self.departed } = cells;
    }
}

/// The fields that searches of the field read come first, to share a cache line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[repr(C, align(64))]
pub(crate) struct Entity {
    pub flags: Flags,
    pub up: Option<Id>,
    pub down: Option<Id>,
    /// A bit for each standard message that it has code for.
    pub answers: u32,
    pub class: ClassId,
    pub x: u8,
    pub y: u8,
    pub layers: u8,
    pub dir: Dir,
    pub distance: u16,
    pub serial: u32,
    pub inertia: i32,
    pub traits: Traits,
    pub image: u16,
    /// How many animations it has started in this turn.
    pub animations: u8,
    pub animation: Option<Animation>,
    pub pending: WatchedCells,
    /// What this round of triggers has taken up.
    pub latched: WatchedCells,
    pub locals: Box<[Value]>,
    pub misc: [Value; 7],
    pub replacement: Value,
}

/// The solver hashes objects all the time, so their small fields go to the hasher as one sum.
impl Hash for Entity {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
        let pair = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
        let signed = |high: i32, low: i32| pair(high.cast_unsigned(), low.cast_unsigned());
        let quad = |numbers: [u16; 4]| {
            numbers.into_iter().fold(0, |bits, number| bits << 16 | u64::from(number))
        };
        let traits = &self.traits;
        let words = [
            pair(self.flags.bits(), self.serial),
            quad([self.class.0, self.image, self.dir.number().into(), traits.shovable]),
            signed(self.inertia, traits.temperature),
            signed(traits.height, traits.density),
            signed(traits.climb, traits.weight),
            signed(traits.strength, traits.volume),
            quad(traits.sharp) ^ u64::from(traits.shape),
            quad(traits.hard) ^ pair(traits.arrivals, traits.departures),
        ];
        let values = self.misc.iter().chain(&self.locals).map(|value| u64::from(value.bits()));
        let sum = words
            .into_iter()
            .chain(values)
            .fold(0_u64, |sum, word| sum.rotate_left(23).wrapping_add(word.wrapping_mul(MIXER)));
        hasher.write_u64(sum ^ u64::from(self.replacement.bits()));
    }
}

impl Entity {
    pub(crate) fn of_class(id: ClassId, class: &Class) -> Self {
        let [misc4, misc5, misc6, misc7] = class.misc.map(Value::from);
        Self {
            flags: class.flags,
            answers: class.answers,
            class: id,
            layers: class.layers,
            traits: class.traits,
            locals: vec![Value::ZERO; class.locals].into(),
            misc: [Value::ZERO, Value::ZERO, Value::ZERO, misc4, misc5, misc6, misc7],
            ..Self::default()
        }
    }

    #[inline(always)]
    pub(crate) fn at(&self) -> Point {
        Point { x: self.x.into(), y: self.y.into() }
    }

    /// Whether it has any of these flags.
    #[inline(always)]
    pub(crate) fn has(&self, flags: Flags) -> bool {
        self.flags.intersects(flags)
    }

    #[inline(always)]
    pub(crate) fn is_destroyed(&self) -> bool {
        self.has(Flags::DESTROYED)
    }

    #[inline(always)]
    pub(crate) fn is_tangible(&self) -> bool {
        !self.has(Flags::DESTROYED | Flags::VISUAL_ONLY)
    }

    /// Whether a mover passes it without anything happening.
    #[inline(always)]
    pub(crate) fn is_inert(&self) -> bool {
        self.traits.height <= 0 && self.traits.shovable == 0 && !self.has(Flags::CRUSH)
    }

    /// Whether it is on the execution list.
    #[inline(always)]
    pub(crate) fn is_listed(&self) -> bool {
        self.has(Flags::LISTED) && !self.is_destroyed()
    }

    #[inline(always)]
    pub(crate) fn is_control(&self) -> bool {
        self.x == 0
    }

    #[inline(always)]
    pub(crate) fn is_on_field(&self) -> bool {
        !self.has(Flags::BIZARRO) && !self.is_control()
    }

    /// False only if sending this message would run no code.
    #[inline(always)]
    pub(crate) fn may_answer(&self, message: Message) -> bool {
        (message.0 >= Message::FIRST_USER || self.answers >> message.0 & 1 != 0)
            && !self.is_destroyed()
    }

    #[inline(always)]
    pub(crate) fn value(&self) -> Value {
        Value::new(Kind::Object, self.serial)
    }

    /// Notes that a detail is known. Ordinary play skips the write, which the next test of the flags
    /// would wait for.
    #[inline(always)]
    fn learn(&mut self, detail: Flags) {
        if self.has(detail) {
            std::hint::cold_path();
            self.flags -= detail;
        }
    }

    #[inline]
    pub(crate) fn set_dir(&mut self, dir: Dir) {
        self.dir = dir;
        self.learn(Flags::DIR_FORGOTTEN);
    }

    #[inline]
    pub(crate) fn set_inertia(&mut self, inertia: i32) {
        self.inertia = inertia;
        self.learn(Flags::INERTIA_FORGOTTEN);
    }

    #[inline]
    pub(crate) fn set_image(&mut self, image: u32) {
        self.image = image as u16;
        self.learn(Flags::IMAGE_FORGOTTEN);
    }

    #[inline]
    pub(crate) fn has_trigger(&self) -> bool {
        self.has(Flags::MOVED) || self.pending.any()
    }

    /// Whether it keeps the turn from ending.
    #[inline]
    pub(crate) fn is_restless(&self) -> bool {
        self.has_trigger() || self.has(Flags::BUSY | Flags::USER_SIGNAL | Flags::MOVING)
    }

    #[inline]
    pub(crate) fn has_latch(&self) -> bool {
        self.has(Flags::MOVED_LATCHED) || self.latched.any()
    }

    /// Arg1 for MOVED, DEPARTED or ARRIVED, if that is latched.
    #[inline]
    pub(crate) fn latch(&self, message: Message) -> Option<u32> {
        match message {
            Message::MOVED => self.has(Flags::MOVED_LATCHED).then_some(0),
            _ => Some(self.latched.get(message)).filter(|&cells| cells != 0),
        }
    }

    /// How long the clock may run before a trigger or a frame of its animation is due.
    #[inline]
    pub(crate) fn time_to_next_event(&self) -> u8 {
        if self.has_trigger() {
            0
        } else {
            self.animation
                .map_or(u8::MAX, |animation| animation.delay.saturating_sub(animation.waited))
        }
    }

    /// Whether the trigger phase has anything to do with it.
    #[inline]
    pub(crate) fn needs_waking(&self) -> bool {
        let has_work = self.is_restless() || self.is_destroyed() || self.animation.is_some();
        !self.has(Flags::FREED) && (has_work || (self.is_listed() && self.has_latch()))
    }

    /// Clears its links, its bookkeeping, and anything that the next turn would.
    #[inline(always)]
    pub(crate) fn keep_only_state(&mut self) {
        (self.up, self.down) = (None, None);
        self.start_turn();
        self.flags -= Flags::TOUCHED | Flags::AWAKE;
    }

    /// Becomes a copy of another, without allocating if it has as many locals.
    #[inline(always)]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        let mut locals = std::mem::take(&mut self.locals);
        if !(locals.is_empty() && other.locals.is_empty()) {
            locals.clone_from(&other.locals);
        }
        *self = Self { locals, ..*other };
    }

    /// Clears what lasts only for a turn.
    #[inline]
    pub(crate) fn start_turn(&mut self) {
        self.distance = 0;
        self.animations = 0;
        self.flags -= Flags::KEY_CLEARED | Flags::DONE | Flags::MOVING;
    }
}
