//! What a mover does to the objects in its way: hitting, cutting, shoving and crushing.

use super::attempt::{Attempt, Meeting, Progress, Verdict};
use super::hit::Hit;
use crate::compile::Flags;
use crate::compile::registers::Register;
use crate::value::{Kind, Message, Value};
use crate::vm::engine::{Engine, place_and};
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::Dir;
use crate::vm::life::Cause;
use crate::vm::object::Id;
use crate::vm::operands::{number, truth};

impl Engine<'_> {
    /// Hits the objects on both sides of a gap that is too narrow.
    pub(super) fn hit_flanks(
        &mut self,
        attempt: &Attempt,
        flanks: [Option<Id>; 2],
    ) -> Flow<Verdict> {
        let (mover, hit) = (attempt.mover, attempt.shown(Hit::DIAGONAL | Hit::ABORT));
        for mut next in flanks {
            if !self.can_hit(attempt) {
                break;
            }
            while let Some(target) = next {
                if self.world[target].traits.height > 0 {
                    let mut answer = self.send(
                        target,
                        mover,
                        Message::HIT,
                        place_and(self.world[target].at(), hit),
                    )?;
                    if !(attempt.is_probe && answer == Value::MARK)
                        && answer.of(Kind::Number).ok_or(Stop::BadAnswer)? & 1 == 0
                    {
                        answer = self.send(
                            mover,
                            target,
                            Message::HITBY,
                            place_and(self.world[mover].at(), answer.bits() | hit),
                        )?;
                    }
                    if attempt.is_probe && truth(answer)? && answer == Value::MARK {
                        return Ok(Verdict::Stuck(target));
                    }
                }
                next = self.world.below(target);
            }
        }
        Ok(Verdict::Failure)
    }

    #[inline(always)]
    fn can_hit(&self, attempt: &Attempt) -> bool {
        // The members of a group are VisualOnly while they probe.
        if attempt.is_probe {
            !self.world[attempt.mover].is_destroyed()
        } else {
            self.world[attempt.mover].is_tangible()
        }
    }

    /// Meets each tangible object of a cell, from the top down.
    #[inline(always)]
    pub(super) fn meet_cell(
        &mut self,
        attempt: &mut Attempt,
        mut next: Option<Id>,
        meeting: Meeting,
    ) -> Progress {
        while let Some(target) = next.filter(|_| self.can_hit(attempt)) {
            if !self.world[target].is_inert()
                && let Some(verdict) = self.meet(attempt, target, meeting)?
            {
                return Ok(Some(verdict));
            }
            let aborts = match meeting {
                Meeting::Ahead => Hit::ABORT_AFTER_SHOVE,
                Meeting::Slide => Hit::ABORT_AFTER_SHOVE | Hit::ABORT_AFTER_SHARPNESS,
                Meeting::Diagonal => Hit::empty(),
            };
            if attempt.hit.intersects(aborts) {
                return Ok(Some(Verdict::Failure));
            }
            next = self.world.below(target);
        }
        Ok(None)
    }

    #[inline]
    fn meet(&mut self, attempt: &mut Attempt, target: Id, meeting: Meeting) -> Progress {
        if self.world[target].traits.height > 0
            && let Some(verdict) = self.strike(attempt, target, meeting)?
        {
            return Ok(Some(verdict));
        }
        let is_old_diagonal = meeting == Meeting::Diagonal
            && !attempt.is_probe
            && self.world[attempt.mover].has(Flags::COMPATIBLE);
        if meeting == Meeting::Slide || is_old_diagonal {
            return Ok(None);
        }
        if attempt.hit.allows_shoving()
            && !self.world[target].has(Flags::VISUAL_ONLY)
            && self.shove(attempt.mover, target, attempt.dir)?
        {
            attempt.hit |= Hit::RESTART;
            if attempt.hit.contains(Hit::RESTART_AFTER_SHOVE) {
                return Ok(Some(Verdict::Restart));
            }
        }
        let (mover, object) = (&self.world[attempt.mover], &self.world[target]);
        let is_crushed = object.has(Flags::CRUSH)
            && attempt.hit.allows_sharpness()
            && attempt.origin == attempt.mover
            && object.at() == mover.at().step(attempt.dir);
        if is_crushed && self.kills(attempt.mover, target, Cause::Crushed)? {
            attempt.hit |= Hit::RESTART;
        }
        Ok(None)
    }

    /// HIT, HITBY and sharpness.
    #[inline(always)]
    fn strike(&mut self, attempt: &mut Attempt, target: Id, meeting: Meeting) -> Progress {
        attempt.hit &=
            if meeting == Meeting::Diagonal { Hit::KEPT_DIAGONALLY } else { !Hit::FOR_ONE_OBJECT };
        let arguments = place_and(self.world[target].at(), attempt.shown(attempt.hit));
        let answer = self.send(target, attempt.mover, Message::HIT, arguments)?;
        if let Some(verdict) = self.take_answer(attempt, attempt.mover, answer, target, meeting)? {
            return Ok(Some(verdict));
        }
        if attempt.hit.allows_hitby() {
            let arguments = place_and(self.world[attempt.origin].at(), attempt.shown(attempt.hit));
            let answer = self.send(attempt.mover, target, Message::HITBY, arguments)?;
            if answer.is(Kind::Object) && meeting != Meeting::Slide && !attempt.is_probe {
                return Ok(self.world.object(answer)?.map(Verdict::Warp));
            }
            if let Some(verdict) = self.take_answer(attempt, target, answer, target, meeting)? {
                return Ok(Some(verdict));
            }
        }
        if meeting == Meeting::Diagonal {
            return Ok(None);
        }
        if attempt.hit.contains(Hit::ABORT_AFTER_HITBY) {
            return Ok(Some(Verdict::Failure));
        }
        if attempt.hit.allows_sharpness() {
            attempt.hit |= self.cut(attempt.mover, target, attempt.dir, !attempt.is_probe)?;
        }
        Ok(attempt.fails_if(Hit::ABORT_AFTER_SHARPNESS))
    }

    /// Takes in an object's answer to HIT or HITBY.
    #[inline(always)]
    fn take_answer(
        &self,
        attempt: &mut Attempt,
        speaker: Id,
        answer: Value,
        target: Id,
        meeting: Meeting,
    ) -> Progress {
        if attempt.is_probe && answer == Value::MARK {
            return Ok(Some(Verdict::Stuck(target)));
        }
        let mut bits = Hit::from_bits_retain(answer.of(Kind::Number).ok_or(Stop::BadAnswer)?);
        if self.world[speaker].has(Flags::COMPATIBLE) && !attempt.is_probe {
            bits &= if meeting == Meeting::Diagonal {
                Hit::COMPATIBLE - Hit::RESTART
            } else {
                Hit::COMPATIBLE
            };
        }
        attempt.hit |= bits;
        Ok(attempt.fails_if(Hit::ABORT))
    }

    /// Sets the mover's Sharp against the target's Hard and, if mutual, the other way about.
    #[inline(always)]
    fn cut(&mut self, mover: Id, target: Id, dir: Dir, is_mutual: bool) -> Flow<Hit> {
        let (front, back, mut hit) = (dir.side(), dir.opposite().side(), Hit::empty());
        if self.world[mover].traits.sharp[front] > self.world[target].traits.hard[back]
            && self.kills(mover, target, Cause::Cut)?
        {
            hit |= Hit::RESTART | Hit::NO_SHOVE;
        }
        if is_mutual
            && self.world[target].traits.sharp[back] > self.world[mover].traits.hard[front]
            && self.kills(target, mover, Cause::Impaled)?
        {
            hit |= Hit::ABORT | Hit::NO_SHOVE | Hit::NO_MORE_SHOVES;
        }
        Ok(hit)
    }

    /// Hands the mover's Inertia to the target, and takes back what is left if the target moves.
    #[inline(always)]
    fn shove(&mut self, mover: Id, target: Id, dir: Dir) -> Flow<bool> {
        let traits = &self.world[target].traits;
        let weight = traits.weight;
        if traits.shovable & dir.bit() == 0 || self.inertia_of(mover) < weight {
            return Ok(false);
        }
        let inertia = self.world[mover].inertia;
        self.world.edit(target).set_inertia(inertia);
        let has_moved = self.nested(move |engine| engine.move_object(mover, target, dir))?;
        if has_moved && !self.world[target].is_destroyed() {
            self.world.edit(mover).inertia = self.world[target].inertia;
        }
        Ok(has_moved)
    }

    pub(in crate::vm) fn hit_me(&mut self, target: Id, dir: u32) -> Flow {
        let Some(mover) = self.calls.envelope.from else {
            return Ok(());
        };
        let mut hit = Hit::from_bits_retain(number(self.registers.arguments()[2])?) - Hit::RESTART;
        let dir = self.resolve(mover, dir);
        let is_heeded = !hit.contains(Hit::ABORT_AFTER_HITBY);
        if is_heeded && !dir.is_diagonal() && hit.allows_sharpness() {
            hit |= self.cut(mover, target, dir, true)?;
        }
        if is_heeded
            && hit.allows_shoving()
            && !hit.contains(Hit::ABORT_AFTER_SHARPNESS)
            && self.shove(mover, target, dir)?
        {
            hit |= Hit::RESTART;
        }
        self.registers[Register::argument(2)] = (hit | Hit::FOR_ONE_OBJECT).bits().into();
        Ok(())
    }
}
