//! The hot loops, which take quick steps until one gives up.
//!
//! In a quick step nobody is born or dies, so the processes keep their order and every cycle its
//! length. The loops therefore count only steps, and the machine works out the cycles afterwards.

use std::hint::cold_path;

use super::execute::{Effect, Step};
use super::field::Field;
use super::population::{Census, Id, Process, Ring};
use super::world::World;
use crate::compile::Word;

type QuickStep<'a, 'b> = Step<'a, 'b, true>;

/// Takes at most `limit` steps, the rings in rotation from the one at `turn`, and gives their number.
#[inline]
pub(super) fn run(world: &mut World, rings: &mut [Ring], turn: usize, limit: u64) -> u64 {
    // A dead warrior's ring, with its vacant front, lasts to the end of the cycle.
    let is_pair = world.census.living == 2 && !world.census.warrior_died;
    let left = match (world.census.arrivals.is_kept(), rings) {
        (true, [ring]) => one_ring::<true>(world, &mut ring.front, limit),
        (true, rings) => many_rings::<true>(world, rings, turn, limit),
        (false, [ring]) if is_pair => {
            let pair = [ring.front, world.slots[ring.front].next];
            let left = two_processes(world, pair, limit);
            ring.front = pair[((limit - left) % 2) as usize];
            left
        }
        (false, [ring]) => one_ring::<false>(world, &mut ring.front, limit),
        (false, [first, second]) => {
            let (now, next) = if turn == 0 { (first, second) } else { (second, first) };
            if is_pair {
                two_processes(world, [now.front, next.front], limit)
            } else {
                two_rings(world, [&mut now.front, &mut next.front], limit)
            }
        }
        (false, rings) => many_rings::<false>(world, rings, turn, limit),
    };
    limit - left
}

/// The parallel schedule. Like the other loops, it gives the steps that it has not taken.
#[inline(never)]
fn one_ring<const ARRIVALS: bool>(world: &mut World, front: &mut Id, mut left: u64) -> u64 {
    let mut track = Track::<ARRIVALS>::of(world);
    let mut id = *front;
    while left > 0 && track.step(&mut id).is_some() {
        left -= 1;
    }
    *front = id;
    left
}

/// The shared schedule.
#[inline(never)]
fn many_rings<const ARRIVALS: bool>(
    world: &mut World,
    rings: &mut [Ring],
    mut turn: usize,
    mut left: u64,
) -> u64 {
    let mut track = Track::<ARRIVALS>::of(world);
    while left > 0 && track.step(&mut rings[turn].front).is_some() {
        left -= 1;
        turn = if turn + 1 < rings.len() { turn + 1 } else { 0 };
    }
    left
}

/// A duel under the shared schedule. Both fronts stay in registers, and each warrior has a copy of
/// the code, whose branches the processor predicts apart.
#[inline(never)]
fn two_rings(world: &mut World, fronts: [&mut Id; 2], mut left: u64) -> u64 {
    let mut track = Track::<false>::of(world);
    let (mut one, mut other) = (*fronts[0], *fronts[1]);
    while left >= 2 && track.step(&mut one).is_some() {
        if track.step(&mut other).is_none() {
            left -= 1;
            break;
        }
        left -= 2;
    }
    (*fronts[0], *fronts[1]) = (one, other);
    left
}

/// Two processes, which alternate under either schedule and need not leave the registers.
///
/// Both cells are fetched before either runs. A processor that will not guess past a store can then
/// overlap the two steps.
#[inline(never)]
fn two_processes(world: &mut World, ids: [Id; 2], mut left: u64) -> u64 {
    let Track { mut field, slots, census } = Track::<false>::of(world);
    let (mut one, mut other) = (slots[ids[0]], slots[ids[1]]);
    while left >= 2
        && let (Some(word), Some(other_word)) = (fetch(&field, &one), fetch(&field, &other))
        && QuickStep::new(&mut field, census, &mut one, word).run().is_some()
    {
        if fetch(&field, &other) != Some(other_word)
            || QuickStep::new(&mut field, census, &mut other, other_word).run().is_none()
        {
            cold_path();
            left -= 1;
            break;
        }
        left -= 2;
    }
    (slots[ids[0]], slots[ids[1]]) = (one, other);
    left
}

/// The cell of a process, unless its address has to wrap.
#[inline(always)]
fn fetch(field: &Field<'_>, process: &Process) -> Option<Word> {
    field.words.get(process.address as usize).copied()
}

/// The world as a loop holds it. `ARRIVALS` says whether the census records them.
struct Track<'a, const ARRIVALS: bool> {
    field: Field<'a>,
    slots: &'a mut [Process],
    census: &'a mut Census,
}

impl<'a, const ARRIVALS: bool> Track<'a, ARRIVALS> {
    #[inline(always)]
    fn of(world: &'a mut World) -> Self {
        Self { field: world.memory.field(), slots: &mut world.slots, census: &mut world.census }
    }

    /// Tries a quick step of the process at the front of a ring, and then advances the front.
    #[inline(always)]
    fn step(&mut self, front: &mut Id) -> Option<()> {
        let id = *front;
        let process = &mut self.slots[id];
        let word = fetch(&self.field, process)?;
        let effect =
            QuickStep::new(&mut self.field, self.census, process, word).run_expecting_jumps()?;
        *front = process.next;
        if ARRIVALS && !matches!(effect, Effect::Stayed) {
            let (address, arrivals) =
                (self.field.wrap(process.address as i64), &mut self.census.arrivals);
            if let Effect::Flipped(target) = effect
                && let Some(last) = arrivals.last_at(target)
            {
                self.slots[last].reverse();
            }
            arrivals.leave(id);
            arrivals.arrive(id, address);
        }
        Some(())
    }
}
