//! Telling that files have changed.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use common::Loader;

/// When a file was saved and how long it is, or nothing if it is missing. The length tells two saves
/// apart where the clock is coarse.
pub(super) type Stamp = Option<(SystemTime, u64)>;
pub(super) type Stamps = BTreeMap<PathBuf, Stamp>;

pub(super) fn stamp(path: &Path) -> Stamp {
    let found = path.metadata().ok()?;
    Some((found.modified().ok()?, found.len()))
}

pub(super) fn saved_at(stamp: Stamp) -> Option<SystemTime> {
    stamp.map(|(time, _)| time)
}

/// A loader that stamps each file before it is first read, so that a save during the reading counts
/// as a change. Missing files are stamped too, since making one is a change.
pub(super) struct Recorder<'a> {
    loader: &'a dyn Loader,
    pub stamps: RefCell<Stamps>,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(loader: &'a dyn Loader) -> Self {
        Self { loader, stamps: RefCell::default() }
    }

    pub(super) fn note(&self, path: &Path) {
        self.stamps.borrow_mut().entry(path.to_owned()).or_insert_with(|| stamp(path));
    }
}

impl Loader for Recorder<'_> {
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
        self.note(path);
        self.loader.read(path, max_bytes)
    }
}
