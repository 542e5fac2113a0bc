//! What is wrong with a class file.

use common::Diagnostic;
use common::text::{closest, quote};

use super::place::{Place, Places};

/// An error in a class file, whose place is known but not yet looked up.
#[derive(Debug)]
pub(crate) struct SyntaxError {
    message: String,
    place: Place,
    hint: Option<String>,
}

impl SyntaxError {
    pub(crate) fn new(place: Place, message: impl Into<String>) -> Self {
        Self { message: message.into(), place, hint: None }
    }

    pub(crate) fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub(crate) fn with_suggestion(
        self,
        word: &str,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        match closest(word, names) {
            Some(name) => self.with_hint(format!("did you mean {}?", quote(name.as_ref()))),
            None => self,
        }
    }
}

impl Places {
    pub(crate) fn explain(&self, error: SyntaxError) -> Diagnostic {
        let diagnostic = self.point(Diagnostic::error(error.message), error.place);
        error.hint.into_iter().fold(diagnostic, Diagnostic::with_hint)
    }
}
