//! Errors and warnings as plain data.

mod render;

use std::fmt;

use crate::Location;
use crate::text::{closest, counted, lookalike_hint, quote};

/// Whether a diagnostic stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The input cannot be used.
    Error,
    /// The input is used, but may not mean what its author thinks.
    Warning,
}

/// Something to tell the author of a file. It displays in the manner of rustc, without colour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    severity: Severity,
    message: String,
    location: Option<Location>,
    heading: Option<String>,
    notes: Vec<Note>,
    hints: Vec<String>,
}

/// Background to a diagnostic, such as an earlier definition or one link in a chain of macro calls.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    message: String,
    location: Option<Location>,
}

impl Note {
    /// What the note says.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The place it speaks of.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }
}

impl Diagnostic {
    /// An error.
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message.into())
    }

    /// A warning.
    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message.into())
    }

    /// The error for a file that cannot be read.
    pub fn unreadable(file: impl fmt::Display, cause: impl fmt::Display) -> Self {
        Self::error(format!("cannot read {file}: {cause}"))
    }

    fn new(severity: Severity, message: String) -> Self {
        let (notes, hints) = (Vec::new(), Vec::new());
        Self(Box::new(Parts { severity, message, location: None, heading: None, notes, hints }))
    }

    /// Points at the fault. A pasted lookalike of an ASCII character there is named in a hint.
    #[must_use]
    pub fn at(mut self, location: Location) -> Self {
        self.0.hints.extend(lookalike_hint(words_around(&location)));
        self.0.location = Some(location);
        self
    }

    /// Displays `heading` in place of the severity, message and place, for a language whose manual
    /// fixes the form of that line.
    #[must_use]
    pub fn with_heading(mut self, heading: impl Into<String>) -> Self {
        self.0.heading = Some(heading.into());
        self
    }

    /// Adds a note, about a second place or about none.
    #[must_use]
    pub fn with_note(
        mut self,
        message: impl Into<String>,
        at: impl Into<Option<Location>>,
    ) -> Self {
        self.0.notes.push(Note { message: message.into(), location: at.into() });
        self
    }

    /// Adds advice on mending the fault.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hints.push(hint.into());
        self
    }

    /// Adds a "did you mean" hint if one of the candidates is close to `word`.
    #[must_use]
    pub fn with_suggestion(
        self,
        word: &str,
        candidates: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        match closest(word, candidates) {
            Some(name) => self.with_hint(format!("did you mean {}?", quote(name.as_ref()))),
            None => self,
        }
    }

    /// Error or warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// The cause, on one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The place of the fault, if it has one in a text.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The notes, in the order added.
    pub fn notes(&self) -> &[Note] {
        &self.0.notes
    }

    /// The hints, in the order added.
    pub fn hints(&self) -> &[String] {
        &self.0.hints
    }
}

/// The span widened to the nearest ASCII blanks: a parser often stops just beside a lookalike.
fn words_around(location: &Location) -> &str {
    const REACH: usize = 40;
    let text = location.source().text();
    let span = location.span().range();
    let end = text.ceil_char_boundary(span.end.min(span.start + 4 * REACH));
    let in_word = |c: &char| !c.is_ascii_whitespace();
    let before = text[..span.start].chars().rev().take(REACH).take_while(in_word);
    let after = text[end..].chars().take(REACH).take_while(in_word);
    let start = span.start - before.map(char::len_utf8).sum::<usize>();
    &text[start..end + after.map(char::len_utf8).sum::<usize>()]
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostic {}

/// All that is wrong with some input. It dereferences to a slice of [`Diagnostic`].
///
/// It keeps the first [`LIMIT`](Self::LIMIT) and only counts the rest.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    omitted: usize,
}

impl Diagnostics {
    /// The most diagnostics that are kept.
    pub const LIMIT: usize = 100;

    /// None yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds one.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.push_with(|| diagnostic);
    }

    /// Adds one that is costly to build; past the limit it is counted without being built.
    pub fn push_with(&mut self, build: impl FnOnce() -> Diagnostic) {
        if self.kept.len() < Self::LIMIT {
            self.kept.push(build());
        } else {
            self.omitted += 1;
        }
    }

    /// Adds all of another list.
    pub fn append(&mut self, other: Self) {
        other.kept.into_iter().for_each(|diagnostic| self.push(diagnostic));
        self.omitted += other.omitted;
    }

    /// How many were counted but not kept.
    pub fn omitted(&self) -> usize {
        self.omitted
    }

    /// Orders them by file name and position, for when several passes found them.
    pub fn sort(&mut self) {
        fn place(diagnostic: &Diagnostic) -> Option<(&str, usize)> {
            diagnostic.location().map(|at| (at.source().name(), at.span().range().start))
        }
        self.kept.sort_by(|a, b| place(a).cmp(&place(b)));
    }

    /// `value` if the list is empty, and else the list.
    pub fn into_result<T>(self, value: T) -> Result<T, Self> {
        if self.kept.is_empty() { Ok(value) } else { Err(self) }
    }

    pub(crate) fn render(&self, colour: bool) -> String {
        let mut blocks: Vec<String> = self.iter().map(|one| one.render(colour)).collect();
        if self.omitted > 0 {
            blocks.push(format!("{} not shown", counted(self.omitted as u64, "more problem")));
        }
        blocks.join("\n\n")
    }
}

impl std::ops::Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.kept
    }
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic;
    type IntoIter = std::slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.kept.iter()
    }
}

impl FromIterator<Diagnostic> for Diagnostics {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(diagnostics: I) -> Self {
        let mut all = Self::new();
        diagnostics.into_iter().for_each(|diagnostic| all.push(diagnostic));
        all
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { kept: vec![diagnostic], omitted: 0 }
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostics {}
