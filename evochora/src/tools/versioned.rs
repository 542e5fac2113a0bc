//! Reading the files whose format has a version.

use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::{Diagnostic, FileLoader, Source};

/// Refuses any version but the one that this release writes.
pub(super) fn check_version(path: &Path, found: u32, known: u32) -> Result<(), Diagnostic> {
    if found == known {
        return Ok(());
    }
    let cause = format!("it has version {found}, and this release reads version {known}");
    Err(Diagnostic::unreadable(path.display(), cause))
}

/// Reads the key `version` first, since another version may have other keys.
pub(super) fn read_json<T: DeserializeOwned>(path: &Path, known: u32) -> Result<T, Diagnostic> {
    #[derive(Deserialize)]
    struct Header {
        version: u32,
    }
    let source = Source::load(&FileLoader, path)?;
    let malformed = |cause: serde_json::Error| Diagnostic::unreadable(path.display(), cause);
    let Header { version } = serde_json::from_str(source.text()).map_err(malformed)?;
    check_version(path, version, known)?;
    serde_json::from_str(source.text()).map_err(malformed)
}
