//! All that one organism is.

pub(super) mod memory;
mod stack;
pub(super) mod word;

use common::Rng;

use super::code::Link;
use super::fault::{Death, Fault, Totals};
use super::meter::{Meter, Price};
use super::prices::Prices;
use super::settings::thermodynamics::Ownership;
use super::space::body::Body;
use super::space::geometry::Direction;
use super::space::grid::{NOBODY, Tag};
use crate::instructions::Location;
use memory::{Memory, slot};
use word::{Place, Word};

/// The pointers and counts that an instruction can change.
#[derive(Clone, Debug)]
pub(super) struct Core {
    pub(super) energy: i64,
    /// The world's tick as this organism has lived it, the turn that it is taking included.
    pub(super) tick: u64,
    pub(super) entropy: i64,
    /// What `tick` was after the last one that failed.
    pub(super) failed_at: Option<std::num::NonZeroU64>,
    pub(super) ip: Place,
    /// The active data pointer.
    pub(super) pointer: Place,
    pub(super) other_pointer: Place,
    /// The guess at its `CALL` that the last `RET` found in its frame.
    pub(super) caller: Link,
    pub(super) heading: Direction,
    /// Which of DP0 and DP1 `pointer` is.
    pub(super) active_pointer: u8,
    pub(super) marker: u8,
    /// A bit for each marker that its cells may have, which spares most `CMR`s a walk of the body.
    pub(super) markers: u16,
    pub(super) death: Option<Death>,
    /// Dialect 1's generator. Dialect 2's keeps nothing between ticks.
    pub(super) rng: Rng,
}

/// What is known of an organism apart from its machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Record {
    pub(super) id: u64,
    pub(super) parent: Option<u64>,
    pub(super) founder: u64,
    pub(super) generation: u64,
    pub(super) born: u64,
    pub(super) genome: u64,
    pub(super) genome_size: u32,
    pub(super) children: u64,
    pub(super) failures: u64,
}

/// The fields are in this order so that a turn touches few cache lines.
#[derive(Clone, Debug)]
#[repr(C)]
pub(super) struct State {
    pub(super) core: Core,
    pub(super) tag: Tag,
    pub(super) memory: Memory,
    /// The failures that are not yet counted, because the ticks they were in may be undone.
    pub(super) faults: Vec<Fault>,
    pub(super) body: Body,
    pub(super) origin: Place,
    pub(super) record: Record,
}

/// What a [`State`] needs, besides the marks on its stacks, to go back to an earlier tick.
#[derive(Clone, Debug)]
pub(super) struct Savepoint {
    core: Core,
    registers: [Word; slot::COUNT],
}

impl Savepoint {
    pub(super) fn new(state: &State) -> Self {
        Self { core: state.core.clone(), registers: [Word::default(); slot::COUNT] }
    }
}

impl State {
    /// Whose a cell with this owner is, to this organism.
    #[inline(always)]
    pub(super) fn regard(&self, owner: Tag) -> Ownership {
        match owner {
            NOBODY => Ownership::Unowned,
            _ if owner == self.tag => Ownership::Own,
            _ => Ownership::Foreign,
        }
    }

    /// DP0 and DP1.
    pub(super) fn pointers(&self) -> [Place; 2] {
        let Core { pointer, other_pointer, active_pointer, .. } = self.core;
        if active_pointer == 0 { [pointer, other_pointer] } else { [other_pointer, pointer] }
    }

    /// Puts a place into the active pointer, the location register in `slot`, or on its stack.
    #[inline(always)]
    pub(super) fn put_location(
        &mut self,
        place: Place,
        to: Location,
        slot: u32,
    ) -> Result<(), Fault> {
        match to {
            Location::Pointer => self.core.pointer = place,
            Location::Named => self.memory.registers[slot] = Word(place),
            _ => self.memory.location_stack.push(place)?,
        }
        Ok(())
    }

    /// Pays a price. Only a gain meets the cap, so a founder may start above it.
    #[inline(always)]
    pub(super) fn pay(&mut self, price: Price, prices: &Prices) {
        let cap = if price.energy < 0 { prices.max_energy } else { i64::MAX };
        self.core.energy = (self.core.energy - price.energy).min(cap);
        self.core.entropy = (self.core.entropy + price.entropy).max(0);
    }

    /// A meter that runs out before tick `limit` is passed, and before the organism would die.
    #[inline(always)]
    pub(super) fn meter(&self, limit: u64, prices: &Prices) -> Meter {
        let core = &self.core;
        Meter::with_room(limit - core.tick, core.energy - 1, prices.bearable_entropy - core.entropy)
    }

    /// Whether it would outlive all that a meter has room for, so that an old meter still serves.
    #[inline(always)]
    pub(super) fn can_afford_any_meter(&self, prices: &Prices) -> bool {
        self.core.energy > Meter::MAX_ROOM
            && self.core.entropy + Meter::MAX_ROOM <= prices.bearable_entropy
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, spent: Meter) {
        self.core.tick += spent.ticks();
        self.core.energy -= spent.energy();
        self.core.entropy += spent.entropy();
    }

    /// Whether the tick after which the organism's count was `tick` failed.
    #[inline(always)]
    pub(super) fn failed_at(&self, tick: u64) -> bool {
        self.core.failed_at.is_some_and(|failed| failed.get() == tick)
    }

    /// Fails the tick that it is in, which counts and costs only once.
    #[inline]
    pub(super) fn fail(&mut self, fault: Fault, prices: &Prices) {
        if !self.failed_at(self.core.tick) {
            self.core.failed_at = self.core.tick.try_into().ok();
            self.core.energy -= prices.error_penalty;
            self.faults.push(fault);
        }
    }

    #[inline(always)]
    pub(super) fn is_spent(&self, prices: &Prices) -> bool {
        self.core.energy <= 0 || self.core.entropy > prices.bearable_entropy
    }

    /// Notes its death if it is spent, and tells whether it still lives.
    #[inline(always)]
    pub(super) fn survives(&mut self, prices: &Prices) -> bool {
        if self.is_spent(prices) {
            std::hint::cold_path();
            self.core.death =
                Some(if self.core.energy <= 0 { Death::Energy } else { Death::Entropy });
            self.core.entropy = self.core.entropy.min(prices.max_entropy);
        }
        self.core.death.is_none()
    }

    /// Makes the ticks that it has run final.
    #[inline(always)]
    pub(super) fn commit(&mut self, totals: &mut Totals, dimensions: usize) {
        if !self.faults.is_empty() {
            self.record.failures += self.faults.len() as u64;
            self.faults.drain(..).for_each(|fault| totals.failures[fault as usize] += 1);
        }
        // Collecting renumbers words, so it waits for a moment when no savepoint holds any.
        if self.memory.pool.needs_collecting() {
            let Core { ip, pointer, other_pointer, .. } = &mut self.core;
            self.memory.collect_garbage([ip, pointer, other_pointer, &mut self.origin], dimensions);
        }
        self.memory.mark();
    }

    /// To be called straight after a [`commit`](Self::commit).
    #[inline(always)]
    pub(super) fn save(&self, savepoint: &mut Savepoint) {
        savepoint.core.clone_from(&self.core);
        savepoint.registers.copy_from_slice(&self.memory.registers.0[..slot::COUNT]);
    }

    pub(super) fn restore(&mut self, savepoint: &Savepoint) {
        self.core.clone_from(&savepoint.core);
        self.memory.registers.0[..slot::COUNT].copy_from_slice(&savepoint.registers);
        self.memory.undo();
        self.faults.clear();
    }
}
