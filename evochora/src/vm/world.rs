//! All that the organisms share, and their births and deaths.

use std::collections::VecDeque;

use common::Rng;

use super::body::Body;
use super::geometry::{Direction, Geometry, Runway};
use super::grid::{Grid, NOBODY, Tag};
use super::memory::Memory;
use super::mutation::{Mutator, Remains};
use super::state::{Record, State};
use super::tariff::{Price, Tariff};
use super::{Death, Fault, MAX_POPULATION, Settings, SetupError, Totals};
use crate::Dialect;
use crate::instructions::{BY_OPCODE, OPCODES};
use crate::{Molecule, Shape};

/// Organisms draw from the random streams numbered by their ids, and the world from the far end.
const MUTATION_STREAM: u64 = u64::MAX;
pub(super) const FIRST_SOURCE_STREAM: u64 = 1 << 63;

#[derive(Clone, Debug)]
pub(super) struct World {
    pub(super) geometry: Geometry,
    pub(super) grid: Grid,
    pub(super) tariff: Tariff,
    pub(super) mutator: Mutator,
    pub(super) totals: Totals,
    pub(super) seed: u64,
    pub(super) tick: u64,
    pub(super) population: usize,
    /// The id for each tag.
    pub(super) ids: Vec<u64>,
    free_tags: Vec<Tag>,
    /// Those born in this tick.
    pub(super) nursery: Vec<State>,
    /// The ids of those who died in this tick.
    pub(super) departed: Vec<u64>,
    /// Whether this tick has had a birth or a death.
    pub(super) eventful: bool,
    /// Whether another organism runs in this tick, so that claims and writes must be journalled.
    pub(super) contested: bool,
    pub(super) allows_quick_turns: bool,
    /// The runway of an organism that heads east.
    runway: Runway,
    /// The cells that each opcode takes.
    pub(super) lengths: [u8; OPCODES],
    pub(super) last_fault: Option<Fault>,
}

impl World {
    pub(super) fn new(shape: &Shape, settings: &Settings) -> Result<Self, SetupError> {
        settings.mutation.check()?;
        let grid = Grid::new(shape.cell_count());
        let geometry = Geometry::new(shape);
        let tariff = Tariff::new(&settings.thermodynamics)?;
        Ok(Self {
            runway: geometry.runway(),
            allows_quick_turns: shape.dimensions() == 2 && !tariff.has_gains_up_front(),
            geometry,
            grid: grid.ok_or_else(|| SetupError::OutOfMemory(Box::new(shape.clone())))?,
            tariff,
            mutator: Mutator {
                rates: settings.mutation,
                rng: Rng::new(settings.seed, MUTATION_STREAM),
                remains: VecDeque::new(),
            },
            totals: Totals::default(),
            seed: settings.seed,
            tick: 0,
            population: 0,
            ids: vec![0],
            free_tags: Vec::new(),
            nursery: Vec::new(),
            departed: Vec::new(),
            eventful: false,
            contested: false,

            lengths: BY_OPCODE.map(|entry| {
                entry.map_or(1, |one| one.length(Dialect::One, shape.dimensions()) as u8)
            }),
            last_fault: None,
        })
    }

    /// A fresh machine at `start` for the organism with this record, if there is room for one.
    pub(super) fn admit(&mut self, record: Record, start: u32, energy: i64) -> Option<State> {
        if self.population >= MAX_POPULATION {
            return None;
        }
        self.population += 1;
        let tag = self.free_tags.pop().unwrap_or_else(|| {
            self.ids.push(0);
            self.ids.len() as Tag - 1
        });
        self.ids[tag as usize] = record.id;
        Some(State {
            energy,
            entropy: 0,
            runway: self.runway,
            ip: start,
            origin: start,
            pointer: start,
            other_pointer: start,
            tag,
            heading: Direction::EAST,
            active_pointer: 0,
            marker: 0,
            death: None,
            memory: Memory::default(),
            body: Body::default(),
            rng: Rng::new(self.seed, record.id),
            record,
        })
    }

    /// A new organism with the next id.
    pub(super) fn bear(
        &mut self,
        parent: Option<&Record>,
        start: u32,
        energy: i64,
    ) -> Option<State> {
        let id = self.totals.births + 1;
        let record = Record {
            id,
            parent: parent.map(|parent| parent.id),
            founder: parent.map_or(id, |parent| parent.founder),
            generation: parent.map_or(0, |parent| parent.generation + 1),
            born: self.tick,
            ..Record::default()
        };
        let state = self.admit(record, start, energy)?;
        self.totals.births = id;
        Some(state)
    }

    #[cold]
    pub(super) fn fork(
        &mut self,
        parent: &mut State,
        offset: Direction,
        gift: i64,
        heading: Direction,
    ) -> Result<(), Fault> {
        if !(1..=parent.energy).contains(&gift) {
            return Err(Fault::CannotFork);
        }
        let start = self.geometry.neighbour(parent.pointer, offset);
        let mut child = self.bear(Some(&parent.record), start, gift).ok_or(Fault::CannotFork)?;
        self.steer(&mut child, heading);
        parent.energy -= gift;
        parent.record.children += 1;
        for cell in std::mem::take(&mut parent.body).candidates(&self.grid) {
            if self.grid.owner(cell) != parent.tag {
                continue;
            }
            if self.grid.marker(cell) == parent.marker {
                self.grid.hand_over(cell, child.tag);
                child.body.add(cell, child.tag, &self.grid);
            } else {
                parent.body.add(cell, parent.tag, &self.grid);
            }
        }
        self.nursery.push(child);
        self.eventful = true;
        Ok(())
    }

    /// Notes the hash and the size of an organism's body. The hash does not depend on its place.
    pub(super) fn sequence(&self, organism: &mut State) {
        let (mut hash, mut size) = (0u64, 0);
        for cell in organism.body.cells(organism.tag, &self.grid) {
            let place = self.geometry.relative(cell, organism.origin);
            // A stream's first draw is a well-mixed hash of its two numbers, and a sum needs no order.
            let gene = Rng::new(place.into(), self.grid.molecule(cell).word().into()).next_u64();
            hash = hash.wrapping_add(gene);
            size += 1;
        }
        (organism.record.genome, organism.record.genome_size) = (hash, size);
    }

    #[inline(always)]
    pub(super) fn steer(&self, organism: &mut State, heading: Direction) {
        organism.heading = heading;
        organism.runway = if heading == Direction::EAST { self.runway } else { Runway::CLOSED };
    }

    #[inline(always)]
    pub(super) fn charge(&self, organism: &mut State, price: Price) {
        (organism.energy, organism.entropy) =
            self.tariff.pay(price, organism.energy, organism.entropy);
    }

    /// How far a skip goes over a cell with this word: by its value, whatever its type.
    #[inline(always)]
    pub(super) fn skipped_length(&self, word: u32) -> usize {
        let opcode = Molecule::from_word(word).bits() as usize;
        self.lengths.get(opcode).map_or(1, |&length| length.into())
    }

    #[cold]
    pub(super) fn penalise(&mut self, organism: &mut State, fault: Fault) {
        organism.energy -= self.tariff.error_penalty;
        organism.record.failures += 1;
        self.totals.failures[fault as usize] += 1;
        self.last_fault = Some(fault);
    }

    #[inline(always)]
    pub(super) fn is_spent(&self, organism: &State) -> bool {
        organism.energy <= 0 || organism.entropy > self.tariff.max_entropy
    }

    #[cold]
    pub(super) fn kill(&mut self, organism: &mut State) {
        let cause = if organism.energy <= 0 { Death::Energy } else { Death::Entropy };
        organism.death = Some(cause);
        organism.runway = Runway::CLOSED;
        organism.entropy = organism.entropy.min(self.tariff.max_entropy);
        let body = std::mem::take(&mut organism.body);
        if let Some(delay) = self.mutator.rates.decay {
            let cells = body.cells(organism.tag, &self.grid);
            let cells = cells.map(|cell| (cell, self.grid.molecule(cell))).collect();
            let due = self.tick.saturating_add(delay.into());
            self.mutator.remains.push_back(Remains { due, cells });
        }
        for cell in body.candidates(&self.grid) {
            if self.grid.owner(cell) == organism.tag {
                self.grid.hand_over(cell, NOBODY);
            }
        }
        self.free_tags.push(organism.tag);
        self.departed.push(organism.record.id);
        self.totals.deaths[cause as usize] += 1;
        self.population -= 1;
        self.eventful = true;
    }
}
