//! The one way in which a compiler reaches files.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use crate::text::grouped;

/// Supplies files by path.
pub trait Loader {
    /// The bytes of a file. A missing file is [`io::ErrorKind::NotFound`], and one of more than
    /// `max_bytes` is [`io::ErrorKind::FileTooLarge`].
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>>;
}

/// Reads from the file system.
#[derive(Clone, Copy, Debug, Default)]
pub struct FileLoader;

impl Loader for FileLoader {
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        check_size(size, max_bytes)?;
        // Pipes and devices report no size, so the read is bounded as well.
        let mut bytes = Vec::with_capacity(size as usize);
        file.take((max_bytes as u64).saturating_add(1)).read_to_end(&mut bytes)?;
        check_size(bytes.len() as u64, max_bytes)?;
        Ok(bytes)
    }
}

/// Serves files from memory, and nothing else.
#[derive(Clone, Debug, Default)]
pub struct MemoryLoader {
    files: HashMap<PathBuf, Vec<u8>>,
}

impl MemoryLoader {
    /// A loader with no files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file.
    #[must_use]
    pub fn with(mut self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) -> Self {
        self.files.insert(without_dots(path.as_ref()), contents.into());
        self
    }
}

impl Loader for MemoryLoader {
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
        let bytes = self.files.get(&without_dots(path)).ok_or(io::ErrorKind::NotFound)?;
        check_size(bytes.len() as u64, max_bytes)?;
        Ok(bytes.clone())
    }
}

/// The path with `.` and `..` resolved as text, so that two spellings of it compare equal.
pub fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            other => plain.push(other),
        }
    }
    plain
}

pub(super) fn check_size(size: u64, max_bytes: usize) -> io::Result<()> {
    if size <= max_bytes as u64 {
        return Ok(());
    }
    let cause = format!("it is larger than the limit of {} bytes", grouped(max_bytes as u64));
    Err(io::Error::new(io::ErrorKind::FileTooLarge, cause))
}
