//! What the user works on.

use common::{Diagnostic, MemoryLoader, Source};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use tsify::Tsify;

#[derive(Clone, Debug, Deserialize, Serialize, Tsify)]
#[serde(untagged)]
pub(crate) enum Content {
    Text(String),
    Bytes(ByteBuf),
}

#[derive(Clone, Debug, Deserialize, Serialize, Tsify)]
pub(crate) struct ProjectFile {
    pub name: String,
    pub content: Content,
}

impl ProjectFile {
    pub(crate) fn bytes(&self) -> &[u8] {
        match &self.content {
            Content::Text(text) => text.as_bytes(),
            Content::Bytes(bytes) => bytes,
        }
    }

    pub(crate) fn source(&self) -> Result<Source, Diagnostic> {
        Source::decode(&self.name, self.bytes())
    }
}

/// All that decides a run.
#[derive(Clone, Debug, Deserialize, Tsify)]
pub(crate) struct Project<Options> {
    pub files: Vec<ProjectFile>,
    /// Digits, since a JavaScript number cannot hold every seed.
    pub seed: String,
    pub options: Options,
}

impl<Options> Project<Options> {
    pub(crate) fn loader(&self) -> MemoryLoader {
        let add = |loader: MemoryLoader, file: &ProjectFile| loader.with(&file.name, file.bytes());
        self.files.iter().fold(MemoryLoader::new(), add)
    }

    pub(crate) fn seed(&self) -> Result<u64, Diagnostic> {
        self.seed.parse().map_err(|_| {
            Diagnostic::error(format!("the seed must be a whole number from 0 to {}", u64::MAX))
        })
    }
}
