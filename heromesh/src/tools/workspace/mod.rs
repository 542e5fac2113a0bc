//! A set together with the text that it is made from, for trying each change as soon as it is saved.
//!
//! A [`Workspace`] builds a playable set in memory and writes nothing. The rules may name pictures
//! that do not exist yet. Files are read through a loader, but their times come from the file system.
//!
//! ```
//! use heromesh::FileLoader;
//! use heromesh::workspace::Workspace;
//!
//! let mut workspace = Workspace::find(&FileLoader, "examples/sokoban-levels.grid")?;
//! let build = workspace.rebuild()?;
//! assert_eq!(build.set().level(1)?.title(), "First delivery");
//! // An editor's loop asks this a few times a second, and then rebuilds.
//! assert!(!workspace.has_changed());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod grid;
mod watch;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use common::text::quote;
use common::{Diagnostic, Diagnostics, Loader};

use self::grid::{Grid, Titles, numbers_of, warn_of_skipped};
use self::watch::{Recorder, Stamps, stamp};
use super::edit::{Editor, warn_of_missing};
use super::set::PuzzleSet;
use crate::compile::{KnownNames, Program};
use crate::formats::pictures::Pictures;
use crate::formats::{Collection, Part, PictureFile, SetFiles};

/// A set that is ready to be played.
#[derive(Clone, Debug)]
pub struct Build {
    set: PuzzleSet,
    pictures: Pictures,
    warnings: Diagnostics,
}

impl Build {
    fn new(set: PuzzleSet, pictures: Option<PictureFile>, mut warnings: Diagnostics) -> Self {
        if let Some(pictures) = &pictures {
            warn_of_missing(pictures, set.program.rules(), &mut warnings);
        }
        Self { set, pictures: Pictures::new(pictures), warnings }
    }

    /// The rules, the levels and the solutions.
    pub fn set(&self) -> &PuzzleSet {
        &self.set
    }

    /// The pictures.
    pub fn pictures(&self) -> &Pictures {
        &self.pictures
    }

    /// The pictures that are missing, and the levels that were left out.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }
}

/// The files of a set, and the grid files that belong to it: all in its folder or, if that has several
/// sets, those whose names start with its own.
#[derive(Debug)]
pub struct Workspace<'a> {
    files: SetFiles<'a>,
    level_file: Option<PathBuf>,
    memories: HashMap<PathBuf, Memory>,
    /// The files as the last rebuild found them, and as the last look did.
    built_from: Stamps,
    last_seen: Stamps,
}

/// What is known of a grid file from earlier builds.
#[derive(Debug)]
struct Memory {
    first_stamps: Stamps,
    /// All that it has had, so that a level which is deleted from it goes from the set too.
    titles: Titles,
    /// Once a grid has been newer than the set it stays in use, as saving a win makes an archive newer.
    gives_levels: bool,
    gives_pictures: bool,
}

impl<'a> Workspace<'a> {
    /// The workspace of a set.
    pub fn new(files: SetFiles<'a>) -> Self {
        let (built_from, last_seen) = Default::default();
        Self { files, level_file: None, memories: HashMap::new(), built_from, last_seen }
    }

    /// Takes any path that [`SetFiles::find`] does, or a file of levels that lies beside its set.
    pub fn find(loader: &'a dyn Loader, path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let path = path.as_ref();
        SetFiles::find(loader, path).map(Self::new).or_else(|error| {
            let owner = SetFiles::owner_of(path).ok_or(error)?;
            Ok(Self::new(SetFiles::open(loader, owner)?).with_level_file(path))
        })
    }

    /// Makes the levels exactly those of a file, in any format that can be imported. A file of pictures
    /// alone leaves the set its own levels.
    #[must_use]
    pub fn with_level_file(self, path: impl Into<PathBuf>) -> Self {
        Self { level_file: Some(path.into()), ..self }
    }

    /// The set's own files.
    pub fn files(&self) -> &SetFiles<'a> {
        &self.files
    }

    /// The file that the levels come from, if they are not the set's.
    pub fn level_file(&self) -> Option<&Path> {
        self.level_file.as_deref()
    }

    /// Compiles the class file alone.
    pub fn program(&self) -> Result<Program, Diagnostics> {
        self.files.compile_unchecked(&KnownNames::default())
    }

    /// The set as it is stored. With a level file it is what [`rebuild`](Self::rebuild) gives, except
    /// that other grid files with mistakes are passed over.
    pub fn load(&mut self) -> Result<Build, Diagnostics> {
        if self.level_file.is_some() {
            return self.build(false);
        }
        let set = PuzzleSet::without_pictures(&self.files)?;
        Ok(Build::new(set, self.files.picture_file()?, Diagnostics::new()))
    }

    /// The set as it is now, with the levels and pictures of each newer grid file in place of its own.
    pub fn rebuild(&mut self) -> Result<Build, Diagnostics> {
        self.build(true)
    }

    /// Whether a file that the last rebuild needed has been saved since. An editor may be halfway
    /// through writing, so a change counts only when two calls in a row have seen the same.
    pub fn has_changed(&mut self) -> bool {
        let paths = self.built_from.keys().cloned().chain(self.files.grids());
        let now: Stamps = paths.map(|path| (path.clone(), stamp(&path))).collect();
        let is_settled = now == self.last_seen;
        self.last_seen = now;
        is_settled && self.last_seen != self.built_from
    }

    /// Keeps the caller's own saving of a solution from counting as a change.
    pub fn note_saved_solution(&mut self) {
        let path = self.files.path_of(Part::Solution);
        self.built_from.insert(path.clone(), stamp(&path));
    }

    /// The grid files that were saved after the set, and hold something else than it does.
    pub fn stale_grids(&self) -> Result<Vec<PathBuf>, Diagnostics> {
        let paths = self.files.grids();
        if paths.is_empty() {
            return Ok(paths);
        }
        let stored = Editor::open(&self.files)?;
        let read = |path: &PathBuf| Grid::read(self.files.loader(), path, stored.set().program());
        let grids: Vec<Grid> = paths.iter().map(read).collect();
        // A level that was deleted from a grid shows only in there being too few.
        let drawn: usize = grids.iter().flat_map(|grid| grid.titles().into_values()).sum();
        let is_stale = |grid: &Grid| {
            let is_newer = |part| grid.is_newer_than(&self.files, part);
            let Ok(collection) = &grid.contents else { return is_newer(Part::Level) };
            let numbers = numbers_of(grid.titles(), stored.set());
            let Ok(report) = stored.clone().sync_some(collection, &numbers) else { return true };
            let count = collection.levels().len();
            let lacks_some = count > 0 && drawn < stored.set().level_count();
            let differs = report.unchanged().len() < count || !report.moved().is_empty();
            ((differs || lacks_some) && is_newer(Part::Level))
                || (report.pictures() > 0 && is_newer(Part::Pictures))
        };
        Ok(grids.into_iter().filter(is_stale).map(|grid| grid.path).collect())
    }

    fn build(&mut self, is_strict: bool) -> Result<Build, Diagnostics> {
        let (recorder, grids) = (Recorder::new(self.files.loader()), self.files.grids());
        // They are watched even if the build fails before it reads them.
        grids.iter().chain(&self.level_file).for_each(|path| recorder.note(path));
        let build = self.build_from(&recorder, &grids, is_strict);
        self.built_from = recorder.stamps.into_inner();
        build
    }

    fn build_from(
        &mut self,
        loader: &dyn Loader,
        paths: &[PathBuf],
        is_strict: bool,
    ) -> Result<Build, Diagnostics> {
        let mut editor = Editor::open(&self.files.reopen_with(loader)?)?;
        let program = editor.set().program().clone();
        let mut grids: Vec<_> =
            paths.iter().map(|path| Grid::read(loader, path, &program)).collect();
        // Where two files have the same level or picture, the one that was saved last wins.
        grids.sort_by_key(Grid::saved_at);
        let present: HashSet<String> =
            grids.iter().flat_map(|grid| grid.titles().into_keys()).collect();
        let mut warnings = Diagnostics::new();
        for grid in grids {
            let (takes_levels, own_titles) = (self.level_file.is_none(), grid.titles());
            let memory = self.remember(&grid);
            let mut collection = match grid.contents {
                Err(errors) if is_strict && memory.gives_levels => return Err(errors),
                contents => contents.unwrap_or_default(),
            };
            let mut titles = memory.titles.clone();
            // A level that has moved to another file is that file's to place.
            titles.retain(|title, _| own_titles.contains_key(title) || !present.contains(title));
            if !memory.gives_pictures {
                collection.pictures.clear();
            }
            if memory.gives_levels && takes_levels {
                warn_of_skipped(&collection, &mut warnings);
            } else {
                titles.clear();
                collection.levels.clear();
            }
            if !titles.is_empty() || !collection.pictures.is_empty() {
                editor.sync_some(&collection, &numbers_of(titles, editor.set()))?;
            }
        }
        let mut origin = None;
        if let Some(path) = &self.level_file {
            let collection = with_contents(Grid::read(loader, path, &program))?;
            warn_of_skipped(&collection, &mut warnings);
            let mut replaced = BTreeSet::new();
            if !collection.levels().is_empty() {
                replaced.extend(1..=editor.set().level_count());
                origin = Some(path.display().to_string());
            }
            editor.sync_some(&collection, &replaced)?;
        }
        let (mut set, pictures) = editor.into_parts();
        // Errors name the file that the levels came from.
        if let Some(name) = origin {
            set.levels.archive.name = name;
        }
        Ok(Build::new(set, Some(pictures), warnings))
    }

    fn remember(&mut self, grid: &Grid) -> &Memory {
        let memory = self.memories.entry(grid.path.clone()).or_insert_with(|| Memory {
            first_stamps: grid.stamps.clone(),
            titles: Titles::new(),
            gives_levels: false,
            gives_pictures: false,
        });
        // File times are coarse, so a grid that has appeared since the last build counts whatever its time.
        let is_new = !self.built_from.is_empty() && !self.built_from.contains_key(&grid.path);
        let is_saved = is_new || memory.first_stamps != grid.stamps;
        memory.gives_levels |= is_saved || grid.is_newer_than(&self.files, Part::Level);
        memory.gives_pictures |= is_saved || grid.is_newer_than(&self.files, Part::Pictures);
        for (title, count) in grid.titles() {
            let most = memory.titles.entry(title).or_default();
            *most = count.max(*most);
        }
        memory
    }
}

/// What a file holds, if that is a level that can be played or else pictures alone.
fn with_contents(grid: Grid) -> Result<Collection, Diagnostics> {
    let collection = grid.contents?;
    let is_only_pictures = collection.skipped().is_empty() && !collection.pictures.is_empty();
    if !collection.levels().is_empty() || is_only_pictures {
        return Ok(collection);
    }
    let mut errors: Diagnostics =
        collection.skipped().iter().map(|it| it.error().clone()).collect();
    errors
        .push(Diagnostic::error(format!("{} has no levels", quote(&grid.path.to_string_lossy()))));
    Err(errors)
}
