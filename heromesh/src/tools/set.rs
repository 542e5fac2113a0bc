//! A puzzle set: rules, levels and recorded solutions.

use std::ops::RangeInclusive;
use std::path::Path;

use common::text::counted;
use common::{Diagnostic, Diagnostics, Loader};

use crate::compile::Program;
use crate::formats::code_page::reading;
use crate::formats::{Archive, LevelFile, Part, SetFiles, Solution};
use crate::input::Input;
use crate::level::Level;
use crate::vm::{Machine, Settings, Status};

/// The files of a puzzle set, loaded and compiled. Levels are numbered from 1.
#[derive(Clone, Debug)]
pub struct PuzzleSet {
    pub(crate) program: Program,
    pub(crate) levels: LevelFile,
    pub(crate) solutions: Archive,
}

/// What comes of replaying a level's recorded solution. The numbers count the moves played.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It wins with its last move.
    Ok(usize),
    /// There is none, or it is empty or for another version of the level.
    NoSolution,
    /// The level or the solution is damaged.
    LoadError(Diagnostic),
    /// The code fails.
    Error(usize, Diagnostic),
    /// The level is lost.
    Lost(usize),
    /// It wins with moves to spare.
    EndedEarly(usize),
    /// The game is not over when the moves run out.
    Unfinished(usize),
}

impl Verdict {
    /// What comes of playing some moves from the start of a level.
    pub fn of(level: &Level, moves: &[Input]) -> Self {
        let mut game = Machine::new(level, &Settings::default());
        let (status, played) = (game.run(moves), game.inputs_used());
        match (status, game.error()) {
            (_, Some(error)) => Self::Error(played, error.clone()),
            (Status::Won, _) if played == moves.len() => Self::Ok(played),
            (Status::Won, _) => Self::EndedEarly(played),
            (Status::Lost, _) => Self::Lost(played),
            _ => Self::Unfinished(played),
        }
    }
}

impl PuzzleSet {
    /// Loads a set by its base path, such as `sets/sokoban` for `sets/sokoban.class` and the files
    /// beside it, or from one `.fhm` archive.
    pub fn load(loader: &dyn Loader, path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        Self::from_files(&SetFiles::open(loader, path)?)
    }

    /// Loads a set whose files have been found.
    pub fn from_files(files: &SetFiles<'_>) -> Result<Self, Diagnostics> {
        let set = Self::without_pictures(files)?;
        files.check_pictures(&set.program)?;
        Ok(set)
    }

    /// Loads a set whose rules may name pictures that it does not have.
    pub(crate) fn without_pictures(files: &SetFiles<'_>) -> Result<Self, Diagnostics> {
        let levels = files.required_archive(Part::Level).map_err(|error| {
            let has_none = matches!(files.read(Part::Level), Ok(None));
            // A missing class file is the better clue that the whole path is wrong.
            files.class_file().err().unwrap_or(if has_none {
                error.with_hint("`heromesh import` gives a set its levels")
            } else {
                error
            })
        });
        let levels = LevelFile::new(levels?)?;
        Ok(Self {
            program: files.compile_unchecked(&levels.known_names()?)?,
            levels,
            solutions: files.archive_or_empty(Part::Solution)?,
        })
    }

    /// The compiled class file.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// How many levels there are.
    pub fn level_count(&self) -> usize {
        self.levels.ids.len()
    }

    /// The numbers of all the levels, or the one that is chosen if the set has it.
    pub fn level_numbers(
        &self,
        chosen: Option<usize>,
    ) -> Result<RangeInclusive<usize>, Diagnostic> {
        match chosen {
            Some(number) => self.level_id(number).map(|_| number..=number),
            None => Ok(1..=self.level_count()),
        }
    }

    /// The number by which the files know a level, which stays when the order of play changes.
    pub(crate) fn level_id(&self, number: usize) -> Result<u16, Diagnostic> {
        self.levels.ids.get(number.wrapping_sub(1)).copied().ok_or_else(|| {
            let count = counted(self.level_count() as u64, "level");
            Diagnostic::error(format!(
                "there is no level {number}: {} has {count}",
                self.levels.archive.name
            ))
        })
    }

    /// Reads a level.
    pub fn level(&self, number: usize) -> Result<Level, Diagnostic> {
        self.levels.level(self.level_id(number)?, &self.program)
    }

    /// The [key](Level::title_key) of a level's title, which can be read even if its objects cannot.
    pub(crate) fn title(&self, number: usize) -> Option<String> {
        let (_, title) = self.levels.heading(self.level_id(number).ok()?)?;
        Some(reading(title, self.program.rules()))
    }

    /// Reads a level that is not to be played, so that its classes need not exist any more.
    pub(crate) fn drawing(&self, number: usize) -> Result<Level, Diagnostic> {
        self.levels.drawing(self.level_id(number)?, &self.program)
    }

    /// The moves that are recorded for the present version of a level.
    pub fn solution(&self, number: usize) -> Result<Option<Vec<Input>>, Diagnostic> {
        self.solution_for(number, &self.level(number)?)
    }

    pub(crate) fn solution_for(
        &self,
        number: usize,
        level: &Level,
    ) -> Result<Option<Vec<Input>>, Diagnostic> {
        let solution = Solution::find(&self.solutions, self.level_id(number)?)?;
        Ok(solution
            .filter(|solution| solution.version == level.version && !solution.moves.is_empty())
            .map(|solution| solution.moves))
    }

    /// Replays a level's recorded solution.
    pub fn verify(&self, number: usize) -> Verdict {
        let replay = |level: Level| {
            Ok(self
                .solution_for(number, &level)?
                .map_or(Verdict::NoSolution, |moves| Verdict::of(&level, &moves)))
        };
        self.level(number).and_then(replay).unwrap_or_else(Verdict::LoadError)
    }
}
