//! From a project's files to a set that can be played.

use std::path::Path;

use common::{Diagnostic, Diagnostics, MemoryLoader, Source};
use heromesh::edit::{Editor, Overwrite, Sketch};
use heromesh::export::{Format, Writer};
use heromesh::import::{Collection, Reader};
use heromesh::{Input, Level, Part, PuzzleSet, SetFiles, Verdict};
use serde::Deserialize;
use tsify::Tsify;

use crate::project::{Content, Project, ProjectFile};

#[derive(Debug, Deserialize, Tsify)]
pub(crate) struct PuzzleOptions {
    /// The number of the level that is played. Past the last, the last is.
    level: usize,
}

fn has_ending(name: &str, ending: &str) -> bool {
    Path::new(name).extension().is_some_and(|found| found.eq_ignore_ascii_case(ending))
}

pub(super) fn is_grid(name: &str) -> bool {
    has_ending(name, "grid")
}

/// The set of the first archive or class file. A class file that has levels beside it comes first.
pub(super) fn files<'a>(
    project: &Project<PuzzleOptions>,
    loader: &'a MemoryLoader,
) -> Result<SetFiles<'a>, Diagnostic> {
    let names = || project.files.iter().map(|file| file.name.as_str());
    let sets = names().filter(|name| has_ending(name, "class") || has_ending(name, "fhm"));
    let sets: Vec<_> = sets.map(|name| SetFiles::open(loader, name)).collect::<Result<_, _>>()?;
    let lacks_levels =
        |set: &SetFiles<'_>| names().all(|it| set.path_of(Part::Level) != Path::new(it));
    sets.into_iter().min_by_key(lacks_levels).ok_or_else(|| {
        Diagnostic::error("there are no rules").with_hint("add a file whose name ends in `.class`")
    })
}

/// The stored set with the grid files synced into it, as `heromesh import --sync` leaves it.
pub(super) struct Set<'a> {
    pub files: SetFiles<'a>,
    pub editor: Editor<'a>,
    pub warnings: Diagnostics,
    /// For each level, its grid file and its index there. It is empty if the levels are stored ones.
    homes: Vec<(Source, usize)>,
    asked: usize,
    names: Vec<String>,
}

impl<'a> Set<'a> {
    pub(super) fn build(
        project: &Project<PuzzleOptions>,
        loader: &'a MemoryLoader,
    ) -> Result<Self, Diagnostics> {
        let files = files(project, loader)?;
        let mut editor = Editor::open(&files)?;
        let reader = Reader::new(editor.set().program());
        let (mut all, mut homes) = (Collection::default(), Vec::new());
        for file in project.files.iter().filter(|file| is_grid(&file.name)) {
            let (collection, source) = (reader.load(loader, &file.name)?, file.source()?);
            homes.extend((0..collection.levels().len()).map(|index| (source.clone(), index)));
            all.append(collection);
        }
        let report = if homes.is_empty() {
            editor.import(&all, Overwrite::SameName)?
        } else {
            editor.sync(&all)?
        };
        // The others tell what the import did to the stored set, which here stays as it was.
        let warnings = report.warnings().iter().filter(|it| it.location().is_some());
        let warnings = warnings.chain(all.warnings().iter()).cloned().collect();
        let names = project.files.iter().map(|file| file.name.clone()).collect();
        Ok(Self { files, editor, warnings, homes, asked: project.options.level, names })
    }

    pub(super) fn set(&self) -> &PuzzleSet {
        self.editor.set()
    }

    pub(super) fn number(&self) -> usize {
        self.asked.min(self.set().level_count()).max(1)
    }

    pub(super) fn level(&self) -> Result<Level, Diagnostic> {
        if self.set().level_count() == 0 {
            let hint = "draw one in a file whose name ends in `.grid`, or use Import levels";
            return Err(Diagnostic::error("the set has no levels").with_hint(hint));
        }
        self.set().level(self.number())
    }

    /// The level's recorded solution, which is empty unless it wins under the present rules.
    pub(super) fn solution(&self) -> Result<Vec<Input>, Diagnostic> {
        let wins = matches!(self.set().verify(self.number()), Verdict::Ok(_));
        Ok(if wins { self.set().solution(self.number())? } else { None }.unwrap_or_default())
    }

    /// The grid file that holds a level, and the level's index there. If the levels are stored ones,
    /// that is a new file with them all.
    fn home(&self, number: usize) -> Result<(Source, usize), Diagnostic> {
        match self.homes.get(number - 1) {
            Some(home) => Ok(home.clone()),
            None => Ok((self.grid_of(1..=self.set().level_count())?, number - 1)),
        }
    }

    pub(super) fn has_stored_levels(&self) -> bool {
        self.homes.is_empty()
    }

    /// Some levels with their solutions, as a file that the project does not have yet.
    pub(super) fn grid_of(
        &self,
        numbers: impl IntoIterator<Item = usize>,
    ) -> Result<Source, Diagnostic> {
        let export = Writer::new(Format::Grid).with_solutions(true).write(self.set(), numbers)?;
        let name = |count| match count {
            1 => format!("{}-levels.grid", self.files.path().display()),
            _ => format!("{}-levels-{count}.grid", self.files.path().display()),
        };
        let name = (1..).map(name).find(|name| !self.names.contains(name)).unwrap_or_default();
        Ok(Source::new(name, export.text()))
    }

    pub(super) fn sketch(&self, number: usize) -> Result<(String, Sketch), Diagnostic> {
        let (source, index) = self.home(number)?;
        Ok((source.name().to_owned(), Sketch::open(self.set().program(), &source, index)?))
    }
}

pub(super) fn text_file(name: &str, text: String) -> ProjectFile {
    ProjectFile { name: name.to_owned(), content: Content::Text(text) }
}
