//! The stored form of a living organism.

use common::Rng;
use serde::{Deserialize, Serialize};

use super::check::{MAX_COUNT, RestoreError, checked_cell, checked_molecule, ensure};
use crate::vm::code::UNLINKED;
use crate::vm::fault::Fault;
use crate::vm::settings::error::SetupError;
use crate::vm::space::geometry::{Direction, OUTSIDE};
use crate::vm::state::memory::{Frame, MAX_STATIC_SETS, Memory, slot};
use crate::vm::state::word::{Pool, Word};
use crate::vm::state::{Record, State};
use crate::vm::world::World;

/// A value or a place. Which of the two is told by where it stands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum SavedWord {
    /// A molecule, or a cell's number.
    Plain(u32),
    /// A vector, or coordinates outside a bounded world.
    Vector(Vec<i32>),
}

/// Some registers' values and locations. Trailing ones that are as at birth are left out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedRegisters {
    pub(super) values: Vec<SavedWord>,
    pub(super) locations: Vec<SavedWord>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedFrame {
    pub(super) return_to: SavedWord,
    pub(super) key: u32,
    pub(super) saved: SavedRegisters,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Record")]
pub(super) struct SavedRecord {
    id: u64,
    parent: Option<u64>,
    founder: u64,
    generation: u64,
    born: u64,
    genome: u64,
    genome_size: u32,
    children: u64,
    failures: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedOrganism {
    #[serde(with = "SavedRecord")]
    pub(super) record: Record,
    pub(super) rng: Rng,
    pub(super) energy: u32,
    pub(super) entropy: u32,
    pub(super) has_just_failed: bool,
    pub(super) origin: SavedWord,
    pub(super) ip: SavedWord,
    pub(super) heading: u8,
    /// The active one first.
    pub(super) pointers: [SavedWord; 2],
    pub(super) active_pointer: bool,
    pub(super) marker: u8,
    pub(super) registers: SavedRegisters,
    pub(super) data_stack: Vec<SavedWord>,
    pub(super) location_stack: Vec<SavedWord>,
    pub(super) call_stack: Vec<SavedFrame>,
    /// The static sets that have been recorded, sorted by key.
    pub(super) statics: Vec<(u32, SavedRegisters)>,
}

/// Every set of registers has two values for each location, and the values come first.
fn values_among(registers: usize) -> usize {
    registers / 3 * 2
}

impl SavedOrganism {
    pub(super) fn of(state: &State, world: &World) -> Self {
        let (core, memory, dimensions) = (&state.core, &state.memory, world.geometry.dimensions());
        let save = |bits: u32| match memory.pool.vector(Word(bits), dimensions) {
            Ok(vector) if bits >= OUTSIDE => SavedWord::Vector(vector[..dimensions].to_vec()),
            _ => SavedWord::Plain(bits),
        };
        let trimmed = |words: &[Word]| {
            let used =
                words.iter().rposition(|&word| word != Word::default()).map_or(0, |last| last + 1);
            words[..used].iter().map(|word| save(word.0)).collect()
        };
        let save_set = |set: &[Word]| {
            let (values, locations) = set.split_at(values_among(set.len()));
            SavedRegisters { values: trimmed(values), locations: trimmed(locations) }
        };
        let frames = memory.call_stack.items().iter().map(|frame| SavedFrame {
            return_to: save(frame.return_to),
            // Dialect 1 has no static sets for a key to select.
            key: if world.dialect == crate::Dialect::Two { frame.key } else { 0 },
            saved: save_set(&frame.saved),
        });
        let sets = memory.statics.iter().flat_map(|statics| &statics.sets);
        let mut statics: Vec<_> = sets.map(|(&key, set)| (key, save_set(set))).collect();
        statics.sort_by_key(|&(key, _)| key);
        Self {
            record: state.record,
            rng: core.rng.clone(),
            // The living lie within the limits, which are 32-bit.
            energy: core.energy as u32,
            entropy: core.entropy as u32,
            has_just_failed: state.failed_at(core.tick),
            origin: save(state.origin),
            ip: save(core.ip),
            heading: core.heading.number() as u8,
            pointers: [core.pointer, core.other_pointer].map(save),
            active_pointer: core.active_pointer == 1,
            marker: core.marker,
            registers: save_set(&memory.registers.0[..slot::COUNT]),
            data_stack: memory.data_stack.items().iter().map(|word| save(word.0)).collect(),
            location_stack: memory.location_stack.items().iter().copied().map(save).collect(),
            call_stack: frames.collect(),
            statics,
        }
    }

    pub(super) fn restore(
        self,
        previous_id: u64,
        world: &mut World,
    ) -> Result<State, RestoreError> {
        let record = self.record;
        ensure(previous_id < record.id && record.id <= world.totals.births, "id")?;
        let counts = [record.generation, record.children, record.failures];
        ensure(counts.iter().all(|&count| count < MAX_COUNT), "count")?;
        ensure(record.born <= world.tick, "time of birth")?;
        ensure(usize::from(self.heading) < 2 * world.geometry.dimensions(), "direction")?;
        ensure(self.marker < 16, "marker")?;
        let corner = world.geometry.coordinates(0);
        let mut state =
            world.admit(record, &corner, self.energy.into()).ok_or(SetupError::Crowded)?;
        self.restore_memory(&mut state.memory, world)?;
        let (core, pool) = (&mut state.core, &mut state.memory.pool);
        state.origin = self.origin.place(pool, world)?;
        core.ip = self.ip.place(pool, world)?;
        core.pointer = self.pointers[0].place(pool, world)?;
        core.other_pointer = self.pointers[1].place(pool, world)?;
        core.entropy = self.entropy.into();
        core.failed_at = world.tick.try_into().ok().filter(|_| self.has_just_failed);
        core.heading = Direction::numbered(self.heading.into());
        (core.active_pointer, core.marker, core.rng) =
            (self.active_pointer.into(), self.marker, self.rng);
        Ok(state)
    }

    fn restore_memory(&self, memory: &mut Memory, world: &World) -> Result<(), RestoreError> {
        let too_deep = |_: Fault| RestoreError::Impossible("depth of stack");
        let registers: [Word; slot::COUNT] = self.registers.restore(&mut memory.pool, world)?;
        memory.registers.0[..slot::COUNT].copy_from_slice(&registers);
        for value in &self.data_stack {
            memory.data_stack.push(value.value(&mut memory.pool, world)?).map_err(too_deep)?;
        }
        for place in &self.location_stack {
            memory.location_stack.push(place.place(&mut memory.pool, world)?).map_err(too_deep)?;
        }
        for SavedFrame { return_to, key, saved } in &self.call_stack {
            let (return_to, saved) = (
                return_to.place(&mut memory.pool, world)?,
                saved.restore(&mut memory.pool, world)?,
            );
            memory
                .call_stack
                .push(Frame { return_to, key: *key, caller: UNLINKED, saved })
                .map_err(too_deep)?;
        }
        // Each open call can record one more set as it is left.
        ensure(self.statics.len() <= 2 * MAX_STATIC_SETS, "number of static sets")?;
        for (key, set) in &self.statics {
            let set = set.restore(&mut memory.pool, world)?;
            memory.start_statics().sets.insert(*key, set);
        }
        Ok(())
    }
}

impl SavedRegisters {
    fn restore<const N: usize>(
        &self,
        pool: &mut Pool,
        world: &World,
    ) -> Result<[Word; N], RestoreError> {
        let mut set = [Word::default(); N];
        let (values, locations) = set.split_at_mut(values_among(N));
        ensure(
            self.values.len() <= values.len() && self.locations.len() <= locations.len(),
            "register",
        )?;
        for (word, saved) in values.iter_mut().zip(&self.values) {
            *word = saved.value(pool, world)?;
        }
        for (word, saved) in locations.iter_mut().zip(&self.locations) {
            *word = Word(saved.place(pool, world)?);
        }
        Ok(set)
    }
}

impl SavedWord {
    fn value(&self, pool: &mut Pool, world: &World) -> Result<Word, RestoreError> {
        match self {
            Self::Plain(word) => Ok(checked_molecule(*word, world)?.into()),
            Self::Vector(components) => {
                ensure(components.len() == world.geometry.dimensions(), "vector")
                    .map(|()| pool.word(components))
            }
        }
    }

    fn place(&self, pool: &mut Pool, world: &World) -> Result<u32, RestoreError> {
        match self {
            Self::Plain(cell) => checked_cell(*cell, world),
            Self::Vector(at) => {
                let is_possible =
                    world.geometry.is_bounded() && at.len() == world.geometry.dimensions();
                ensure(is_possible, "position").map(|()| pool.place(at, &world.geometry))
            }
        }
    }
}
