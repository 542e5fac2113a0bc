//! Changing the files of a set.

use common::Diagnostic;
use common::cli::{replace_file, unwritable};

use crate::formats::{Archive, MAX_MOVES, Part, SetFiles, Solution};
use crate::{Input, Level, Machine, Settings, Status};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Saved {
    Yes,
    /// The recorded solution is at least as good.
    NoBetter,
    /// The moves do not win, or are too many to store.
    NotASolution,
}

/// Replaces one file of a set, or one lump of its `.fhm` archive, atomically.
pub(crate) fn write_part(
    files: &SetFiles<'_>,
    part: Part,
    bytes: Vec<u8>,
) -> Result<(), Diagnostic> {
    let Some(mut bundle) = SetFiles::open(&common::FileLoader, &files.path)?.bundle else {
        return replace_file(&files.path_of(part), |out| out.write_all(&bytes));
    };
    let existing = bundle
        .lumps()
        .iter()
        .find(|lump| lump.stem(part.suffix()).is_some())
        .map(|lump| lump.name.clone());
    let stem = files
        .path
        .file_stem()
        .ok_or_else(|| unwritable(files.path.display(), "it has no name"))?;
    bundle.set(
        existing.unwrap_or_else(|| [stem.as_encoded_bytes(), part.suffix().as_bytes()].concat()),
        bytes,
    );
    replace_file(&files.path, |out| out.write_all(&bundle.to_bytes()))
}

/// The solution that some moves make, if the last of them wins.
fn replayed(level: &Level, moves: &[Input]) -> Option<Solution> {
    let mut game = Machine::new(level, Settings::default());
    let wins = game.run(moves) == Status::Won
        && game.inputs_used() == moves.len()
        && (1..=MAX_MOVES).contains(&moves.len());
    wins.then(|| Solution {
        version: level.version,
        score: game.score(),
        moves: moves.to_vec(),
    })
}

/// Puts a solution in an archive, unless a valid one there is shorter, or as short and scores as well.
pub(crate) fn offer_solution(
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

/// Offers a solution to the solution file as it is now, which another program may have changed.
pub(crate) fn save_solution(
    files: &SetFiles<'_>,
    id: u16,
    level: &Level,
    moves: &[Input],
) -> Result<Saved, Diagnostic> {
    let mut solutions =
        SetFiles::open(&common::FileLoader, &files.path)?.archive_or_empty(Part::Solution)?;
    let saved = offer_solution(&mut solutions, id, level, moves);
    if saved == Saved::Yes {
        write_part(files, Part::Solution, solutions.to_bytes())?;
    }
    Ok(saved)
}
