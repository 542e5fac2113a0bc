//! Diagnostics, as the page lists them.

use common::{Diagnostic, Severity};
use serde::Serialize;
use tsify::Tsify;

use crate::editor::Place;

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct Problem {
    pub is_error: bool,
    pub message: String,
    /// The notes and then the hints.
    pub advice: Vec<String>,
    pub place: Option<Place>,
}

impl From<&Diagnostic> for Problem {
    fn from(diagnostic: &Diagnostic) -> Self {
        let notes = diagnostic.notes().iter().map(|note| match note.location() {
            Some(location) => format!("{location}: {}", note.message()),
            None => note.message().to_owned(),
        });
        Self {
            is_error: diagnostic.severity() == Severity::Error,
            message: diagnostic.message().to_owned(),
            advice: notes.chain(diagnostic.hints().iter().cloned()).collect(),
            place: diagnostic.location().map(Place::from),
        }
    }
}

pub(crate) fn problems(diagnostics: &[Diagnostic]) -> Vec<Problem> {
    diagnostics.iter().map(Problem::from).collect()
}
