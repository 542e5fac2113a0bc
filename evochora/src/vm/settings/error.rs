//! Why settings are refused.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::Shape;

/// The most organisms that can be alive at once. Past it, `FORK` fails.
pub(crate) const MAX_POPULATION: usize = 4_000_000;

/// Why a machine cannot be made, or an organism added.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SetupError {
    /// The system refused the memory for a world of this shape.
    #[error("there is not enough memory for a world of {0}, at 9 bytes a cell")]
    OutOfMemory(Box<Shape>),
    /// A policy is for this mnemonic, which is none.
    #[error("there is no instruction {} to give a policy", common::text::quote(.0))]
    UnknownInstruction(String),
    /// A setting is outside its range, as this says.
    #[error("{0}")]
    OutOfRange(String),
    /// The program was compiled for a world of another shape.
    #[error("the program was compiled for a world of another shape")]
    WrongShape,
    /// The start cell has too many or too few coordinates.
    #[error("a start cell needs one coordinate for each dimension")]
    WrongDimensions,
    /// The world has as many living organisms as it can hold.
    #[error("a world may hold at most {} living organisms", MAX_POPULATION)]
    Crowded,
    /// The program was compiled in another dialect than the world's.
    #[error("the program was compiled in another dialect than the world's")]
    WrongDialect,
    /// Dialect 1 was asked for this, which only dialect 2 has.
    #[error("{0} needs dialect 2")]
    NeedsDialect2(&'static str),
    /// A machine was asked to change this, which it cannot.
    #[error("{0} cannot change once a run has begun")]
    Fixed(&'static str),
}

pub(crate) fn check_range<T: PartialOrd + Display>(
    what: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), SetupError> {
    if range.contains(&value) {
        return Ok(());
    }
    let (low, high) = range.into_inner();
    Err(SetupError::OutOfRange(format!("{what} must be from {low} to {high}, not {value}")))
}
