//! A set that is being changed in memory.

use std::path::PathBuf;

use common::{Diagnostic, Diagnostics};

use super::levels::Placed;
use super::pictures;
use super::report::Report;
use super::solutions::{Saved, offer_solution};
use crate::formats::{Collection, LevelFile, Part, PictureFile, SetFiles};
use crate::input::Input;
use crate::tools::set::PuzzleSet;

/// What an import may replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overwrite {
    /// Nothing. A changed level is added at the end, and a changed picture is an error.
    Nothing,
    /// Levels of the same title, and pictures of the same name.
    SameName,
    /// The level with this number, by the collection's only one.
    Level(usize),
}

/// A set that is being changed in memory.
#[derive(Debug)]
pub struct Editor<'a> {
    files: SetFiles<'a>,
    set: PuzzleSet,
    pictures: PictureFile,
    changed: Vec<Part>,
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
        Ok(Self { files, set, pictures, changed })
    }

    /// The set with the changes so far. A collection must be read with its program.
    pub fn set(&self) -> &PuzzleSet {
        &self.set
    }

    /// Merges a collection into the set, or fails and changes nothing. A solution that came with a
    /// level is replayed, and recorded unless the set has a better one.
    pub fn import(
        &mut self,
        collection: &Collection,
        overwrite: Overwrite,
    ) -> Result<Report, Diagnostic> {
        let rules = self.set.program.rules();
        // Levels hold classes by number, which means nothing in another program.
        if collection.levels.iter().any(|level| !std::ptr::eq(level.program.rules(), rules)) {
            return Err(Diagnostic::error(
                "the levels were read with another program than the set's",
            ));
        }
        let replaces = overwrite == Overwrite::SameName;
        let (pictures, stored) = pictures::merged(&self.pictures, &collection.pictures, replaces)?;
        let mut set = self.set.clone();
        let placed = match (overwrite, collection.levels()) {
            (Overwrite::Level(number), [level]) => {
                vec![(number, set.replace_level(number, level.clone())?)]
            }
            (Overwrite::Level(_), _) => {
                return Err(Diagnostic::error("one level can be replaced only by one level"));
            }
            (_, levels) => set.place_levels(levels, replaces)?,
        };
        let mut report = Report { pictures: stored, ..Report::default() };
        for (&(number, placed), moves) in placed.iter().zip(&collection.solutions) {
            report.note_level(number, placed);
            report.offer_solution(&mut set, number, moves)?;
            if placed == Placed::Replaced {
                report.note_dropped_solution(&self.set, &set, number);
            }
        }
        if let Some((number, _)) = placed.iter().find(|level| level.1 == Placed::AddedWithSameTitle)
        {
            let message = format!("level {number} is new, but an earlier level has its title");
            let hint = "`--replace` puts a changed level in place of the old one";
            report.warnings.push(Diagnostic::warning(message).with_hint(hint));
        }
        pictures::warn_of_missing(&pictures, rules, &mut report.warnings);
        (self.set, self.pictures) = (set, pictures);
        self.note_change(Part::Level, report.unchanged.len() < placed.len());
        self.note_change(Part::Solution, report.solutions > 0);
        self.note_change(Part::Pictures, report.pictures > 0);
        Ok(report)
    }

    /// Replays some moves, and records them unless the set has a solution that is as good.
    pub fn offer_solution(&mut self, number: usize, moves: &[Input]) -> Result<Saved, Diagnostic> {
        let saved = offer(&mut self.set, number, moves)?;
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
        self.files.with_parts(changed.map(|part| (part, contents(part))).collect())
    }
}

fn offer(set: &mut PuzzleSet, number: usize, moves: &[Input]) -> Result<Saved, Diagnostic> {
    let (id, level) = (set.level_id(number)?, set.level(number)?);
    Ok(offer_solution(&mut set.solutions, id, &level, moves))
}

impl Report {
    fn note_level(&mut self, number: usize, placed: Placed) {
        match placed {
            Placed::Added | Placed::AddedWithSameTitle => self.added.push(number),
            Placed::Replaced => self.replaced.push(number),
            Placed::Unchanged => self.unchanged.push(number),
        }
    }

    fn offer_solution(
        &mut self,
        set: &mut PuzzleSet,
        number: usize,
        moves: &[Input],
    ) -> Result<(), Diagnostic> {
        match if moves.is_empty() { Saved::NoBetter } else { offer(set, number, moves)? } {
            Saved::Yes => self.solutions += 1,
            Saved::NoBetter => {}
            Saved::NotASolution => self.warnings.push(Diagnostic::warning(format!(
                "the solution that came with level {number} does not win, so it is not recorded"
            ))),
        }
        Ok(())
    }

    fn note_dropped_solution(&mut self, before: &PuzzleSet, after: &PuzzleSet, number: usize) {
        if let (Some(moves), None) = (before.recorded_moves(number), after.recorded_moves(number)) {
            self.dropped_solutions.push(number);
            let message =
                format!("the recorded solution of level {number} does not win the new level");
            self.warnings.push(
                Diagnostic::warning(message)
                    .with_note(format!("its moves were: {}", Input::spell_all(&moves)), None)
                    .with_hint(
                        "`heromesh solve --save` or a win in `heromesh play` records another",
                    ),
            );
        }
    }
}
