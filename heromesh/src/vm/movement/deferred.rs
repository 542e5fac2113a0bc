//! Moves that are planned first, and then made all together in the trigger phase.

use crate::compile::Flags;
use crate::value::{Message, Value};
use crate::vm::engine::{Engine, place_and};
use crate::vm::fault::Flow;
use crate::vm::geometry::{CellSet, Dir, Point};
use crate::vm::life::Cause;
use crate::vm::object::{Entity, Id};

// The bits of the answer to BLOCKED.
const CALL_OFF: u32 = 1;
const NO_MORE_BLOCKED: u32 = 1 << 1;

// The bits of the answer to COLLIDING. The low half is about the object that answers, and the high
// half about the other.
const PASS: u32 = 1;
const TRY_SHARPNESS: u32 = 1 << 1;
const RETRY: u32 = 1 << 2;
const CHECK_RIVALS: u32 = 1 << 3;

/// Arg3 of COLLIDING.
#[derive(Clone, Copy)]
enum Encounter {
    Struck,
    Obstacle,
    Rival,
    Circle,
}

impl Engine<'_> {
    /// Plans a move, or calls one off.
    pub(in crate::vm) fn defer_move(&mut self, id: Id, dir: u32, plans: bool) -> Flow<bool> {
        let dir = self.resolve(id, dir);
        let object = &self.world[id];
        let to = object.at().step(dir);
        if object.is_control()
            || object.has(Flags::DESTROYED | Flags::BIZARRO | Flags::CONNECTION)
            || !self.world.contains(to)
        {
            return Ok(false);
        }
        let planned = object.has(Flags::MOVING).then(|| self.dir_of(id));
        match (plans, planned) {
            (true, Some(same)) if same == dir => return Ok(true),
            (true, Some(_))
                if !self.ask(
                    None,
                    id,
                    Message::CONFLICT,
                    [dir.number().into(), Value::ZERO, Value::ZERO],
                )? =>
            {
                return Ok(false);
            }
            (false, _) if planned != Some(dir) => return Ok(false),
            _ => {}
        }
        let object = self.world.wake(id);
        object.flags.set(Flags::MOVING, plans);
        object.set_dir(dir);
        self.each_upward(self.world.bottom(to), |engine, other| {
            engine.warn_obstacle(id, other, plans)
        })?;
        Ok(!plans || self.world[id].has(Flags::MOVING))
    }

    /// Sends BLOCKED to an object if it is in the way, and tells whether to look further.
    fn warn_obstacle(&mut self, id: Id, other: Id, plans: bool) -> Flow<bool> {
        let (mover, object) = (&self.world[id], &self.world[other]);
        let is_in_the_way =
            object.traits.height >= mover.traits.climb.max(1) || object.layers & mover.layers != 0;
        if !is_in_the_way || !object.is_tangible() || object.has(Flags::MOVING) {
            return Ok(true);
        }
        let bits = self.ask_bits(id, other, Message::BLOCKED, place_and(mover.at(), plans))?;
        if bits & CALL_OFF != 0 {
            self.world.edit(id).flags -= Flags::MOVING;
        }
        Ok(bits & NO_MORE_BLOCKED == 0)
    }

    /// Sweeps the field until no planned move can be made.
    pub(in crate::vm) fn make_deferred_moves(&mut self) -> Flow {
        let (mut position, mut has_moved) = (0, false);
        loop {
            match self.world.awake_cells.first_from(position) {
                // A move may have freed a neighbour, so the sweep backs up to the first of those.
                Some((found, at)) if self.move_one_from(at)? => {
                    (position, has_moved) = (found.saturating_sub(CellSet::ROW + 1), true)
                }
                Some((found, _)) => position = found + 1,
                None if has_moved => (position, has_moved) = (0, false),
                None => return Ok(()),
            }
        }
    }

    /// Tries the planned moves of a cell until one is made.
    fn move_one_from(&mut self, at: Point) -> Flow<bool> {
        let mut has_moved = false;
        self.each_upward(self.world.bottom(at), |engine, id| {
            has_moved = engine.world[id].has(Flags::MOVING)
                && !engine.world[id].is_destroyed()
                && engine.try_planned_move(id)?;
            Ok(!has_moved)
        })?;
        Ok(has_moved)
    }

    fn try_planned_move(&mut self, id: Id) -> Flow<bool> {
        let to = self.world[id].at().step(self.dir_of(id));
        let bits =
            if self.world.bottom(to).is_some() { self.settle_collisions(id, to)? } else { 0 };
        let has_moved =
            bits & PASS != 0 && self.world[id].has(Flags::MOVING) && self.enter(None, id, to)?;
        if has_moved {
            self.world.wake(id).flags |= Flags::MOVED;
        }
        if bits & (PASS | RETRY) != RETRY {
            self.world.edit(id).flags -= Flags::MOVING;
        }
        Ok(has_moved)
    }

    /// The bits that all the objects in a mover's way agree on.
    fn settle_collisions(&mut self, id: Id, to: Point) -> Flow<u32> {
        let blocks = |object: &Entity, mover: &Entity| {
            object.traits.height > mover.traits.climb || object.layers & mover.layers != 0
        };
        let mut bits = u32::MAX;
        let mut next = self.world.bottom(to);
        while let Some(other) = next {
            if is_solid_mover(&self.world[other]) {
                if !self.leads_round_to(self.world[other].at(), self.world[id].at())? {
                    return Ok(bits & RETRY);
                }
                bits &= self.colliding(id, other, [Encounter::Circle; 2])?;
            } else if self.world[other].is_tangible() && blocks(&self.world[other], &self.world[id])
            {
                bits &= self.colliding(id, other, [Encounter::Obstacle, Encounter::Struck])?;
            }
            self.fuel.spend(1)?;
            next = self.world[other].up;
        }
        let checks_rivals = bits & CHECK_RIVALS != 0;
        for dir in Dir::all().filter(|_| checks_rivals) {
            self.each_upward(self.world.bottom(to.minus(dir.offset())), |engine, other| {
                let (mover, object) = (&engine.world[id], &engine.world[other]);
                let clashes = other != id
                    && object.has(Flags::MOVING)
                    && !object.is_destroyed()
                    && (blocks(object, mover) || blocks(mover, object));
                if clashes && engine.dir_of(other) == dir {
                    bits &= engine.colliding(id, other, [Encounter::Rival; 2])?;
                }
                Ok(true)
            })?;
        }
        Ok(bits)
    }

    fn colliding(
        &mut self,
        mover: Id,
        other: Id,
        [for_other, for_mover]: [Encounter; 2],
    ) -> Flow<u32> {
        let theirs = self.ask_bits(
            mover,
            other,
            Message::COLLIDING,
            place_and(self.world[mover].at(), for_other as u8),
        )?;
        let ours = self.ask_bits(
            other,
            mover,
            Message::COLLIDING,
            place_and(self.world[other].at(), for_mover as u8),
        )?;
        let mut bits = ours | theirs.rotate_left(16);
        for (half, cutter, victim) in [(0, mover, other), (16, other, mover)] {
            if bits & TRY_SHARPNESS << half != 0 && self.cuts_ahead(cutter, victim)? {
                bits |= RETRY << half;
            }
        }
        Ok(bits)
    }

    fn cuts_ahead(&mut self, cutter: Id, victim: Id) -> Flow<bool> {
        let dir = self.dir_of(cutter);
        let (blade, object) = (&self.world[cutter], &self.world[victim]);
        let touches = !blade.is_destroyed()
            && !object.is_destroyed()
            && !dir.is_diagonal()
            && object.at() == blade.at().step(dir);
        // The original compares these the wrong way round, and recorded solutions may rest on it.
        let yields = object.traits.hard[dir.opposite().side()] > blade.traits.sharp[dir.side()];
        let cause = if blade.has(Flags::MOVING) { Cause::Cut } else { Cause::Impaled };
        Ok(touches && yields && self.kills(cutter, victim, cause)?)
    }

    /// Whether following the planned moves from one cell comes to another. Where a cell has several
    /// movers, only one fork at a time is kept to come back to.
    fn leads_round_to(&mut self, mut at: Point, goal: Point) -> Flow<bool> {
        let (mut visited, mut fork, mut guide) = (CellSet::default(), None::<Id>, None);
        while at != goal {
            self.fuel.spend(8)?;
            let is_on_field = self.world.contains(at);
            if is_on_field && !visited.insert(at) {
                return Ok(false);
            }
            if is_on_field {
                guide = None;
                self.choose_guide(self.world.bottom(at), &mut guide, &mut fork);
            }
            let mut is_stuck = !is_on_field || guide.is_none();
            while is_stuck {
                let Some(resumed) = fork.take() else {
                    return Ok(false);
                };
                at = self.world[resumed].at();
                self.choose_guide(self.world[resumed].up, &mut guide, &mut fork);
                is_stuck = guide.is_none();
            }
            at = guide.map_or(at, |guide| at.step(self.dir_of(guide)));
        }
        Ok(true)
    }

    /// Fills in whichever of the two is missing, from the movers of a stack.
    fn choose_guide(&self, from: Option<Id>, guide: &mut Option<Id>, fork: &mut Option<Id>) {
        let mut movers =
            self.world.upward(from).filter(|(_, object)| is_solid_mover(object)).map(|(id, _)| id);
        *guide = guide.or_else(|| movers.next());
        *fork = fork.or_else(|| movers.next());
    }
}

fn is_solid_mover(object: &Entity) -> bool {
    object.has(Flags::MOVING) && object.is_tangible() && object.traits.height > 0
}
