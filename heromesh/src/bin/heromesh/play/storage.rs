//! What a session reads from the disk while it runs, and what it writes there.

use std::time::Duration;

use common::text::counted;
use heromesh::edit::{Saved, save_solutions};
use heromesh::resume::Games;
use heromesh::workspace::{Build, Workspace};
use heromesh::{Diagnostic, Diagnostics, Input, PuzzleSet, Timeline};

/// How often the files are looked at. A change shows after two looks.
const LOOK_INTERVAL: Duration = Duration::from_millis(150);

pub(super) struct Storage<'a> {
    pub workspace: Workspace<'a>,
    pub games: Games,
    saves: bool,
    since_look: Duration,
    /// What to report once the screen has closed.
    problems: Diagnostics,
    waiting: Vec<Win>,
}

/// A win of a level that is only in the text so far. It is saved when the level has been imported.
struct Win {
    set: PuzzleSet,
    number: usize,
    moves: Vec<Input>,
}

fn with_moves(problem: Diagnostic, number: usize, moves: &[Input]) -> Diagnostic {
    problem.with_note(format!("level {number} was won with: {}", Input::spell_all(moves)), None)
}

impl<'a> Storage<'a> {
    pub(super) fn new(workspace: Workspace<'a>, saves: bool) -> Self {
        let games = Games::load(workspace.files());
        let problems = games.as_ref().err().cloned().into_iter().collect();
        let games = games.unwrap_or_default();
        Self { workspace, games, saves, since_look: Duration::ZERO, problems, waiting: Vec::new() }
    }

    /// The set to start with, and the mistake in a grid file that keeps it from being the newest.
    pub(super) fn first_build(&mut self) -> Result<(Build, Option<Diagnostics>), Diagnostics> {
        match self.workspace.rebuild() {
            Ok(build) => Ok((build, None)),
            Err(errors) => match self.workspace.load() {
                Ok(build) if build.set().level_count() > 0 => Ok((build, Some(errors))),
                _ => Err(errors),
            },
        }
    }

    /// Lets time pass, and builds the set again if one of its files has been saved.
    pub(super) fn tick(&mut self, elapsed: Duration) -> Option<Result<Build, Diagnostics>> {
        self.since_look += elapsed;
        if self.since_look < LOOK_INTERVAL {
            return None;
        }
        self.since_look = Duration::ZERO;
        self.workspace.has_changed().then(|| {
            self.save_waiting();
            self.workspace.rebuild()
        })
    }

    fn save_waiting(&mut self) {
        self.waiting.retain(|Win { set, number, moves }| {
            let saved = save_solutions(self.workspace.files(), set, [(*number, &moves[..])]);
            !matches!(saved.as_deref(), Ok([Saved::Yes | Saved::NoBetter]))
        });
    }

    pub(super) fn into_problems(mut self) -> Diagnostics {
        self.save_waiting();
        for Win { number, moves, .. } in self.waiting {
            let warning = Diagnostic::warning("a win is not saved, as its level is not imported")
                .with_hint(
                    "put `solution` and the moves under its rows, and the import records them",
                );
            self.problems.push(with_moves(warning, number, &moves));
        }
        self.problems
    }

    /// Keeps a game for the next time that its level is opened.
    pub(super) fn keep(&mut self, set: &PuzzleSet, number: usize, timeline: &Timeline) {
        self.games.keep(set, number, timeline);
        if self.saves
            && let Err(error) = Games::save(self.workspace.files(), set, number, timeline)
        {
            self.report(&error);
        }
    }

    pub(super) fn report(&mut self, problem: &Diagnostic) {
        if !self.problems.contains(problem) {
            self.problems.push(problem.clone());
        }
    }

    /// Saves a win, and says what came of that. `best` is the length of the known solution.
    pub(super) fn record(
        &mut self,
        set: &PuzzleSet,
        number: usize,
        moves: &[Input],
        best: Option<usize>,
    ) -> String {
        if !self.saves {
            return String::new();
        }
        let saved = save_solutions(self.workspace.files(), set, [(number, moves)]);
        self.workspace.note_saved_solution();
        let error = match (saved.map(|outcomes| outcomes[0]), best) {
            (Ok(Saved::Yes), _) => return "Saved.".to_owned(),
            (Ok(Saved::NoBetter), Some(best)) if best < moves.len() => {
                return format!("The record is {}.", counted(best as u64, "move"));
            }
            (Ok(Saved::NoBetter), _) => return "The record stands.".to_owned(),
            (Ok(Saved::NoSuchLevel), _) => {
                self.waiting.push(Win { set: set.clone(), number, moves: moves.to_vec() });
                return "Import the level to save it.".to_owned();
            }
            (Ok(_), _) => Diagnostic::error(
                "the moves are too many, or win only with keys that the rules ignore",
            ),
            (Err(error), _) => error,
        };
        let message = format!("Not saved: {}.", error.message());
        self.problems.push(with_moves(error, number, moves));
        message
    }
}
