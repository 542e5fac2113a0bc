//! What a run may vary.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::{EnergySource, Mutation, Thermodynamics};
use crate::Shape;

/// The rules of a world. By default nothing adds energy and nothing mutates.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub(crate) seed: u64,
    pub(crate) sources: Vec<EnergySource>,
    pub(crate) thermodynamics: Thermodynamics,
    pub(crate) mutation: Mutation,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            seed: 42,
            sources: Vec::new(),
            thermodynamics: Thermodynamics::default(),
            mutation: Mutation::default(),
        }
    }
}

impl Settings {
    /// Sets the seed of all randomness, which is 42 by default.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Adds a source of energy.
    #[must_use]
    pub fn with_source(mut self, source: EnergySource) -> Self {
        self.sources.push(source);
        self
    }

    /// Sets the costs and limits.
    #[must_use]
    pub fn with_thermodynamics(self, thermodynamics: Thermodynamics) -> Self {
        Self { thermodynamics, ..self }
    }

    /// Sets the rates of mutation.
    #[must_use]
    pub fn with_mutation(self, mutation: Mutation) -> Self {
        Self { mutation, ..self }
    }
}

/// Why a machine cannot be made, or an organism added.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SetupError {
    /// The system refused the memory for a world of this shape.
    #[error("there is not enough memory for a world of {0}, at 8 bytes a cell")]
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
    #[error("a world may hold at most {} living organisms", super::MAX_POPULATION)]
    Crowded,
}

pub(super) fn check_range<T: PartialOrd + Display>(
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
