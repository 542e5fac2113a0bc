//! Source files, and places in them as seen through macros and includes.

use std::path::Path;

use common::text::quote;
use common::{Diagnostic, Loader, Location, MAX_SOURCE_BYTES, Source, Span};

use super::Mistake;

/// A text whose strings can be turned back into the bytes that were saved.
#[derive(Clone, Debug)]
pub(crate) struct TextFile {
    pub source: Source,
    /// Whether the file is in some code page, and each character stands for one of its bytes.
    single_byte: bool,
}

impl TextFile {
    pub(crate) fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let source = Source::decode(name, bytes)?;
        let is_utf16 = bytes.contains(&0) || encoding_rs::Encoding::for_bom(bytes).is_some();
        Ok(Self { source, single_byte: !is_utf16 && str::from_utf8(bytes).is_err() })
    }

    pub(crate) fn load(loader: &dyn Loader, path: &Path) -> Result<Self, Diagnostic> {
        let bytes = loader
            .read(path, MAX_SOURCE_BYTES)
            .map_err(|cause| Diagnostic::unreadable(path.display(), cause))?;
        Self::decode(path.display().to_string(), &bytes)
    }

    pub(crate) fn bytes_of(&self, text: &str) -> Vec<u8> {
        if self.single_byte {
            encoding_rs::WINDOWS_1252.encode(text).0.into_owned()
        } else {
            text.into()
        }
    }

    pub(crate) fn locate(&self, slice: &str) -> Location {
        self.source.locate(self.source.span_of(slice))
    }
}

impl From<Source> for TextFile {
    fn from(source: Source) -> Self {
        Self { source, single_byte: false }
    }
}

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

    pub(crate) fn explain(&self, mistake: Mistake) -> Diagnostic {
        let diagnostic = self.point(Diagnostic::error(mistake.message), mistake.place);
        mistake.hint.into_iter().fold(diagnostic, Diagnostic::with_hint)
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
