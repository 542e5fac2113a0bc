//! The ways in which words take their operands from the stack and leave a result.

use std::cmp::Ordering;

use crate::instructions::Variable;
use crate::value::Value;
use crate::vm::engine::Engine;
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::Point;
use crate::vm::object::{Entity, Id};
use crate::vm::words::arithmetic::{compare, divide};

impl Engine<'_> {
    #[inline]
    pub(in crate::vm) fn push_object(&mut self, id: impl Into<Option<Id>>) -> Flow {
        self.stack.push(self.world.value(id))
    }

    #[inline]
    pub(super) fn pop_object(&mut self) -> Flow<Option<Id>> {
        self.world.object(self.stack.pop()?)
    }

    /// What a word acts on: Self, or with a comma the object on the stack.
    #[inline]
    pub(in crate::vm) fn pop_subject(&mut self, this: Id, comma: bool) -> Flow<Option<Id>> {
        if comma { self.pop_object() } else { Ok(Some(this)) }
    }

    /// Replaces the top values with what a function makes of them.
    #[inline]
    pub(super) fn apply<const N: usize, T: Into<Value>>(
        &mut self,
        function: impl FnOnce(&mut Self, [Value; N]) -> Flow<T>,
    ) -> Flow {
        let operands = self.stack.pop_many()?;
        let result = function(self, operands)?;
        self.stack.push(result)
    }

    #[inline]
    pub(super) fn unary(&mut self, function: impl FnOnce(u32) -> u32) -> Flow {
        let a = self.stack.pop_number()?;
        self.stack.push(function(a))
    }

    #[inline]
    pub(super) fn binary(&mut self, function: impl FnOnce(u32, u32) -> u32) -> Flow {
        let b = self.stack.pop_number()?;
        self.unary(|a| function(a, b))
    }

    pub(super) fn pop_division(&mut self, signed: bool) -> Flow<(u32, u32)> {
        let b = self.stack.pop_number()?;
        divide(self.stack.pop_number()?, b, signed)
    }

    #[inline]
    pub(super) fn comparison(
        &mut self,
        signed: bool,
        holds: impl FnOnce(Ordering) -> bool,
    ) -> Flow {
        let [a, b] = self.stack.pop_numbers()?;
        self.stack.push(holds(compare(a, b, signed)))
    }

    /// `x y -- result`
    #[inline]
    pub(super) fn of_cell(&mut self, function: impl FnOnce(&Self, Point) -> Value) -> Flow {
        let at = self.stack.pop_point()?;
        self.stack.push(function(self, at))
    }

    /// `subject -- result`
    #[inline]
    pub(super) fn of_subject<T: Into<Value>>(
        &mut self,
        this: Id,
        comma: bool,
        function: impl FnOnce(&mut Self, Option<Id>) -> Flow<T>,
    ) -> Flow {
        let subject = self.pop_subject(this, comma)?;
        self.apply(|engine, []| function(engine, subject))
    }

    /// `subject --`, which does nothing to 0.
    #[inline]
    pub(super) fn with_subject(
        &mut self,
        this: Id,
        comma: bool,
        act: impl FnOnce(&mut Self, Id),
    ) -> Flow {
        if let Some(id) = self.pop_subject(this, comma)? {
            act(self, id);
        }
        Ok(())
    }

    /// `subject dir -- result`
    #[inline]
    pub(super) fn towards<T: Into<Value>>(
        &mut self,
        this: Id,
        comma: bool,
        function: impl FnOnce(&mut Self, Option<Id>, u32) -> Flow<T>,
    ) -> Flow {
        let dir = self.stack.pop_number()?;
        self.of_subject(this, comma, |engine, subject| function(engine, subject, dir))
    }

    /// The same, with the result 0 for the subject 0.
    #[inline]
    pub(super) fn moving<T: Into<Value> + Default>(
        &mut self,
        this: Id,
        comma: bool,
        function: impl FnOnce(&mut Self, Id, u32) -> Flow<T>,
    ) -> Flow {
        self.towards(this, comma, |engine, subject, dir| {
            subject.map_or(Ok(T::default()), |id| function(engine, id, dir))
        })
    }

    /// `subject object -- result`
    #[inline]
    pub(super) fn of_pair<T: Into<Value>>(
        &mut self,
        this: Id,
        comma: bool,
        function: impl FnOnce(Option<[&Entity; 2]>) -> Flow<T>,
    ) -> Flow {
        let other = self.pop_object()?;
        self.of_subject(this, comma, |engine, subject| function(engine.both(subject, other)))
    }

    fn pop_side(&mut self, variable: Variable) -> Flow<Option<usize>> {
        if !variable.is_sided() {
            return Ok(None);
        }
        match self.stack.pop_number()? {
            dir @ (0 | 2 | 4 | 6) => Ok(Some(dir as usize / 2)),
            _ => Err(Stop::NotSide),
        }
    }

    pub(super) fn get(&mut self, this: Id, variable: Variable, other: bool) -> Flow {
        let value = match self.pop_side(variable)? {
            side if other => {
                self.stack.pop().and_then(|it| self.variable_of(it, variable, side))?
            }
            None => self.variable(this, variable),
            side => self.variable_of(self.world.value(this), variable, side)?,
        };
        self.stack.push(value)
    }

    pub(super) fn set(&mut self, this: Id, variable: Variable, other: bool, narrow: bool) -> Flow {
        let (side, value) = (self.pop_side(variable)?.unwrap_or(0), self.stack.pop()?);
        let subject = self.pop_subject(this, other)?;
        self.set_variable(subject, variable, side, value, narrow)
    }
}
