//! Judging candidates: by the puzzle's tests, and against the original on generated inputs.

use std::collections::HashMap;

use common::text::quote;
use common::{Diagnostic, Diagnostics, Rng};

use super::clock::{Clock, Time};
use super::inputs::InputModel;
use super::runner::Runner;
use super::small_inputs::Shape;
use crate::compile::Program;
use crate::tools::puzzle::{self, Expectation, Puzzle};
use crate::vm::{Machine, Settings, Status};

/// No solution is changed unless it was checked on this many generated inputs, counting repeats.
pub const MIN_INPUTS: usize = 1000;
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

/// The small inputs that are tried, unless they take more work than this first.
const SMALL_INPUTS: usize = 100_000;
const SMALL_INPUTS_WORK: u64 = 6_000_000;

struct Case {
    settings: Settings,
    outputs: Vec<Expectation>,
}

pub(super) struct Oracle<'a> {
    puzzle: &'a Puzzle,
    original: Vec<Program>,
    /// The cycles that the original may take on a generated input.
    limit: u64,
    subjects: Vec<Expectation>,
    shapes: Vec<Shape>,
    cases: Vec<Case>,
    /// The indices of the cases that every candidate meets.
    screen: Vec<usize>,
    /// The generated inputs on which the original finished, counting repeats.
    pub(super) usable_draws: usize,
    pub(super) distinct_draws: usize,
}

/// The cycles of each shown test. All must pass, and so must the seeded ones.
pub(super) fn score_original(
    puzzle: &Puzzle,
    programs: &[Program],
) -> Result<Vec<u64>, Diagnostics> {
    if let Some(test) = puzzle.first_failure(programs)? {
        let name = programs.first().map_or("", |program| program.source().name());
        let error = Diagnostic::error(format!("{name} fails the test {}", quote(test.name())));
        let hint =
            "the optimiser starts from a solution that passes; `conch test` shows what is wrong";
        return Err(error.with_hint(hint).into());
    }
    Ok(puzzle.tests().iter().map(|test| test.run(programs).cycles()).collect())
}

impl<'a> Oracle<'a> {
    pub(super) fn new(
        puzzle: &'a Puzzle,
        original: &[Program],
        dearest_test: u64,
        literals: &[i32],
        seed: u64,
        clock: Clock<'_>,
    ) -> Result<Self, Diagnostics> {
        let limit =
            dearest_test.saturating_mul(ORIGINAL_SLOWDOWN).saturating_add(ORIGINAL_ALLOWANCE);
        let (model, subjects) = (InputModel::new(puzzle, literals), subjects(puzzle, original));
        if subjects.is_empty() {
            return Err(Diagnostic::error(
                "no test expects anything, so an empty program would be best",
            )
            .with_hint("give a test `expectedReturn`, `expectedRegisters` or `expectedOut`")
            .into());
        }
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
                        settings: settings.clone().with_max_cycles(candidate_limit(&machine)),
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
        let (original, shapes, distinct_draws) =
            (original.to_vec(), Shape::all(&model), cases.len());
        cases.extend(puzzle.seeded_tests()?.iter().map(|test| {
            let mut settings = test.settings().clone();
            settings.max_cycles = settings.max_cycles.min(candidate_limit(&test.run(&original)));
            Case { settings, outputs: test.expectations.clone() }
        }));
        Ok(Self {
            puzzle,
            original,
            limit,
            subjects,
            shapes,
            cases,
            screen,
            usable_draws,
            distinct_draws,
        })
    }

    /// Runs the programs beside the original on all small inputs, and returns on how many. If they
    /// differ on one, it returns nothing, and every candidate meets that input from now on.
    pub(super) fn try_small_inputs(&mut self, programs: &[Program]) -> Option<usize> {
        let [original, runner] = &mut [Runner::default(), Runner::default()];
        if !self.passes_screen(programs, runner) {
            return None;
        }
        let (mut tried, mut usable, mut work) = (0, 0, 0);
        for (done, shape) in self.shapes.iter().enumerate() {
            // Each shape has an even share of what the earlier ones left.
            let shares = self.shapes.len() - done;
            let count = (SMALL_INPUTS - tried) / shares;
            let work_ends = work + SMALL_INPUTS_WORK.saturating_sub(work) / shares as u64;
            // The limit is generous, since to be slow on a small input is not to be wrong.
            let mut settings =
                shape.settings().with_max_cycles(self.limit.saturating_mul(CANDIDATE_SLOWDOWN));
            for index in shape.inputs().take(count) {
                shape.fill(&mut settings, index);
                let expected = original.run(&self.original, &settings, self.limit);
                if expected.status() == Status::Finished {
                    let found = runner.run(programs, &settings, u64::MAX);
                    let is_alike = |subject: &Expectation| subject.is_alike_in(expected, found);
                    if found.status() != Status::Finished || !self.subjects.iter().all(is_alike) {
                        let outputs = self.subjects.iter().map(|it| it.as_found_in(expected));
                        self.screen.push(self.cases.len());
                        self.cases.push(Case { outputs: outputs.collect(), settings });
                        return None;
                    }
                    usable += 1;
                }
                // The later steps of a long run are in the fast loop, and count for less.
                (tried, work) =
                    (tried + 1, work + expected.steps().min(400) + expected.steps() / 8);
                if work >= work_ends {
                    break;
                }
            }
        }
        Some(usable)
    }

    /// The cycles on the puzzle's tests, if they pass within `bound`.
    pub(super) fn score(
        &self,
        programs: &[Program],
        bound: u64,
        runner: &mut Runner,
    ) -> Option<u64> {
        self.puzzle.tests().iter().try_fold(0, |total, test| {
            let machine = runner.run(programs, test.settings(), bound - total);
            test.is_passed_by(machine).then(|| total + machine.cycles())
        })
    }

    pub(super) fn passes_screen(&self, programs: &[Program], runner: &mut Runner) -> bool {
        self.screen.iter().all(|&index| self.agrees_on(index, programs, runner))
    }

    pub(super) fn agrees_on(&self, case: usize, programs: &[Program], runner: &mut Runner) -> bool {
        let Case { settings, outputs } = &self.cases[case];
        let machine = runner.run(programs, settings, u64::MAX);
        machine.status() == Status::Finished && outputs.iter().all(|output| output.holds(machine))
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
        let runner = &mut Runner::default();
        self.score(programs, cycles, runner) == Some(cycles)
            && (0..self.cases.len()).all(|case| self.agrees_on(case, programs, runner))
    }
}

/// The cycles that a candidate may take where the original made this run.
fn candidate_limit(original: &Machine) -> u64 {
    original.cycles() * CANDIDATE_SLOWDOWN + CANDIDATE_ALLOWANCE
}

/// What counts as output: all that any test looks at, and every OUT list that the original names.
fn subjects(puzzle: &Puzzle, original: &[Program]) -> Vec<Expectation> {
    let named = original.iter().flat_map(Program::lists).filter(|name| name.family() == "OUT");
    let named: Vec<Expectation> = named.map(|&name| Expectation::Length(name, 0)).collect();
    puzzle::subjects(puzzle.tests().iter().flat_map(|test| &test.expectations).chain(&named))
}
