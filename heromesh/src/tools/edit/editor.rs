//! A set that is being changed in memory.

use std::collections::BTreeSet;
use std::path::PathBuf;

use common::{Diagnostic, Diagnostics};

use super::pictures;
use super::report::Report;
use super::solutions::Saved;
use super::sync::Arrangement;
use crate::formats::pictures::Pictures;
use crate::formats::{Collection, LevelFile, Part, PictureFile, SetFiles, grid};
use crate::input::Input;
use crate::tools::set::PuzzleSet;

/// It is not `.grid`, so that `*.grid` does not bring the levels straight back.
const REMOVED_SUFFIX: &str = ".removed";

/// What an import may replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overwrite {
    /// Nothing. A changed level is added at the end, and a changed picture is an error.
    Nothing,
    /// Levels of the same title, and pictures of the same name.
    SameName,
    /// The level with this number, by the collection's only one. Moves without a level are its solution.
    Level(usize),
}

impl Overwrite {
    fn level(self) -> Option<usize> {
        if let Self::Level(number) = self { Some(number) } else { None }
    }
}

/// A set that is being changed in memory.
#[derive(Clone, Debug)]
pub struct Editor<'a> {
    files: SetFiles<'a>,
    set: PuzzleSet,
    pictures: PictureFile,
    changed: Vec<Part>,
    /// The parts that some import had contents for, changed or not.
    pub(super) imported: Vec<Part>,
    removed: Collection,
}

impl<'a> Editor<'a> {
    /// Reads a set, which needs only its class file. The pictures that it names may be yet to come.
    pub fn open(files: &SetFiles<'a>) -> Result<Self, Diagnostics> {
        let files = files.reopen()?;
        let levels = LevelFile::new(files.archive_or_empty(Part::Level)?)?;
        let program = files.compile_unchecked(&levels.known_names()?)?;
        let set = PuzzleSet { program, levels, solutions: files.archive_or_empty(Part::Solution)? };
        let pictures = PictureFile::new(files.archive_or_empty(Part::Pictures)?)?;
        // The original loads no set that lacks these two files.
        let mut changed = vec![Part::Level, Part::Solution];
        changed.retain(|&part| matches!(files.read(part), Ok(None)));
        Ok(Self {
            files,
            set,
            pictures,
            changed,
            imported: Vec::new(),
            removed: Collection::default(),
        })
    }

    /// The set with the changes so far. A collection must be read with its program.
    pub fn set(&self) -> &PuzzleSet {
        &self.set
    }

    /// The pictures with the changes so far.
    pub fn pictures(&self) -> Pictures {
        Pictures::new(Some(self.pictures.clone()))
    }

    /// Merges a collection into the set, or fails and changes nothing. A solution that came with a
    /// level is replayed, and recorded unless the set has a better one.
    pub fn import(
        &mut self,
        collection: &Collection,
        overwrite: Overwrite,
    ) -> Result<Report, Diagnostic> {
        let replaces = overwrite == Overwrite::SameName;
        let bare_solutions = &collection.bare_solutions;
        self.merge(collection, replaces, |set, report| {
            let placed = match (overwrite, collection.levels()) {
                (Overwrite::Level(number), [level]) => {
                    vec![(number, set.replace_level(number, level.clone())?)]
                }
                (Overwrite::Level(_), []) if !bare_solutions.is_empty() => Vec::new(),
                (Overwrite::Level(_), _) => {
                    return Err(Diagnostic::error("one level can be replaced only by one level"));
                }
                (_, levels) => set.place_levels(levels, replaces)?,
            };
            report.offer_bare_solutions(set, bare_solutions, overwrite.level())?;
            let placed = placed.into_iter().map(|(number, how)| (number, how, Some(number)));
            Ok(Arrangement { placed: placed.collect(), removed: Vec::new() })
        })
    }

    /// Makes the set's levels exactly those of a collection, in its order, and replaces the pictures
    /// that it has. A level that is edited, renamed or moved keeps its solution if that still wins.
    ///
    /// The levels that are removed, largely redrawn or left without their solution are added, as they
    /// were, to the grid file at [`removed_path`](Self::removed_path).
    pub fn sync(&mut self, collection: &Collection) -> Result<Report, Diagnostic> {
        let before = self.set.clone();
        let report = self.sync_some(collection, &(1..=before.level_count()).collect())?;
        for &number in &report.outgoing {
            if let Ok(level) = before.drawing(number) {
                self.removed.push(level, before.recorded_moves(number).unwrap_or_default());
            }
        }
        Ok(report)
    }

    /// The file in which [`sync`](Self::sync) keeps what it removes: `SET.removed`.
    pub fn removed_path(&self) -> PathBuf {
        self.files.companion(REMOVED_SUFFIX)
    }

    /// Puts a collection's levels in place of those with some numbers.
    pub(crate) fn sync_some(
        &mut self,
        collection: &Collection,
        numbers: &BTreeSet<usize>,
    ) -> Result<Report, Diagnostic> {
        self.merge(collection, true, |set, report| {
            let arrangement = set.arrange(numbers, collection.levels())?;
            report.offer_bare_solutions(set, &collection.bare_solutions, None)?;
            Ok(arrangement)
        })
    }

    /// What all imports share. `place` puts the levels into a copy of the set.
    fn merge(
        &mut self,
        collection: &Collection,
        replaces_pictures: bool,
        place: impl FnOnce(&mut PuzzleSet, &mut Report) -> Result<Arrangement, Diagnostic>,
    ) -> Result<Report, Diagnostic> {
        let rules = self.set.program.rules();
        // Levels hold classes by number, which means nothing in another program.
        if collection.levels.iter().any(|level| !std::ptr::eq(level.program.rules(), rules)) {
            return Err(Diagnostic::error(
                "the levels were read with another program than the set's",
            ));
        }
        let (pictures, stored) =
            pictures::merged(&self.pictures, &collection.pictures, replaces_pictures)?;
        let (mut set, mut report) = (self.set.clone(), Report::default());
        report.pictures = stored;
        let arrangement = place(&mut set, &mut report)?;
        report.note(&arrangement, &collection.solutions, &self.set, &mut set)?;
        pictures::warn_of_missing(&pictures, rules, &mut report.warnings);
        let has_new_levels = set.levels.ids != self.set.levels.ids || !report.replaced.is_empty();
        (self.set, self.pictures) = (set, pictures);
        self.note_change(Part::Level, has_new_levels);
        self.note_change(Part::Solution, report.solutions > 0 || !report.removed.is_empty());
        self.note_change(Part::Pictures, report.pictures > 0);
        self.imported.extend((!collection.levels.is_empty()).then_some(Part::Level));
        self.imported.extend((!collection.pictures.is_empty()).then_some(Part::Pictures));
        Ok(report)
    }

    /// The set and its pictures, with the changes so far.
    pub(crate) fn into_parts(self) -> (PuzzleSet, PictureFile) {
        (self.set, self.pictures)
    }

    /// Replays some moves, and records them unless the set has a solution that is as good.
    pub fn offer_solution(&mut self, number: usize, moves: &[Input]) -> Result<Saved, Diagnostic> {
        let saved = self.set.offer_solution(number, moves)?;
        self.note_change(Part::Solution, saved == Saved::Yes);
        Ok(saved)
    }

    fn note_change(&mut self, part: Part, has_changed: bool) {
        self.changed.extend(has_changed.then_some(part));
    }

    /// The files that have changed, with their new contents, in the order in which to write them.
    pub fn changes(&self) -> Result<Vec<(PathBuf, Vec<u8>)>, Diagnostic> {
        // In this order a set still loads if the writing stops part of the way.
        let parts = [Part::Pictures, Part::Level, Part::Solution].into_iter();
        let contents = |part| match part {
            Part::Pictures => self.pictures.archive.to_bytes(),
            Part::Level => self.set.levels.clone().into_bytes(self.set.program()),
            _ => self.set.solutions.to_bytes(),
        };
        let changed = parts.filter(|part| self.changed.contains(part));
        let parts = self.files.with_parts(changed.map(|part| (part, contents(part))).collect())?;
        // The copy of a level is safe before the level goes.
        Ok(self.removed_file()?.into_iter().chain(parts).collect())
    }

    fn removed_file(&self) -> Result<Option<(PathBuf, Vec<u8>)>, Diagnostic> {
        if self.removed.is_empty() {
            return Ok(None);
        }
        let mut bytes = self.files.read_companion(REMOVED_SUFFIX)?.unwrap_or_default();
        let mut text = String::from(if bytes.is_empty() { "" } else { "\n" });
        let written = grid::write(&mut text, &self.removed);
        written.map_err(|cause| Diagnostic::error(cause.to_string()))?;
        bytes.extend(text.bytes());
        Ok(Some((self.removed_path(), bytes)))
    }
}
