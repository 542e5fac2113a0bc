//! Words that move, create and destroy objects, and steer the turn.

use crate::compile::Flags;
use crate::instructions::{Form, Word};
use crate::value::{ClassId, Kind, Value};
use crate::vm::engine::{Effects, Engine, class_or_zero, number};
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::Point;
use crate::vm::life::{Blueprint, Cause};
use crate::vm::list::Chain;
use crate::vm::needs::Need;
use crate::vm::object::{Animation, Id, Sightings};

impl Engine<'_> {
    pub(super) fn movement_word(&mut self, word: Word, comma: bool, this: Id) -> Flow {
        match word {
            Word::MoveTo | Word::JumpTo => {
                let (to, subject) = (self.pop_point()?, self.pop_subject(this, comma)?);
                let moved = match subject {
                    Some(id) if word == Word::JumpTo => self.jump(this, id, to)?,
                    Some(id) => self.enter(Some(this), id, to)?,
                    None => false,
                };
                self.push(moved)
            }
            Word::HitMe => self.pop_number().and_then(|dir| self.hit_me(this, dir)),
            Word::Connect => self.pop_subject(this, comma)?.map_or(Ok(()), |id| self.connect(id)),
            Word::FindConnection => {
                let (link, subject) = (self.pop()?, self.pop_subject(this, comma)?);
                let result = match subject {
                    Some(id) => self.find_connection(this, id, self.follow(link, this, None)?)?,
                    None => Value::ZERO,
                };
                self.push(result)
            }
            Word::BizarroSwap => {
                let [a, b] = self.pop_many()?;
                let result = self.bizarro_swap(a, b)?;
                self.push(result)
            }
            Word::SwapWorld => self.swap_worlds(),
            _ => {
                let (dir, subject) = (self.pop_number()?, self.pop_subject(this, comma)?);
                let Some(id) = subject else {
                    return self.push(0);
                };
                let result = self.step_word(word, this, id, dir)?;
                self.push(result)
            }
        }
    }

    #[inline(always)]
    fn step_word(&mut self, word: Word, this: Id, id: Id, dir: u32) -> Flow<u8> {
        let dir = self.resolve(id, dir);
        let strength = self.world[this].traits.strength;
        let inertia = match word {
            Word::DeferMove => return self.defer_move(id, dir, true).map(u8::from),
            Word::CancelMove => return self.defer_move(id, dir, false).map(u8::from),
            Word::Move => strength,
            Word::MoveAdding => self.inertia_of(id).wrapping_add(strength),
            _ => self.inertia_of(id),
        };
        self.world.edit(id).set_inertia(inertia);
        if word == Word::FakeMove {
            self.probe(id, dir, false).map(|outcome| outcome as u8)
        } else {
            self.step(this, id, dir).map(u8::from)
        }
    }

    pub(super) fn life_word(&mut self, word: Word, comma: bool, this: Id) -> Flow {
        match word {
            Word::Assassinate => self
                .pop_subject(this, comma)
                .map(|victim| victim.into_iter().for_each(|id| self.assassinate(id))),
            Word::Destroy => {
                let victim = self.pop_subject(this, comma)?;
                let refusal = victim
                    .map_or(Ok(Value::ZERO), |id| self.destroy(Some(this), id, Cause::Word))?;
                self.push(refusal)
            }
            _ => {
                let [what, x, y, image, dir] = self.pop_many()?;
                if what == Value::ZERO {
                    return self.push(0);
                }
                let at = Point { x: number(x)?.cast_signed(), y: number(y)?.cast_signed() };
                let blueprint = Blueprint { at, image: number(image)?, dir: number(dir)? };
                let made = match word {
                    Word::Create => {
                        self.create(this, what.as_class().ok_or(Stop::NotClass)?, blueprint)?
                    }
                    _ => self.replace(this, what, blueprint)?,
                };
                self.push_object(made)
            }
        }
    }

    pub(super) fn turn_word(&mut self, word: Word, form: Form, this: Id) -> Flow {
        match word {
            Word::Key if form.comma => return self.push_button_index(),
            Word::Key => self.push(self.key.unwrap_or(0))?,
            Word::IgnoreKey => self.ignore_key(),
            Word::QueueTurn => {
                let key = u8::try_from(self.pop_number()?).map_err(|_| Stop::NotKey)?;
                self.queued_keys.push_back(key);
            }
            Word::MoveNumber if form.equals => {
                self.effects |= Effects::CHANGED;
                self.world.ledger.move_number = Some(self.pop_number()?);
            }
            Word::MoveNumber => {
                let moves = self
                    .world
                    .ledger
                    .move_number
                    .map_or_else(|| self.want(Need::MoveNumber), Value::from);
                self.push(moves)?;
            }
            Word::Level => self.push(self.level.code)?,
            Word::Finished if form.equals => {
                self.effects |= Effects::ACTED;
                self.finished = self.pop_number()? as u8;
            }
            Word::Finished => self.push(self.finished)?,
            Word::WinLevel => {
                let score = if form.comma { self.pop_number()?.cast_signed() } else { i32::MIN };
                self.score = (score != i32::MIN).then_some(score);
                return Err(Stop::Won);
            }
            Word::LoseLevel => return Err(Stop::Lost),
            Word::FlushObj => {
                self.pop_subject(this, form.comma)?.into_iter().for_each(|id| self.flush(id))
            }
            Word::FlushClass => return self.flush_class(),
            Word::Animate if form.equals => {
                self.pop_numbers().map(|operands| self.animate_freely(this, operands))?
            }
            Word::Animate => self.pop_numbers().map(|operands| self.animate(this, operands))?,
            Word::Synchronize => {
                let [_slot, image] = self.pop_numbers()?;
                self.effects |= Effects::MEDDLED;
                self.world.edit(this).set_image(image);
                self.world.edit(this).animation = None;
            }
            _ => return self.trigger_word(word, form.comma, this),
        }
        Ok(())
    }

    pub(super) fn ignore_key(&mut self) {
        if self.key.is_some() {
            self.effects |= Effects::ACTED;
            self.key_ignored = true;
            self.finished = 1;
        }
    }

    fn push_button_index(&mut self) -> Flow {
        let index = match self.key {
            Some(digit @ b'1'..=b'9') => digit - b'1',
            Some(letter @ b'A'..=b'Z') => letter - b'A' + 9,
            _ => return self.push(false),
        };
        self.push(index)?;
        self.push(true)
    }

    fn flush(&mut self, id: Id) {
        let object = &self.world[id];
        if object.is_restless() || object.inertia != 0 || object.has(Flags::INERTIA_FORGOTTEN) {
            let object = self.world.edit(id);
            object.pending = Sightings::default();
            object.flags -= Flags::MOVED | Flags::BUSY | Flags::USER_SIGNAL | Flags::MOVING;
            object.set_inertia(0);
        }
    }

    fn flush_class(&mut self) -> Flow {
        let operand = self.pop()?;
        let class: Option<ClassId> = match operand.of(Kind::Number) {
            Some(u32::MAX) => None,
            Some(_) => return Ok(()),
            None => class_or_zero(operand)?,
        };
        if class.is_none() && self.key.is_some() {
            self.finished = u8::MAX;
        }
        let chain = class.map_or(Chain::All, Chain::Class);
        let mut next = self.world.list.first(chain);
        while let Some(id) = next {
            self.flush(id);
            next = self.world.list.next(id, chain);
        }
        self.spend(self.world.list.len(chain) as usize)
    }

    fn animate(&mut self, this: Id, [mode, first, last, delay]: [u32; 4]) {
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
    fn animate_freely(&mut self, this: Id, [mode, first, last, delay]: [u32; 4]) {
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
