//! Places in source files, as seen through macros and includes.

use common::text::quote;
use common::{Diagnostic, Location, Span};

use super::files::TextFile;

/// Where a token was written, and how it came to be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub(super) file: u32,
    pub(super) span: Span,
    /// The macro call or include that brought it in, counting from 1; 0 for none.
    pub(super) call: u32,
}

/// What is needed to look up a [`Place`].
#[derive(Debug, Default)]
pub(crate) struct Places {
    pub(super) files: Vec<TextFile>,
    pub(super) calls: Vec<Place>,
}

impl Places {
    /// The most links of a chain of calls that a diagnostic follows before it skips to the last.
    const MAX_CALLS_SHOWN: usize = 8;

    pub(crate) fn locate(&self, place: Place) -> Location {
        self.files[place.file as usize].source.locate(place.span)
    }

    /// Points a diagnostic at a place, with a note for each call that led there.
    pub(crate) fn point(&self, diagnostic: Diagnostic, place: Place) -> Diagnostic {
        let caller = |place: &Place| self.calls.get((place.call as usize).wrapping_sub(1)).copied();
        let mut chain = std::iter::successors(caller(&place), caller);
        let mut shown: Vec<Place> = chain.by_ref().take(Self::MAX_CALLS_SHOWN).collect();
        shown.extend(chain.last());
        shown.into_iter().fold(diagnostic.at(self.locate(place)), |diagnostic, call| {
            let at = self.locate(call);
            let note = match at.text().trim_start_matches('{').trim() {
                "include" => "in the file included here".to_owned(),
                name => format!("in the macro {}, called here", quote(name)),
            };
            diagnostic.with_note(note, at)
        })
    }
}
