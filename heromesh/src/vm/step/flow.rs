//! Jumps whose target depends on a value: links, key blocks and `for` loops.

use crate::compile::{Address, Flags, NOWHERE};
use crate::value::{ClassId, Kind, Value};
use crate::vm::effects::Effects;
use crate::vm::engine::Engine;
use crate::vm::fault::{Flow, Stop};
use crate::vm::object::Id;
use crate::vm::operands::{number, truth};

/// Where to go on: `None` for the next instruction, and [`NOWHERE`] to return.
type Jump = Option<Address>;

// A `for` loop remembers its cell, or that it is off the field, and its direction.
const OFF_FIELD: u32 = u16::MAX as u32;
const UPWARD: u32 = 1 << 16;

impl Engine<'_> {
    /// Drops the top value unless its truth is as wanted, and tells whether it stayed.
    pub(super) fn keep_if_truth_is(&mut self, wanted: bool) -> Flow<bool> {
        let stays = truth(self.stack.pop()?)? == wanted;
        self.stack.depth += usize::from(stays);
        Ok(stays)
    }

    /// Calls some code or jumps to it, where no code is code that returns at once.
    pub(super) fn transfer(
        &mut self,
        target: Option<Address>,
        returns: bool,
        this: Id,
    ) -> Flow<Jump> {
        match target {
            Some(address) if returns => self.call(address, this).map(|()| None),
            None if returns => Ok(None),
            _ => Ok(Some(target.unwrap_or(NOWHERE))),
        }
    }

    /// The code that a link or a message leads to, from the instruction at `here`.
    pub(super) fn follow(
        &self,
        link: Value,
        this: Id,
        here: Option<Address>,
    ) -> Flow<Option<Address>> {
        let class = self.world[this].class;
        if let Some(address) = link.of(Kind::Link) {
            let owner = self.rules.owner(address);
            let is_shared = match here {
                Some(here) => owner == self.rules.owner(here),
                None => self.rules.lineage(class).any(|class| class == owner),
            };
            return if owner == class || owner == ClassId(0) || is_shared {
                Ok(Some(address))
            } else {
                Err(Stop::ForeignLink)
            };
        }
        match link.as_message() {
            Some(message) => Ok(self.rules.handler(class, message)),
            None if link == Value::ZERO => Ok(None),
            None => Err(Stop::NotLink),
        }
    }

    pub(super) fn chain(&mut self, this: Id) -> Flow<Id> {
        let value = self.stack.pop()?;
        truth(value)?;
        let object = value.of(Kind::Object).and_then(|serial| self.world.find(serial));
        let sibling = object.filter(|&other| self.world[other].class == self.world[this].class);
        self.stack.push(sibling.is_none())?;
        Ok(sibling.unwrap_or(this))
    }

    pub(super) fn dispatch(&mut self, table: u32) -> Flow<Address> {
        let table = &self.rules.key_tables[table as usize];
        let [code, previous_answer, quiz] = self.registers.arguments();
        let key = u8::try_from(number(code)?).ok();
        let block = key.map_or(NOWHERE, |key| table.blocks[usize::from(key)]);
        if block == NOWHERE && table.others == NOWHERE {
            self.stack.push(previous_answer)?;
        }
        if key == Some(0) {
            return Ok(NOWHERE);
        }
        if self.turn.key.is_some()
            && !truth(quiz)?
            && !key.is_some_and(|key| self.rules.is_bound(key))
        {
            self.ignore_key();
        }
        let is_other =
            block == NOWHERE && key.is_some() && quiz == Value::ZERO && !self.turn.key_ignored;
        Ok(if is_other { table.others } else { block })
    }

    pub(super) fn start_loop(&mut self, global: u16) -> Flow {
        self.effects |= Effects::CHANGED;
        let (at, upward) = (self.stack.pop_point()?, self.stack.pop()?);
        let state = match self.world.cell_at(at) {
            Some(cell) => cell as u32 | if truth(upward)? { UPWARD } else { 0 },
            None => OFF_FIELD,
        };
        self.world.shared.globals[usize::from(global)] = Value::new(Kind::Loop, state);
        let mut next = self.world.bottom(at);
        while let Some(id) = next {
            if self.world[id].has(Flags::DONE) {
                self.world.edit(id).flags -= Flags::DONE;
            }
            next = self.world[id].up;
        }
        Ok(())
    }

    /// Pushes the loop's next object, if there is one.
    pub(super) fn continue_loop(&mut self, global: u16) -> Flow<bool> {
        let state = self.global(global).of(Kind::Loop).ok_or(Stop::NextWithoutFor)?;
        let bottom = self.world.cells.get(usize::from(state as u16)).and_then(|cell| cell.bottom);
        let waiting = self
            .world
            .upward(bottom)
            .filter(|(_, object)| object.is_tangible() && !object.has(Flags::DONE));
        let reach = if state & UPWARD != 0 { 1 } else { usize::MAX };
        let Some((id, _)) = waiting.take(reach).last() else {
            return Ok(false);
        };
        self.effects |= Effects::ACTED;
        self.world.edit(id).flags |= Flags::DONE;
        self.push_object(id).map(|()| true)
    }
}
