//! Creating, replacing, ordering and destroying objects.

use std::cmp::Ordering;

use super::effects::Effects;
use super::engine::{Arguments, Engine, NO_ARGUMENTS, just_arg3, place_and};
use super::fault::{Flow, Stop};
use super::geometry::{Dir, Point};
use super::movement::Collision;
use super::object::{Entity, Id};
use super::operands::{number, truth};
use crate::compile::{Criterion, Flags};
use crate::value::{ClassId, Kind, Message, Value};

/// The work that making or unmaking an object counts as.
const LIFE_WORK: usize = 100;

/// Why an object is destroyed. DESTROY gets this as Arg3.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    Word,
    /// It ran into something sharp.
    Impaled,
    Cut,
    Displaced,
    Crushed,
    MergedInto,
    Merged,
}

/// The operands of `Create` and `Replace`.
#[derive(Clone, Copy)]
pub(super) struct NewObject {
    pub at: Point,
    pub image: u32,
    pub dir: u32,
}

impl Engine<'_> {
    pub(super) fn create(
        &mut self,
        creator: Id,
        class: ClassId,
        new_object: NewObject,
    ) -> Flow<Option<Id>> {
        let NewObject { at, image, dir } = new_object;
        let dir = if dir < 8 { Dir::new(dir) } else { Dir::default() };
        if !self.world.contains(at) || self.rules.control == Some(class) {
            return Ok(None);
        }
        let is_bizarro = self.rules.class(class).flags.contains(Flags::BIZARRO);
        let arguments = [class.into(), image.into(), Value::ZERO];
        if !is_bizarro
            && let Some(instead) = self.yield_to_occupants(None, class, at, dir, arguments)?
        {
            return Ok(instead);
        }
        let id = self.instantiate(class, at, dir, is_bizarro)?;
        self.world.edit(id).set_image(image);
        self.send_created(Some(creator), id)
    }

    /// Creates the object that COLLIDEBY has asked to take the place of `occupant` and a newcomer.
    pub(super) fn create_merged(
        &mut self,
        occupant: Id,
        class: ClassId,
        at: Point,
        dir: Dir,
        arguments: Arguments,
    ) -> Flow<Option<Id>> {
        if self.rules.control == Some(class) {
            return Ok(None);
        }
        if let Some(instead) = self.yield_to_occupants(Some(occupant), class, at, dir, arguments)? {
            return Ok(instead);
        }
        let id = self.instantiate(class, at, dir, false)?;
        self.world.edit(occupant).replacement = self.world.value(id);
        let answer = self.send(occupant, id, Message::XCREATE, arguments)?;
        let survivor = Some(id).filter(|&id| !self.world[id].is_destroyed());
        match answer.kind() {
            _ if answer == Value::ZERO && survivor.is_some() => return self.send_created(None, id),
            Kind::Number | Kind::Object => survivor.map_or(Ok(()), |id| self.put_in_order(id))?,
            _ => return Err(Stop::BadAnswer),
        }
        if answer.is(Kind::Object) { self.world.object(answer) } else { Ok(survivor) }
    }

    /// Settles a clash of layers before an object is created. If that is not to happen, it gives what
    /// stands in for the object.
    fn yield_to_occupants(
        &mut self,
        predecessor: Option<Id>,
        class: ClassId,
        at: Point,
        dir: Dir,
        arguments: Arguments,
    ) -> Flow<Option<Option<Id>>> {
        let clashes = self.world.clashes_at(self.rules.class(class).layers, at);
        let collision =
            if clashes == 0 { Collision::Clear } else { self.collide(clashes, None, class, at)? };
        let (occupant, class) = match collision {
            Collision::Clear => return Ok(None),
            Collision::Prevented { .. } => return Ok(Some(None)),
            Collision::Merged { occupant, class: None } => return Ok(Some(Some(occupant))),
            Collision::Merged { occupant, class: Some(class) } => (occupant, class),
        };
        if !self.destroy(None, occupant, Cause::MergedInto)?.is(Kind::Number) {
            return Ok(Some(None));
        }
        let merged =
            self.nested(move |engine| engine.create_merged(occupant, class, at, dir, arguments))?;
        for id in predecessor.into_iter().chain([occupant]).filter(|_| merged.is_some()) {
            self.world.edit(id).replacement = self.world.value(merged);
        }
        Ok(Some(merged))
    }

    fn instantiate(&mut self, id: ClassId, at: Point, dir: Dir, is_bizarro: bool) -> Flow<Id> {
        let class = self.rules.class(id);
        if !class.is_concrete() {
            return Err(Stop::AbstractClass);
        }
        self.fuel.spend(LIFE_WORK + class.locals + 8 * self.world.stack(at).count())?;
        let mut object =
            Entity { x: at.x as u8, y: at.y as u8, dir, ..Entity::of_class(id, class) };
        object.flags.set(Flags::BIZARRO, is_bizarro);
        self.world.spawn(object)
    }

    /// Sends the messages that follow a creation, and gives the object if it survives them.
    fn send_created(&mut self, creator: Option<Id>, id: Id) -> Flow<Option<Id>> {
        let note = self.send(creator, id, Message::CREATE, NO_ARGUMENTS)?;
        let is_seen = !self.world[id].has(Flags::DESTROYED | Flags::BIZARRO);
        if is_seen {
            self.each_watcher(
                id,
                |watcher| watcher.traits.arrivals,
                |engine, watcher| {
                    let arguments = place_and(engine.world[id].at(), note);
                    if watcher == id {
                        Ok(Value::ZERO)
                    } else {
                        engine.send(id, watcher, Message::CREATED, arguments)
                    }
                },
            )?;
        }
        if !self.world[id].is_destroyed() {
            self.put_in_order(id)?;
            if is_seen {
                self.settle(id, note)?;
            }
        }
        Ok(Some(id).filter(|&id| !self.world[id].is_destroyed()))
    }

    /// Visits, by rows, the objects around another that watch its cell.
    fn each_watcher(
        &mut self,
        id: Id,
        watched: impl Fn(&Entity) -> u32,
        mut visit: impl FnMut(&mut Self, Id) -> Flow<Value>,
    ) -> Flow {
        for index in 0..25 {
            let bit = (4 - index / 5) * 5 + index % 5;
            let post = self.world[id].at().plus(Point::watcher_offset(bit));
            self.each_upward(self.world.bottom(post), |engine, other| {
                if watched(&engine.world[other]) >> bit & 1 != 0 {
                    visit(engine, other)?;
                }
                Ok(true)
            })?;
        }
        Ok(())
    }

    /// Destroys an object unless it refuses, and gives its answer.
    pub(super) fn destroy(&mut self, destroyer: Option<Id>, id: Id, cause: Cause) -> Flow<Value> {
        if self.world[id].is_control() {
            return Ok(Value::ZERO);
        }
        self.fuel.spend(LIFE_WORK)?;
        let arguments = just_arg3(cause as u8);
        let refusal = self.send(destroyer, id, Message::DESTROY, arguments)?;
        if !truth(refusal)? {
            self.assassinate(id);
            if !self.world[id].has(Flags::VISUAL_ONLY | Flags::BIZARRO) {
                self.each_watcher(
                    id,
                    |watcher| watcher.traits.departures,
                    |engine, watcher| engine.send(id, watcher, Message::DESTROYED, arguments),
                )?;
            }
        }
        Ok(refusal)
    }

    pub(super) fn kills(&mut self, killer: Id, victim: Id, cause: Cause) -> Flow<bool> {
        Ok(self.destroy(Some(killer), victim, cause)? == Value::ZERO)
    }

    pub(super) fn assassinate(&mut self, id: Id) {
        if self.world[id].is_control() {
            return;
        }
        if self.world[id].is_listed() {
            self.world.list.remove(id);
        }
        self.world.wake(id).flags |= Flags::DESTROYED;
    }

    /// Puts a new object of a class, or an existing object, in place of whatever shares its layers.
    pub(super) fn replace(
        &mut self,
        this: Id,
        what: Value,
        new_object: NewObject,
    ) -> Flow<Option<Id>> {
        let at = new_object.at;
        if !self.world.contains(at) {
            return Ok(None);
        }
        if let Some(class) = what.as_class() {
            self.evict(None, self.rules.class(class).layers, at)?;
            let created = self.create(this, class, new_object)?;
            return created.map_or(Ok(()), |id| self.set_bizarro(id, false)).map(|()| created);
        }
        let Some(id) = self.world.object(what)?.filter(|&id| !self.world[id].is_destroyed()) else {
            return Ok(None);
        };
        if self.world[id].at() != at || self.world[id].has(Flags::BIZARRO) {
            self.evict(Some(id), self.world[id].layers, at)?;
            self.enter(Some(this), id, at)?;
        }
        if self.world[id].at() != at || self.world[id].is_destroyed() {
            return Ok(None);
        }
        let dir = self.resolve(id, new_object.dir);
        let object = self.world.edit(id);
        object.flags -= Flags::MOVING;
        object.set_image(new_object.image);
        object.set_dir(dir);
        self.set_bizarro(id, false).map(|()| Some(id))
    }

    fn evict(&mut self, evictor: Option<Id>, layers: u8, at: Point) -> Flow {
        self.each_upward(self.world.bottom(at), |engine, id| {
            if engine.world[id].layers & layers != 0 && !engine.world[id].is_destroyed() {
                engine.destroy(evictor, id, Cause::Displaced)?;
            }
            Ok(true)
        })
    }

    /// Moves a new object down the execution list to where the `(Order)` block wants it.
    pub(super) fn put_in_order(&mut self, id: Id) -> Flow {
        let order = self.rules.class(self.world[id].class).order;
        if order == 0 {
            return Ok(());
        }
        let mut candidate = self.world.list.last();
        while let Some(other) = candidate.filter(|&other| other != id) {
            self.fuel.spend(1)?;
            let comes_first = match self.rules.class(self.world[other].class).order.cmp(&order) {
                _ if !self.world[other].has(Flags::ORDERED) => true,
                Ordering::Equal => self.outranks(other, id, order)?,
                unequal => unequal.is_lt(),
            };
            if comes_first {
                self.world.list.move_after(id, other);
                break;
            }
            candidate = self.world.list.previous(other);
        }
        self.world.edit(id).flags |= Flags::ORDERED;
        Ok(())
    }

    /// Whether an object that is in order comes before a newcomer of the same entry.
    fn outranks(&mut self, other: Id, newcomer: Id, order: u8) -> Flow<bool> {
        for &criterion in &self.rules.orders[usize::from(order) - 1] {
            let ordering = match criterion {
                Criterion::Variable { variable, reversed } => {
                    let mut read = |id| number(self.variable(id, variable)).map(u32::cast_signed);
                    let ordering = read(other)?.cmp(&read(newcomer)?);
                    if reversed { ordering.reverse() } else { ordering }
                }
                Criterion::Message(message) => {
                    self.compare_by_message(other, newcomer, message)?.cmp(&0)
                }
            };
            if ordering.is_ne() {
                return Ok(ordering.is_lt());
            }
        }
        Ok(true)
    }

    fn compare_by_message(&mut self, other: Id, newcomer: Id, message: Message) -> Flow<i32> {
        self.effects -= Effects::CHANGED;
        let answer =
            self.ask_bits(newcomer, other, message, place_and(self.world[newcomer].at(), 0))?;
        if self.effects.contains(Effects::CHANGED)
            || self.world[other].is_destroyed()
            || self.world[newcomer].is_destroyed()
        {
            return Err(Stop::ChangedWhileOrdering);
        }
        self.effects |= Effects::CHANGED;
        Ok(answer.cast_signed())
    }
}
