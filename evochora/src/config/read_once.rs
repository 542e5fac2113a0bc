//! A loader that reads each file once.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use common::Loader;

/// Loading can read a file several times, and a pipe gives its contents only once.
pub(super) struct ReadOnce<'a> {
    loader: &'a dyn Loader,
    files: RefCell<HashMap<PathBuf, Vec<u8>>>,
}

impl<'a> ReadOnce<'a> {
    pub(super) fn new(loader: &'a dyn Loader) -> Self {
        Self { loader, files: RefCell::default() }
    }
}

impl Loader for ReadOnce<'_> {
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
        if let Some(bytes) = self.files.borrow().get(path).filter(|bytes| bytes.len() <= max_bytes)
        {
            return Ok(bytes.clone());
        }
        let bytes = self.loader.read(path, max_bytes)?;
        self.files.borrow_mut().insert(path.to_owned(), bytes.clone());
        Ok(bytes)
    }
}
