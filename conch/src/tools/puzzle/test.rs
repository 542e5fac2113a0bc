//! One test of a puzzle.

use super::expectation::{Expectation, Mismatch};
use super::input::{Input, inputs_of};
use crate::compile::Program;
use crate::vm::{Machine, Settings, Status};

/// One run of a solution, with what must hold at its end.
#[derive(Clone, Debug)]
pub struct Test {
    pub(super) name: String,
    pub(super) settings: Settings,
    pub(crate) expectations: Vec<Expectation>,
}

impl Test {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The inputs and limits to run it with.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The lists, arguments and registers that it gives.
    pub fn inputs(&self) -> impl Iterator<Item = Input<'_>> {
        inputs_of(&self.settings).map(|(name, values)| Input { name, values })
    }

    /// What must hold at its end, each for people, as in `OUT0 = [115]`.
    pub fn expectations(&self) -> impl Iterator<Item = String> {
        self.expectations.iter().map(Expectation::to_string)
    }

    /// Runs a solution on it, to the end.
    pub fn run(&self, programs: &[Program]) -> Machine {
        let mut machine = Machine::new(programs, &self.settings);
        machine.run(u64::MAX);
        machine
    }

    /// Whether every thread finished and every expectation holds.
    pub fn is_passed_by(&self, machine: &Machine) -> bool {
        machine.status() == Status::Finished
            && self.expectations.iter().all(|expected| expected.holds(machine))
    }

    /// The expectations that do not hold.
    pub fn mismatches(&self, machine: &Machine) -> Vec<Mismatch> {
        let unmet = self.expectations.iter().filter(|expected| !expected.holds(machine));
        unmet.map(|expected| expected.mismatch(machine)).collect()
    }
}
