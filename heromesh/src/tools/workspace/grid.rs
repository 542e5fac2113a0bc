//! A text file beside a set, and how it compares with the set.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use common::{Diagnostic, Diagnostics, Loader};

use super::watch::{Recorder, Stamps, saved_at, stamp};
use crate::compile::Program;
use crate::formats::{Collection, Part, SetFiles};
use crate::tools::import::Reader;
use crate::tools::set::PuzzleSet;

/// How many levels have each title.
pub(super) type Titles = HashMap<String, usize>;

pub(super) struct Grid {
    pub path: PathBuf,
    /// Those of the file and of the PNG files that it names.
    pub stamps: Stamps,
    pub contents: Result<Collection, Diagnostics>,
}

impl Grid {
    /// Reads a file. A level whose class has gone is left out, and any other mistake is an error.
    pub(super) fn read(loader: &dyn Loader, path: &Path, program: &Program) -> Self {
        let recorder = Recorder::new(loader);
        let read = Reader::new(program).with_skip_bad(true).load(&recorder, path);
        let contents = read.and_then(|collection| {
            let mistaken = collection.skipped().iter().filter(|level| !level.has_lost_class());
            let errors: Diagnostics = mistaken.map(|level| level.error().clone()).collect();
            errors.into_result(collection)
        });
        Self { path: path.to_owned(), stamps: recorder.stamps.into_inner(), contents }
    }

    pub(super) fn saved_at(&self) -> Option<SystemTime> {
        self.stamps.values().filter_map(|&stamp| saved_at(stamp)).max()
    }

    /// Whether it was saved after a part of the set, which any file is if that part is missing.
    pub(super) fn is_newer_than(&self, files: &SetFiles<'_>, part: Part) -> bool {
        self.saved_at() > saved_at(stamp(&files.path_of(part)))
    }

    pub(super) fn titles(&self) -> Titles {
        let mut titles = Titles::new();
        for level in self.contents.iter().flat_map(Collection::levels) {
            *titles.entry(level.title_key()).or_default() += 1;
        }
        titles
    }
}

/// The numbers of the first levels of a set that have some titles.
pub(super) fn numbers_of(mut titles: Titles, set: &PuzzleSet) -> BTreeSet<usize> {
    let is_taken = |&number: &usize| {
        let left = set.title(number).and_then(|title| titles.get_mut(&title));
        left.filter(|left| **left > 0).map(|left| *left -= 1).is_some()
    };
    (1..=set.level_count()).filter(is_taken).collect()
}

pub(super) fn warn_of_skipped(collection: &Collection, warnings: &mut Diagnostics) {
    for level in collection.skipped() {
        let (number, error) = (level.number(), level.error());
        let warning =
            Diagnostic::warning(format!("level {number} is left out: {}", error.message()));
        warnings.push(error.location().cloned().into_iter().fold(warning, Diagnostic::at));
    }
}
