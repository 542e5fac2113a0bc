//! Writing the files of a set.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use common::files::{check_writable, replace_file};
use common::{Diagnostic, Diagnostics};

use super::editor::Editor;
use super::solutions::{Saved, offer_solution};
use crate::formats::{LevelFile, Part, SetFiles};
use crate::input::Input;
use crate::level::Level;
use crate::tools::set::PuzzleSet;

/// Opens a set as it is now, lets `change` edit it, and writes the files that have changed. Nothing is
/// written if `change` fails. Meanwhile other callers that would change the set wait.
pub fn update<T, E: From<Diagnostics>>(
    files: &SetFiles<'_>,
    change: impl FnOnce(&mut Editor<'_>) -> Result<T, E>,
) -> Result<T, E> {
    let _lock = lock(files);
    let mut editor = Editor::open(files)?;
    let outcome = change(&mut editor)?;
    editor.changes().and_then(write).map_err(Diagnostics::from)?;
    // A part that needed no change is up to date too, and must not look older than its text.
    for &part in &editor.imported {
        let file = File::options().append(true).open(files.path_of(part));
        _ = file.and_then(|file| file.set_modified(SystemTime::now()));
    }
    Ok(outcome)
}

/// Offers solutions, each with the number of its level in `set`, and writes the file once. The set is
/// read anew first, since another program may have recorded solutions or changed and moved levels.
pub fn save_solutions<'a>(
    files: &SetFiles<'_>,
    set: &PuzzleSet,
    solutions: impl IntoIterator<Item = (usize, &'a [Input])>,
) -> Result<Vec<Saved>, Diagnostic> {
    let _lock = lock(files);
    let files = files.reopen()?;
    let mut archive = files.archive_or_empty(Part::Solution)?;
    let stored = LevelFile::new(files.archive_or_empty(Part::Level)?)?;
    let offer = |(number, moves)| {
        let id = stored.find(&set.levels, set.level_id(number)?);
        let Some((id, (version, _))) = id.and_then(|id| Some((id, stored.heading(id)?))) else {
            return Ok(Saved::NoSuchLevel);
        };
        Ok(offer_solution(&mut archive, id, &Level { version, ..set.level(number)? }, moves))
    };
    let outcomes = solutions.into_iter().map(offer).collect::<Result<Vec<_>, Diagnostic>>()?;
    if outcomes.contains(&Saved::Yes) {
        write(files.with_parts(vec![(Part::Solution, archive.to_bytes())])?)?;
    }
    Ok(outcomes)
}

fn write(files: Vec<(PathBuf, Vec<u8>)>) -> Result<(), Diagnostic> {
    // All are checked first, so that one read-only file does not leave the set half changed.
    files.iter().try_for_each(|(path, _)| check_writable(path))?;
    files.iter().try_for_each(|(path, bytes)| replace_file(path, |out| out.write_all(bytes)))
}

/// Keeps other commands from changing the set until the result is dropped, where the system can.
/// The files are replaced and not rewritten, so it is their folder that is locked.
pub(crate) fn lock(files: &SetFiles<'_>) -> Option<File> {
    let folder = files.path().parent().filter(|folder| !folder.as_os_str().is_empty());
    File::open(folder.unwrap_or(Path::new("."))).ok().filter(|folder| folder.lock().is_ok())
}
