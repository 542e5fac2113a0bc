//! Finding the files of a run or a sweep.

use std::fs::File;
use std::path::{Path, PathBuf};

use common::Diagnostic;

use crate::tools::records::{self, SERIES_FILE};
use crate::tools::sweep::{CHECKPOINT_FILE, STATUS_FILE};

/// Opens files, and remembers which data a report rests on.
#[derive(Default)]
pub(super) struct Files {
    pub(super) used: Vec<PathBuf>,
}

impl Files {
    pub(super) fn exists(&self, folder: &Path, name: &str) -> bool {
        locate(folder, name).exists()
    }

    /// The file, and the name by which errors call it.
    pub(super) fn open(&mut self, folder: &Path, name: &str) -> Result<(String, File), Diagnostic> {
        let path = locate(folder, name);
        let file = File::open(&path).map_err(|cause| {
            Diagnostic::unreadable(path.display(), cause)
                .with_hint("`run --out DIR` and `sweep --out DIR` write the data for a report")
        })?;
        self.used.push(path.clone());
        if name == SERIES_FILE {
            let of_sweep = [STATUS_FILE, CHECKPOINT_FILE].map(|name| folder.join(name));
            let beside = records::files(folder).into_iter().chain(of_sweep);
            self.used.extend(beside.filter(|other| other.exists() && *other != path));
        }
        Ok((path.display().to_string(), file))
    }
}

fn entries(folder: &Path) -> impl Iterator<Item = String> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().into_string().ok())
}

/// A spreadsheet may have saved the file with its name in capitals.
fn locate(folder: &Path, name: &str) -> PathBuf {
    let exact = folder.join(name);
    let other = || entries(folder).find(|other| other.eq_ignore_ascii_case(name));
    if exact.exists() { exact } else { other().map_or(exact, |other| folder.join(other)) }
}

/// The folders of the runs that a sweep has begun, by parameter values and then by seed.
pub(super) fn run_folders(folder: &Path) -> Vec<String> {
    let is_run = |name: &String| {
        let run = folder.join(name);
        run.join(STATUS_FILE).exists() && locate(&run, SERIES_FILE).exists()
    };
    let mut names: Vec<String> = entries(folder).filter(is_run).collect();
    names.sort_by_cached_key(|name| {
        let (values, seed) = name.rsplit_once("seed-").unwrap_or((name, ""));
        (values.to_owned(), seed.parse::<u64>().ok())
    });
    names
}
