//! Writing files so that a crash leaves either the old one or the new.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::Diagnostic;

/// The error for a file that cannot be written.
pub fn unwritable(file: impl Display, cause: impl Display) -> Diagnostic {
    Diagnostic::error(format!("cannot write {file}: {cause}"))
}

/// Creates or replaces a file atomically, keeping its permissions, its group and any symbolic link
/// to it. A read-only file is refused. A pipe, a device or a name such as `/dev/stdout` is written to.
pub fn replace_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Diagnostic> {
    let written = Target::of(path).and_then(|target| match target {
        Target::Stdout => buffered(io::stdout(), write),
        Target::Stderr => buffered(io::stderr(), write),
        Target::Stream => buffered(File::options().append(true).open(path)?, write),
        Target::File(target) => {
            let scratch = scratch_for(&target)?;
            buffered(scratch.as_file(), write)?;
            scratch.as_file().sync_all()?;
            scratch.persist(&target)?;
            // This makes the rename survive a power cut. Not every platform can open a folder.
            _ = File::open(folder_of(&target)).and_then(|folder| folder.sync_all());
            Ok(())
        }
    });
    written.map_err(|cause| unwritable(path.display(), cause))
}

/// Finds out now whether [`replace_file`] would be refused, and changes nothing.
pub fn check_writable(path: &Path) -> Result<(), Diagnostic> {
    let checked = Target::of(path).and_then(|target| match target {
        Target::File(target) => scratch_for(&target).map(drop),
        _ => Ok(()),
    });
    checked.map_err(|cause| unwritable(path.display(), cause))
}

/// Where the bytes written to a path go.
pub(crate) enum Target {
    Stdout,
    Stderr,
    /// A pipe, a device or another open descriptor, which must not be renamed over.
    Stream,
    /// The end of the path's chain of links, which need not exist yet.
    File(PathBuf),
}

impl Target {
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        const MAX_LINKS: usize = 40;
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            let folder = fs::canonicalize(folder_of(&path)).unwrap_or_default();
            // A descriptor is a link too, but replacing the file behind it would lose a log.
            if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
            {
                return Ok(match path.file_name().and_then(|name| name.to_str()) {
                    Some("1") => Self::Stdout,
                    Some("2") => Self::Stderr,
                    _ => Self::Stream,
                });
            }
            let names_folder =
                path.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
                Ok(found) if found.is_dir() => return Err(io::Error::other("it is a folder")),
                Ok(found) if !found.is_file() => return Ok(Self::Stream),
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                _ if names_folder || path.file_name().is_none() => {
                    return Err(io::Error::other("it is not the name of a file"));
                }
                _ => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its links go round in a circle"))
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// An empty file beside the target, with the same access rights, that can be renamed over it.
fn scratch_for(target: &Path) -> io::Result<NamedTempFile> {
    // Opened by hand, so that it gets the usual permissions and its errors name no temporary path.
    let scratch = tempfile::Builder::new().make_in(folder_of(target), |at| File::create_new(at))?;
    if let Ok(old) = fs::metadata(target) {
        // A rename asks only for the folder's permission, so the file's own is checked here.
        if old.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        File::options().append(true).open(target)?;
        #[cfg(unix)]
        keep_owners(scratch.as_file(), &old)?;
        scratch.as_file().set_permissions(old.permissions())?;
    }
    Ok(scratch)
}

#[cfg(unix)]
fn keep_owners(new: &File, old: &fs::Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    // Only root can give a file away, but any member can keep its group.
    let kept = fchown(new, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(new, None, Some(old.gid())));
    let group_matters = (old.mode() >> 3) & 0o7 != old.mode() & 0o7;
    if kept.is_err() && group_matters && new.metadata()?.gid() != old.gid() {
        return Err(io::Error::other("you are not in its group, which would lose its access"));
    }
    Ok(())
}

fn buffered(
    out: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    write(&mut out)?;
    out.flush()
}
