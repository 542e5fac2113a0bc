//! What an import did.

use std::collections::{BTreeMap, HashSet};

use common::{Diagnostic, Diagnostics};

use super::levels::Placed;
use super::solutions::Saved;
use super::sync::Arrangement;
use crate::input::Input;
use crate::level::Level;
use crate::render::Text;
use crate::tools::set::PuzzleSet;

/// The most replays that are spent on finding new levels for the solutions of old ones.
const MAX_TRIALS: usize = 4096;

/// What an import did to a set. Levels are given by their numbers in it.
#[derive(Clone, Debug, Default)]
pub struct Report {
    added: Vec<usize>,
    pub(super) replaced: Vec<usize>,
    unchanged: Vec<usize>,
    moved: Vec<usize>,
    pub(super) removed: Vec<(usize, String)>,
    /// The old numbers of the levels that were removed, were redrawn or lost their solution.
    pub(super) outgoing: Vec<usize>,
    dropped_solutions: Vec<usize>,
    pub(super) solutions: usize,
    pub(super) pictures: usize,
    pub(super) warnings: Diagnostics,
}

impl Report {
    /// The levels that are new.
    pub fn added(&self) -> &[usize] {
        &self.added
    }

    /// The levels that took the place of others.
    pub fn replaced(&self) -> &[usize] {
        &self.replaced
    }

    /// The levels that the set had already.
    pub fn unchanged(&self) -> &[usize] {
        &self.unchanged
    }

    /// The levels that had another number before.
    pub fn moved(&self) -> &[usize] {
        &self.moved
    }

    /// The number that each removed level had, and its title.
    pub fn removed(&self) -> &[(usize, String)] {
        &self.removed
    }

    /// The replaced levels that had a solution and now have none. The warnings give the old moves.
    pub fn dropped_solutions(&self) -> &[usize] {
        &self.dropped_solutions
    }

    /// How many solutions were recorded.
    pub fn solutions(&self) -> usize {
        self.solutions
    }

    /// How many pictures were stored.
    pub fn pictures(&self) -> usize {
        self.pictures
    }

    /// What the author should know.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }
}

impl Report {
    /// Takes note of what became of the levels, and offers each the moves that came with it.
    pub(super) fn note(
        &mut self,
        Arrangement { placed, removed }: &Arrangement,
        solutions: &[Vec<Input>],
        before: &PuzzleSet,
        set: &mut PuzzleSet,
    ) -> Result<(), Diagnostic> {
        for (&(number, how, old), moves) in placed.iter().zip(solutions) {
            match how {
                Placed::Added | Placed::AddedWithSameTitle => self.added.push(number),
                Placed::Replaced => self.replaced.push(number),
                Placed::Unchanged => self.unchanged.push(number),
            }
            self.moved.extend(old.filter(|&old| old != number).map(|_| number));
            self.offer_solution(set, number, moves)?;
        }
        // The new number of each replaced level, by its old one.
        let replaced = placed.iter().filter(|level| level.1 == Placed::Replaced);
        let replaced: BTreeMap<_, _> =
            replaced.filter_map(|level| Some((level.2?, level.0))).collect();
        let is_unsolved = |set: &PuzzleSet, number| set.recorded_moves(number).is_none();
        let unsolved = replaced.iter().filter(|&(_, &number)| is_unsolved(set, number));
        let orphans = removed.iter().chain(unsolved.map(|(old, _)| old));
        let orphans: Vec<_> = orphans.filter_map(|&old| before.recorded_moves(old)).collect();
        self.rehome(&orphans, set)?;
        for (&old, &number) in &replaced {
            if let Some(moves) = before.recorded_moves(old).filter(|_| is_unsolved(set, number)) {
                self.note_dropped_solution(number, &moves);
                self.outgoing.push(old);
            } else if is_redrawn(&before.drawing(old), &set.level(number)?) {
                self.outgoing.push(old);
            }
        }
        removed.iter().for_each(|&old| self.note_removed(before, old));
        if let Some((number, ..)) =
            placed.iter().find(|level| level.1 == Placed::AddedWithSameTitle)
        {
            let message = format!("level {number} is new, but an earlier level has its title");
            let hint = "`--replace` puts a changed level in place of the old one";
            self.warnings.push(Diagnostic::warning(message).with_hint(hint));
        }
        Ok(())
    }

    /// Tries solutions that have lost their level on the changed levels that have none, since a level
    /// whose title and board both changed cannot be told from a new one in any other way.
    fn rehome(&mut self, orphans: &[Vec<Input>], set: &mut PuzzleSet) -> Result<(), Diagnostic> {
        let changed = self.added.iter().chain(&self.replaced).copied();
        let unsolved: Vec<_> =
            changed.filter(|&number| set.recorded_moves(number).is_none()).collect();
        let trials =
            unsolved.iter().flat_map(|&number| orphans.iter().map(move |moves| (number, moves)));
        for (number, moves) in trials.take(MAX_TRIALS) {
            if set.recorded_moves(number).is_none()
                && set.offer_solution(number, moves)? == Saved::Yes
            {
                self.solutions += 1;
            }
        }
        Ok(())
    }

    /// Offers each solution to the level of its place, or all as one to the level that is named.
    pub(super) fn offer_bare_solutions(
        &mut self,
        set: &mut PuzzleSet,
        solutions: &[Vec<Input>],
        number: Option<usize>,
    ) -> Result<(), Diagnostic> {
        match number {
            Some(number) => self.offer_solution(set, number, &solutions.concat()),
            None => (1..)
                .zip(solutions)
                .try_for_each(|(number, moves)| self.offer_solution(set, number, moves)),
        }
    }

    fn offer_solution(
        &mut self,
        set: &mut PuzzleSet,
        number: usize,
        moves: &[Input],
    ) -> Result<(), Diagnostic> {
        match if moves.is_empty() { Saved::NoBetter } else { set.offer_solution(number, moves)? } {
            Saved::Yes => self.solutions += 1,
            Saved::NoBetter => {}
            Saved::NotASolution | Saved::NoSuchLevel => {
                self.warnings.push(Diagnostic::warning(format!(
                    "the solution that came with level {number} does not win, so it is not recorded"
                )))
            }
        }
        Ok(())
    }

    fn note_dropped_solution(&mut self, number: usize, moves: &[Input]) {
        self.dropped_solutions.push(number);
        let message = format!("the recorded solution of level {number} does not win the new level");
        self.warnings.push(
            Diagnostic::warning(message)
                .with_note(format!("its moves were: {}", Input::spell_all(moves)), None)
                .with_hint("`heromesh solve --save` or a win in `heromesh play` records another"),
        );
    }

    fn note_removed(&mut self, before: &PuzzleSet, number: usize) {
        let level = before.drawing(number);
        let title = level.as_ref().map(|level| Text::title(level).to_string());
        self.removed.push((number, title.unwrap_or_default()));
        self.outgoing.push(number);
        if let Err(damage) = level {
            let message = format!("level {number} is damaged, so it stays in the archive unlisted");
            self.warnings.push(Diagnostic::warning(message).with_note(damage.message(), None));
        }
    }
}

/// Whether more than a quarter of a level's objects have gone or moved. It may then be another level
/// under the same title, as in two collections that number theirs.
fn is_redrawn(old: &Result<Level, Diagnostic>, new: &Level) -> bool {
    let staying: HashSet<_> = new.placements.iter().collect();
    old.as_ref().is_ok_and(|old| {
        let gone = old.placements.iter().filter(|object| !staying.contains(object));
        4 * gone.count() > old.placements.len()
    })
}
