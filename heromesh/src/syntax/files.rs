//! Source files, which remember how they were encoded.

use std::path::Path;

use common::{Diagnostic, Loader, Location, MAX_SOURCE_BYTES, Source};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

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
        // Zero bytes tell of UTF-16 that has no byte order mark.
        let is_unicode = bytes.contains(&0) || Encoding::for_bom(bytes).is_some();
        Ok(Self { source, single_byte: !is_unicode && str::from_utf8(bytes).is_err() })
    }

    pub(crate) fn load(loader: &dyn Loader, path: &Path) -> Result<Self, Diagnostic> {
        let bytes = loader
            .read(path, MAX_SOURCE_BYTES)
            .map_err(|cause| Diagnostic::unreadable(path.display(), cause))?;
        Self::decode(path.display().to_string(), &bytes)
    }

    /// The same text, with its strings in UTF-8 whatever the file was saved in.
    pub(crate) fn as_typed(&self) -> Self {
        self.source.clone().into()
    }

    /// A piece of the text as it reads in another encoding, if the file is not Unicode.
    pub(crate) fn recoded(&self, text: &str, encoding: &'static Encoding) -> String {
        if self.single_byte && encoding.is_ascii_compatible() && encoding != UTF_8 {
            encoding.decode_without_bom_handling(&self.bytes_of(text)).0.into_owned()
        } else {
            text.to_owned()
        }
    }

    /// The bytes that a piece of a string stands for.
    pub(crate) fn bytes_of(&self, text: &str) -> Vec<u8> {
        if self.single_byte { WINDOWS_1252.encode(text).0.into_owned() } else { text.into() }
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
