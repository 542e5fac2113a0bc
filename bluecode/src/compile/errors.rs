//! Gathering the errors of one source.

use std::collections::HashSet;

use common::{Diagnostic, Diagnostics, Location, Source};

use crate::syntax::SyntaxError;

/// The place of a slice of the source's text.
pub(crate) fn locate(source: &Source, text: &str) -> Location {
    source.locate(source.span_of(text))
}

pub(super) struct Errors<'a> {
    pub source: &'a Source,
    strict: bool,
    found: Diagnostics,
    /// Whether there are blocks or constants, whose text is met many times but blamed once.
    pub expanding: bool,
    /// The texts blamed so far, if `expanding`.
    blamed: HashSet<std::ops::Range<usize>>,
}

impl<'a> Errors<'a> {
    pub(super) fn new(source: &'a Source, strict: bool) -> Self {
        Self { source, strict, found: Diagnostics::new(), expanding: false, blamed: HashSet::new() }
    }

    /// Reports an error in a slice of the source.
    pub(super) fn push(&mut self, text: &str, describe: impl FnOnce() -> Diagnostic) {
        if self.is_news(text) {
            self.found.push_with(|| describe().at(locate(self.source, text)));
        }
    }

    pub(super) fn push_syntax(&mut self, line: &str, error: SyntaxError<'_>) {
        if self.is_news(line) {
            self.found.push_with(|| error.diagnostic(self.source));
        }
    }

    /// Notes the use of something that the manual does not have.
    pub(super) fn extension(&mut self, text: &str, what: &str) {
        if self.strict {
            self.push(text, || {
                Diagnostic::error(format!("{what} goes beyond the B2511 manual"))
                    .with_hint("`bluecode disasm` gives the same warrior in plain Bluecode")
            });
        }
    }

    fn is_news(&mut self, text: &str) -> bool {
        !self.expanding || self.blamed.insert(self.source.span_of(text).range())
    }

    pub(super) fn into_result<T>(mut self, value: T) -> Result<T, Diagnostics> {
        self.found.sort();
        self.found.into_result(value)
    }
}
