//! What is done to a set apart from playing it: hints, edits, and files in and out.

use std::ops::ControlFlow;
use std::path::PathBuf;

use common::{Diagnostic, Diagnostics, MemoryLoader};
use heromesh::edit::{Overwrite, Saved};
use heromesh::import::Reader;
use heromesh::{Finding, Input, Machine, Settings, Solver};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use tsify::Tsify;

use super::painting::{self, PuzzleEdit};
use super::set::{self, PuzzleOptions, Set, text_file};
use crate::project::{Content, Project, ProjectFile};

/// There is no clock, so a search is bounded by its work.
const MAX_STATES: u64 = 3_000_000;
const MAX_MEMORY: usize = 256 << 20;

#[derive(Debug, Deserialize, Tsify)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum PuzzleJob {
    /// Finds a way on after these moves.
    Hint {
        moves: Vec<String>,
    },
    /// Stores these moves as the level's solution.
    Record {
        moves: Vec<String>,
    },
    Edit {
        edit: PuzzleEdit,
    },
    /// Adds the levels of a file in any format that the command imports.
    Import {
        name: String,
        bytes: ByteBuf,
    },
    /// Gives the stored files that the grid files change.
    Store,
    /// Gives the files within the set's archive.
    Unpack,
}

#[derive(Debug, Default, Serialize, Tsify)]
pub(crate) struct PuzzleReply {
    files: Vec<ProjectFile>,
    /// The moves that win from where a hint was asked.
    moves: Vec<String>,
    /// The first level that is new.
    level: Option<usize>,
}

pub(super) fn inputs(words: &[String]) -> Result<Vec<Input>, Diagnostic> {
    Input::parse_all(&words.join(" ")).map_err(|cause| Diagnostic::error(cause.to_string()))
}

pub(super) fn answer(
    project: &Project<PuzzleOptions>,
    job: PuzzleJob,
) -> Result<PuzzleReply, Diagnostics> {
    let (loader, mut reply) = (project.loader(), PuzzleReply::default());
    let build = || Set::build(project, &loader);
    match job {
        PuzzleJob::Hint { moves } => {
            let rest = hint(&build()?, &inputs(&moves)?)?;
            reply.moves = rest.iter().map(Input::to_string).collect();
        }
        PuzzleJob::Record { moves } => {
            let mut set = build()?;
            if set.editor.offer_solution(set.number(), &inputs(&moves)?)? != Saved::Yes {
                return Err(Diagnostic::error("these moves do not beat the recorded ones").into());
            }
            reply.files = stored(&set)?;
        }
        PuzzleJob::Edit { edit } => {
            let set = build()?;
            reply.level = matches!(edit, PuzzleEdit::NewLevel).then(|| set.set().level_count() + 1);
            reply.files.push(painting::apply(&set, edit)?);
        }
        PuzzleJob::Import { name, bytes } => return import(build()?, &name, bytes.into_vec()),
        PuzzleJob::Store => reply.files = stored(&build()?)?,
        PuzzleJob::Unpack => {
            reply.files = set::files(project, &loader)?.unpacked().into_iter().map(file).collect();
        }
    }
    Ok(reply)
}

fn hint(set: &Set<'_>, made: &[Input]) -> Result<Vec<Input>, Diagnostic> {
    if let Some(rest @ [_, ..]) = set.solution()?.strip_prefix(made) {
        return Ok(rest.to_vec());
    }
    let mut game = Machine::new(&set.level()?, &Settings::default());
    game.run(made);
    let solver = Solver::default().with_any_solution(true).with_max_memory(MAX_MEMORY);
    let finding = solver.solve(&game, |progress| match progress.states() {
        ..MAX_STATES => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    });
    match finding {
        Finding::Solved(moves) => Ok(moves),
        Finding::Unsolvable => Err(Diagnostic::error("No moves win from here.")),
        _ => Err(Diagnostic::error("The search gave up before it found a win.")),
    }
}

fn import(mut set: Set<'_>, name: &str, bytes: Vec<u8>) -> Result<PuzzleReply, Diagnostics> {
    let loader = MemoryLoader::new().with(name, bytes);
    let collection = Reader::new(set.set().program()).load(&loader, name)?;
    let report = set.editor.import(&collection, Overwrite::Nothing)?;
    let Some(&first) = report.added().first() else {
        return Err(Diagnostic::error(format!("{name} has no level that the set lacks")).into());
    };
    let from = if set.has_stored_levels() { 1 } else { first };
    let grid = set.grid_of(from..=set.set().level_count())?;
    let files = vec![text_file(grid.name(), grid.text().to_owned())];
    Ok(PuzzleReply { files, level: Some(first), ..PuzzleReply::default() })
}

fn stored(set: &Set<'_>) -> Result<Vec<ProjectFile>, Diagnostic> {
    let is_part = |(path, _): &(PathBuf, _)| set.files.paths().any(|part| part == *path);
    Ok(set.editor.changes()?.into_iter().filter(is_part).map(file).collect())
}

fn file((path, bytes): (PathBuf, Vec<u8>)) -> ProjectFile {
    ProjectFile { name: path.display().to_string(), content: Content::Bytes(ByteBuf::from(bytes)) }
}
