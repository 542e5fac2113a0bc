//! Keeping a command from writing over its own inputs.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{fs, io};

use super::Failure;
use crate::files::{Target, check_writable};
use crate::{FileLoader, Loader, without_dots};

/// A [`Loader`] that remembers the files it has read, so that outputs can be checked against them.
#[derive(Debug, Default)]
pub struct FileGuard {
    inputs: Mutex<Vec<PathBuf>>,
}

impl Loader for FileGuard {
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
        FileLoader.read(path, max_bytes).inspect(|_| self.note(path))
    }
}

impl FileGuard {
    /// Counts a file as an input, whether or not it exists.
    pub fn note(&self, path: impl AsRef<Path>) {
        self.inputs.lock().unwrap_or_else(PoisonError::into_inner).push(path.as_ref().to_owned());
    }

    /// Does [`check_distinct`](Self::check_distinct), and then refuses an output that cannot be written.
    pub fn check_outputs(
        &self,
        outputs: impl IntoIterator<Item: AsRef<Path>>,
    ) -> Result<(), Failure> {
        let outputs: Vec<_> = outputs.into_iter().collect();
        self.check_distinct(&outputs)?;
        Ok(outputs.iter().try_for_each(|path| check_writable(path.as_ref()))?)
    }

    /// Refuses, as a usage error, an output that is an input, another output, or the file that
    /// standard output or standard error goes to. The outputs' folders need not exist yet.
    pub fn check_distinct(
        &self,
        outputs: impl IntoIterator<Item: AsRef<Path>>,
    ) -> Result<(), Failure> {
        let inputs = self.inputs.lock().unwrap_or_else(PoisonError::into_inner);
        let named = inputs.iter().map(|path| (&**path, format!("the input {}", path.display())));
        let streams = [("/dev/stdout", "standard output"), ("/dev/stderr", "standard error")];
        let streams = streams.map(|(path, name)| (Path::new(path), format!("the file of {name}")));
        let mut taken: Vec<_> =
            named.chain(streams).map(|(path, what)| (Identity::of(path), what)).collect();
        for path in outputs {
            let path = path.as_ref();
            let Ok(Target::File(target)) = Target::of(path) else { continue };
            let (identity, name) = (Identity::of(&target), path.display());
            if let Some((_, what)) = taken.iter().find(|(other, _)| *other == identity) {
                return Err(Failure::Usage(format!("writing {name} would replace {what}")));
            }
            taken.push((identity, format!("the other output {name}")));
        }
        Ok(())
    }
}

/// Whether two paths name one file, which need not exist, however they are spelt.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    Identity::of(one) == Identity::of(other)
}

#[derive(PartialEq, Eq)]
enum Identity {
    /// The device and inode, which also see through hard links and case-blind file systems.
    #[cfg(unix)]
    Node(u64, u64),
    Path(PathBuf),
}

impl Identity {
    fn of(path: &Path) -> Self {
        let path = match Target::of(path) {
            Ok(Target::File(target)) => resolved(&target),
            _ => path.to_owned(),
        };
        #[cfg(unix)]
        if let Ok(found) = fs::metadata(&path) {
            use std::os::unix::fs::MetadataExt;
            return Self::Node(found.dev(), found.ino());
        }
        Self::Path(path)
    }
}

/// The absolute path, with links resolved as far as it exists and dots resolved beyond that.
fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let through =
        |known: &Path| Some(known.canonicalize().ok()?.join(path.strip_prefix(known).ok()?));
    without_dots(&path.ancestors().find_map(through).unwrap_or_else(|| path.clone()))
}
