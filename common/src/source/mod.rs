//! Source files and places in them.

mod decode;
mod loader;

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

pub use loader::{FileLoader, Loader, MemoryLoader, without_dots};

use crate::Diagnostic;

/// The size of the largest text file that is read.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The bytes from `start` up to `end`.
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        let narrow = |offset: usize| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { start: narrow(start), end: narrow(end.max(start)) }
    }

    /// The smallest span that covers both.
    #[inline]
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The span as a range of byte offsets.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A named text whose lines end in `\n`. Cloning it is cheap.
#[derive(Clone)]
pub struct Source(Arc<Contents>);

struct Contents {
    name: String,
    text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    /// A source from text in memory. Line ends are normalised and a byte-order mark is dropped.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let text = decode::normalise(text.into());
        Self(Arc::new(Contents { name: name.into(), text, line_starts: OnceLock::new() }))
    }

    /// A source from a file's bytes: UTF-8, UTF-16, or failing those Windows-1252.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let name = name.into();
        match decode::decode(bytes) {
            Ok(text) => Ok(Self::new(name, text)),
            Err(cause) => Err(Diagnostic::unreadable(name, cause)),
        }
    }

    /// Reads and decodes a file of at most [`MAX_SOURCE_BYTES`].
    pub fn load(loader: &dyn Loader, path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let path = path.as_ref();
        let bytes = loader
            .read(path, MAX_SOURCE_BYTES)
            .map_err(|cause| Diagnostic::unreadable(path.display(), cause))?;
        Self::decode(path.display().to_string(), &bytes)
    }

    /// The name that diagnostics show, usually the path.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The whole text.
    #[inline]
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The span of a slice that was cut from [`text`](Self::text).
    #[inline]
    pub fn span_of(&self, slice: &str) -> Span {
        let start = slice.as_ptr().addr().saturating_sub(self.text().as_ptr().addr());
        Span::new(start, start.saturating_add(slice.len()))
    }

    /// The place of a span, widened to whole characters and kept inside the text.
    pub fn locate(&self, span: Span) -> Location {
        let Range { start, end } = span.range();
        let text = self.text();
        let span = Span::new(text.floor_char_boundary(start), text.ceil_char_boundary(end));
        Location { source: self.clone(), span }
    }

    /// The text of a line, counting from 1, without its end. Lines that do not exist are empty.
    pub fn line(&self, number: usize) -> &str {
        let starts = self.line_starts();
        let Some(&start) = starts.get(number.wrapping_sub(1)) else {
            return "";
        };
        let end = starts.get(number).map_or(self.text().len(), |next| next - 1);
        &self.text()[start..end]
    }

    fn line_starts(&self) -> &[usize] {
        self.0.line_starts.get_or_init(|| {
            let after_breaks = self.text().match_indices('\n').map(|(at, _)| at + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.name(), self.text()) == (other.name(), other.text())
    }
}

impl Eq for Source {}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.name()).finish()
    }
}

/// A span with its source. It displays as `file:line:column`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    source: Source,
    span: Span,
}

impl Location {
    /// The file.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The bytes in the file's decoded text.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The text that stands here.
    pub fn text(&self) -> &str {
        &self.source.text()[self.span.range()]
    }

    /// The line, counting from 1.
    pub fn line(&self) -> usize {
        self.source.line_starts().partition_point(|&start| start <= self.span.range().start)
    }

    /// The column in characters, counting from 1. A tab is one column.
    pub fn column(&self) -> usize {
        self.split_line().0.chars().count() + 1
    }

    /// The first line of the span, as the text before, in and after it.
    pub(crate) fn split_line(&self) -> (&str, &str, &str) {
        let line = self.source.line(self.line());
        let (before, rest) =
            line.split_at(self.span.range().start - self.source.span_of(line).range().start);
        let (inside, after) = rest.split_at(self.span.range().len().min(rest.len()));
        (before, inside, after)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.source.name(), self.line(), self.column())
    }
}
