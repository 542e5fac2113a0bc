//! Source roots: the folders from which dialect 2's paths start.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use common::Diagnostic;
use common::text::quote;

use crate::shape::joined;

/// A folder from which dialect 2's paths start. It parses from `DIR` or `DIR:PREFIX`.
///
/// A path written `PREFIX:path` starts from the root with that prefix, and any other path from a
/// root with none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceRoot {
    folder: PathBuf,
    prefix: Option<String>,
}

/// Why there can be no such [`SourceRoot`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SourceRootError {
    /// The prefix is malformed.
    #[error("a prefix is a capital and then one or more capitals, digits or `_`")]
    BadPrefix,
    /// The folder is a URL.
    #[error("a source root is a folder; URLs are not fetched")]
    Url,
}

impl SourceRoot {
    /// A root for the paths that have no prefix.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), prefix: None }
    }

    /// Makes it the root for the paths that start with this prefix and a colon.
    pub fn with_prefix(self, prefix: &str) -> Result<Self, SourceRootError> {
        if !is_prefix(prefix) {
            return Err(SourceRootError::BadPrefix);
        }
        Ok(Self { prefix: Some(prefix.to_owned()), ..self })
    }

    /// The folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The prefix, without its colon.
    pub fn prefix(&self) -> Option<&str> {
        self.prefix.as_deref()
    }
}

impl FromStr for SourceRoot {
    type Err = SourceRootError;

    fn from_str(text: &str) -> Result<Self, SourceRootError> {
        if is_url(text) {
            return Err(SourceRootError::Url);
        }
        let starts_as_prefix = |after: &str| after.starts_with(|c: char| c.is_ascii_uppercase());
        match text.rsplit_once(':') {
            Some((folder, after)) if starts_as_prefix(after) && !after.contains(['/', '\\']) => {
                Self::new(folder).with_prefix(after)
            }
            _ => Ok(Self::new(text)),
        }
    }
}

/// A prefix has two characters or more, so that `C:` stays a drive.
fn is_prefix(text: &str) -> bool {
    let is_allowed = |byte: &u8| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_');
    matches!(text.as_bytes(), [b'A'..=b'Z', rest @ ..] if !rest.is_empty() && rest.iter().all(is_allowed))
}

pub(super) fn is_url(path: &str) -> bool {
    path.contains("://") || path.starts_with("classpath:")
}

pub(super) fn split_prefix(path: &str) -> (Option<&str>, &str) {
    match path.split_once(':') {
        Some((prefix, rest)) if is_prefix(prefix) => (Some(prefix), rest),
        _ => (None, path),
    }
}

/// The files that a path may name, in the order of trying.
pub(super) fn candidates(roots: &[SourceRoot], path: &str) -> Result<Vec<PathBuf>, Diagnostic> {
    let (prefix, rest) = split_prefix(path);
    let matching = roots.iter().filter(|root| root.prefix() == prefix);
    let candidates: Vec<PathBuf> = matching.map(|root| root.folder.join(rest)).collect();
    let mut tried = candidates.iter().filter_map(|path| path.to_str());
    if let Some(url) = if is_url(path) { Some(path) } else { tried.find(|path| is_url(path)) } {
        let error = Diagnostic::unreadable(quote(url), "URLs are not fetched");
        return Err(error.with_hint("copy the file into a folder, and make that a source root"));
    }
    if !candidates.is_empty() {
        return Ok(candidates);
    }
    let error = Diagnostic::error(match prefix {
        Some(prefix) => format!("no source root has the prefix {}", quote(prefix)),
        None => format!("{} needs a prefix, since every source root has one", quote(path)),
    });
    let known = joined(roots.iter().filter_map(SourceRoot::prefix).map(quote), ", ");
    Err(error.with_hint(match known.is_empty() {
        true => "a source root is given its prefix as `DIR:PREFIX`".to_owned(),
        false => format!("the source roots have {known}"),
    }))
}

/// The hint for a file that is in none of these places.
pub(super) fn looked_in(candidates: &[PathBuf]) -> String {
    let paths = joined(candidates.iter().map(|path| format!("`{}`", path.display())), " and ");
    format!("paths start from a source root, so it was sought as {paths}")
}
