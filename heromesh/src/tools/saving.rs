//! Changing the files of a set.

use std::fs::File;
use std::path::Path;

use common::cli::{replace_file, unwritable};
use common::{Diagnostic, FileLoader};

use crate::formats::{Archive, MAX_ARCHIVE_BYTES, MAX_MOVES, Part, SetFiles, Solution};
use crate::{Input, Level, Machine, Settings, Status};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Saved {
    Yes,
    /// The recorded solution is at least as good.
    NoBetter,
    /// The moves do not win, or are too many to store.
    NotASolution,
}

/// Replaces files of a set, or those lumps of its `.fhm` archive. Each file is replaced atomically.
pub(crate) fn write_parts(
    files: &SetFiles<'_>,
    parts: Vec<(Part, Vec<u8>)>,
) -> Result<(), Diagnostic> {
    let outputs = match SetFiles::open(&FileLoader, &files.path)?.bundle {
        Some(bundle) if !parts.is_empty() => {
            vec![(files.path.clone(), bundled(bundle, &files.path, parts))]
        }
        _ => parts.into_iter().map(|(part, bytes)| (files.path_of(part), bytes)).collect(),
    };
    if let Some((path, _)) = outputs.iter().find(|(_, bytes)| bytes.len() > MAX_ARCHIVE_BYTES) {
        return Err(unwritable(path.display(), "it would be larger than the limit of 64 MiB"));
    }
    outputs.iter().try_for_each(|(path, bytes)| replace_file(path, |out| out.write_all(bytes)))
}

fn bundled(mut bundle: Archive, path: &Path, parts: Vec<(Part, Vec<u8>)>) -> Vec<u8> {
    let stem = path.file_stem().unwrap_or_default().as_encoded_bytes();
    for (part, bytes) in parts {
        let existing = bundle.lumps().iter().find(|lump| lump.stem(part.suffix()).is_some());
        let name = existing
            .map_or_else(|| [stem, part.suffix().as_bytes()].concat(), |lump| lump.name.clone());
        bundle.set(name, bytes);
    }
    bundle.to_bytes()
}

/// Keeps other commands from changing the set until the result is dropped, where the system can.
/// The files are replaced and not rewritten, so it is their folder that is locked.
pub(crate) fn lock(files: &SetFiles<'_>) -> Option<File> {
    let folder = files.path.parent().filter(|folder| !folder.as_os_str().is_empty());
    File::open(folder.unwrap_or(Path::new("."))).ok().filter(|folder| folder.lock().is_ok())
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
    let _lock = lock(files);
    let mut solutions =
        SetFiles::open(&FileLoader, &files.path)?.archive_or_empty(Part::Solution)?;
    let saved = offer_solution(&mut solutions, id, level, moves);
    if saved == Saved::Yes {
        write_parts(files, vec![(Part::Solution, solutions.to_bytes())])?;
    }
    Ok(saved)
}
