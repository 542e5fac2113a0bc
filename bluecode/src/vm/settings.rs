//! The parameters of a battle, and the reasons why one cannot be set up.

use std::ops::RangeInclusive;
use std::sync::Arc;

use common::text::grouped;
use common::{Diagnostics, Source};

use crate::compile::{Cell, Compiler, MAX_CELLS, Parameters, Program};

/// The most warriors in one battle.
pub(super) const MAX_WARRIORS: usize = 36;

/// The most processes that all warriors together may be allowed.
const MAX_PROCESSES: u64 = 10_000_000;

/// How many steps a warrior takes in its turn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Schedule {
    /// One for each of its processes, so that forking adds speed.
    #[default]
    Parallel,
    /// One, which its processes take in turn, as in Core War.
    Shared,
}

/// `BATTLE_SET`: what memory holds before the warriors are loaded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BattleSet {
    /// Data 0.
    #[default]
    Zero,
    /// Data between minus and plus the battle size.
    Random,
    /// The map given to [`Settings::with_memory_map`].
    Provided,
}

/// A numeric parameter, with the values that it may take.
#[derive(Clone, Debug)]
pub struct Parameter {
    name: &'static str,
    range: RangeInclusive<u64>,
}

impl Parameter {
    /// The number of warriors.
    pub const WARRIORS: Self = Self::new("WARRIORS", 1..=MAX_WARRIORS as u64);
    /// See [`Settings::with_battle_size`].
    pub const BATTLE_SIZE: Self = Self::new("BATTLE_SIZE", 1..=10_000_000);
    /// See [`Settings::with_min_spawn_sep`].
    pub const MIN_SPAWN_SEP: Self = Self::new("MIN_SPAWN_SEP", 0..=10_000_000);
    /// See [`Settings::with_max_cycles`].
    pub const MAX_CYCLES: Self = Self::new("MAX_CYCLES", 1..=u64::MAX);
    /// See [`Settings::with_max_warloc`].
    pub const MAX_WARLOC: Self = Self::new("MAX_WARLOC", 1..=MAX_CELLS as u64);
    /// See [`Settings::with_max_fork`].
    pub const MAX_FORK: Self = Self::new("MAX_FORK", 0..=1_000_000);
    /// See [`Settings::with_beam_seed`].
    pub const BEAM_SEED: Self = Self::new("BEAM_SEED", 0..=u64::MAX);

    /// Its name in a parameter file.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The values that it may take.
    pub fn range(&self) -> RangeInclusive<u64> {
        self.range.clone()
    }

    const fn new(name: &'static str, range: RangeInclusive<u64>) -> Self {
        Self { name, range }
    }

    /// The value, if there is one and it is in range.
    pub(crate) fn check(&self, value: Option<u64>) -> Result<u64, SetupError> {
        value.filter(|value| self.range.contains(value)).ok_or(SetupError::OutOfRange {
            parameter: self.name,
            least: *self.range.start(),
            most: *self.range.end(),
        })
    }
}

/// Why a battle cannot be set up.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SetupError {
    /// A parameter, or the number of warriors, is beyond its limits.
    #[error("{parameter} must be a whole number from {least} to {}", grouped(*most))]
    #[non_exhaustive]
    OutOfRange {
        /// Its name in the manual.
        parameter: &'static str,
        /// The least it may be.
        least: u64,
        /// The most it may be.
        most: u64,
    },
    /// The warriors and `MAX_FORK` together allow too many processes.
    #[error(
        "the warriors may have at most {} processes between them; lower MAX_FORK",
        grouped(MAX_PROCESSES)
    )]
    TooManyProcesses,
    /// A warrior is longer than `MAX_WARLOC`.
    #[error("{file} has {cells} cells, and MAX_WARLOC is {limit}")]
    #[non_exhaustive]
    TooLong {
        /// The name of its source.
        file: String,
        /// Its length.
        cells: usize,
        /// `MAX_WARLOC`.
        limit: u32,
    },
    /// The warriors and the gaps between them do not fit in memory.
    #[error("the warriors do not fit: with the gaps of MIN_SPAWN_SEP they need {} cells, and BATTLE_SIZE is {}", grouped(*needed), grouped(*size))]
    #[non_exhaustive]
    NoRoom {
        /// The cells that they need.
        needed: u64,
        /// `BATTLE_SIZE`.
        size: u64,
    },
    /// There is not one fixed place for each warrior.
    #[error("there must be one place for each warrior")]
    PlaceCount,
    /// Two warriors overlap at their fixed places.
    #[error("{first} and {second} overlap at the places given")]
    #[non_exhaustive]
    Overlap {
        /// The name of one's source.
        first: String,
        /// The name of the other's.
        second: String,
    },
    /// [`BattleSet::Provided`] was chosen without a map.
    #[error("BATTLE_SET is PROVIDED, but there is no memory map")]
    NoMap,
    /// The memory map is longer than memory.
    #[error("the memory map has more cells than BATTLE_SIZE")]
    MapTooLong,
    /// A warrior is to be bred, tuned or scored against nobody.
    #[error("there is no warrior to fight against")]
    NoOpponent,
}

/// The parameters of a battle. The default is the B2511 standard set, with seed 0.
///
/// [`Machine::new`](crate::Machine::new) checks the values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub(super) battle_size: u32,
    pub(super) battle_set: BattleSet,
    pub(super) memory_map: Option<Arc<[Cell]>>,
    pub(super) min_spawn_sep: u32,
    pub(super) max_cycles: u64,
    pub(super) max_warloc: u32,
    pub(super) max_fork: u32,
    pub(super) beam_seed: u64,
    pub(super) schedule: Schedule,
    pub(super) seed: u64,
    pub(super) places: Option<Vec<u32>>,
    /// `WARRIORS`, if a parameter file states it.
    pub(super) stated_warriors: Option<usize>,
}

impl Default for Settings {
    fn default() -> Self {
        let standard = Parameters::STANDARD;
        Self {
            battle_size: standard.battle_size,
            battle_set: BattleSet::Zero,
            memory_map: None,
            min_spawn_sep: standard.min_spawn_sep,
            max_cycles: standard.max_cycles,
            max_warloc: standard.max_warloc,
            max_fork: standard.max_fork,
            beam_seed: standard.beam_seed,
            schedule: Schedule::Parallel,
            seed: 0,
            places: None,
            stated_warriors: None,
        }
    }
}

impl Settings {
    /// Sets `BATTLE_SIZE`, the number of cells in memory.
    #[must_use]
    pub fn with_battle_size(self, battle_size: u32) -> Self {
        Self { battle_size, ..self }
    }

    /// Sets `BATTLE_SET`.
    #[must_use]
    pub fn with_battle_set(self, battle_set: BattleSet) -> Self {
        Self { battle_set, ..self }
    }

    /// Chooses [`BattleSet::Provided`], with this source loaded from cell 0 and owned by nobody.
    pub fn with_memory_map(self, map: &Source) -> Result<Self, Diagnostics> {
        Ok(Self {
            battle_set: BattleSet::Provided,
            memory_map: Some(self.compiler().compile_map(map)?.into()),
            ..self
        })
    }

    /// Sets `MIN_SPAWN_SEP`, the least number of free cells between two warriors.
    #[must_use]
    pub fn with_min_spawn_sep(self, min_spawn_sep: u32) -> Self {
        Self { min_spawn_sep, ..self }
    }

    /// Sets `MAX_CYCLES`, the cycle with which a round ends at the latest.
    #[must_use]
    pub fn with_max_cycles(self, max_cycles: u64) -> Self {
        Self { max_cycles, ..self }
    }

    /// Sets `MAX_WARLOC`, the most cells in a warrior.
    #[must_use]
    pub fn with_max_warloc(self, max_warloc: u32) -> Self {
        Self { max_warloc, ..self }
    }

    /// Sets `MAX_FORK`, the most processes that a warrior has besides one.
    #[must_use]
    pub fn with_max_fork(self, max_fork: u32) -> Self {
        Self { max_fork, ..self }
    }

    /// Sets `BEAM_SEED`. With 0 a beam leaves data 0, and with any other seed 0 or 1.
    #[must_use]
    pub fn with_beam_seed(self, beam_seed: u64) -> Self {
        Self { beam_seed, ..self }
    }

    /// Sets the schedule.
    #[must_use]
    pub fn with_schedule(self, schedule: Schedule) -> Self {
        Self { schedule, ..self }
    }

    /// Sets the seed of the warriors' places and of random memory.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Fixes each warrior's first cell for every round, whatever `MIN_SPAWN_SEP` is. Places wrap.
    #[must_use]
    pub fn with_places(self, places: impl IntoIterator<Item = u32>) -> Self {
        Self { places: Some(places.into_iter().collect()), ..self }
    }

    pub(crate) fn with_random_places(self) -> Self {
        Self { places: None, ..self }
    }

    /// `BATTLE_SIZE`.
    pub fn battle_size(&self) -> u32 {
        self.battle_size
    }

    /// `BATTLE_SET`.
    pub fn battle_set(&self) -> BattleSet {
        self.battle_set
    }

    /// `MIN_SPAWN_SEP`.
    pub fn min_spawn_sep(&self) -> u32 {
        self.min_spawn_sep
    }

    /// `MAX_CYCLES`.
    pub fn max_cycles(&self) -> u64 {
        self.max_cycles
    }

    /// `MAX_WARLOC`.
    pub fn max_warloc(&self) -> u32 {
        self.max_warloc
    }

    /// `MAX_FORK`.
    pub fn max_fork(&self) -> u32 {
        self.max_fork
    }

    /// `BEAM_SEED`.
    pub fn beam_seed(&self) -> u64 {
        self.beam_seed
    }

    /// The schedule.
    pub fn schedule(&self) -> Schedule {
        self.schedule
    }

    /// The seed of the warriors' places and of random memory.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// `WARRIORS`, if a parameter file stated it. A battle has the warriors that it is given.
    pub fn stated_warriors(&self) -> Option<usize> {
        self.stated_warriors
    }

    /// A compiler for warriors that will fight under these settings, two at a time unless a
    /// parameter file said otherwise.
    pub fn compiler(&self) -> Compiler {
        Compiler::new(self.parameters())
    }

    pub(crate) fn parameters(&self) -> Parameters {
        Parameters {
            warriors: self.stated_warriors.unwrap_or(Parameters::STANDARD.warriors),
            battle_size: self.battle_size,
            min_spawn_sep: self.min_spawn_sep,
            max_cycles: self.max_cycles,
            max_warloc: self.max_warloc,
            max_fork: self.max_fork,
            beam_seed: self.beam_seed,
        }
    }

    /// The cells that memory starts with, from cell 0.
    pub(crate) fn map(&self) -> &[Cell] {
        match (self.battle_set, &self.memory_map) {
            (BattleSet::Provided, Some(map)) => map,
            _ => &[],
        }
    }

    /// Checks everything but the places.
    pub(super) fn check(&self, warriors: &[Program]) -> Result<(), SetupError> {
        let values = [
            (Parameter::WARRIORS, warriors.len() as u64),
            (Parameter::BATTLE_SIZE, self.battle_size.into()),
            (Parameter::MIN_SPAWN_SEP, self.min_spawn_sep.into()),
            (Parameter::MAX_CYCLES, self.max_cycles),
            (Parameter::MAX_WARLOC, self.max_warloc.into()),
            (Parameter::MAX_FORK, self.max_fork.into()),
        ];
        for (parameter, value) in values {
            parameter.check(Some(value))?;
        }
        if warriors.len() as u64 * (u64::from(self.max_fork) + 1) > MAX_PROCESSES {
            return Err(SetupError::TooManyProcesses);
        }
        if self.battle_set == BattleSet::Provided && self.memory_map.is_none() {
            return Err(SetupError::NoMap);
        }
        if self.map().len() > self.battle_size as usize {
            return Err(SetupError::MapTooLong);
        }
        let limit = self.max_warloc;
        match warriors.iter().find(|warrior| warrior.cells().len() > limit as usize) {
            Some(long) => Err(SetupError::TooLong {
                file: long.file().to_owned(),
                cells: long.cells().len(),
                limit,
            }),
            None => Ok(()),
        }
    }
}
