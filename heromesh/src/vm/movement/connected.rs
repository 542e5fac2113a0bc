//! Groups of objects that move as one.

use std::cmp::Reverse;

use super::attempt::Probed;
use crate::compile::{Address, Flags};
use crate::value::{Message, Value};
use crate::vm::engine::Engine;
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::{Dir, Point};
use crate::vm::object::Id;
use crate::vm::operands::truth;
use crate::vm::world::Member;

const MAX_MEMBERS: usize = 1024;

/// What a group's move carries from one round of gathering to the next.
struct GroupMove {
    leader: Id,
    dir: Dir,
    /// Where its members start, among those of the groups that are shoving it.
    first: usize,
    inertia: i32,
    weight: i32,
}

impl Engine<'_> {
    /// Adds an object to the group being gathered, if it can join.
    pub(in crate::vm) fn connect(&mut self, id: Id) -> Flow {
        let joined = self.group_end();
        if joined == MAX_MEMBERS {
            return Err(Stop::GroupTooLarge);
        }
        if self.can_connect(id) {
            let was_visual = self.world[id].has(Flags::VISUAL_ONLY);
            self.world.shared.group.push(Member { id, was_visual, joined: joined as u16 });
            self.world.wake(id).flags |= Flags::MOVING | Flags::VISUAL_ONLY;
        }
        Ok(())
    }

    fn can_connect(&self, id: Id) -> bool {
        self.world[id].has(Flags::CONNECTION)
            && !self.world[id].has(Flags::MOVING | Flags::DESTROYED | Flags::BIZARRO)
    }

    fn group_end(&self) -> usize {
        self.world.shared.group.len()
    }

    fn member(&self, index: usize) -> Id {
        self.world.shared.group[index].id
    }

    fn new_group(&self) -> Flow<usize> {
        if self.group_end() == self.turn.gathered {
            Ok(self.turn.gathered)
        } else {
            Err(Stop::NestedConnection)
        }
    }

    fn disband(&mut self, first: usize) {
        for member in self.world.shared.group.split_off(first) {
            let flags = &mut self.world.edit(member.id).flags;
            flags.remove(Flags::MOVING);
            flags.set(Flags::VISUAL_ONLY, member.was_visual);
        }
        self.turn.gathered = first;
    }

    /// Connects the neighbours that the high bits of both objects' Shovable point at.
    fn connect_neighbours(&mut self, id: Id) -> Flow {
        let joins = |engine: &Self, id: Id, dir: Dir| {
            engine.world[id].traits.shovable >> 8 & dir.bit() != 0
        };
        for dir in Dir::all() {
            if joins(self, id, dir) {
                self.each_in_cell(self.world[id].at().step(dir), |engine, other| {
                    let fits = engine.world[other].layers == engine.world[id].layers
                        && joins(engine, other, dir.opposite());
                    if fits { engine.connect(other) } else { Ok(()) }
                })?;
            }
        }
        Ok(())
    }

    /// Whether a cell has one of these layers in something that is not moving with a group.
    pub(super) fn blocks_group(&self, layers: u8, at: Point) -> bool {
        let is_fixed = |id| !self.world[id].flags.contains(Flags::CONNECTION | Flags::MOVING);
        layers != 0
            && (!self.world.contains(at) || self.world.layer_at(layers, at).is_some_and(is_fixed))
    }

    pub(super) fn move_group(&mut self, leader: Id, dir: Dir) -> Flow<bool> {
        let mut group = GroupMove {
            leader,
            dir,
            first: self.new_group()?,
            inertia: self.world[leader].inertia,
            weight: 0,
        };
        self.connect(leader)?;
        let mut probed = Probed::Stuck;
        while probed == Probed::Stuck {
            probed = if self.gather(&mut group)? {
                self.probe_group(&mut group)?
            } else {
                Probed::Blocked
            };
        }
        let moves = probed == Probed::Free && self.advance_group(&group)?;
        self.disband(group.first);
        Ok(moves)
    }

    /// Sends CONNECT to each new member, and tells whether the group may go on.
    fn gather(&mut self, group: &mut GroupMove) -> Flow<bool> {
        let mut index = self.turn.gathered;
        while index < self.group_end() {
            let id = self.member(index);
            self.world.edit(id).set_inertia(group.inertia);
            let arguments = [
                ((index - group.first) as u32).into(),
                group.dir.number().into(),
                group.weight.into(),
            ];
            if self.ask(group.leader, id, Message::CONNECT, arguments)? {
                return Ok(false);
            }
            group.weight = group.weight.wrapping_add(self.world[id].traits.weight);
            self.connect_neighbours(id)?;
            index += 1;
        }
        self.fuel.spend(index - group.first)?;
        let members = &self.world.shared.group[group.first..];
        if !self.rules.options.shared_weight {
            group.weight = members.first().map_or(0, |first| self.world[first.id].traits.weight);
        } else if members.iter().any(|member| self.world[member.id].inertia < group.weight) {
            return Ok(false);
        } else {
            group.inertia = members.iter().fold(group.inertia, |left, member| {
                left.wrapping_sub(self.world[member.id].traits.weight)
            });
        }
        self.turn.gathered = index;
        self.sort_front_first(group);
        Ok(true)
    }

    fn sort_front_first(&mut self, group: &GroupMove) {
        let objects = &self.world.objects;
        self.world.shared.group[group.first..].sort_by_key(|member| {
            let Point { x, y } = objects[member.id.slot()].at();
            ([(-x, y), (y, x), (x, -y), (-y, -x)][group.dir.side()], Reverse(member.joined))
        });
    }

    /// Lets each member hit and shove what is ahead of it.
    fn probe_group(&mut self, group: &mut GroupMove) -> Flow<Probed> {
        let (members, options) = (group.first..self.turn.gathered, &self.rules.options);
        let passes: &[bool] = if options.two_hit_passes { &[true, false] } else { &[false] };
        let mut outcome = Probed::Free;
        for (&is_gentle, index) in
            passes.iter().flat_map(|pass| members.clone().map(move |index| (pass, index)))
        {
            let (id, shares) = (self.member(index), options.shared_weight && !is_gentle);
            self.world.edit(id).set_dir(group.dir);
            if shares {
                self.world.edit(id).set_inertia(group.inertia);
            }
            let probed = self.probe(id, group.dir, is_gentle)?;
            if shares && !self.world[id].is_destroyed() {
                group.inertia = self.world[id].inertia;
            }
            match probed {
                Probed::Free => {}
                Probed::Blocked if !is_gentle => outcome = probed,
                Probed::Stuck if self.group_end() == self.turn.gathered => {
                    return Err(Stop::NotSticky);
                }
                _ => return Ok(probed),
            }
        }
        Ok(outcome)
    }

    /// Moves every member, unless any is vetoed or finds its layers taken.
    fn advance_group(&mut self, group: &GroupMove) -> Flow<bool> {
        let members = group.first..self.turn.gathered;
        let ahead = |engine: &Self, id: Id| engine.world[id].at().step(group.dir);
        for index in members.clone() {
            let id = self.member(index);
            if self.is_vetoed(None, id, ahead(self, id))?
                || self.blocks_group(self.world[id].layers, ahead(self, id))
            {
                return Ok(false);
            }
        }
        for index in members {
            let Member { id, was_visual, .. } = self.world.shared.group[index];
            if !was_visual {
                self.world.edit(id).flags -= Flags::VISUAL_ONLY;
            }
            if self.enter(Some(group.leader), id, ahead(self, id))? {
                self.world.wake(id).flags |= Flags::MOVED;
            }
        }
        Ok(true)
    }

    /// Gathers an object's group and calls some code with each member, unless one objects.
    pub(in crate::vm) fn find_connection(
        &mut self,
        this: Id,
        leader: Id,
        code: Option<Address>,
    ) -> Flow<Value> {
        let first = self.new_group()?;
        if !self.can_connect(leader) {
            return Ok(Value::ZERO);
        }
        self.connect(leader)?;
        let mut index = first;
        while index < self.group_end() {
            let arguments =
                [((index - first) as u32).into(), self.dir_of(leader).number().into(), Value::MARK];
            let objection = self.send(leader, self.member(index), Message::CONNECT, arguments)?;
            if truth(objection)? {
                self.disband(first);
                return Ok(objection);
            }
            self.connect_neighbours(self.member(index))?;
            index += 1;
        }
        self.turn.gathered = index;
        for index in first..index {
            self.push_object(self.member(index))?;
            code.map_or(Ok(()), |address| self.call(address, this))?;
        }
        self.disband(first);
        Ok(Value::ZERO)
    }
}
