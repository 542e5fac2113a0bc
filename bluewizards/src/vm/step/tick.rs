//! The order of things within a tick and within a turn.

use super::dispatch;
use super::flow::Flow;
use crate::instructions::Opcode;
use crate::instructions::constants::MAX_WIZARDS;
use crate::space::Cell;
use crate::vm::kingdom::Kingdom;
use crate::vm::observer::{Observation, Observer};
use crate::vm::status::Status;
use crate::vm::wizard::{Apples, Cause, Fate, State, Wizard};
use crate::vm::world::World;

/// A run ends if a wizard holds more than this many entries when it is checked.
pub(in crate::vm) const MAX_ENTRIES: usize = 1 << 20;
pub(in crate::vm) const TICKS_BETWEEN_CHECKS: u64 = 4096;

impl Kingdom {
    /// Takes this many ticks, unless the run ends first.
    #[inline(never)]
    pub(in crate::vm) fn take_ticks(&mut self, ticks: u64, observer: &mut impl Observer) {
        let stop = self.tick.saturating_add(ticks);
        while self.status == Status::Running && self.tick < stop {
            self.take_tick(observer);
        }
    }

    #[inline(always)]
    fn take_tick(&mut self, observer: &mut impl Observer) {
        self.tick += 1;
        // Those forked during the tick lie beyond this count, and wait for the next.
        let (mut index, count) = (0, self.living.len());
        while index < count {
            let wizards = &mut self.living[index..count];
            let Some((before, rest)) = take_simple_turns(wizards, &self.world, self.tick, observer)
            else {
                break;
            };
            index += before;
            match rest {
                Rest::Execute(opcode) => self.take_full_turn(index, opcode, observer),
                Rest::Depart(fate) => self.depart(index, fate),
            }
            observer(self.tick, Observation::AfterTurn(&self.living[index]));
            if self.status == Status::Cataclysm {
                return self.remove_departed();
            }
            index += 1;
        }
        if !self.letters.is_empty() {
            self.deliver_letters();
        }
        if !self.owls.is_empty() {
            self.fly_owls();
        }
        self.fire_omens(observer);
        if self.leaving > 0 {
            self.remove_departed();
        }
        self.status = self.judge();
    }

    #[inline(never)]
    fn take_full_turn(&mut self, index: usize, opcode: Opcode, observer: &mut impl Observer) {
        let flow = self.execute(index, opcode).unwrap_or_else(|| {
            observer(self.tick, Observation::Underflow(&self.living[index], opcode));
            Flow::Step
        });
        let wizard = &mut self.living[index];
        let survives = match flow {
            Flow::Banish => return self.depart(index, Fate::Banished),
            Flow::Cataclysm => return self.status = Status::Cataclysm,
            Flow::Jumped => eat(wizard),
            Flow::Step | Flow::Fork | Flow::Sleep(_) => step_and_eat(wizard, &self.world),
        };
        match flow {
            _ if !survives => self.depart(index, Fate::Starved),
            Flow::Sleep(event) => wizard.state = State::Asleep(event),
            Flow::Fork => self.fork(index),
            _ => {}
        }
    }

    #[cold]
    fn fork(&mut self, index: usize) {
        if self.population() < MAX_WIZARDS {
            self.last_id += 1;
            let parent = &self.living[index];
            let child = Wizard { id: self.last_id, parent: Some(parent.id), ..parent.clone() };
            self.living.push(child);
        }
    }

    fn population(&self) -> usize {
        self.living.len() - self.leaving
    }

    #[cold]
    fn remove_departed(&mut self) {
        for mut wizard in self.living.extract_if(.., |wizard| !wizard.is_living()) {
            wizard.stack.shrink();
            self.departed.push(wizard);
        }
        self.leaving = 0;
    }

    pub(in crate::vm) fn most_entries(&self) -> usize {
        self.living.iter().map(Wizard::entries).max().unwrap_or(0)
    }

    #[inline(always)]
    fn judge(&self) -> Status {
        if self.living.is_empty() {
            Status::Finished
        } else if self.calendar.is_empty() && !self.living.iter().any(Wizard::is_awake) {
            Status::Asleep
        } else if self.tick.is_multiple_of(TICKS_BETWEEN_CHECKS)
            && self.most_entries() > MAX_ENTRIES
        {
            Status::Overflow
        } else if self.tick == self.max_ticks {
            Status::TickLimit
        } else {
            Status::Running
        }
    }
}

/// What is left of a turn that needs more than its wizard and a look at the world.
enum Rest {
    Execute(Opcode),
    Depart(Fate),
}

/// Takes the wizards' turns until one needs the kingdom, and gives its index and what is left of
/// it. Most turns need none, and this loop can keep all that it reads in registers.
#[inline(always)]
fn take_simple_turns(
    wizards: &mut [Wizard],
    world: &World,
    tick: u64,
    observer: &mut impl Observer,
) -> Option<(usize, Rest)> {
    for (index, wizard) in wizards.iter_mut().enumerate().filter(|(_, wizard)| wizard.is_awake()) {
        let cell = world.cell(wizard.position);
        observer(tick, Observation::BeforeTurn(wizard, *cell));
        let mut has_jumped = false;
        if let Cell::Number(value) = *cell {
            wizard.stack.push(value);
        } else if let Cell::Opcode(opcode) = *cell {
            match dispatch::execute_simple(wizard, world.shape, opcode) {
                Some(flow) => has_jumped = flow == Flow::Jumped,
                None => return Some((index, Rest::Execute(opcode))),
            }
        } else if *cell == Cell::Void {
            std::hint::cold_path();
            return Some((index, Rest::Depart(Fate::Done)));
        }
        let survives = if has_jumped { eat(wizard) } else { step_and_eat(wizard, world) };
        if !survives {
            return Some((index, Rest::Depart(Fate::Starved)));
        }
        observer(tick, Observation::AfterTurn(wizard));
    }
    None
}

/// Steps unless the ground bars it, eats, and tells whether the wizard lives on.
#[inline(always)]
fn step_and_eat(wizard: &mut Wizard, world: &World) -> bool {
    // Most steps go along a row of open ground, and so need to change only the column.
    if !world.has_barriers()
        && let Some(column) = world.shape.along_row(wizard.position, wizard.direction)
    {
        wizard.position[2] = column;
        return eat(wizard);
    }
    let ahead = world.shape.offset(wizard.position, wizard.direction);
    if world.bars(wizard, ahead) {
        return eat_at_barrier(wizard, world.underfoot(ahead));
    }
    wizard.position = ahead;
    eat(wizard)
}

#[cold]
fn eat_at_barrier(wizard: &mut Wizard, tile: i64) -> bool {
    let survives = eat(wizard);
    if !survives {
        wizard.cause = Some(Cause::Barrier(tile));
    }
    survives
}

#[inline(always)]
fn eat(wizard: &mut Wizard) -> bool {
    match &mut wizard.apples {
        Apples::Immortal => true,
        Apples::Mortal(count) => {
            *count = (*count - wizard.role.meal()).max(0);
            *count > 0
        }
    }
}
