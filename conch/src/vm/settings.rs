//! What a run starts from.

use std::collections::BTreeMap;

use crate::instructions::{ARG_COUNT, ArgSet, ListName, Register};

/// The inputs and the cycle limit of a run. A later value for a name replaces an earlier one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Settings {
    pub(crate) registers: BTreeMap<(usize, Register), i32>,
    pub(crate) args: BTreeMap<u8, i32>,
    pub(crate) lists: BTreeMap<ListName, Vec<i32>>,
    /// The sizes that a puzzle declares for its outputs.
    pub(crate) capacities: BTreeMap<ListName, usize>,
    pub(crate) max_cycles: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            registers: BTreeMap::new(),
            args: BTreeMap::new(),
            lists: BTreeMap::new(),
            capacities: BTreeMap::new(),
            max_cycles: Self::DEFAULT_MAX_CYCLES,
        }
    }
}

impl Settings {
    /// The cycle limit unless another is set.
    pub const DEFAULT_MAX_CYCLES: u64 = 100_000_000;

    /// Seeds a register of a thread, shifting nothing. It has no effect if there is no such thread.
    #[must_use]
    pub fn with_register(mut self, thread: usize, register: Register, value: i32) -> Self {
        self.registers.insert((thread, register), value);
        self
    }

    /// Gives every thread the number `ARGindex`. An index above 99 has no effect.
    #[must_use]
    pub fn with_arg(mut self, index: usize, value: i32) -> Self {
        if index < ARG_COUNT {
            self.args.insert(index as u8, value);
        }
        self
    }

    /// Supplies a list. `ARGn` is another name for a supplied `LISTn`, unless it has a number.
    #[must_use]
    pub fn with_list(mut self, name: ListName, values: impl IntoIterator<Item = i32>) -> Self {
        self.lists.insert(name, values.into_iter().collect());
        self
    }

    /// Stops each thread whose clock passes this. It is 100,000,000 unless set; 0 means no limit.
    #[must_use]
    pub fn with_max_cycles(mut self, max_cycles: u64) -> Self {
        self.max_cycles = if max_cycles == 0 { u64::MAX } else { max_cycles };
        self
    }

    /// The cycle limit, or none if there is no limit.
    pub fn max_cycles(&self) -> Option<u64> {
        (self.max_cycles != u64::MAX).then_some(self.max_cycles)
    }

    pub(crate) fn number_args(&self) -> ArgSet {
        self.args.keys().copied().collect()
    }

    pub(crate) fn list_args(&self) -> ArgSet {
        let supplied: ArgSet = self.lists.keys().filter_map(|name| name.arg_index()).collect();
        supplied.without(self.number_args())
    }
}
