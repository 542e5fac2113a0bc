//! Checking the type of an operand.

use super::fault::{Flow, Stop};
use super::geometry::Point;
use crate::value::{Array, ClassId, Kind, Value};

#[inline(always)]
pub(super) fn number(value: Value) -> Flow<u32> {
    value.of(Kind::Number).ok_or(Stop::NotNumber)
}

#[inline(always)]
pub(super) fn numbers(a: Value, b: Value) -> Flow<(u32, u32)> {
    a.numbers(b).ok_or(Stop::NotNumber)
}

#[inline(always)]
pub(super) fn point(x: Value, y: Value) -> Flow<Point> {
    numbers(x, y).map(|(x, y)| Point { x: x.cast_signed(), y: y.cast_signed() })
}

#[inline(always)]
pub(super) fn truth(value: Value) -> Flow<bool> {
    if value == Value::SOUND { Err(Stop::Sound) } else { Ok(value != Value::ZERO) }
}

/// A class, or `None` for 0.
#[inline(always)]
pub(super) fn class_or_zero(value: Value) -> Flow<Option<ClassId>> {
    if value == Value::ZERO { Ok(None) } else { value.as_class().ok_or(Stop::NotClass).map(Some) }
}

#[inline(always)]
pub(super) fn array(value: Value) -> Flow<Array> {
    Array::of(value).ok_or(Stop::NotArray)
}
