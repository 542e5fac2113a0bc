//! Words that look at the field. Those that take a subject give 0 for the subject 0.

use crate::compile::Flags;
use crate::value::{Array, Value};
use crate::vm::engine::Engine;
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::{Dir, Point};
use crate::vm::object::{Entity, Id};
use crate::vm::operands::{class_or_zero, numbers};

impl Engine<'_> {
    /// The absolute direction that a number means for an object.
    #[inline(always)]
    pub(in crate::vm) fn resolve(&mut self, id: Id, dir: u32) -> Dir {
        if Dir::is_relative(dir) {
            self.dir_of(id).turned(dir.cast_signed())
        } else {
            Dir::new(dir)
        }
    }

    /// `Rel`, which leaves the direction as it is for the subject 0.
    #[inline(always)]
    pub(in crate::vm) fn absolute(&mut self, subject: Option<Id>, dir: u32) -> u32 {
        subject.map_or(dir, |id| self.resolve(id, dir).number().into())
    }

    #[inline(always)]
    pub(in crate::vm) fn location(&self, subject: Option<Id>) -> Point {
        subject.map_or(Point::default(), |id| self.world[id].at())
    }

    #[inline(always)]
    pub(in crate::vm) fn offset_ahead(&mut self, subject: Option<Id>, dir: u32) -> Point {
        let Some(id) = subject else { return Point::default() };
        self.resolve(id, dir).offset()
    }

    #[inline(always)]
    pub(in crate::vm) fn cell_ahead(&mut self, subject: Option<Id>, dir: u32) -> Point {
        self.location(subject).plus(self.offset_ahead(subject, dir))
    }

    #[inline(always)]
    pub(in crate::vm) fn object_ahead(&mut self, subject: Option<Id>, dir: u32) -> Value {
        let ahead = self.cell_ahead(subject, dir);
        self.world.value(self.world.top(ahead))
    }

    #[inline(always)]
    pub(in crate::vm) fn object_above(&self, subject: Option<Id>) -> Value {
        let Some(id) = subject else { return Value::ZERO };
        self.world.value(self.world.above(id))
    }

    #[inline(always)]
    pub(in crate::vm) fn object_below(&self, subject: Option<Id>) -> Value {
        let Some(id) = subject else { return Value::ZERO };
        self.world.value(self.world.below(id))
    }

    #[inline(always)]
    pub(in crate::vm) fn bottom_object(&self, at: Point) -> Value {
        self.world.value(self.world.lowest(at, Entity::is_tangible))
    }

    #[inline(always)]
    pub(in crate::vm) fn object_in_layers(&self, layers: u32, at: Point) -> Value {
        self.world.value(self.world.layer_at(layers as u8, at))
    }

    /// `ObjClassAt`, which reads only 16 bits of each coordinate, and none for the class 0.
    #[inline(always)]
    pub(in crate::vm) fn object_of_class(&self, class: Value, x: Value, y: Value) -> Flow<Value> {
        let Some(class) = class_or_zero(class)? else { return Ok(Value::ZERO) };
        let (x, y) = numbers(x, y)?;
        let at = Point { x: (x as u16).into(), y: (y as u16).into() };
        Ok(self.world.value(self.world.class_at(class, at)))
    }

    /// `NewXY`, which reads 16 bits of each coordinate and stops just outside the field.
    #[inline(always)]
    pub(in crate::vm) fn stepped(&self, from: Point, dir: u32) -> Point {
        let to = from.step(Dir::new(dir));
        let held = |to: i32, size: u32| i32::from(to as i16).max(0).min(size.cast_signed() + 1);
        Point { x: held(to.x, self.world.width), y: held(to.y, self.world.height) }
    }

    pub(in crate::vm) fn is_target(&self, subject: Option<Id>) -> Flow<bool> {
        let Some(id) = subject else { return Ok(false) };
        let [x, y, _] = self.registers.arguments();
        Ok(numbers(x, y)? == (self.world[id].x.into(), self.world[id].y.into()))
    }

    pub(in crate::vm) fn last_replacement(&mut self, subject: Option<Id>) -> Flow<Value> {
        let Some(mut id) = subject else { return Ok(Value::ZERO) };
        for _ in 0..self.world.objects.len() {
            self.fuel.spend(1)?;
            match self.world.object(self.world[id].replacement)? {
                Some(next) if next != id => id = next,
                _ => return Ok(self.world[id].value()),
            }
        }
        Err(Stop::CircularReplacement)
    }

    /// Pushes each object that has a deferred move into a cell.
    pub(in crate::vm) fn push_movers_to(&mut self, at: Point) -> Flow {
        Dir::all().try_for_each(|dir| {
            self.each_in_cell(at.minus(dir.offset()), |engine, id| {
                let is_moving =
                    engine.world[id].has(Flags::MOVING) && engine.world[id].is_tangible();
                if is_moving && engine.dir_of(id) == dir { engine.push_object(id) } else { Ok(()) }
            })
        })
    }

    /// Whether an object, or a new one of a class, could stand in a cell.
    pub(in crate::vm) fn is_walkable(&self, walker: Value, at: Point) -> Flow<bool> {
        let (walker, layers, climb) = match walker.as_class().map(|class| self.rules.class(class)) {
            Some(class) if !class.is_defined => return Err(Stop::NotClass),
            Some(class) => (None, class.layers, class.traits.climb),
            None => match self.world.object(walker)?.filter(|&id| !self.world[id].is_destroyed()) {
                Some(id) => (Some(id), self.world[id].layers, self.world[id].traits.climb),
                None => return Ok(false),
            },
        };
        let mut has_ground = false;
        for (_, other) in self.world.stack(at).filter(|&(id, _)| Some(id) != walker) {
            if other.layers & layers != 0 || (other.is_tangible() && other.traits.height > climb) {
                return Ok(false);
            }
            has_ground |= other.is_tangible();
        }
        Ok(has_ground)
    }

    #[inline(always)]
    pub(in crate::vm) fn both(
        &self,
        subject: Option<Id>,
        other: Option<Id>,
    ) -> Option<[&Entity; 2]> {
        Some([&self.world[subject?], &self.world[other?]])
    }
}

/// The place in memory of an array's cell.
#[inline(always)]
pub(in crate::vm) fn array_cell(array: Array, (x, y): (u32, u32), from_one: bool) -> Flow<usize> {
    let (x, y) =
        (x.wrapping_sub(from_one.into()) as usize, y.wrapping_sub(from_one.into()) as usize);
    if x < array.columns && y < array.rows {
        Ok(array.start + y * array.columns + x)
    } else {
        Err(Stop::OutsideArray)
    }
}

#[inline]
pub(in crate::vm) fn share_a_cell([a, b]: [&Entity; 2]) -> bool {
    let share_a_world = a.has(Flags::BIZARRO) == b.has(Flags::BIZARRO);
    a.at() == b.at() && share_a_world && !a.is_destroyed() && !b.is_destroyed()
}

#[inline]
pub(in crate::vm) fn manhattan([a, b]: [&Entity; 2]) -> u32 {
    a.at().manhattan(b.at())
}

#[inline]
pub(in crate::vm) fn chebyshev([a, b]: [&Entity; 2]) -> u8 {
    a.x.abs_diff(b.x).max(a.y.abs_diff(b.y))
}

/// The direction from one object towards another, which is F in the same cell.
#[inline]
pub(in crate::vm) fn seek(pair: Option<[&Entity; 2]>) -> Flow<u8> {
    const BY_ROW_AND_COLUMN: [[u8; 3]; 3] = [[3, 2, 1], [4, 8, 0], [5, 6, 7]];
    let [from, to] = pair.ok_or(Stop::NoObject)?;
    let side = |from: u8, to: u8| (to.cmp(&from) as i8 + 1) as usize;
    Ok(BY_ROW_AND_COLUMN[side(from.y, to.y)][side(from.x, to.x)])
}
