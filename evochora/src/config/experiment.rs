//! What loading a configuration gives.

use std::num::NonZeroU64;
use std::sync::Arc;

use super::programs::Programs;
use crate::{Diagnostic, Diagnostics, Machine, Program, Settings, SetupError, Shape};

/// Why a configuration gives no experiment.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ConfigError {
    /// A file cannot be read, or has these errors.
    #[error(transparent)]
    Input(#[from] Diagnostics),
    /// No program is named.
    #[error("the experiment has no organisms")]
    NoOrganisms,
    /// Start cells are given or needed, and are not as many as the organisms.
    #[error("each organism needs one start cell")]
    StartCount,
    /// A start cell has too many or too few coordinates.
    #[error("a start cell needs one coordinate for each dimension")]
    StartDimensions,
}

impl From<Diagnostic> for ConfigError {
    fn from(error: Diagnostic) -> Self {
        Self::Input(error.into())
    }
}

/// An organism that an experiment starts with.
#[derive(Clone, Debug)]
pub struct Founder {
    pub(super) program: Program,
    pub(super) start: Vec<i64>,
    pub(super) energy: u32,
}

impl Founder {
    /// Its program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The cell on which the program's origin lies.
    pub fn start(&self) -> &[i64] {
        &self.start
    }

    /// The energy that it starts with.
    pub fn energy(&self) -> u32 {
        self.energy
    }
}

/// All that decides how a run goes, with its programs compiled.
#[derive(Clone, Debug)]
pub struct Experiment {
    pub(super) shape: Shape,
    pub(super) settings: Settings,
    pub(super) founders: Vec<Founder>,
    #[cfg_attr(not(feature = "checkpoints"), expect(dead_code))]
    pub(crate) programs: Arc<Programs>,
    pub(super) ticks: Option<u64>,
    pub(super) sample_every: NonZeroU64,
}

impl Experiment {
    /// The shape of the world.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The rules of the world.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The first organisms, in the order of their ids.
    pub fn founders(&self) -> &[Founder] {
        &self.founders
    }

    /// The length of a run, if one is given.
    pub fn ticks(&self) -> Option<u64> {
        self.ticks
    }

    /// The ticks between the rows of a run's time series.
    pub fn sample_every(&self) -> NonZeroU64 {
        self.sample_every
    }

    /// The same experiment with another seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { settings: self.settings.with_seed(seed), ..self }
    }

    /// The world at tick 0, with its founders.
    pub fn machine(&self) -> Result<Machine, SetupError> {
        let mut machine = Machine::new(&self.shape, &self.settings)?;
        for Founder { program, start, energy } in &self.founders {
            machine.spawn(program, start, *energy)?;
        }
        Ok(machine)
    }
}
