//! The hot loops, which play whole cycles.
//!
//! A process dies only in its own step, and a child waits for the next cycle. So the length of a
//! cycle is known when it starts, and a loop need look up only between cycles.

use super::execute::{Effect, execute};
use super::memory::{Field, Memory};
use super::population::{Census, Id, Process, Ring};

/// Everything that a step can change.
#[derive(Clone, Debug)]
pub(super) struct World {
    pub memory: Memory,
    pub slots: Vec<Process>,
    pub census: Census,
}

/// An amount of play.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub cycles: u64,
    pub steps: u64,
}

/// The world as a loop holds it. `ARRIVALS` says whether the census records them.
struct Arena<'a, const ARRIVALS: bool> {
    field: Field<'a>,
    slots: &'a mut [Process],
    census: &'a mut Census,
}

impl<'a, const ARRIVALS: bool> Arena<'a, ARRIVALS> {
    #[inline(always)]
    fn of(world: &'a mut World) -> Self {
        Self {
            field: world.memory.field(),
            slots: &mut world.slots,
            census: &mut world.census,
        }
    }

    /// Runs the process at the front of a ring, and gives the new front.
    #[inline(always)]
    fn step(&mut self, id: Id) -> Id {
        let process = &mut self.slots[id as usize];
        let next = process.next;
        match execute(&mut self.field, process) {
            Effect::Stayed => {}
            Effect::Moved => self.note_arrival(id),
            Effect::Died => self.census.bury(self.slots, id),
            Effect::Forked(address) => {
                let warrior = process.warrior;
                self.note_arrival(id);
                if self.census.may_fork(warrior) {
                    self.census.spawn(self.slots, warrior, address, Some(id));
                }
            }
            Effect::Flipped(address) => {
                if ARRIVALS && let Some(last) = self.census.arrivals.last_at(address) {
                    self.slots[last as usize].reverse();
                }
                self.note_arrival(id);
            }
        }
        next
    }

    #[inline(always)]
    fn note_arrival(&mut self, id: Id) {
        if ARRIVALS {
            self.census.arrivals.leave(id);
            self.census
                .arrivals
                .arrive(id, self.slots[id as usize].address);
        }
    }
}

/// Takes one step, and gives the new front.
#[inline(never)]
pub(super) fn step<const ARRIVALS: bool>(world: &mut World, front: Id) -> Id {
    Arena::<ARRIVALS>::of(world).step(front)
}

/// Plays cycles in which every process steps, all of them in one ring.
///
/// Like the other loops, it stays within `limit`, and stops after a cycle in which a warrior dies.
#[inline(never)]
pub(super) fn parallel<const ARRIVALS: bool>(
    world: &mut World,
    front: &mut Id,
    limit: Stretch,
) -> Stretch {
    let mut arena = Arena::<ARRIVALS>::of(world);
    let (mut id, mut left) = (*front, limit);
    while left.cycles > 0 && left.steps >= arena.census.living.into() && !arena.census.warrior_died
    {
        left.cycles -= 1;
        left.steps -= u64::from(arena.census.living);
        for _ in 0..arena.census.living {
            id = arena.step(id);
        }
    }
    *front = id;
    Stretch {
        cycles: limit.cycles - left.cycles,
        steps: limit.steps - left.steps,
    }
}

/// Plays cycles in which each warrior steps once, from a ring of its own.
#[inline(never)]
pub(super) fn shared<const ARRIVALS: bool>(
    world: &mut World,
    rings: &mut [Ring],
    limit: Stretch,
) -> Stretch {
    let mut arena = Arena::<ARRIVALS>::of(world);
    let allowed = limit.cycles.min(limit.steps / rings.len() as u64);
    let mut left = allowed;
    if let [first, second] = rings {
        // In a duel both fronts stay in registers, and each warrior has its own branch history.
        let (mut one, mut other) = (first.front, second.front);
        while left > 0 && !arena.census.warrior_died {
            left -= 1;
            one = arena.step(one);
            other = arena.step(other);
        }
        (first.front, second.front) = (one, other);
    } else {
        while left > 0 && !arena.census.warrior_died {
            left -= 1;
            for ring in rings.iter_mut() {
                ring.front = arena.step(ring.front);
            }
        }
    }
    let cycles = allowed - left;
    Stretch {
        cycles,
        steps: cycles * rings.len() as u64,
    }
}
