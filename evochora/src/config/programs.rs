//! A copy of an experiment's source files, laid out so that they compile wherever it is put.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::path::{Component, Path, PathBuf};

use common::{Loader, without_dots};
use serde::{Deserialize, Serialize};

use super::hocon::quoted;
use super::write::list;
use crate::{Dialect, SourceRoot};

/// The file that lists the founders.
pub(crate) const LISTING: &str = "organisms.conf";
/// The folder of the sources.
const FOLDER: &str = "programs";

/// The listing and the sources, by their paths from the listing's folder. Checkpoints store it as it is.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Programs(pub(crate) BTreeMap<String, Vec<u8>>);

/// A founder, as the listing needs it.
pub(super) struct Listed<'a> {
    /// As the user named it.
    pub(super) name: &'a Path,
    /// Where that was found.
    pub(super) main: PathBuf,
    pub(super) start: Vec<i64>,
    pub(super) energy: u32,
}

/// A loader that keeps what is read through it, in order.
pub(super) struct Copier<'a> {
    loader: &'a dyn Loader,
    files: RefCell<Vec<(PathBuf, Vec<u8>)>>,
}

impl Loader for Copier<'_> {
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
        let bytes = self.loader.read(path, max_bytes)?;
        self.files.borrow_mut().push((path.to_owned(), bytes.clone()));
        Ok(bytes)
    }
}

impl<'a> Copier<'a> {
    pub(super) fn new(loader: &'a dyn Loader) -> Self {
        Self { loader, files: RefCell::default() }
    }

    /// The result of a compilation, and its main file, which is the first that it reads.
    pub(super) fn watch<T>(&self, compile: impl FnOnce() -> T) -> (T, PathBuf) {
        let first = self.files.borrow().len();
        let result = compile();
        (result, self.files.borrow().get(first).map(|(path, _)| path.clone()).unwrap_or_default())
    }

    /// The files keep their places relative to one another, under the deepest folder that has them all.
    pub(super) fn finish(
        self,
        founders: &[Listed],
        roots: &[SourceRoot],
        dialect: Dialect,
    ) -> Programs {
        let files = self.files.into_inner();
        let folder_of = |path: &Path| path.parent().unwrap_or(path).to_owned();
        let is_used =
            |root: &&SourceRoot| files.iter().any(|(path, _)| path.starts_with(root.folder()));
        let roots: Vec<SourceRoot> = match roots {
            [] => founders.iter().map(|one| SourceRoot::new(folder_of(&one.main))).collect(),
            _ => roots.iter().filter(is_used).cloned().collect(),
        };
        let folders = (files.iter().map(|(path, _)| folder_of(&whole(path))))
            .chain(roots.iter().map(|root| whole(root.folder())));
        let base = folders.reduce(|one, other| shared_start(&one, &other)).unwrap_or_default();
        let from_base = |path: &Path| -> Vec<String> {
            let parts = whole(path);
            let parts = parts.strip_prefix(&base).unwrap_or(&parts).components();
            let names = parts.filter(|part| matches!(part, Component::Normal(_)));
            names.map(|name| name.as_os_str().to_string_lossy().into_owned()).collect()
        };
        let in_copy = |path: &Path| [vec![FOLDER.to_owned()], from_base(path)].concat().join("/");
        let organism = |one: &Listed| {
            let name = one.name.to_string_lossy();
            let has_prefix =
                |prefix| name.split_once(':').is_some_and(|(start, _)| start == prefix);
            let program = match dialect {
                Dialect::One => in_copy(&one.main),
                // A prefix is part of the names of a program's labels.
                _ if roots.iter().filter_map(SourceRoot::prefix).any(has_prefix) => {
                    name.to_string()
                }
                _ => from_base(&one.main).join("/"),
            };
            let (program, Listed { start, energy, .. }) = (quoted(&program), one);
            format!(
                "{{ program = {program}, initialEnergy = {energy}, placement.positions = {start:?} }}"
            )
        };
        let mut listing = list("organisms", founders.iter().map(organism));
        if dialect == Dialect::Two {
            let mut entries = Vec::new();
            for root in roots.iter().chain([&SourceRoot::new(&base)]) {
                let prefix = root.prefix().map(|name| format!(", prefix = {name}"));
                let path = quoted(&in_copy(root.folder()));
                let entry = format!("{{ path = {path}{} }}", prefix.unwrap_or_default());
                if !entries.contains(&entry) {
                    entries.push(entry);
                }
            }
            listing += &list("compiler.source-roots", entries);
        }
        let copies = files.into_iter().map(|(path, bytes)| (in_copy(&path), bytes));
        Programs(copies.chain([(LISTING.to_owned(), listing.into_bytes())]).collect())
    }
}

/// The path from the root, so that relative and absolute ones can be compared.
fn whole(path: &Path) -> PathBuf {
    let path = Path::new(".").join(path);
    without_dots(&std::path::absolute(&path).unwrap_or(path))
}

fn shared_start(one: &Path, other: &Path) -> PathBuf {
    let pairs = one.components().zip(other.components());
    pairs.take_while(|(one, other)| one == other).map(|(part, _)| part).collect()
}

#[cfg(feature = "checkpoints")]
impl Programs {
    /// Whether this is the name of one of a copy's files, which cannot lead out of its folder.
    pub(crate) fn allows(name: &str) -> bool {
        let is_plain =
            Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
        let inner = name.strip_prefix(FOLDER).and_then(|rest| rest.strip_prefix('/'));
        name == LISTING || is_plain && inner.is_some_and(|rest| !rest.is_empty())
    }
}
