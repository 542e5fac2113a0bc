//! A file that grows as a run goes, and can be taken up again where a checkpoint left it.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use common::Diagnostic;
use common::files::unwritable;

use crate::tools::fingerprint::Fingerprint;

/// Rows wait in memory until there are this many bytes, and only whole rows are written.
const BUFFER_BYTES: usize = 1 << 16;

/// The error for a file that some other run wrote.
pub(super) fn mismatch(path: &Path) -> Diagnostic {
    Diagnostic::error(format!(
        "{} is not the file that the checkpoint was saved with",
        path.display()
    ))
    .with_hint("give `--out` a new folder to record from the checkpoint on")
}

#[derive(Debug)]
pub(super) struct Stream {
    path: PathBuf,
    file: File,
    pending: Vec<u8>,
    /// Of all rows, the pending ones too.
    pub(super) contents: Fingerprint,
}

impl Stream {
    /// Opens or creates a file, without changing it, if it starts with what `contents` describes.
    pub(super) fn open(path: &Path, contents: Fingerprint) -> Result<Self, Diagnostic> {
        if path.metadata().is_ok_and(|found| found.permissions().readonly()) {
            return Err(unwritable(path.display(), "it is read-only"));
        }
        let mut options = OpenOptions::new();
        let opened = options.read(true).write(true).create(contents.length == 0).open(path);
        let file = opened.map_err(|cause| unwritable(path.display(), cause))?;
        // Some network file systems have no locks, and that is no reason to stop.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(unwritable(path.display(), "another run is writing it"));
        }
        let mut found = Fingerprint::EMPTY;
        io::copy(&mut (&file).take(contents.length), &mut found)
            .map_err(|cause| Diagnostic::unreadable(path.display(), cause))?;
        if found != contents {
            return Err(mismatch(path));
        }
        Ok(Self { path: path.to_owned(), file, pending: Vec::new(), contents })
    }

    /// Counts the next bytes of a file that was just opened among its known contents.
    pub(super) fn accept(&mut self, length: u64) -> Result<(), Diagnostic> {
        let copied = io::copy(&mut (&self.file).take(length), &mut self.contents);
        copied.map(drop).map_err(|cause| Diagnostic::unreadable(self.path.display(), cause))
    }

    /// The number of columns in the header of a CSV file. Reading then goes on from where it was.
    pub(super) fn width(&self) -> Result<usize, Diagnostic> {
        let (mut file, mut header) = (&self.file, Vec::new());
        (file.rewind())
            .and_then(|()| BufReader::new(file).read_until(b'\n', &mut header))
            .and_then(|_| file.seek(SeekFrom::Start(self.contents.length)))
            .map_err(|cause| Diagnostic::unreadable(self.path.display(), cause))?;
        Ok(header.split(|&byte| byte == b',').count())
    }

    /// The whole rows that follow the known contents of a file that was just opened.
    pub(super) fn later_rows(&self) -> impl Iterator<Item = Result<String, Diagnostic>> {
        let mut reader = BufReader::new(&self.file);
        std::iter::from_fn(move || {
            let mut line = Vec::new();
            match reader.by_ref().take(BUFFER_BYTES as u64).read_until(b'\n', &mut line) {
                Ok(_) => Some(Ok(String::from_utf8_lossy(line.strip_suffix(b"\n")?).into_owned())),
                Err(cause) => Some(Err(Diagnostic::unreadable(self.path.display(), cause))),
            }
        })
    }

    /// The bytes of the known contents that are in the file.
    fn written(&self) -> u64 {
        self.contents.length - self.pending.len() as u64
    }

    /// Drops whatever follows them.
    pub(super) fn cut(&mut self) -> Result<(), Diagnostic> {
        self.file.set_len(self.written()).map_err(|cause| self.unwritable(cause))
    }

    /// The fields are numbers and names of ours, which never need quotes.
    pub(super) fn push(&mut self, fields: impl IntoIterator<Item = impl AsRef<str>>) {
        let start = self.pending.len();
        for field in fields {
            self.pending.extend(field.as_ref().as_bytes());
            self.pending.push(b',');
        }
        self.pending.pop();
        self.pending.push(b'\n');
        self.contents.add(&self.pending[start..]);
    }

    pub(super) fn push_bytes(&mut self, bytes: &[u8]) {
        self.pending.extend(bytes);
        self.contents.add(bytes);
    }

    pub(super) fn is_full(&self) -> bool {
        self.pending.len() >= BUFFER_BYTES
    }

    pub(super) fn flush(&mut self) -> Result<(), Diagnostic> {
        // A write that failed halfway, as on a full disk, is done again from its start.
        let start = SeekFrom::Start(self.written());
        (self.file.seek(start))
            .and_then(|_| self.file.write_all(&self.pending))
            .map_err(|cause| self.unwritable(cause))?;
        self.pending.clear();
        Ok(())
    }

    /// Makes the rows survive a power cut.
    pub(super) fn sync(&mut self) -> Result<(), Diagnostic> {
        self.flush()?;
        self.file.sync_data().map_err(|cause| self.unwritable(cause))
    }

    fn unwritable(&self, cause: io::Error) -> Diagnostic {
        unwritable(self.path.display(), cause)
    }
}
