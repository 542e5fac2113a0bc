//! The measures of a run over time, for the graphs.

use evochora::{Machine, census};
use serde::Serialize;
use tsify::Tsify;

const MAX_SAMPLES: usize = 256;

/// Some columns of the command's `series.csv`. A mean is missing where nothing is alive.
#[derive(Clone, Debug, Serialize, Tsify)]
pub(crate) struct WorldSample {
    tick: u64,
    population: Option<f64>,
    genomes: Option<f64>,
    mean_generation: Option<f64>,
    mean_energy: Option<f64>,
}

impl WorldSample {
    fn of(machine: &Machine) -> Self {
        let columns = census::columns(machine);
        let column = |name: &str| columns.iter().find(|it| it.0 == name)?.1.parse().ok();
        Self {
            tick: machine.tick(),
            population: column("population"),
            genomes: column("genomes"),
            mean_generation: column("mean_generation"),
            mean_energy: column("mean_energy"),
        }
    }
}

/// A sample every `spacing` ticks from 0, as far as the run has ever come.
pub(super) struct Series {
    samples: Vec<WorldSample>,
    spacing: u64,
}

impl Series {
    pub(super) fn new(machine: &Machine) -> Self {
        Self { samples: vec![WorldSample::of(machine)], spacing: 1 }
    }

    pub(super) fn next_tick(&self) -> u64 {
        self.samples.len() as u64 * self.spacing
    }

    /// Takes a sample if one is due. When there are too many, every second one goes.
    pub(super) fn offer(&mut self, machine: &Machine) {
        if machine.tick() == self.next_tick() {
            self.samples.push(WorldSample::of(machine));
        }
        if self.samples.len() > MAX_SAMPLES {
            self.spacing *= 2;
            self.samples.retain(|sample| sample.tick % self.spacing == 0);
        }
    }

    /// The samples of the machine's past, and one of its present.
    pub(super) fn up_to(&self, machine: &Machine) -> Vec<WorldSample> {
        let past = self.samples.iter().take_while(|sample| sample.tick < machine.tick());
        past.cloned().chain([WorldSample::of(machine)]).collect()
    }
}
