//! From a project's files to a puzzle and a solution.

use common::{Diagnostic, Diagnostics, Source};
use conch::campaign::Level;
use conch::{Program, Puzzle, Test};
use serde::Deserialize;
use tsify::Tsify;

use crate::project::Project;

pub(super) const PUZZLE_FILE: &str = ".json";

#[derive(Debug, Deserialize, Tsify)]
pub(crate) struct ConchOptions {
    /// A built-in puzzle. A puzzle file in the project takes its place.
    #[tsify(optional)]
    puzzle: Option<String>,
}

/// A program for each thread, and the puzzle that they answer, if there is one.
pub(super) struct Entry {
    pub puzzle: Option<Puzzle>,
    pub level: Option<Level>,
    pub programs: Vec<Program>,
}

impl Entry {
    pub(super) fn new(project: &Project<ConchOptions>) -> Result<Self, Diagnostics> {
        let (puzzle, level) = puzzle(project)?;
        let threads = project.files.iter().filter(|file| !file.name.ends_with(PUZZLE_FILE));
        let sources = threads.map(|file| file.source()).collect::<Result<Vec<_>, _>>()?;
        let programs = match &puzzle {
            Some(puzzle) if sources.is_empty() => puzzle.compile(&[puzzle.starter().clone()])?,
            Some(puzzle) => puzzle.compile(&sources)?,
            None => compile(&sources)?,
        };
        Ok(Self { puzzle, level, programs })
    }

    /// The seeded tests are numbered after the shown ones.
    pub(super) fn test(&self, number: usize) -> Option<&Test> {
        let puzzle = self.puzzle.as_ref()?;
        let seeded = || puzzle.seeded_tests().ok()?.get(number - puzzle.tests().len());
        puzzle.tests().get(number).or_else(seeded)
    }
}

pub(super) fn puzzle(
    project: &Project<ConchOptions>,
) -> Result<(Option<Puzzle>, Option<Level>), Diagnostic> {
    if let Some(file) = project.files.iter().find(|file| file.name.ends_with(PUZZLE_FILE)) {
        return Ok((Some(Puzzle::parse(&file.source()?)?), None));
    }
    let Some(name) = &project.options.puzzle else { return Ok((None, None)) };
    let unknown = || Diagnostic::error(format!("no built-in puzzle is called {name}"));
    let level = Level::named(name).ok_or_else(unknown)?;
    Ok((Some(level.puzzle().clone()), Some(level)))
}

fn compile(sources: &[Source]) -> Result<Vec<Program>, Diagnostics> {
    let (mut programs, mut errors) = (Vec::new(), Diagnostics::new());
    for source in sources {
        match conch::compile(source) {
            Ok(program) => programs.push(program),
            Err(found) => errors.append(found),
        }
    }
    errors.into_result(programs)
}
