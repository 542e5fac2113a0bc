//! One moment of a run, as the page shows it.

use std::fmt::Display;

use common::Location;
use serde::Serialize;
use tsify::Tsify;

use crate::editor::Place;
use crate::problem::Problem;

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct Frame<View> {
    pub position: u64,
    /// How the run ended, if it has.
    pub outcome: Option<String>,
    pub marks: Vec<Mark>,
    pub inspector: Vec<Section>,
    /// Warnings and run-time errors.
    pub problems: Vec<Problem>,
    pub view: View,
}

/// Source that a creature runs next. The editor follows the first mark.
#[derive(Debug, Serialize, Tsify)]
pub(crate) struct Mark {
    pub place: Place,
    /// The creature's number, from 0, which chooses the colour.
    pub tone: usize,
}

impl Mark {
    pub(crate) fn new(location: &Location, tone: usize) -> Self {
        Self { place: location.into(), tone }
    }
}

/// A card of the inspector.
#[derive(Debug, Serialize, Tsify)]
pub(crate) struct Section {
    pub title: String,
    pub tone: Option<usize>,
    pub rows: Vec<(String, String)>,
}

impl Section {
    pub(crate) fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), tone: None, rows: Vec::new() }
    }

    pub(crate) fn with_tone(mut self, tone: usize) -> Self {
        self.tone = Some(tone);
        self
    }

    pub(crate) fn row(mut self, name: impl Display, value: impl Display) -> Self {
        self.rows.push((name.to_string(), value.to_string()));
        self
    }

    pub(crate) fn rows(self, rows: impl IntoIterator<Item = (impl Display, impl Display)>) -> Self {
        rows.into_iter().fold(self, |section, (name, value)| section.row(name, value))
    }
}
