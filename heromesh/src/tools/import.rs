//! Merging a collection into a set. Nothing is written until all of it has been accepted.

use std::collections::BTreeSet;

use common::text::quote;
use common::{Diagnostic, Diagnostics};

use super::Filed;
use super::convert::{Collection, Picture};
use super::saving::{Saved, lock, offer_solution, write_parts};
use crate::art::pictures::{self, Gallery};
use crate::compile::compile_file;
use crate::formats::{LevelFile, Part, PictureFile, SetFiles};
use crate::{Input, Program, PuzzleSet};

/// What an import may replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Overwrite {
    Nothing,
    /// Levels of the same title, and pictures of the same name.
    Namesakes,
    /// The level with this number, by the collection's first.
    Level(usize),
}

pub(crate) struct Import<'a> {
    files: &'a SetFiles<'a>,
    _lock: Option<std::fs::File>,
    set: PuzzleSet,
    pictures: PictureFile,
    /// The number of each level of the collection, and what became of it.
    pub levels: Vec<(usize, Filed)>,
    pub solutions_stored: usize,
    pub pictures_stored: usize,
    pub warnings: Diagnostics,
}

impl<'a> Import<'a> {
    /// Reads a set, which needs only its class file. The pictures that it names may be yet to come.
    pub(crate) fn begin(files: &'a SetFiles<'a>) -> Result<Self, Diagnostics> {
        let _lock = lock(files);
        let class_file =
            files.class_file().map_err(|error| error.with_hint("`heromesh new` starts a set"))?;
        let levels = LevelFile::new(files.archive_or_empty(Part::Level)?)?;
        let program = compile_file(class_file, files, &levels.known_names()?)?;
        let set = PuzzleSet { program, levels, solutions: files.archive_or_empty(Part::Solution)? };
        let pictures = PictureFile::new(files.archive_or_empty(Part::Pictures)?)?;
        Ok(Self {
            files,
            _lock,
            set,
            pictures,
            levels: Vec::new(),
            solutions_stored: 0,
            pictures_stored: 0,
            warnings: Diagnostics::new(),
        })
    }

    pub(crate) fn program(&self) -> &Program {
        self.set.program()
    }

    pub(crate) fn add(
        &mut self,
        collection: &Collection,
        overwrite: Overwrite,
    ) -> Result<(), Diagnostic> {
        self.add_pictures(&collection.pictures, overwrite == Overwrite::Namesakes)?;
        self.levels = match (overwrite, collection.levels.first()) {
            (Overwrite::Level(number), Some(level)) => {
                vec![(number, self.set.replace_level(number, level.clone())?)]
            }
            _ => self.set.file_levels(&collection.levels, overwrite == Overwrite::Namesakes)?,
        };
        for ((number, _), moves) in self.levels.clone().into_iter().zip(&collection.solutions) {
            if !moves.is_empty() {
                self.add_solution(number, moves)?;
            }
        }
        if let Some((number, _)) =
            self.levels.iter().find(|(_, filed)| *filed == Filed::AddedNamesake)
        {
            let warning = Diagnostic::warning(format!(
                "level {number} is new, but an earlier level has its title"
            ));
            self.warnings.push(
                warning.with_hint("`--replace` puts a changed level in place of the old one"),
            );
        }
        self.warn_of_missing_pictures();
        Ok(())
    }

    fn add_solution(&mut self, number: usize, moves: &[Input]) -> Result<(), Diagnostic> {
        let (id, level) = (self.set.level_id(number)?, self.set.level(number)?);
        match offer_solution(&mut self.set.solutions, id, &level, moves) {
            Saved::Yes => self.solutions_stored += 1,
            Saved::NoBetter => {}
            Saved::NotASolution => self.warnings.push(Diagnostic::warning(format!(
                "the solution that came with level {number} does not win, so it is not recorded"
            ))),
        }
        Ok(())
    }

    fn add_pictures(&mut self, offered: &[Picture], replaces: bool) -> Result<(), Diagnostic> {
        let gallery = Gallery::new(Some(&self.pictures));
        let mut archive = self.pictures.archive.clone();
        let mut stored = BTreeSet::new();
        for (name, sizes) in offered {
            if gallery.every_size(name).is_ok_and(|old| old == *sizes) {
                continue;
            }
            if !replaces && self.pictures.source(name).is_some() {
                let error = format!(
                    "{} has another picture called {}",
                    archive.name,
                    quote(&String::from_utf8_lossy(name))
                );
                return Err(Diagnostic::error(error).with_hint("`--replace` replaces it"));
            }
            archive.set([name, &b".IMG"[..]].concat(), pictures::encode(sizes));
            stored.insert(name.to_ascii_lowercase());
        }
        archive.retain(|lump| {
            !lump.stem(".DEP").is_some_and(|name| stored.contains(&name.to_ascii_lowercase()))
        });
        self.pictures_stored = stored.len();
        self.pictures = PictureFile::new(archive)?;
        Ok(())
    }

    fn warn_of_missing_pictures(&mut self) {
        let rules = self.set.program().rules();
        let named = rules.classes.iter().flat_map(|class| &class.images);
        for (name, place) in named
            .filter(|(name, _)| self.pictures.names().next().is_some() && !self.pictures.has(name))
        {
            let warning = || {
                Diagnostic::warning(format!(
                    "the set will not load until it has a picture {}",
                    quote(name)
                ))
            };
            self.warnings.push_with(|| rules.places.point(warning(), *place));
        }
    }

    /// Writes the files that have changed, and any of the two that every set needs.
    pub(crate) fn write(&self) -> Result<(), Diagnostic> {
        let is_missing = |part| self.files.read(part).map(|bytes| bytes.is_none());
        let mut parts = Vec::new();
        if self.pictures_stored > 0 {
            parts.push((Part::Pictures, self.pictures.archive.to_bytes()));
        }
        if self.levels.iter().any(|(_, filed)| *filed != Filed::Unchanged)
            || is_missing(Part::Level)?
        {
            parts.push((Part::Level, self.set.levels.clone().into_bytes(self.program())));
        }
        if self.solutions_stored > 0 || is_missing(Part::Solution)? {
            parts.push((Part::Solution, self.set.solutions.to_bytes()));
        }
        write_parts(self.files, parts)
    }
}
