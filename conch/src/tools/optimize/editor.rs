//! Applying rewrites at random, and what they have to choose from.

use std::ops::Range;

use common::Rng;

use super::draft::Draft;
use crate::instructions::{ARG_COUNT, ArgSet, ListName, Operand, Register};
use crate::syntax::Command;
use crate::tools::puzzle::{Expectation, Puzzle};

/// `None` means that it found nothing to apply to.
pub(super) type Rewrite = fn(&mut Editor<'_>) -> Option<()>;

const TRIES_TO_APPLY: usize = 8;

/// What a solution to some puzzle may mention.
#[derive(Debug)]
pub(super) struct Vocabulary {
    pub(super) literals: Vec<i32>,
    /// The lists and arguments that the puzzle supplies or looks at.
    names: Vec<Operand>,
    list_args: ArgSet,
}

impl Vocabulary {
    pub(super) fn new(puzzle: &Puzzle, drafts: &[Draft]) -> Self {
        let mut literals = vec![-1, 0, 1, 2];
        literals.extend(drafts.iter().flat_map(Draft::operands).filter_map(
            |operand| match operand {
                Operand::Literal(value) => Some(value),
                _ => None,
            },
        ));
        let (mut names, mut list_args) = (Vec::new(), ArgSet::default());
        for test in puzzle.tests() {
            let settings = test.settings();
            list_args = list_args.union(settings.list_args());
            names.extend(
                settings.lists.keys().chain(settings.capacities.keys()).copied().map(Operand::List),
            );
            names.extend(test.expectations.iter().filter_map(|expectation| match *expectation {
                Expectation::Values(name, _) => Some(Operand::List(name)),
                _ => None,
            }));
        }
        names.extend(puzzle.args().without(list_args).iter().map(Operand::Arg));
        names.sort_unstable();
        names.dedup();
        Self { literals, names, list_args }
    }
}

/// One thread of a solution, being changed.
pub(super) struct Editor<'a> {
    pub(super) draft: Draft,
    pub(super) rng: &'a mut Rng,
    /// All the threads as they were.
    solution: &'a [Draft],
    vocabulary: &'a Vocabulary,
    /// Each with its share of the draws.
    rewrites: &'a [(Rewrite, u64)],
}

impl<'a> Editor<'a> {
    pub(super) fn new(
        solution: &'a [Draft],
        thread: usize,
        vocabulary: &'a Vocabulary,
        rewrites: &'a [(Rewrite, u64)],
        rng: &'a mut Rng,
    ) -> Self {
        let mut draft = solution[thread].clone();
        draft.tidy();
        Self { draft, rng, solution, vocabulary, rewrites }
    }

    pub(super) fn rewrite(&mut self) {
        for _ in 0..TRIES_TO_APPLY {
            if self.draw_rewrite().and_then(|rewrite| rewrite(self)).is_some() {
                return;
            }
        }
    }

    fn draw_rewrite(&mut self) -> Option<Rewrite> {
        let mut draw = self.rng.below(self.rewrites.iter().map(|(_, share)| share).sum());
        for &(rewrite, share) in self.rewrites {
            if draw < share {
                return Some(rewrite);
            }
            draw -= share;
        }
        None
    }

    pub(super) fn coin(&mut self) -> bool {
        self.rng.chance(0.5)
    }

    pub(super) fn any<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        self.rng.pick(choices).copied()
    }

    /// A random line that `extract` accepts, with what it extracted.
    pub(super) fn find<T>(
        &mut self,
        extract: impl Fn(&Command) -> Option<T>,
    ) -> Option<(usize, T)> {
        let matches = || {
            let lines = self.draft.statements.iter().enumerate();
            lines.filter_map(|(index, line)| Some((index, extract(&line.command)?)))
        };
        matches().nth(self.rng.index(matches().count()))
    }

    pub(super) fn any_line(&mut self) -> Option<usize> {
        self.find(|_| Some(())).map(|(index, ())| index)
    }

    /// The whole program, or a stretch of it.
    pub(super) fn any_lines(&mut self) -> Range<usize> {
        let len = self.draft.statements.len();
        let start = if self.rng.chance(0.6) { 0 } else { self.rng.index(len) };
        let end = if self.rng.chance(0.6) { len } else { start + self.rng.index(len - start + 1) };
        start..end
    }

    /// One of the operands in the draft that `accept` holds for.
    pub(super) fn mentioned(&mut self, accept: impl Fn(Operand) -> bool) -> Option<Operand> {
        let mut operands = self.draft.operands();
        operands.retain(|&operand| accept(operand));
        self.any(&operands)
    }

    pub(super) fn any_operand(&mut self) -> Option<Operand> {
        match self.rng.below(10) {
            0..2 => self.any(&self.vocabulary.literals).map(Operand::Literal),
            2..4 if !self.vocabulary.names.is_empty() => self.any(&self.vocabulary.names),
            4 => self.any(&Register::ALL).map(Operand::Register),
            _ => match self.mentioned(|operand| !matches!(operand, Operand::Literal(_)))? {
                Operand::Register(register) if self.coin() => {
                    Some(Operand::Register(register.cache()))
                }
                operand => Some(operand),
            },
        }
    }

    pub(super) fn is_list(&self, operand: Operand) -> bool {
        match operand {
            Operand::Arg(index) => self.vocabulary.list_args.contains(index),
            _ => matches!(operand, Operand::List(_)),
        }
    }

    pub(super) fn any_list(&mut self) -> Option<Operand> {
        self.any_operand().filter(|&operand| self.is_list(operand))
    }

    /// The lists that neither the puzzle nor any thread uses.
    pub(super) fn spare_lists(&self) -> impl Iterator<Item = Operand> + use<> {
        let mut taken: Vec<Operand> =
            self.solution.iter().chain([&self.draft]).flat_map(Draft::operands).collect();
        taken.extend(&self.vocabulary.names);
        let lettered = ListName::LETTERED.into_iter().filter_map(ListName::named);
        let numbered = (0..ARG_COUNT as u8).map(ListName::numbered);
        lettered.chain(numbered).map(Operand::List).filter(move |list| !taken.contains(list))
    }
}
