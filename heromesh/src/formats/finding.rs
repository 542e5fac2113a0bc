//! Finding the set that a path means, which takes a look through folders that a loader cannot.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use common::text::quote;
use common::{Diagnostic, Loader};

use super::files::{BUNDLE_SUFFIX, Part, SetFiles, has_suffix};

const GRID_SUFFIX: &str = ".grid";

impl<'a> SetFiles<'a> {
    /// Like [`SetFiles::open`], but also takes a folder of any name that holds one set. It lists
    /// folders on the file system, and reads files through the loader.
    pub fn find(loader: &'a dyn Loader, path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let path = path.as_ref();
        let files = Self::open(loader, path)?;
        if files.exists() {
            return Ok(files);
        }
        if !path.is_dir() {
            return Err(no_set_at(path, &files.name_of(Part::Class)));
        }
        match sets_in(path).as_slice() {
            [only] => Self::open(loader, only),
            [] => Err(Diagnostic::error(format!("there is no set in {}", path.display()))
                .with_hint(
                    "a set has a `.class` file or is a `.fhm` file; `heromesh new` starts one",
                )),
            several => Err(Diagnostic::error(format!("{} holds several sets", path.display()))
                .with_hint(format!("name one: {}", listed(several)))),
        }
    }

    /// The base path or the archive of the set that a file of levels or pictures belongs to.
    pub(crate) fn owner_of(file: &Path) -> Option<PathBuf> {
        let mut endings = Part::ALL.map(Part::suffix).into_iter().chain([BUNDLE_SUFFIX]);
        if !file.is_file() || endings.any(|ending| has_suffix(file, ending)) {
            return None;
        }
        owner(&sets_in(file.parent()?), file).cloned()
    }

    /// The grid files that belong to the set, by name.
    pub(crate) fn grids(&self) -> Vec<PathBuf> {
        let folder = self.path().parent().unwrap_or(self.path());
        let (sets, name) = (sets_in(folder), self.path().file_name());
        let is_own = |file: &PathBuf| owner(&sets, file).is_some_and(|set| set.file_name() == name);
        files_in(folder)
            .into_iter()
            .filter(|file| has_suffix(file, GRID_SUFFIX) && file.is_file() && is_own(file))
            .collect()
    }
}

/// A folder's only set owns all its files. Of several, a file's name must start with its set's.
fn owner<'a>(sets: &'a [PathBuf], file: &Path) -> Option<&'a PathBuf> {
    let name = file.file_name()?.to_string_lossy();
    let claim = |set: &PathBuf| {
        let stem = if has_suffix(set, BUNDLE_SUFFIX) { set.file_stem() } else { set.file_name() };
        let rest = name.strip_prefix(&*stem?.to_string_lossy())?;
        (!rest.starts_with(char::is_alphanumeric)).then_some(rest.len())
    };
    match sets {
        [only] => Some(only),
        _ => sets.iter().filter(|set| claim(set).is_some()).min_by_key(|set| claim(set)),
    }
}

fn files_in(folder: &Path) -> BTreeSet<PathBuf> {
    let listing = fs::read_dir(if folder == Path::new("") { Path::new(".") } else { folder });
    let names = listing.into_iter().flatten().flatten().map(|entry| entry.file_name());
    // Hidden files include the `._` copies that macOS leaves in archives.
    let visible = names.filter(|name| !name.as_encoded_bytes().starts_with(b"."));
    visible.map(|name| folder.join(name)).collect()
}

/// The sets of a folder, each by its base path or its archive.
fn sets_in(folder: &Path) -> Vec<PathBuf> {
    let paths = files_in(folder);
    let ending_in = |suffix| paths.iter().filter(move |path| has_suffix(path, suffix));
    let mut sets: Vec<_> =
        ending_in(Part::Class.suffix()).map(|path| path.with_extension("")).collect();
    // A class file without levels, beside one that has them, is there to be included.
    let has_levels = |base: &PathBuf| {
        ending_in(Part::Level.suffix()).any(|path| path.with_extension("") == *base)
    };
    if sets.iter().any(has_levels) {
        sets.retain(has_levels);
    }
    sets.extend(ending_in(BUNDLE_SUFFIX).cloned());
    sets
}

/// The error for a path that is no folder and no set, with its likely cause.
fn no_set_at(path: &Path, class_file: &str) -> Diagnostic {
    let folder = path.parent().unwrap_or(path);
    let neighbours = sets_in(folder);
    if !path.is_file() {
        let (sought, others) = match has_suffix(path, GRID_SUFFIX) {
            true => (path.display().to_string(), Vec::from_iter(files_in(folder))),
            false => (class_file.to_owned(), neighbours),
        };
        let names = others.iter().filter_map(|other| other.file_name()?.to_str());
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        return Diagnostic::unreadable(sought, "there is no such file")
            .with_suggestion(&name, names);
    }
    let error = Diagnostic::error(format!("{} is not a set", path.display())).with_hint(
        "levels in a file of their own go into a set with `heromesh import SET FILE`, or are given \
         as `--level-file`",
    );
    match neighbours.as_slice() {
        [] => error,
        sets => error.with_hint(format!("the sets beside it: {}", listed(sets))),
    }
}

fn listed(sets: &[PathBuf]) -> String {
    const MAX_LISTED: usize = 8;
    let names = sets.iter().take(MAX_LISTED).map(|set| quote(&set.to_string_lossy()));
    names.collect::<Vec<_>>().join(", ") + if sets.len() > MAX_LISTED { ", ..." } else { "" }
}
