//! What the puzzles ask, and how far the user has come with them.

use common::{Diagnostic, Source};
use conch::Puzzle;
use conch::campaign::{Level, Progress};
use serde::Serialize;
use tsify::Tsify;

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct ConchTask {
    title: String,
    description: String,
    threads: usize,
    starter: String,
    /// The record, if it is known to be a score.
    par: Option<i32>,
}

impl ConchTask {
    pub(super) fn new(puzzle: &Puzzle) -> Self {
        Self {
            title: puzzle.title().to_owned(),
            description: puzzle.description().to_owned(),
            threads: puzzle.max_threads(),
            starter: puzzle.starter().text().to_owned(),
            par: puzzle.best().filter(|_| puzzle.has_static_records() == Some(false)),
        }
    }
}

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct ConchLevel {
    name: String,
    task: ConchTask,
    best: Option<ConchBest>,
}

#[derive(Debug, Serialize, Tsify)]
struct ConchBest {
    cycles: u64,
    sources: Vec<String>,
}

pub(super) fn progress(text: Option<String>) -> Result<Progress, Diagnostic> {
    text.map_or(Ok(Progress::default()), |text| Progress::parse(&Source::new("progress", text)))
}

pub(super) fn levels(progress: &Progress) -> Vec<ConchLevel> {
    let level = |level: Level| ConchLevel {
        name: level.name().to_owned(),
        task: ConchTask::new(level.puzzle()),
        best: progress.best(&level).map(|best| ConchBest {
            cycles: best.fastest().cycles(),
            sources: best.fastest().sources().to_vec(),
        }),
    };
    Level::all().map(level).collect()
}
