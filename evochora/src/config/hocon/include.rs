//! Finding the files that an `include` names.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use common::{Diagnostic, Loader, Source};

/// The endings that a name may leave out, in the order in which their files are merged.
const ENDINGS: [&str; 3] = [".properties", ".json", ".conf"];

/// How an `include` names its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// A bare string.
    Beside,
    /// `file(...)`.
    CurrentFolder,
    /// `classpath(...)`, on which there is nothing.
    Classpath,
}

#[derive(Debug)]
pub(super) struct Include {
    pub(super) name: String,
    pub(super) origin: Origin,
    pub(super) required: bool,
}

impl Include {
    /// The files to merge, earliest first. There are none if it names nothing that exists.
    pub(super) fn find(
        &self,
        including: &Source,
        loader: &dyn Loader,
        max_bytes: usize,
    ) -> Result<Vec<Source>, Diagnostic> {
        let read = |path: PathBuf| first_found(&[path], loader, max_bytes);
        for path in self.paths(including) {
            // A name with a dot may be whole, as in `base.conf`, or not, as in `rate-0.5`.
            if path.extension().is_some()
                && let Some(whole) = read(path.clone())?
            {
                return Ok(vec![whole]);
            }
            let mut found = Vec::new();
            for ending in ENDINGS {
                let mut longer = path.clone().into_os_string();
                longer.push(ending);
                found.extend(read(longer.into())?);
            }
            if found.is_empty() {
                found.extend(read(path)?);
            }
            if !found.is_empty() {
                return Ok(found);
            }
        }
        Ok(Vec::new())
    }

    /// The places to look, of which the first is the one that HOCON specifies.
    pub(super) fn paths(&self, including: &Source) -> Vec<PathBuf> {
        let name = self.name.strip_prefix("file://").or(self.name.strip_prefix("file:"));
        let places = |name: String| {
            let beside = Path::new(including.name()).with_file_name(&name);
            match self.origin {
                Origin::Beside => vec![beside],
                Origin::CurrentFolder => vec![name.into(), beside],
                Origin::Classpath => Vec::new(),
            }
        };
        spellings(name.unwrap_or(&self.name)).flat_map(places).collect()
    }
}

/// A path as written, and then as it was probably meant: without space around it, and with `/` for
/// the backslashes of Windows.
pub(in crate::config) fn spellings(name: &str) -> impl Iterator<Item = String> {
    let meant = Some(name.trim().replace('\\', "/")).filter(|meant| meant != name);
    std::iter::once(name.to_owned()).chain(meant)
}

/// The first of the paths that is a file.
pub(in crate::config) fn first_found(
    paths: &[PathBuf],
    loader: &dyn Loader,
    max_bytes: usize,
) -> Result<Option<Source>, Diagnostic> {
    const ABSENT: [ErrorKind; 3] =
        [ErrorKind::NotFound, ErrorKind::IsADirectory, ErrorKind::NotADirectory];
    for path in paths {
        match loader.read(path, max_bytes) {
            Ok(bytes) => return Source::decode(path.display().to_string(), &bytes).map(Some),
            Err(cause) if ABSENT.contains(&cause.kind()) => {}
            Err(cause) => return Err(Diagnostic::unreadable(path.display(), cause)),
        }
    }
    Ok(None)
}
