//! Entering a cell: vetoes, collision layers, watchers, sinking and floating.

use super::Collision;
use crate::compile::Flags;
use crate::value::{ClassId, Kind, Message, Value};
use crate::vm::engine::{Engine, just_arg3, place_and};
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::{Point, WATCHING_BITS, bits_of};
use crate::vm::life::Cause;
use crate::vm::list::Chain;
use crate::vm::object::{Entity, Id};

// The bits of the answers to COLLIDE and COLLIDEBY.
const PREVENT: u32 = 1;
const NO_MORE_COLLIDEBY: u32 = 1 << 1;
const PRETEND: u32 = 1 << 2;
const MAKE_ROOM: u32 = 1 << 4;

#[derive(Clone, Copy)]
enum Sense {
    Arrival,
    Departure,
}

impl Engine<'_> {
    pub(in crate::vm) fn jump(&mut self, cause: Id, id: Id, to: Point) -> Flow<bool> {
        let from = self.world[id].at();
        if !self.enter(Some(cause), id, to)? {
            return Ok(false);
        }
        if self.world[id].has(Flags::COMPATIBLE) {
            self.clear_latches(id);
        }
        self.send(None, id, Message::JUMPED, place_and(from, self.world.value(cause)))?;
        Ok(true)
    }

    pub(in crate::vm) fn enter(&mut self, cause: Option<Id>, id: Id, to: Point) -> Flow<bool> {
        if self.world[id].is_destroyed() || self.world[id].is_control() {
            return Ok(false);
        }
        if self.turn.in_last_image {
            return Err(Stop::MovedInLastImage);
        }
        if !self.world.contains(to) || self.is_vetoed(cause, id, to)? {
            return Ok(false);
        }
        let object = &self.world[id];
        let clashes =
            if object.has(Flags::BIZARRO) { 0 } else { self.world.clashes_at(object.layers, to) };
        if clashes != 0 {
            match self.collide(clashes, Some(id), object.class, to)? {
                Collision::Clear => {}
                Collision::Prevented { pretends } => return Ok(pretends),
                Collision::Merged { occupant, class } => {
                    return self.merge(id, occupant, class, to);
                }
            }
        }
        self.relocate(id, to)?;
        if !self.world[id].has(Flags::VISUAL_ONLY | Flags::BIZARRO) {
            self.settle(id, Value::ZERO)?;
        }
        self.world.edit(id).flags -= Flags::DONE;
        Ok(true)
    }

    /// Sends MOVING and, for a player, PLAYERMOVING.
    #[inline(always)]
    pub(super) fn is_vetoed(&mut self, cause: Option<Id>, id: Id, to: Point) -> Flow<bool> {
        if self.ask(cause, id, Message::MOVING, place_and(to, 0))? {
            return Ok(true);
        }
        if !self.world[id].has(Flags::PLAYER) {
            return Ok(false);
        }
        let arguments = place_and(to, self.world.value(cause));
        self.poll(id, Chain::PlayerMoving, Message::PLAYERMOVING, arguments, true)
    }

    #[inline(always)]
    fn relocate(&mut self, id: Id, to: Point) -> Flow {
        self.world.unlink(id);
        let object = self.world.edit(id);
        let from = object.at();
        let is_unseen = object.has(Flags::STEALTHY | Flags::BIZARRO)
            || object.flags.contains(Flags::COMPATIBLE | Flags::VISUAL_ONLY);
        object.distance = object.distance.wrapping_add(from.manhattan(to) as u16);
        (object.x, object.y) = (to.x as u8, to.y as u8);
        if !is_unseen {
            self.alert_watchers(from, Sense::Departure)?;
            self.alert_watchers(to, Sense::Arrival)?;
        }
        self.world.link(id);
        Ok(())
    }

    #[inline(always)]
    fn alert_watchers(&mut self, at: Point, sense: Sense) -> Flow {
        let Some(cell) = self.world.cell_at(at) else {
            return Ok(());
        };
        let suspected = if self.takes_shortcuts() {
            self.world.cells[cell].watched[sense as usize]
        } else {
            WATCHING_BITS
        };
        if suspected == 0 { Ok(()) } else { self.alert_suspects(at, cell, sense, suspected) }
    }

    /// Marks the cell in the objects that may be watching it, and forgets the bits that none has.
    #[inline(never)]
    fn alert_suspects(&mut self, at: Point, cell: usize, sense: Sense, suspected: u32) -> Flow {
        for bit in bits_of(suspected) {
            let (post, mut is_watched) = (at.plus(Point::watcher_offset(bit)), false);
            self.each_in_cell(post, |engine, id| {
                let traits = &engine.world[id].traits;
                if [traits.arrivals, traits.departures][sense as usize] >> bit & 1 != 0 {
                    let pending = &mut engine.world.wake(id).pending;
                    *[&mut pending.arrived, &mut pending.departed][sense as usize] |= 1 << bit;
                    is_watched = true;
                }
                Ok(())
            })?;
            if !is_watched {
                self.world.cells[cell].watched[sense as usize] &= !(1 << bit);
            }
        }
        Ok(())
    }

    /// Sends SUNK and FLOATED, if an object has come to rest under others.
    #[inline(always)]
    pub(in crate::vm) fn settle(&mut self, id: Id, note: Value) -> Flow {
        self.world[id].up.map_or(Ok(()), |up| self.sink(id, up, note))
    }

    #[inline(never)]
    fn sink(&mut self, id: Id, up: Id, note: Value) -> Flow {
        let answer = self.send(None, id, Message::SUNK, just_arg3(note))?;
        self.each_upward(Some(up), |engine, other| {
            engine.send(id, other, Message::FLOATED, just_arg3(answer)).map(|_| true)
        })
    }

    /// Sends COLLIDE and COLLIDEBY for a newcomer to a cell, which may be yet to be created.
    pub(in crate::vm) fn collide(
        &mut self,
        clashes: u8,
        newcomer: Option<Id>,
        class: ClassId,
        at: Point,
    ) -> Flow<Collision> {
        let mut occupants = [None; 8];
        for layer in bits_of(clashes.into()) {
            occupants[layer as usize] =
                self.world.layer_at(1 << layer, at).filter(|&id| !occupants.contains(&Some(id)));
        }
        let mut bits = newcomer.map_or(Ok(0), |id| {
            self.ask_bits(None, id, Message::COLLIDE, place_and(at, clashes))
        })?;
        let mut yielding = [None; 8];
        for (layer, occupant) in occupants.into_iter().enumerate() {
            let Some(occupant) = occupant.filter(|_| bits & NO_MORE_COLLIDEBY == 0) else {
                continue;
            };
            let from = newcomer.map_or(Point::default(), |id| self.world[id].at());
            let answer =
                self.send(newcomer, occupant, Message::COLLIDEBY, place_and(from, class))?;
            match answer.kind() {
                Kind::Number => bits |= answer.bits(),
                Kind::Class => {
                    return Ok(Collision::Merged { occupant, class: answer.as_class() });
                }
                Kind::Object => {
                    return Ok(Collision::Merged {
                        occupant: self.world.find(answer.bits()).ok_or(Stop::Gone)?,
                        class: None,
                    });
                }
                _ => return Err(Stop::BadAnswer),
            }
            yielding[layer] = (answer.bits() & MAKE_ROOM != 0).then_some(occupant);
        }
        let is_clear =
            bits & PREVENT == 0 && self.make_room(self.rules.class(class).layers, at, yielding)?;
        Ok(if is_clear {
            Collision::Clear
        } else {
            Collision::Prevented { pretends: bits & PRETEND != 0 }
        })
    }

    /// Destroys the occupants that yield, but only if all with any layer do.
    fn make_room(&mut self, layers: u8, at: Point, yielding: [Option<Id>; 8]) -> Flow<bool> {
        if self.world.clashes_at(layers, at) == 0 {
            return Ok(true);
        }
        let stands_firm = |(id, object): (Id, &Entity)| {
            !object.is_destroyed()
                && yielding
                    .get(object.layers.trailing_zeros() as usize)
                    .is_some_and(|&yields| yields != Some(id))
        };
        if self.world.stack(at).any(stands_firm) {
            return Ok(false);
        }
        for id in yielding.into_iter().flatten() {
            if self.world[id].at() == at && !self.world[id].is_destroyed() {
                self.destroy(None, id, Cause::Displaced)?;
            }
        }
        Ok(self.world.clashes_at(layers, at) == 0)
    }

    /// Replaces a mover and the occupant of its destination with one new object.
    fn merge(&mut self, mover: Id, occupant: Id, class: Option<ClassId>, at: Point) -> Flow<bool> {
        let refusal = self.destroy(Some(mover), occupant, Cause::MergedInto)?;
        let Some(class) = class.filter(|_| refusal.is(Kind::Number)) else {
            return Ok(false);
        };
        let arguments =
            [self.world[mover].class.into(), self.image_of(mover).into(), self.world.value(mover)];
        let dir = self.dir_of(mover);
        let Some(merged) = self.create_merged(occupant, class, at, dir, arguments)? else {
            return Ok(false);
        };
        for id in [occupant, mover] {
            self.world.edit(id).replacement = self.world.value(merged);
        }
        self.destroy(Some(occupant), mover, Cause::Merged)?;
        let object = self.world.edit(mover);
        object.distance = object.distance.wrapping_add(object.at().manhattan(at) as u16);
        Ok(true)
    }
}
