//! The lists that all threads share.

use super::settings::Settings;
use super::time::Time;
use crate::compile::Program;
use crate::instructions::{ArgSet, ListName, Operand};

/// The most values that a list grows to.
pub(crate) const MAX_LIST_LEN: usize = 1_000_000;

/// A list as a run has left it so far.
#[derive(Clone, Debug, Eq)]
pub struct List {
    name: ListName,
    pub(super) values: Vec<i32>,
    cursor: usize,
    pub(super) current: i32,
    pub(super) max_len: usize,
    /// The time of the latest fetch.
    fetched_at: Time,
}

/// Lists are equal if a program cannot tell them apart, whenever they were last read.
impl PartialEq for List {
    fn eq(&self, other: &Self) -> bool {
        let facts = |list: &Self| (list.name, list.cursor, list.current, list.max_len);
        facts(self) == facts(other) && self.values == other.values
    }
}

impl List {
    fn new(name: ListName, values: Vec<i32>) -> Self {
        let current = values.first().copied().unwrap_or(0);
        let max_len = if name.is_read_only() { 0 } else { MAX_LIST_LEN };
        Self { name, values, cursor: 0, current, max_len, fetched_at: Time::default() }
    }

    /// What programs call it.
    pub fn name(&self) -> ListName {
        self.name
    }

    /// All its values, popped or not.
    pub fn values(&self) -> &[i32] {
        &self.values
    }

    /// The index of the value that POP gives next.
    pub fn cursor(&self) -> usize {
        self.cursor
    }

    /// What its name reads as: the value last fetched or appended.
    pub fn current(&self) -> i32 {
        self.current
    }

    /// Whether it is a DAT list, which nothing may append to.
    pub fn is_read_only(&self) -> bool {
        self.name.is_read_only()
    }

    /// The most values that appending may bring it to.
    pub fn max_len(&self) -> usize {
        self.max_len
    }

    #[inline(always)]
    pub(super) fn has_more(&self) -> bool {
        self.cursor < self.values.len()
    }

    /// How many more values it may take.
    #[inline(always)]
    pub(super) fn room(&self) -> usize {
        self.max_len.saturating_sub(self.values.len())
    }

    /// How many more it may take without allocating.
    #[inline(always)]
    pub(super) fn room_in_place(&self) -> usize {
        self.room().min(self.values.capacity() - self.values.len())
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) -> i32 {
        let Some(&value) = self.values.get(self.cursor) else {
            return 0;
        };
        self.cursor += 1;
        value
    }

    /// Notes a fetch, and tells whether what it fetched becomes the current value. Threads may
    /// fetch out of turn while nobody else reads that value, and then the latest fetch must win.
    #[inline(always)]
    pub(super) fn note_fetch(&mut self, time: Time) -> bool {
        let is_latest = time >= self.fetched_at;
        if is_latest {
            self.fetched_at = time;
        }
        is_latest
    }

    #[inline(always)]
    pub(super) fn at(&self, index: i32) -> i32 {
        // A negative index becomes one that is out of range.
        self.values.get(index as usize).copied().unwrap_or(0)
    }
}

/// Every list that is supplied, declared or named.
#[derive(Clone, Debug)]
pub(super) struct Lists {
    pub(super) all: Vec<List>,
    /// For each name, one more than its index in `all`, or 0.
    positions: [u16; ListName::COUNT],
    /// The arguments that are other names for lists.
    pub(super) aliases: ArgSet,
    /// The room of an earlier run's lists.
    spare: Vec<Vec<i32>>,
}

impl Default for Lists {
    fn default() -> Self {
        let positions = [0; ListName::COUNT];
        Self { all: Vec::new(), positions, aliases: ArgSet::default(), spare: Vec::new() }
    }
}

impl Lists {
    /// Starts over with the lists of another run.
    pub(super) fn reset(&mut self, programs: &[Program], settings: &Settings) {
        for list in self.all.drain(..).rev() {
            self.positions[list.name.id()] = 0;
            self.spare.push(list.values);
        }
        self.aliases = settings.list_args();
        for (&name, values) in &settings.lists {
            self.add(name, values);
        }
        for (&name, &capacity) in &settings.capacities {
            self.add(name, &[]).max_len = capacity.min(MAX_LIST_LEN);
        }
        for &name in programs.iter().flat_map(Program::lists) {
            self.add(name, &[]);
        }
    }

    fn add(&mut self, name: ListName, values: &[i32]) -> &mut List {
        let index = self.index_of(name).unwrap_or_else(|| {
            let mut room = self.spare.pop().unwrap_or_default();
            values.clone_into(&mut room);
            self.all.push(List::new(name, room));
            self.positions[name.id()] = self.all.len() as u16;
            self.all.len() - 1
        });
        &mut self.all[index]
    }

    #[inline]
    pub(super) fn index_of(&self, name: ListName) -> Option<usize> {
        usize::from(self.positions[name.id()]).checked_sub(1)
    }

    /// The index of the list that an operand names, if it names one.
    #[inline]
    pub(super) fn resolve(&self, operand: Operand) -> Option<usize> {
        match operand {
            Operand::List(name) => self.index_of(name),
            Operand::Arg(index) if self.aliases.contains(index) => {
                self.index_of(ListName::numbered(index))
            }
            _ => None,
        }
    }
}
