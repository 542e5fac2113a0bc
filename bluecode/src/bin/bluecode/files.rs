//! Finding and loading warriors.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use bluecode::{Compiler, Program};
use common::cli::is_same_file;
use common::{Diagnostic, Diagnostics, Loader, Source};

const EXTENSION: &str = "blue";

fn load(loader: &dyn Loader, path: &Path, compiler: Compiler) -> Result<Program, Diagnostics> {
    compiler.compile(&Source::load(loader, path)?)
}

/// The warriors that compile, and the errors of the others.
pub(super) fn load_all(
    loader: &dyn Loader,
    paths: &[PathBuf],
    compiler: Compiler,
) -> (Vec<Program>, Diagnostics) {
    let (mut warriors, mut errors) = (Vec::new(), Diagnostics::new());
    for path in paths {
        match load(loader, path, compiler) {
            Ok(warrior) => warriors.push(warrior),
            Err(found) => errors.append(found),
        }
    }
    (warriors, errors)
}

/// The opponents of a warrior, without its own file if that is among them.
pub(super) fn opponents(
    loader: &dyn Loader,
    paths: &[PathBuf],
    warrior: &Path,
    compiler: Compiler,
) -> Result<Vec<Program>, Diagnostics> {
    let mut files = gather(paths)?;
    files.retain(|file| !is_same_file(file, warrior));
    let (opponents, errors) = load_all(loader, &files, compiler);
    errors.into_result(opponents)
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
