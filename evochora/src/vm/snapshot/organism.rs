//! The stored form of a living organism.

use common::Rng;
use serde::{Deserialize, Serialize};

use super::{MAX_COUNT, RestoreError, checked_cell, checked_molecule, ensure};
use crate::Dialect;
use crate::instructions::{LOCATION_REGISTERS, Register};
use crate::vm::geometry::Direction;
use crate::vm::memory::{Frame, Memory, Word};
use crate::vm::state::{Record, State};
use crate::vm::world::World;
use crate::vm::{Fault, Organism, SetupError, Value};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum SavedValue {
    Scalar(u32),
    Vector(Vec<i32>),
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Record")]
struct SavedRecord {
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
    record: Record,
    rng: Rng,
    energy: u32,
    entropy: u32,
    origin: u32,
    ip: u32,
    heading: u8,
    /// The active one first.
    pointers: [u32; 2],
    active_pointer: bool,
    marker: u8,
    registers: [SavedValue; Register::count(Dialect::One)],
    location_registers: [u32; LOCATION_REGISTERS],
    data_stack: Vec<SavedValue>,
    location_stack: Vec<u32>,
    call_stack: Vec<(u32, [SavedValue; 16])>,
}

impl SavedOrganism {
    pub(super) fn of(state: &State, world: &World) -> Self {
        let memory = &state.memory;
        let save = |word| match Organism::new(world, state).value(word) {
            Value::Scalar(molecule) => SavedValue::Scalar(molecule.word()),
            Value::Vector(components) => SavedValue::Vector(components),
        };
        let frames = memory.call_stack.items().iter();
        Self {
            record: state.record,
            rng: state.rng.clone(),
            // The living lie within the limits, which are 32-bit.
            energy: state.energy as u32,
            entropy: state.entropy as u32,
            origin: state.origin,
            ip: state.ip,
            heading: state.heading.number() as u8,
            pointers: [state.pointer, state.other_pointer],
            active_pointer: state.active_pointer == 1,
            marker: state.marker,
            registers: std::array::from_fn(|slot| save(memory.registers[slot])),
            location_registers: memory.location_registers,
            data_stack: memory.data_stack.items().iter().copied().map(save).collect(),
            location_stack: memory.location_stack.items().to_vec(),
            call_stack: frames.map(|frame| (frame.return_to, frame.saved.map(save))).collect(),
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
        let fresh = world.admit(record, checked_cell(self.origin, world)?, self.energy.into());
        let mut state = State {
            entropy: self.entropy.into(),
            ip: checked_cell(self.ip, world)?,
            pointer: checked_cell(self.pointers[0], world)?,
            other_pointer: checked_cell(self.pointers[1], world)?,

            active_pointer: self.active_pointer.into(),
            marker: self.marker,
            memory: self.memory(world)?,
            rng: self.rng,
            ..fresh.ok_or(SetupError::Crowded)?
        };
        world.steer(&mut state, Direction::numbered(self.heading.into()));
        Ok(state)
    }

    fn memory(&self, world: &World) -> Result<Memory, RestoreError> {
        let too_deep = |_: Fault| RestoreError::Impossible("depth of stack");
        let mut memory = Memory::default();
        for (slot, value) in self.registers.iter().enumerate() {
            memory.registers[slot] = value.restore(&mut memory, world)?;
        }
        for (register, cell) in memory.location_registers.iter_mut().zip(self.location_registers) {
            *register = checked_cell(cell, world)?;
        }
        for value in &self.data_stack {
            let word = value.restore(&mut memory, world)?;
            memory.data_stack.push(word).map_err(too_deep)?;
        }
        for &cell in &self.location_stack {
            memory.location_stack.push(checked_cell(cell, world)?).map_err(too_deep)?;
        }
        for (return_to, values) in &self.call_stack {
            let mut frame =
                Frame { return_to: checked_cell(*return_to, world)?, saved: Default::default() };
            for (word, value) in frame.saved.iter_mut().zip(values) {
                *word = value.restore(&mut memory, world)?;
            }
            memory.call_stack.push(frame).map_err(too_deep)?;
        }
        Ok(memory)
    }
}

impl SavedValue {
    fn restore(&self, memory: &mut Memory, world: &World) -> Result<Word, RestoreError> {
        match self {
            Self::Scalar(word) => Ok(checked_molecule(*word)?.into()),
            Self::Vector(components) => {
                ensure(components.len() == world.geometry.dimensions(), "vector")?;
                // Not `intern`, whose collection would lose the words of a half-built frame.
                let direction = Direction::of(components.iter().copied());
                Ok(direction.map_or_else(|| memory.add_to_pool(components), Word::from))
            }
        }
    }
}
