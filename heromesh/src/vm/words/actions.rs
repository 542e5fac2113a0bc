//! Words that move, create and destroy objects, and steer the turn.

use crate::compile::Flags;
use crate::value::{ClassId, Kind, Value};
use crate::vm::effects::Effects;
use crate::vm::engine::Engine;
use crate::vm::fault::{Flow, Stop};
use crate::vm::life::{Cause, NewObject};
use crate::vm::list::Chain;
use crate::vm::object::{Animation, Id, WatchedCells};
use crate::vm::operands::{class_or_zero, number, point};
use crate::vm::watcher::Unknown;

impl Engine<'_> {
    /// `Move`, which gives the mover the Strength of the object whose code it is.
    #[inline(always)]
    pub(in crate::vm) fn move_by_strength(&mut self, this: Id, id: Id, dir: u32) -> Flow<bool> {
        let (dir, strength) = (self.resolve(id, dir), self.world[this].traits.strength);
        self.world.edit(id).set_inertia(strength);
        self.move_object(this, id, dir)
    }

    /// `IntMove` and `Move+`, which add to the Inertia that the mover has.
    pub(in crate::vm) fn move_by_inertia(
        &mut self,
        this: Id,
        id: Id,
        dir: u32,
        more: i32,
    ) -> Flow<bool> {
        let (dir, inertia) = (self.resolve(id, dir), self.inertia_of(id));
        self.world.edit(id).set_inertia(inertia.wrapping_add(more));
        self.move_object(this, id, dir)
    }

    pub(in crate::vm) fn fake_move(&mut self, id: Id, dir: u32) -> Flow<u8> {
        let (dir, inertia) = (self.resolve(id, dir), self.inertia_of(id));
        self.world.edit(id).set_inertia(inertia);
        self.probe(id, dir, false).map(|outcome| outcome as u8)
    }

    /// `Create`, or `Replace`.
    pub(in crate::vm) fn create_word(
        &mut self,
        this: Id,
        [what, x, y, image, dir]: [Value; 5],
        replaces: bool,
    ) -> Flow<Value> {
        if what == Value::ZERO {
            return Ok(Value::ZERO);
        }
        let new_object = NewObject { at: point(x, y)?, image: number(image)?, dir: number(dir)? };
        let made = if replaces {
            self.replace(this, what, new_object)?
        } else {
            self.create(this, what.as_class().ok_or(Stop::NotClass)?, new_object)?
        };
        Ok(self.world.value(made))
    }

    pub(in crate::vm) fn destroy_word(&mut self, this: Id, victim: Option<Id>) -> Flow<Value> {
        victim.map_or(Ok(Value::ZERO), |id| self.destroy(Some(this), id, Cause::Word))
    }

    #[inline]
    pub(in crate::vm) fn move_number(&mut self) -> Value {
        let moves = self.world.shared.move_number;
        moves.map_or_else(|| self.read_unknown(Unknown::MoveNumber), Value::from)
    }

    pub(in crate::vm) fn synchronize(&mut self, this: Id, image: u32) {
        self.effects |= Effects::MEDDLED;
        let object = self.world.edit(this);
        object.set_image(image);
        object.animation = None;
    }

    pub(in crate::vm) fn ignore_key(&mut self) {
        if self.turn.key.is_some() {
            self.effects |= Effects::ACTED;
            self.turn.key_ignored = true;
            self.turn.finished = 1;
        }
    }

    pub(in crate::vm) fn push_button_index(&mut self) -> Flow {
        let index = match self.turn.key {
            Some(digit @ b'1'..=b'9') => digit - b'1',
            Some(letter @ b'A'..=b'Z') => letter - b'A' + 9,
            _ => return self.stack.push(false),
        };
        self.stack.push(index)?;
        self.stack.push(true)
    }

    pub(in crate::vm) fn flush(&mut self, id: Id) {
        let object = &self.world[id];
        if object.is_restless() || object.inertia != 0 || object.has(Flags::INERTIA_FORGOTTEN) {
            let object = self.world.edit(id);
            object.pending = WatchedCells::default();
            object.flags -= Flags::MOVED | Flags::BUSY | Flags::USER_SIGNAL | Flags::MOVING;
            object.set_inertia(0);
        }
    }

    pub(in crate::vm) fn flush_class(&mut self, operand: Value) -> Flow {
        let class: Option<ClassId> = match operand.of(Kind::Number) {
            Some(u32::MAX) => None,
            Some(_) => return Ok(()),
            None => class_or_zero(operand)?,
        };
        if class.is_none() && self.turn.key.is_some() {
            self.turn.finished = u8::MAX;
        }
        let chain = class.map_or(Chain::All, Chain::Class);
        let mut next = self.world.list.first(chain);
        while let Some(id) = next {
            self.flush(id);
            next = self.world.list.next(id, chain);
        }
        self.fuel.spend(self.world.list.len(chain) as usize)
    }

    pub(in crate::vm) fn animate(&mut self, this: Id, [mode, first, last, delay]: [u32; 4]) {
        const ONCE: u32 = 1;
        const LOOP: u32 = 2;
        self.effects |= Effects::MEDDLED;
        let object = self.world.wake(this);
        let starts = mode & (ONCE | LOOP) != 0
            && u32::from(object.animations) != self.rules.options.max_animations;
        object.set_image(first);
        object.animations = object.animations.wrapping_add(starts.into());
        object.animation = (starts && mode & ONCE != 0).then_some(once(first, last, delay));
    }

    /// `=Animate`, which has no limit and mostly leaves Image alone.
    pub(in crate::vm) fn animate_freely(&mut self, this: Id, [mode, first, last, delay]: [u32; 4]) {
        const ONCE_MODES: [u32; 3] = [1, 2, 7];
        const SETS_IMAGE: u32 = 7;
        const HALF_PHASE: u32 = 16;
        self.effects |= Effects::MEDDLED;
        let object = self.world.wake(this);
        let waited = if mode & HALF_PHASE != 0 { (delay / 2) as u8 } else { 0 };
        object.animations = 0;
        object.animation = ONCE_MODES
            .contains(&(mode % 8))
            .then_some(Animation { waited, ..once(first, last, delay) });
        if mode % 8 == SETS_IMAGE {
            object.set_image(first);
        }
    }
}

fn once(first: u32, last: u32, delay: u32) -> Animation {
    Animation {
        descends: first as u8 > last as u8,
        last: last as u8,
        delay: delay as u8,
        waited: 0,
    }
}
