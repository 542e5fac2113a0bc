//! Words that look at the field.

use crate::compile::Flags;
use crate::instructions::Word;
use crate::value::Value;
use crate::vm::engine::{Engine, class_or_zero, number};
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::{Dir, Point};
use crate::vm::object::{Entity, Id};

impl Engine<'_> {
    pub(super) fn query_word(&mut self, word: Word, comma: bool, this: Id) -> Flow {
        match word {
            Word::Control => self.push_object(self.world.control),
            Word::Loc | Word::ObjAbove | Word::ObjBelow | Word::Target | Word::LastR => {
                let subject = self.pop_subject(this, comma)?;
                self.object_query(word, subject)
            }
            Word::Coloc | Word::Manhattan | Word::Chebyshev | Word::Seek => {
                let (other, subject) = (self.pop_object()?, self.pop_subject(this, comma)?);
                match subject.zip(other) {
                    Some((subject, other)) => {
                        self.push(relation(word, &self.world[subject], &self.world[other]))
                    }
                    None if word == Word::Seek => Err(Stop::NoObject),
                    None => self.push(0),
                }
            }
            Word::ObjDir
            | Word::Rel
            | Word::XDir
            | Word::YDir
            | Word::XyDir
            | Word::XStep
            | Word::YStep => {
                let (dir, subject) = (self.pop_number()?, self.pop_subject(this, comma)?);
                match subject {
                    Some(id) => self.direction_query(word, id, dir),
                    None => self.push(if word == Word::Rel { dir } else { 0 }),
                }
            }
            Word::NewX | Word::NewY | Word::NewXy => self.step_coordinates(word),
            Word::ObjClassAt => self.class_query(),
            Word::Walkable => self.walkable(this, comma),
            _ => self.cell_query(word),
        }
    }

    fn object_query(&mut self, word: Word, subject: Option<Id>) -> Flow {
        let Some(id) = subject else {
            return if word == Word::Loc {
                self.push_point(Point::default())
            } else {
                self.push(0)
            };
        };
        match word {
            Word::Loc => self.push_point(self.world[id].at()),
            Word::ObjAbove => self.push_object(self.world.above(id)),
            Word::ObjBelow => self.push_object(self.world.below(id)),
            Word::Target => {
                let [x, y, _] = self.envelope.arguments;
                self.push(
                    (number(x)?, number(y)?) == (self.world[id].x.into(), self.world[id].y.into()),
                )
            }
            _ => self.last_replacement(id).and_then(|last| self.push_object(last)),
        }
    }

    fn last_replacement(&mut self, mut id: Id) -> Flow<Id> {
        for _ in 0..self.world.objects.len() {
            self.spend(1)?;
            match self.world.object(self.world[id].replacement)? {
                Some(next) if next != id => id = next,
                _ => return Ok(id),
            }
        }
        Err(Stop::CircularReplacement)
    }

    fn direction_query(&mut self, word: Word, id: Id, dir: u32) -> Flow {
        let dir = self.resolve(id, dir);
        let ahead = self.world[id].at().step(dir);
        match word {
            Word::ObjDir => self.push_object(self.world.top(ahead)),
            Word::XDir => self.push(ahead.x),
            Word::YDir => self.push(ahead.y),
            Word::XyDir => self.push_point(ahead),
            Word::XStep => self.push(dir.offset().x),
            Word::YStep => self.push(dir.offset().y),
            _ => self.push(dir.number()),
        }
    }

    fn step_coordinates(&mut self, word: Word) -> Flow {
        let offset = Dir::new(self.pop_number()?).offset();
        let (width, height) = (self.world.width, self.world.height);
        let stepped = |from: u32, step: i32, size: u32| {
            i32::from((from as i16).wrapping_add(step as i16)).clamp(0, size.cast_signed() + 1)
        };
        match word {
            Word::NewX => self.pop_number().and_then(|x| self.push(stepped(x, offset.x, width))),
            Word::NewY => self.pop_number().and_then(|y| self.push(stepped(y, offset.y, height))),
            _ => {
                let [x, y] = self.pop_numbers()?;
                self.push_point(Point {
                    x: stepped(x, offset.x, width),
                    y: stepped(y, offset.y, height),
                })
            }
        }
    }

    fn class_query(&mut self) -> Flow {
        let [class, x, y] = self.pop_many()?;
        let Some(class) = class_or_zero(class)? else {
            return self.push(0);
        };
        let at = Point { x: (number(x)? as u16).into(), y: (number(y)? as u16).into() };
        self.push_object(self.world.class_at(class, at))
    }

    fn cell_query(&mut self, word: Word) -> Flow {
        let at = self.pop_point()?;
        match word {
            Word::ObjTopAt => self.push_object(self.world.top(at)),
            Word::ObjBottomAt => self.push_object(self.world.lowest(at, Entity::is_tangible)),
            Word::ObjLayerAt => self
                .pop_number()
                .and_then(|layers| self.push_object(self.world.layer_at(layers as u8, at))),
            Word::HeightAt => self.push(self.world.height_at(at)),
            Word::VolumeAt => self.push(self.world.volume_at(at)),
            _ => Dir::all().try_for_each(|dir| {
                self.each_in_cell(at.minus(dir.offset()), |engine, id| {
                    let is_moving =
                        engine.world[id].has(Flags::MOVING) && engine.world[id].is_tangible();
                    if is_moving && engine.dir_of(id) == dir {
                        engine.push_object(id)
                    } else {
                        Ok(())
                    }
                })
            }),
        }
    }

    fn walkable(&mut self, this: Id, comma: bool) -> Flow {
        let at = self.pop_point()?;
        let subject = if comma { self.pop()? } else { self.world.value(this) };
        let (walker, layers, climb) = match subject.as_class().map(|class| self.rules.class(class))
        {
            Some(class) if !class.is_defined => return Err(Stop::NotClass),
            Some(class) => (None, class.layers, class.traits.climb),
            None => {
                match self.world.object(subject)?.filter(|&id| !self.world[id].is_destroyed()) {
                    Some(id) => (Some(id), self.world[id].layers, self.world[id].traits.climb),
                    None => return self.push(false),
                }
            }
        };
        let others =
            || self.world.stack(at).filter(|&(id, _)| Some(id) != walker).map(|(_, other)| other);
        let is_blocked = others().any(|other| {
            other.layers & layers != 0 || (other.is_tangible() && other.traits.height > climb)
        });
        let has_ground = others().any(Entity::is_tangible);
        self.push(has_ground && !is_blocked)
    }
}

fn relation(word: Word, subject: &Entity, other: &Entity) -> Value {
    const FORWARD: u8 = 8;
    let gap = other.at().minus(subject.at());
    match word {
        Word::Manhattan => subject.at().manhattan(other.at()).into(),
        Word::Chebyshev => gap.x.abs().max(gap.y.abs()).into(),
        Word::Seek => {
            let towards = Point { x: gap.x.signum(), y: gap.y.signum() };
            Dir::all().find(|dir| dir.offset() == towards).map_or(FORWARD, Dir::number).into()
        }
        _ => {
            let share_a_world = subject.has(Flags::BIZARRO) == other.has(Flags::BIZARRO);
            (gap == Point::default()
                && share_a_world
                && !subject.is_destroyed()
                && !other.is_destroyed())
            .into()
        }
    }
}
