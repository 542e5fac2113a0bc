//! Writing files so that a crash leaves either the old one or the new.

use std::fmt::Display;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::Diagnostic;

/// The error for a file that cannot be written.
pub fn unwritable(file: impl Display, cause: impl Display) -> Diagnostic {
    Diagnostic::error(format!("cannot write {file}: {cause}"))
}

/// Creates or replaces a file atomically, keeping its permissions and any link to it.
pub fn replace_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Diagnostic> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    replace(&target, write).map_err(|cause| unwritable(path.display(), cause))
}

fn replace(target: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(target).ok();
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        // A pipe or a device such as /dev/null is written to, never renamed over.
        return buffered(&fs::OpenOptions::new().write(true).open(target)?, write);
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    // Opened by hand, so that it gets the usual permissions and its errors name no temporary path.
    let scratch = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(found) = existing {
        scratch.as_file().set_permissions(found.permissions())?;
    }
    buffered(scratch.as_file(), write)?;
    scratch.as_file().sync_all()?;
    scratch.persist(target)?;
    // This makes the rename survive a power cut. Not every platform can open a folder.
    _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

fn buffered(
    file: &fs::File,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    write(&mut out)?;
    out.flush()
}
