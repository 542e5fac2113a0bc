//! Writing a set's levels, solutions and pictures as text that [`import`](crate::import) reads again.
//!
//! ```
//! use heromesh::export::{Format, Writer};
//! use heromesh::{FileLoader, PuzzleSet};
//!
//! let set = PuzzleSet::load(&FileLoader, "examples/sokoban")?;
//! let export = Writer::new(Format::Grid).with_solutions(true).write(&set, [1])?;
//! assert!(export.text().contains("level \"First delivery\""));
//! assert!(export.text().contains("\nsolution "));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use common::{Diagnostic, Diagnostics};

use super::set::PuzzleSet;
use crate::formats::pictures::{Picture, Pictures};
use crate::formats::{Collection, grid, records};
use crate::input::{Gesture, Input};

/// A format that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Rows of characters with a legend.
    Grid,
    /// Free Hero Mesh's text format, which has no pictures and no clicks.
    Text,
}

/// What to write of a set.
#[derive(Clone, Debug)]
pub struct Writer {
    format: Format,
    has_solutions: bool,
    pictures: Pictures,
}

/// The text, and what the format could not hold.
#[derive(Clone, Debug)]
pub struct Export {
    text: String,
    warnings: Diagnostics,
}

impl Export {
    /// The whole file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What was left out of it.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }
}

impl Writer {
    /// A writer of levels alone.
    pub fn new(format: Format) -> Self {
        Self { format, has_solutions: false, pictures: Pictures::default() }
    }

    /// Whether to write the recorded solutions too.
    #[must_use]
    pub fn with_solutions(self, has_solutions: bool) -> Self {
        Self { has_solutions, ..self }
    }

    /// Writes these pictures too. Those that are derived from others come out as pixels.
    #[must_use]
    pub fn with_pictures(self, pictures: Pictures) -> Self {
        Self { pictures, ..self }
    }

    /// Writes the levels with these numbers.
    pub fn write(
        &self,
        set: &PuzzleSet,
        numbers: impl IntoIterator<Item = usize>,
    ) -> Result<Export, Diagnostic> {
        let mut collection = Collection::default();
        for number in numbers {
            let moves = self.moves(set, number, &mut collection.warnings)?;
            collection.push(set.level(number)?, moves);
            if collection.is_too_large() {
                return Err(Diagnostic::error("the set is too large to export at once")
                    .with_hint("`--level` exports one level"));
            }
        }
        collection.pictures = self.decoded_pictures()?;
        let mut text = String::new();
        let written = match self.format {
            Format::Grid => grid::write(&mut text, &collection),
            Format::Text => records::write(&mut text, &collection),
        };
        written.map_err(|cause| Diagnostic::error(cause.to_string()))?;
        Ok(Export { text, warnings: collection.warnings })
    }

    fn moves(
        &self,
        set: &PuzzleSet,
        number: usize,
        warnings: &mut Diagnostics,
    ) -> Result<Vec<Input>, Diagnostic> {
        let recorded = if self.has_solutions { set.solution(number)? } else { None };
        let moves = recorded.unwrap_or_default();
        let has_clicks = moves.iter().any(|input| matches!(input.0, Gesture::Click(..)));
        if has_clicks && self.format == Format::Text {
            warnings.push(Diagnostic::warning(format!(
                "the solution of level {number} is left out, as this format has no clicks"
            )));
            return Ok(Vec::new());
        }
        Ok(moves)
    }

    fn decoded_pictures(&self) -> Result<Vec<Picture>, Diagnostic> {
        const MAX_PIXELS: usize = 64 << 20;
        let mut pixels = 0;
        let picture = |name: &str| {
            if self.format != Format::Grid {
                return Err(Diagnostic::error("only the grid format holds pictures"));
            }
            let sizes = self.pictures.every_size(name.as_bytes())?;
            pixels += sizes.iter().map(|size| size.pixels().len()).sum::<usize>();
            if pixels > MAX_PIXELS {
                return Err(Diagnostic::error("the set's pictures are too large to export"));
            }
            Ok((name.into(), sizes))
        };
        self.pictures.names().map(picture).collect()
    }
}
