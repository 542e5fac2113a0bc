//! What the compiler makes: code, classes and tables.

use super::op::{Address, NOWHERE, Op};
use super::pattern::Pattern;
use crate::instructions::{Variable, Word};
use crate::syntax::{Place, Places};
use crate::value::{ClassId, Message, Value};

bitflags::bitflags! {
    /// The flags of an object, and those that a class gives to its objects.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct Flags: u32 {
        const INVISIBLE = 1;
        const VISUAL_ONLY = 1 << 1;
        const STEALTHY = 1 << 2;
        const BUSY = 1 << 3;
        const USER_STATE = 1 << 4;
        const USER_SIGNAL = 1 << 5;
        const MOVED = 1 << 6;
        const DONE = 1 << 7;
        const KEY_CLEARED = 1 << 8;
        const DESTROYED = 1 << 9;
        const BIZARRO = 1 << 10;
        const MOVING = 1 << 11;
        const CONNECTION = 1 << 12;
        const CRUSH = 1 << 13;
        const PLAYER = 1 << 14;
        const INPUT = 1 << 15;
        const COMPATIBLE = 1 << 16;
        /// Its class has code, so it goes on the execution list.
        const LISTED = 1 << 17;
        /// This round of triggers has taken up its MOVED.
        const MOVED_LATCHED = 1 << 18;
        /// It has been given its place by the `(Order)` block.
        const ORDERED = 1 << 19;

        /// It has changed in this turn.
        const TOUCHED = 1 << 20;
        /// The trigger phase may have work for it.
        const AWAKE = 1 << 21;
        /// Its slot is free.
        const FREED = 1 << 22;

        // Details that the solver has left out, until they are next written.
        const DIR_FORGOTTEN = 1 << 23;
        const INERTIA_FORGOTTEN = 1 << 24;
        const IMAGE_FORGOTTEN = 1 << 25;
        const LATCHES_FORGOTTEN = 1 << 26;
    }
}

/// The physical variables, which a class sets and each object may change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C)]
pub(crate) struct Traits {
    pub height: i32,
    pub density: i32,
    pub arrivals: u32,
    pub departures: u32,
    pub climb: i32,
    pub weight: i32,
    pub shape: u16,
    pub shovable: u16,
    pub strength: i32,
    pub volume: i32,
    /// For the east, north, west and south sides.
    pub sharp: [u16; 4],
    pub hard: [u16; 4],
    pub temperature: i32,
}

/// The code for each message.
#[derive(Clone, Debug, Default)]
pub(crate) struct Handlers(pub(super) Vec<Address>);

impl Handlers {
    #[inline(always)]
    pub(crate) fn get(&self, message: Message) -> Option<Address> {
        self.0.get(message.index()).copied().filter(|&address| address != NOWHERE)
    }

    pub(crate) fn addresses(&self) -> impl Iterator<Item = Address> {
        self.0.iter().copied().filter(|&address| address != NOWHERE)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Class {
    pub name: String,
    /// False for a name that only the level file knows.
    pub is_defined: bool,
    pub is_abstract: bool,
    pub parent: Option<ClassId>,
    pub flags: Flags,
    pub traits: Traits,
    /// Misc4 to Misc7.
    pub misc: [u32; 4],
    pub layers: u8,
    pub images: Vec<(String, Place)>,
    pub default_image: u8,
    pub help: Vec<u8>,
    /// Whether its help is instead the level string in each object's Misc1.
    pub help_is_misc1: bool,
    /// How many locals its objects have. The last of them are its own, and have these names.
    pub locals: usize,
    pub local_names: Vec<String>,
    pub handlers: Handlers,
    /// A bit for each standard message that it, or a default handler, answers.
    pub answers: u32,
    /// Which entry of the `(Order)` block it falls under, from 1.
    pub order: u8,
}

impl Class {
    pub(crate) fn is_concrete(&self) -> bool {
        self.is_defined && !self.is_abstract
    }
}

/// The key blocks of one class.
#[derive(Clone, Debug)]
pub(crate) struct KeyTable {
    pub blocks: [Address; 256],
    pub others: Address,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CaseResult {
    Push(Value),
    Jump(Address),
    Nothing,
}

/// A `(case)` block. Numbers match on their low 16 bits.
#[derive(Clone, Debug)]
pub(crate) struct Cases {
    pub cases: Vec<(Value, CaseResult)>,
    pub otherwise: CaseResult,
    pub has_number_keys: bool,
}

impl Cases {
    pub(crate) fn results(&self) -> impl Iterator<Item = CaseResult> {
        self.cases.iter().map(|case| case.1).chain([self.otherwise])
    }

    pub(crate) fn targets(&self) -> impl Iterator<Item = Address> {
        self.results().filter_map(|result| match result {
            CaseResult::Jump(to) => Some(to),
            _ => None,
        })
    }
}

/// What objects under one entry of the `(Order)` block are sorted by.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Criterion {
    Variable { variable: Variable, reversed: bool },
    Message(Message),
}

/// A stretch of code with one heading in the source.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub start: Address,
    /// Class 0 for global code.
    pub owner: ClassId,
    pub heading: Place,
}

/// The global blocks that each set a number or two.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub max_animations: u32,
    pub max_volume: u32,
    pub background: u8,
    pub allows_clicks: bool,
    pub shared_weight: bool,
    pub two_hit_passes: bool,
    pub code_page: u32,
    pub multibyte: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            max_animations: 32,
            max_volume: 10_000,
            background: 1,
            allows_clicks: false,
            shared_weight: false,
            two_hit_passes: false,
            code_page: 437,
            multibyte: false,
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Rules {
    pub code: Vec<Op>,
    /// Where each instruction was written.
    pub origins: Vec<Place>,
    /// The step that each instruction is part of.
    pub steps: Vec<u32>,
    pub places: Places,
    pub blocks: Vec<Block>,
    pub classes: Vec<Class>,
    pub control: Option<ClassId>,
    pub defaults: Handlers,
    /// The names of the user messages. Numbers that are not in use have an empty one.
    pub messages: Vec<String>,
    pub strings: Vec<Box<[u8]>>,
    pub globals: Vec<Value>,
    pub global_names: Vec<String>,
    pub array_cells: usize,
    pub key_tables: Vec<KeyTable>,
    /// A bit for each key that some Input class acts on.
    pub bound_keys: [u32; 8],
    pub cases: Vec<Cases>,
    pub patterns: Vec<Pattern>,
    pub orders: Vec<Vec<Criterion>>,
    pub options: Options,
    /// Whether no code can look at latched triggers, or run in a round without making it busy.
    pub has_plain_triggers: bool,
    /// Whether any class has code for HIT or HITBY, and so can set the bits of a hit value.
    pub answers_hits: bool,
}

impl Rules {
    #[inline(always)]
    pub(crate) fn class(&self, class: ClassId) -> &Class {
        &self.classes[class.index()]
    }

    /// The classes that can have objects.
    pub(crate) fn concrete_classes(&self) -> impl Iterator<Item = (ClassId, &Class)> {
        (0..).map(ClassId).zip(&self.classes).filter(|(_, class)| class.is_concrete())
    }

    /// A class, then its parent, and so on.
    pub(crate) fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self.class(class).parent)
    }

    #[inline(always)]
    pub(crate) fn handler(&self, class: ClassId, message: Message) -> Option<Address> {
        self.class(class).handlers.get(message).or_else(|| self.defaults.get(message))
    }

    /// The addresses that the tables lead to.
    pub(super) fn entry_points(&self) -> impl Iterator<Item = Address> {
        let handlers = self.classes.iter().map(|class| &class.handlers).chain([&self.defaults]);
        let keys =
            self.key_tables.iter().flat_map(|table| table.blocks.into_iter().chain([table.others]));
        handlers
            .flat_map(Handlers::addresses)
            .chain(keys)
            .chain(self.cases.iter().flat_map(Cases::targets))
            .chain(self.patterns.iter().flat_map(Pattern::calls))
    }

    /// The work that a jump counts as. Only a jump backwards can make a loop, so it pays for the lap.
    #[inline]
    pub(crate) fn cost_of_jump(&self, from: Address, to: Address) -> u32 {
        (self.steps[from as usize] + 1).saturating_sub(self.steps[to as usize])
    }

    /// Whether an instruction is followed by more of its step, before anything is sent.
    pub(crate) fn is_mid_step(&self, address: Address) -> bool {
        let next = address as usize + 1;
        self.steps.get(next) == Some(&self.steps[next - 1])
            && !matches!(self.code[next], Op::Word(Word::Send, _))
    }

    pub(crate) fn is_bound(&self, key: u8) -> bool {
        self.bound_keys[usize::from(key / 32)] >> (key % 32) & 1 != 0
    }

    /// The class in whose definition some code stands.
    pub(crate) fn owner(&self, address: Address) -> ClassId {
        self.block_at(address).map_or(ClassId(0), |block| block.owner)
    }

    pub(crate) fn block_at(&self, address: Address) -> Option<&Block> {
        self.blocks[..self.blocks.partition_point(|block| block.start <= address)].last()
    }

    /// A message's name, with its `#` if it has one.
    pub(crate) fn message_name(&self, message: Message) -> String {
        match Message::standard().find(|standard| standard.0 == message) {
            Some((_, name)) => name.to_owned(),
            None => format!("#{}", self.messages[usize::from(message.0 - Message::FIRST_USER)]),
        }
    }
}
