//! The plain evaluator: one tick at a time, and in it one cell for each wizard.

mod dispatch;
mod kingdom;
mod land;
mod rituals;

use super::wizard::{Apples, State};
use super::{Fate, Machine, Observer, Status, Wizard};
use crate::instructions::Event;
use crate::instructions::constants::MAX_WIZARDS;
use crate::space::{Cell, Position};

/// A run ends if a wizard holds more than this many entries when it is checked.
pub(super) const MAX_ENTRIES: usize = 1 << 20;
pub(super) const TICKS_BETWEEN_CHECKS: u64 = 4096;
/// `RITUAL_CHAOS` gives a number below this.
pub(super) const CHAOS_RANGE: u64 = 100;

/// What a cell asks of the rest of its turn.
#[derive(Clone, Copy)]
enum Flow {
    Step,
    Jump(Position),
    Fork,
    Sleep(Event),
    Depart(Fate),
    Cataclysm,
}

impl Machine {
    #[inline(always)]
    pub(super) fn take_tick(&mut self, observer: &mut impl Observer) {
        self.tick += 1;
        // Those forked during the tick lie beyond this range, and wait for the next.
        for index in 0..self.living.len() {
            if self.living[index].is_awake() {
                self.take_turn(index, observer);
                if self.status == Status::Cataclysm {
                    return self.remove_departed();
                }
            }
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

    #[inline(always)]
    fn take_turn(&mut self, index: usize, observer: &mut impl Observer) {
        let from = self.living[index].position;
        let cell = self.world.cell(from);
        let flow = match cell {
            Cell::Void => Flow::Depart(Fate::Done),
            Cell::Blank => Flow::Step,
            Cell::Number(value) => {
                self.living[index].stack.push(value);
                Flow::Step
            }
            Cell::Opcode(opcode) => self.execute(index, opcode).unwrap_or_else(|| {
                observer.underflow(self.tick, opcode, &self.living[index]);
                Flow::Step
            }),
        };
        match flow {
            Flow::Step => self.eat_and_step(index),
            Flow::Jump(to) => self.eat_and_move(index, to),
            Flow::Fork => self.fork(index),
            Flow::Sleep(event) => self.sleep(index, event),
            Flow::Depart(fate) => self.depart(index, fate),
            Flow::Cataclysm => self.status = Status::Cataclysm,
        }
        observer.turn(self.tick, from, cell, &self.living[index]);
    }

    #[inline(always)]
    fn eat_and_step(&mut self, index: usize) {
        let wizard = &self.living[index];
        let ahead = self.world.shape.offset(wizard.position, wizard.direction);
        let to = if self.world.bars(wizard, ahead) {
            wizard.position
        } else {
            ahead
        };
        self.eat_and_move(index, to);
    }

    #[inline(always)]
    fn eat_and_move(&mut self, index: usize, to: Position) {
        let wizard = &mut self.living[index];
        wizard.position = to;
        if wizard.apples != Apples::Immortal {
            wizard.apples.give_up(wizard.role.meal());
            if wizard.apples == Apples::Mortal(0) {
                self.depart(index, Fate::Starved);
            }
        }
    }

    #[inline(never)]
    fn fork(&mut self, index: usize) {
        self.eat_and_step(index);
        let parent = &self.living[index];
        if parent.is_living() && self.population() < MAX_WIZARDS {
            self.last_id += 1;
            let child = Wizard {
                id: self.last_id,
                parent: Some(parent.id),
                ..parent.clone()
            };
            self.living.push(child);
        }
    }

    #[inline(never)]
    fn sleep(&mut self, index: usize, event: Event) {
        self.eat_and_step(index);
        let wizard = &mut self.living[index];
        if wizard.is_living() {
            wizard.state = State::Asleep(event);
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

    pub(super) fn most_entries(&self) -> usize {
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
