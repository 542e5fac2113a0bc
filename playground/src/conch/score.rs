//! How a solution does on every test, and what each of its lines costs.

use common::Diagnostics;
use conch::campaign::Progress;
use conch::profile::Profile;
use conch::{Machine, Program, Settings, Status, Test, Thread};
use serde::Serialize;
use tsify::Tsify;

use super::entry::Entry;
use crate::editor::Place;

#[derive(Debug, Default, Serialize, Tsify)]
pub(crate) struct ConchScore {
    /// The shown tests, and then the first seeded one that fails.
    verdicts: Vec<ConchVerdict>,
    /// How many seeded tests were passed. They run only if the shown ones pass.
    seeded: usize,
    cycles: u64,
    lines: usize,
    costs: Vec<ConchCost>,
    /// The progress file, if this solution has changed it.
    progress: Option<String>,
}

#[derive(Debug, Serialize, Tsify)]
struct ConchVerdict {
    test: usize,
    name: String,
    passed: bool,
    cycles: u64,
    given: Vec<String>,
    expected: Vec<String>,
    failures: Vec<String>,
}

#[derive(Debug, Serialize, Tsify)]
struct ConchCost {
    place: Place,
    thread: usize,
    command: String,
    is_hidden: bool,
    price: u32,
    explanation: String,
    count: u64,
    cycles: u64,
}

impl ConchVerdict {
    fn new(number: usize, test: &Test, machine: &Machine) -> Self {
        let stops = machine.threads().iter().filter_map(Thread::error);
        let mismatches = test.mismatches(machine).into_iter().map(|it| it.to_string());
        Self {
            test: number,
            name: test.name().to_owned(),
            passed: test.is_passed_by(machine),
            cycles: machine.cycles(),
            given: test.inputs().map(|input| input.to_string()).collect(),
            expected: test.expectations().collect(),
            failures: stops.map(|error| error.message().to_owned()).chain(mismatches).collect(),
        }
    }
}

impl ConchScore {
    pub(super) fn new(entry: &Entry, progress: Option<Progress>) -> Result<Self, Diagnostics> {
        let programs = &entry.programs;
        let mut score =
            Self { lines: programs.iter().map(Program::lines).sum(), ..Self::default() };
        let mut profile = Profile::new(programs);
        let mut run = |settings: &Settings| {
            let mut machine = Machine::new(programs, settings);
            // Profiling is many times slower, so a run that never ends is left out of it.
            if machine.run(u64::MAX) != Status::Limit {
                profile.run(&mut Machine::new(programs, settings));
            }
            machine
        };
        match &entry.puzzle {
            Some(puzzle) => {
                for (number, test) in puzzle.tests().iter().enumerate() {
                    score.verdicts.push(ConchVerdict::new(number, test, &run(test.settings())));
                }
                score.cycles = score.verdicts.iter().map(|verdict| verdict.cycles).sum();
                if score.has_passed() {
                    score.run_seeded(puzzle.seeded_tests()?, programs);
                }
            }
            None => score.cycles = run(&Settings::default()).cycles(),
        }
        score.costs = costs(&profile);
        if let (Some(level), Some(mut progress)) = (&entry.level, progress)
            && score.has_passed()
            && progress.record(level, programs)?.is_new_best()
        {
            score.progress = Some(progress.to_json());
        }
        Ok(score)
    }

    fn has_passed(&self) -> bool {
        self.verdicts.iter().all(|verdict| verdict.passed)
    }

    fn run_seeded(&mut self, tests: &[Test], programs: &[Program]) {
        for test in tests {
            let machine = test.run(programs);
            if !test.is_passed_by(&machine) {
                let number = self.verdicts.len() + self.seeded;
                return self.verdicts.push(ConchVerdict::new(number, test, &machine));
            }
            self.seeded += 1;
        }
    }
}

fn costs(profile: &Profile) -> Vec<ConchCost> {
    let threads = profile.threads().iter().enumerate();
    let costs = threads.flat_map(|(thread, profile)| {
        profile.program().instructions().zip(profile.tallies()).map(move |(line, tally)| {
            ConchCost {
                place: (&line.location()).into(),
                thread,
                command: line.command(),
                is_hidden: line.is_hidden(),
                price: line.cycles(),
                explanation: line.explain_price(),
                count: tally.count(),
                cycles: tally.cycles(),
            }
        })
    });
    costs.collect()
}
