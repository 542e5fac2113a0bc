//! Births and deaths.

use common::Rng;

use super::code::UNLINKED;
use super::fault::Fault;
use super::settings::error::MAX_POPULATION;
use super::space::body::Body;
use super::space::geometry::Direction;
use super::space::grid::{Content, NOBODY};
use super::state::memory::Memory;
use super::state::{Core, Record, State};
use super::world::World;
use super::world::footprints::Survey;

impl World {
    /// A fresh machine for the organism with this record, if there is room for one. It starts at
    /// coordinates that are outside the world only if that is bounded.
    pub(super) fn admit(&mut self, record: Record, at: &[i32], energy: i64) -> Option<State> {
        if self.population >= MAX_POPULATION {
            return None;
        }
        self.population += 1;
        let tag = self.free_tags.pop().unwrap_or_else(|| self.add_tag());
        self.ids[tag as usize] = record.id;
        let mut memory = Memory::new(self.dialect);
        let start = memory.pool.place(at, &self.geometry);
        let core = Core {
            energy,
            tick: self.tick,
            entropy: 0,
            failed_at: None,
            ip: start,
            pointer: start,
            other_pointer: start,
            caller: UNLINKED,
            heading: Direction::default(),
            active_pointer: 0,
            marker: 0,
            markers: u16::MAX,
            death: None,
            rng: Rng::new(self.seed, record.id),
        };
        let (faults, body) = (Vec::new(), Body::default());
        Some(State { core, tag, faults, body, memory, origin: start, record })
    }

    /// A new organism with the next id.
    pub(super) fn bear(
        &mut self,
        parent: Option<&Record>,
        at: &[i32],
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
        let state = self.admit(record, at, energy)?;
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
        if !(1..=parent.core.energy).contains(&gift) {
            return Err(Fault::CannotFork);
        }
        let pool = &mut parent.memory.pool;
        let start = pool.advance(parent.core.pointer, offset, 1, &self.geometry);
        let at = pool.coordinates(start, &self.geometry);
        let mut child = self.bear(Some(&parent.record), &at, gift).ok_or(Fault::CannotFork)?;
        (child.core.heading, child.core.tick) = (heading, self.tick + 1);
        parent.core.energy -= gift;
        parent.record.children += 1;
        for cell in std::mem::take(&mut parent.body).cells(parent.tag, &self.grid) {
            if self.grid.content(cell).marker() == parent.core.marker {
                self.hand_over(cell, child.tag);
                child.body.add(cell, child.tag, &self.grid);
            } else {
                parent.body.add(cell, parent.tag, &self.grid);
            }
        }
        self.newborn.push(child);
        Ok(())
    }

    /// Empties an organism's cells that have this marker.
    #[cold]
    pub(super) fn clear_marked(&mut self, organism: &mut State, marker: u8) {
        if organism.core.markers >> marker & 1 == 0 {
            return;
        }
        organism.core.markers &= !(1 << marker);
        self.note_survey(Survey::Body, organism.tag);
        for cell in organism.body.cells(organism.tag, &self.grid) {
            if self.grid.content(cell).marker() == marker {
                self.note_change(cell, organism.tag);
                self.put(cell, Content::EMPTY);
            }
        }
    }

    /// Takes an organism that has died out of the world. Its molecules stay.
    pub(super) fn remove(&mut self, dead: &mut State) {
        for cell in std::mem::take(&mut dead.body).cells(dead.tag, &self.grid) {
            self.hand_over(cell, NOBODY);
        }
        self.free_tags.push(dead.tag);
        if let Some(cause) = dead.core.death {
            self.totals.deaths[cause as usize] += 1;
        }
        self.population -= 1;
    }
}
