//! Judging candidates: by the puzzle's tests, and against the original on generated inputs.

use std::collections::HashMap;

use common::text::quote;
use common::{Diagnostic, Rng};

use super::inputs::InputModel;
use super::{Clock, Time};
use crate::tools::puzzle::Expectation;
use crate::{Machine, Program, Puzzle, Settings, Status};

/// No solution is changed on less evidence than this.
pub(crate) const MIN_INPUTS: usize = 1000;
const WANTED_INPUTS: usize = 5000;
/// Drawing goes on until that many inputs differ, but no longer than this.
const MAX_DRAWS: usize = 200_000;
const MAX_WORK: u64 = 100_000_000;
/// Past this much work, a full check is too slow to add more inputs than the least.
const WANTED_WORK: u64 = 4_000_000;
/// How many inputs every candidate meets at first. Each that catches one out is added.
const FIRST_SCREEN: usize = 24;
/// The original may take this many times its dearest test on a generated input, and then some.
const ORIGINAL_SLOWDOWN: u64 = 20;
const ORIGINAL_ALLOWANCE: u64 = 50_000;
/// Likewise for a candidate, against the original on the same input.
const CANDIDATE_SLOWDOWN: u64 = 2;
const CANDIDATE_ALLOWANCE: u64 = 100;

struct Case {
    settings: Settings,
    outputs: Vec<Expectation>,
}

pub(super) struct Oracle<'a> {
    puzzle: &'a Puzzle,
    cases: Vec<Case>,
    /// The indices of the cases that every candidate meets.
    screen: Vec<usize>,
    /// The generated inputs on which the original finished, counting repeats.
    pub(super) usable_draws: usize,
}

/// The cycles of each test, all of which must pass.
pub(super) fn score_original(
    puzzle: &Puzzle,
    programs: &[Program],
) -> Result<Vec<u64>, Diagnostic> {
    let score = |test: &crate::Test| {
        let mut machine = Machine::new(programs, test.settings());
        machine.run(u64::MAX);
        if test.is_passed_by(&machine) {
            return Ok(machine.cycles());
        }
        let name = programs.first().map_or("", |program| program.source().name());
        Err(Diagnostic::error(format!("{name} fails the test {}", quote(test.name()))).with_hint(
            "the optimiser starts from a solution that passes; `conch test` shows what is wrong",
        ))
    };
    puzzle.tests().iter().map(score).collect()
}

impl<'a> Oracle<'a> {
    pub(super) fn new(
        puzzle: &'a Puzzle,
        original: &[Program],
        dearest_test: u64,
        literals: &[i32],
        seed: u64,
        clock: Clock<'_>,
    ) -> Self {
        let limit =
            dearest_test.saturating_mul(ORIGINAL_SLOWDOWN).saturating_add(ORIGINAL_ALLOWANCE);
        let (model, subjects) = (InputModel::new(puzzle, literals), subjects(puzzle, original));
        let mut rng = Rng::new(seed, 0);
        let (mut cases, mut usable_draws, mut work) = (Vec::new(), 0, 0);
        let mut finished: HashMap<Settings, bool> = HashMap::new();
        for _ in 0..MAX_DRAWS {
            let has_enough = match cases.len() {
                WANTED_INPUTS.. => true,
                MIN_INPUTS.. => work > WANTED_WORK || usable_draws >= 2 * WANTED_INPUTS,
                _ => work > MAX_WORK && usable_draws >= MIN_INPUTS,
            };
            if has_enough || clock() != Time::Plenty {
                break;
            }
            let is_usable =
                finished.entry(model.generate(&mut rng)).or_insert_with_key(|settings| {
                    let mut machine = Machine::new(original, settings);
                    machine.lower_limit(limit);
                    let status = machine.run(u64::MAX);
                    work += machine.steps()
                        + settings.lists.values().map(|values| values.len() as u64).sum::<u64>();
                    if status != Status::Finished {
                        return false;
                    }
                    cases.push(Case {
                        settings: settings.clone().with_max_cycles(
                            machine.cycles() * CANDIDATE_SLOWDOWN + CANDIDATE_ALLOWANCE,
                        ),
                        outputs: subjects
                            .iter()
                            .map(|subject| subject.as_found_in(&machine))
                            .collect(),
                    });
                    true
                });
            usable_draws += usize::from(*is_usable);
        }
        // The cheapest come first, so that most wrong candidates cost little.
        let mut screen: Vec<usize> = (0..cases.len().min(FIRST_SCREEN)).collect();
        screen.sort_by_key(|&index| cases[index].settings.max_cycles);
        Self { puzzle, cases, screen, usable_draws }
    }

    /// The cycles on the puzzle's tests, if they pass within `bound`. It adds its steps to `work`.
    pub(super) fn score(&self, programs: &[Program], bound: u64, work: &mut u64) -> Option<u64> {
        self.puzzle.tests().iter().try_fold(0, |total, test| {
            let mut machine = Machine::new(programs, test.settings());
            machine.lower_limit(bound - total);
            machine.run(u64::MAX);
            *work += machine.steps();
            test.is_passed_by(&machine).then(|| total + machine.cycles())
        })
    }

    pub(super) fn passes_screen(&self, programs: &[Program], work: &mut u64) -> bool {
        self.screen.iter().all(|&index| self.agrees_on(index, programs, work))
    }

    pub(super) fn agrees_on(&self, case: usize, programs: &[Program], work: &mut u64) -> bool {
        let Case { settings, outputs } = &self.cases[case];
        let mut machine = Machine::new(programs, settings);
        let status = machine.run(u64::MAX);
        *work += machine.steps();
        status == Status::Finished && outputs.iter().all(|output| output.holds(&machine))
    }

    pub(super) fn case_count(&self) -> usize {
        self.cases.len()
    }

    /// Adds cases to the screen.
    pub(super) fn promote(&mut self, cases: &[usize]) {
        for case in cases {
            if !self.screen.contains(case) {
                self.screen.push(*case);
            }
        }
    }

    /// Whether the programs score `cycles`, and agree on every case.
    pub(super) fn confirms(&self, programs: &[Program], cycles: u64) -> bool {
        self.score(programs, cycles, &mut 0) == Some(cycles)
            && (0..self.cases.len()).all(|case| self.agrees_on(case, programs, &mut 0))
    }
}

/// What counts as output: all that any test looks at, and every OUT list that the original names.
fn subjects(puzzle: &Puzzle, original: &[Program]) -> Vec<Expectation> {
    let named = original.iter().flat_map(Program::lists).filter(|name| name.family() == "OUT");
    let named: Vec<Expectation> = named.map(|&name| Expectation::Length(name, 0)).collect();
    // Filled in from one machine, expectations on one subject become equal.
    let blank = Machine::new(&[], &Settings::default());
    let mut subjects = Vec::new();
    for expectation in puzzle.tests().iter().flat_map(|test| &test.expectations).chain(&named) {
        let subject = expectation.as_found_in(&blank);
        if !subjects.contains(&subject) {
            subjects.push(subject);
        }
    }
    subjects
}
