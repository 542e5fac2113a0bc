//! Recording solutions, and keeping the better of two.

use common::Diagnostic;

use crate::formats::{Archive, MAX_MOVES, Solution};
use crate::input::Input;
use crate::level::Level;
use crate::tools::set::PuzzleSet;
use crate::vm::{Machine, Settings, Status};

/// What became of a solution that was offered to a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Saved {
    /// It is recorded.
    Yes,
    /// The recorded solution is at least as good.
    NoBetter,
    /// The moves do not win, or are too many to store.
    NotASolution,
    /// The set on disk does not have the level as it was played.
    NoSuchLevel,
}

/// The solution that some moves make, if the last of them wins.
fn replayed(level: &Level, moves: &[Input]) -> Option<Solution> {
    let mut game = Machine::new(level, &Settings::default());
    let wins = game.run(moves) == Status::Won
        && game.inputs_used() == moves.len()
        && (1..=MAX_MOVES).contains(&moves.len());
    wins.then(|| Solution { version: level.version, score: game.score(), moves: moves.to_vec() })
}

/// Puts a solution in an archive, unless a valid one there is shorter, or as short and scores as well.
pub(super) fn offer_solution(
    solutions: &mut Archive,
    id: u16,
    level: &Level,
    moves: &[Input],
) -> Saved {
    let Some(offered) = replayed(level, moves) else {
        return Saved::NotASolution;
    };
    let recorded = Solution::find(solutions, id)
        .ok()
        .flatten()
        .filter(|recorded| recorded.version == level.version);
    let cost = |solution: &Solution| (solution.moves.len(), solution.score.unwrap_or(i32::MAX));
    if recorded
        .and_then(|recorded| replayed(level, &recorded.moves))
        .is_some_and(|recorded| cost(&recorded) <= cost(&offered))
    {
        return Saved::NoBetter;
    }
    offered.store(solutions, id);
    Saved::Yes
}

impl PuzzleSet {
    pub(super) fn offer_solution(
        &mut self,
        number: usize,
        moves: &[Input],
    ) -> Result<Saved, Diagnostic> {
        let (id, level) = (self.level_id(number)?, self.level(number)?);
        Ok(offer_solution(&mut self.solutions, id, &level, moves))
    }
}
