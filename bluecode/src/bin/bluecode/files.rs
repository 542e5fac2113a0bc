//! Finding and loading warriors.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use bluecode::{Program, compile_within};
use common::{Diagnostic, Diagnostics, Loader, Source};

const EXTENSION: &str = "blue";

fn load(loader: &dyn Loader, path: &Path, max_warloc: u32) -> Result<Program, Diagnostics> {
    compile_within(&Source::load(loader, path)?, max_warloc)
}

/// The warriors that compile, and the errors of the others.
pub(super) fn load_all(
    loader: &dyn Loader,
    paths: &[PathBuf],
    max_warloc: u32,
) -> (Vec<Program>, Diagnostics) {
    let (mut warriors, mut errors) = (Vec::new(), Diagnostics::new());
    for path in paths {
        match load(loader, path, max_warloc) {
            Ok(warrior) => warriors.push(warrior),
            Err(found) => errors.append(found),
        }
    }
    (warriors, errors)
}

/// The same as [`expand`], but with each file once.
pub(super) fn gather(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Diagnostic> {
    let (mut files, mut seen) = (expand(paths)?, HashSet::new());
    files.retain(|file| seen.insert(fs::canonicalize(file).unwrap_or_else(|_| file.clone())));
    Ok(files)
}

/// The files named, and the `.blue` files in the folders named.
pub(super) fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let inside =
            warriors_in(path).map_err(|cause| Diagnostic::unreadable(path.display(), cause))?;
        if inside.is_empty() {
            return Err(Diagnostic::error(format!(
                "there is no .{EXTENSION} file in {}",
                path.display()
            )).with_hint("folders inside it are not searched; a file with another ending can be named itself"));
        }
        files.extend(inside);
    }
    Ok(files)
}

fn warriors_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        let path = entry.path();
        // Editors' locks and the `._` files of macOS have the extension too.
        let hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        let named = path.extension().is_some_and(|found| found.eq_ignore_ascii_case(EXTENSION));
        if named && !hidden && !path.is_dir() {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
