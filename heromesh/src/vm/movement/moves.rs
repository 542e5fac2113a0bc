//! A step to a neighbouring cell, straight, diagonal or sliding.
//!
//! A step is a series of tries. Each presets the hit value from the field, meets what is ahead, and then
//! enters the cell, slides, fails, or starts again because something was shoved away or destroyed. Class
//! code may run at each meeting and move anything, so only the hit value, the top object ahead and the
//! two flanks are carried across one; all else is read anew.

use super::attempt::{Attempt, Meeting, Probed, Verdict};
use super::hit::Hit;
use crate::compile::Flags;
use crate::value::{Message, Value};
use crate::vm::engine::{Engine, just_arg3};
use crate::vm::fault::Flow;
use crate::vm::geometry::Dir;
use crate::vm::object::Id;

/// The work that one try at a step counts as.
const TRY_WORK: usize = 20;

impl Engine<'_> {
    /// Moves an object with the Inertia that it has.
    pub(in crate::vm) fn move_object(&mut self, cause: Id, mover: Id, dir: Dir) -> Flow<bool> {
        let object = self.world.edit(mover);
        object.set_dir(dir);
        if object.traits.weight > object.inertia {
            object.inertia = 0;
            return Ok(false);
        }
        if object.has(Flags::CONNECTION) {
            return self.move_group(mover, dir);
        }
        object.inertia = object.inertia.wrapping_sub(object.traits.weight);
        let mut attempt = Attempt::new(cause, mover, dir, false);
        loop {
            let exit = match self.try_step(&mut attempt, false)? {
                Verdict::Restart => continue,
                Verdict::Warp(exit) => exit,
                Verdict::Failure if !attempt.hit.contains(Hit::PRETEND_SUCCESS) => {
                    match self.next_warp(&attempt)? {
                        Some(exit) => exit,
                        None => break,
                    }
                }
                _ => return self.finish_step(&attempt),
            };
            (attempt.origin, attempt.dir, attempt.hit) = (exit, self.dir_of(exit), Hit::WARPED);
        }
        self.world.edit(mover).inertia = 0;
        Ok(false)
    }

    /// Asks a warp whose exit is blocked for another.
    fn next_warp(&mut self, attempt: &Attempt) -> Flow<Option<Id>> {
        if !attempt.hit.contains(Hit::WARPED) {
            return Ok(None);
        }
        let arguments = [attempt.dir.number().into(), Value::ZERO, attempt.hit.bits().into()];
        let exit = self.send(attempt.mover, attempt.origin, Message::NEXTWARP, arguments)?;
        self.world.object(exit)
    }

    fn finish_step(&mut self, attempt: &Attempt) -> Flow<bool> {
        if !attempt.hit.contains(Hit::NO_MOVED) {
            self.world.wake(attempt.mover).flags |= Flags::MOVED;
        }
        if !attempt.hit.contains(Hit::WARPED) {
            return Ok(true);
        }
        self.world.edit(attempt.mover).set_dir(attempt.dir);
        Ok(!self.ask(
            attempt.origin,
            attempt.mover,
            Message::WARPED,
            just_arg3(attempt.hit.bits()),
        )?)
    }

    /// Goes through a step without taking it. A gentle probe neither cuts nor shoves.
    pub(in crate::vm) fn probe(&mut self, mover: Id, dir: Dir, is_gentle: bool) -> Flow<Probed> {
        let mut attempt = Attempt::new(mover, mover, dir, true);
        loop {
            match self.try_step(&mut attempt, is_gentle)? {
                Verdict::Restart => {}
                Verdict::Stuck(other) => return self.connect(other).map(|()| Probed::Stuck),
                Verdict::Failure if !attempt.hit.contains(Hit::PRETEND_SUCCESS) => break,
                _ => return Ok(Probed::Free),
            }
        }
        self.world.edit(mover).set_inertia(0);
        Ok(Probed::Blocked)
    }

    #[inline(always)]
    fn try_step(&mut self, attempt: &mut Attempt, is_gentle: bool) -> Flow<Verdict> {
        self.fuel.spend(TRY_WORK)?;
        if attempt.hit.contains(Hit::REREAD_DIR) {
            attempt.dir = self.dir_of(attempt.mover);
        }
        let to = self.world[attempt.origin].at().step(attempt.dir);
        let (mut top, mut height, mut is_open) = (None, 0, true);
        for (id, object) in self.world.tangibles(to) {
            (top, height) = (Some(id), height.max(object.traits.height));
            is_open &= object.is_inert();
        }
        let Some(ahead) = top else {
            return Ok(Verdict::Failure);
        };
        let is_climbable = height <= self.world[attempt.mover].traits.climb;
        let is_simple = !attempt.dir.is_diagonal()
            && !is_gentle
            && (attempt.hit - Hit::RESTART - Hit::CLIMBABLE).is_empty();
        if is_open && is_climbable && is_simple && self.takes_shortcuts() {
            // No code can see the hit value, so there is no need to work it out.
            return self.arrive(attempt, top);
        }
        // Any bit shows that this is not the first try, and only that of a warp outlasts a restart.
        if !attempt.hit.is_empty() {
            attempt.hit = Hit::RESTARTED | attempt.hit & Hit::WARPED;
        }
        if is_climbable {
            attempt.hit |= Hit::CLIMBABLE;
        }
        if is_gentle {
            if self.blocks_group(self.world[ahead].layers, to) {
                return Ok(Verdict::Failure);
            }
            attempt.hit |= Hit::NO_SHARPNESS
                | Hit::NO_MORE_SHARPNESS
                | Hit::NO_SHOVE
                | Hit::NO_MORE_SHOVES
                | Hit::NO_MOVED;
        }
        if attempt.dir.is_diagonal() {
            self.try_diagonal(attempt, ahead)
        } else {
            self.try_straight(attempt, ahead)
        }
    }

    #[inline(always)]
    fn try_straight(&mut self, attempt: &mut Attempt, ahead: Id) -> Flow<Verdict> {
        // Class code can set the bits for sliding, so the flanks matter even to a mover with no Shape.
        let has_shape = self.world[attempt.mover].traits.shape != 0;
        let may_slide = has_shape || self.rules.answers_hits || !self.takes_shortcuts();
        let flanks = if may_slide { self.flanks(attempt) } else { [None; 2] };
        if has_shape && !attempt.is_probe {
            attempt.hit |= self.possible_slides(attempt, ahead, flanks);
        }
        if let Some(verdict) = self
            .meet_cell(attempt, Some(ahead), Meeting::Ahead)?
            .or(attempt.fails_if(Hit::ABORT | Hit::ABORT_BEFORE_MOVING))
        {
            return Ok(verdict);
        }
        if attempt.hit.wants_restart() {
            Ok(Verdict::Restart)
        } else if attempt.hit.contains(Hit::CLIMBABLE) && !attempt.hit.contains(Hit::UNCLIMBABLE) {
            self.arrive(attempt, Some(ahead))
        } else if attempt.is_probe || attempt.hit.contains(Hit::NO_SLIDING) {
            Ok(Verdict::Failure)
        } else {
            self.slide(attempt, flanks)
        }
    }

    fn try_diagonal(&mut self, attempt: &mut Attempt, ahead: Id) -> Flow<Verdict> {
        attempt.hit |= Hit::DIAGONAL;
        let flanks = self.flanks(attempt);
        let volumes =
            flanks.into_iter().flatten().map(|flank| self.world.volume_at(self.world[flank].at()));
        if !self.fits(volumes.fold(self.world[attempt.mover].traits.volume, i32::wrapping_add)) {
            return self.hit_flanks(attempt, flanks);
        }
        if let Some(verdict) = self.meet_cell(attempt, Some(ahead), Meeting::Diagonal)? {
            return Ok(verdict);
        }
        if attempt.hit.wants_restart() {
            return Ok(Verdict::Restart);
        }
        let is_barred =
            attempt.hit.intersects(Hit::UNCLIMBABLE | Hit::ABORT | Hit::ABORT_BEFORE_MOVING);
        if attempt.hit.contains(Hit::CLIMBABLE) && !is_barred {
            self.arrive(attempt, Some(ahead))
        } else {
            Ok(Verdict::Failure)
        }
    }

    /// The top objects half a turn left and right of the way ahead.
    #[inline(always)]
    fn flanks(&self, attempt: &Attempt) -> [Option<Id>; 2] {
        [
            self.world.beside(attempt.mover, attempt.dir.turned(1)),
            self.world.beside(attempt.mover, attempt.dir.turned(-1)),
        ]
    }

    fn fits(&self, volume: i32) -> bool {
        volume.cast_unsigned() <= self.rules.options.max_volume
    }

    /// Enters the cell where an object now is.
    #[inline(always)]
    fn arrive(&mut self, attempt: &Attempt, target: Option<Id>) -> Flow<Verdict> {
        let has_arrived = match target {
            _ if attempt.is_probe || attempt.hit.contains(Hit::STAY) => true,
            Some(target) => {
                self.enter(Some(attempt.cause), attempt.mover, self.world[target].at())?
            }
            None => false,
        };
        Ok(if has_arrived { Verdict::Success } else { Verdict::Failure })
    }

    fn possible_slides(&self, attempt: &Attempt, ahead: Id, [left, right]: [Option<Id>; 2]) -> Hit {
        let (mover, obstacle, dir) = (&self.world[attempt.mover], &self.world[ahead], attempt.dir);
        // Each side has a bit for slanting left and a bit for slanting right.
        let slants =
            mover.traits.shape >> dir.number() & obstacle.traits.shape >> dir.opposite().number();
        let sides = [
            (left, 1, dir.turned(2), Hit::SLIDES_LEFT, Hit::LEFT_CLIMBABLE),
            (right, 2, dir.turned(-2), Hit::SLIDES_RIGHT, Hit::RIGHT_CLIMBABLE),
        ];
        let is_climbable = |at| self.world.height_at(at) <= mover.traits.climb;
        let mut hit = Hit::empty();
        for (flank, slant, sideways, slides, climbable) in sides {
            let Some(flank) = flank
                .filter(|_| slants & slant != 0 && mover.traits.shovable & sideways.bit() != 0)
            else {
                continue;
            };
            let beside = mover.at().step(sideways);
            let volumes = [obstacle.at(), beside].into_iter().map(|at| self.world.volume_at(at));
            if is_climbable(beside)
                || self.fits(volumes.fold(mover.traits.volume, i32::wrapping_add))
            {
                hit |= slides;
                hit.set(climbable, is_climbable(self.world[flank].at()));
            }
        }
        hit
    }

    fn slide(&mut self, attempt: &mut Attempt, [left, right]: [Option<Id>; 2]) -> Flow<Verdict> {
        attempt.hit |= Hit::SLIDING;
        for (flank, slides, climbable) in [
            (right, Hit::SLIDES_RIGHT, Hit::RIGHT_CLIMBABLE),
            (left, Hit::SLIDES_LEFT, Hit::LEFT_CLIMBABLE),
        ] {
            if !attempt.hit.contains(slides) {
                continue;
            }
            attempt.hit &= Hit::KEPT_SLIDING;
            if self.meet_cell(attempt, flank, Meeting::Slide)?.is_some() {
                continue;
            }
            if attempt.hit.wants_restart() {
                return Ok(Verdict::Restart);
            }
            let is_open = attempt.hit.contains(climbable)
                && !attempt.hit.intersects(Hit::UNCLIMBABLE | Hit::NO_SLIDING);
            if is_open && matches!(self.arrive(attempt, flank)?, Verdict::Success) {
                return Ok(Verdict::Success);
            }
        }
        Ok(Verdict::Failure)
    }
}
