//! What the verbs that read a run's folder share.

use std::path::Path;

use common::cli::FileGuard;
use evochora::{provenance, records};

/// Keeps outputs off the files of a run, also those that the verb does not read.
pub(super) fn guard_of_folder(folder: &Path) -> FileGuard {
    let guard = FileGuard::default();
    let entries = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let checkpoints =
        entries.filter(|path| path.extension().is_some_and(|ending| ending == "ckpt"));
    let own = [records::files(folder), provenance::files(folder, None)].concat();
    own.into_iter().chain(checkpoints).for_each(|file| guard.note(file));
    guard
}
