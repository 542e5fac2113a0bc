//! Reading levels, solutions and pictures from text. [`edit`](crate::edit) puts them into a set.
//!
//! ```
//! use heromesh::import::Reader;
//! use heromesh::{FileLoader, SetFiles, Source, Verdict};
//!
//! let program = SetFiles::open(&FileLoader, "examples/sokoban")?.compile()?;
//! let text = "Porch\n\n######\n#@ $.#\n######\n\nSolution\nrR\n";
//! let collection = Reader::new(&program).read(&Source::new("porch.sok", text))?;
//!
//! let (level, moves) = (&collection.levels()[0], &collection.solutions()[0]);
//! assert_eq!(level.title(), "Porch");
//! assert_eq!(Verdict::of(level, moves), Verdict::Ok(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::path::Path;

use common::text::{counted, quote};
use common::{Diagnostic, Diagnostics, Loader, MAX_SOURCE_BYTES, Source};

use crate::compile::Program;
pub use crate::formats::grid::grid_tokens;
use crate::formats::pictures::{Sheet, add_size_for_original, check_name};
pub use crate::formats::sokoban::Role;
use crate::formats::sokoban::{self, Cast};
pub use crate::formats::{Collection, Skipped};
use crate::formats::{Glossary, code_page, grid, records};
use crate::input::Input;
use crate::level::Level;
use crate::syntax::TextFile;

/// A format that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Rows of characters with a legend.
    Grid,
    /// Free Hero Mesh's text format.
    Text,
    /// A Sokoban collection in plain text, as `.sok` and `.xsb` files have it.
    Xsb,
    /// A Sokoban collection in XML. Reading it needs the feature `slc`.
    Slc,
    /// Solutions alone in LURD notation, a line for each level of the set.
    Lurd,
}

impl Format {
    fn of(source: &Source) -> Option<Self> {
        let (name, text) = (source.name().to_ascii_lowercase(), source.text());
        if grid::recognises(text) || name.ends_with(".grid") {
            Some(Self::Grid)
        } else if text.contains("<SokobanLevels") || text.trim_start().starts_with("<?xml") {
            Some(Self::Slc)
        } else if records::recognises(text) && !sokoban::has_level(text) {
            Some(Self::Text)
        } else if sokoban::lurd::recognises(text) {
            Some(Self::Lurd)
        } else {
            sokoban::recognises(text).then_some(Self::Xsb)
        }
    }
}

/// An encoding from before Unicode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    /// The encoding with a label that browsers know, such as `windows-1251` or `shift_jis`.
    pub fn named(label: &str) -> Option<Self> {
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self)
    }
}

/// Reads texts whose levels use the classes of one program.
#[derive(Clone, Debug)]
pub struct Reader {
    program: Program,
    format: Option<Format>,
    roles: Vec<(Role, String)>,
    encoding: Option<Encoding>,
    skips_bad: bool,
    /// The side and the names of the tiles of a PNG file.
    sheet: Option<(u8, Vec<Vec<u8>>)>,
}

impl Reader {
    /// A reader that tells each text's format from its contents.
    pub fn new(program: &Program) -> Self {
        Self {
            program: program.clone(),
            format: None,
            roles: Vec::new(),
            encoding: None,
            skips_bad: false,
            sheet: None,
        }
    }

    /// Takes every text to be in this format.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Takes a file that is not Unicode to be in this encoding. By default it is Windows-1252.
    #[must_use]
    pub fn with_encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Gives a role in Sokoban levels to a class. By default the classes' names decide.
    #[must_use]
    pub fn with_role(mut self, role: Role, class: impl Into<String>) -> Self {
        self.roles.push((role, class.into()));
        self
    }

    /// Whether a level with a mistake goes to [`Collection::skipped`]. By default it is an error.
    #[must_use]
    pub fn with_skip_bad(self, skips_bad: bool) -> Self {
        Self { skips_bad, ..self }
    }

    /// Takes a PNG file for a sheet of tiles that are `side` pixels wide, and have these names row by
    /// row. `_` skips a tile. By default the file is one picture, and gives it its name.
    #[must_use]
    pub fn with_sheet(self, side: u8, names: impl IntoIterator<Item: Into<String>>) -> Self {
        let names = names.into_iter().map(|name| name.into().into_bytes()).collect();
        Self { sheet: Some((side, names)), ..self }
    }

    /// Reads a text. A grid that names PNG files needs [`load`](Self::load).
    pub fn read(&self, source: &Source) -> Result<Collection, Diagnostics> {
        self.read_file(&source.clone().into(), None, None)
    }

    /// Reads a file of text or, with the feature `images`, a PNG file.
    pub fn load(
        &self,
        loader: &dyn Loader,
        path: impl AsRef<Path>,
    ) -> Result<Collection, Diagnostics> {
        let (path, bytes) = (path.as_ref(), read_bytes(loader, path.as_ref())?);
        if bytes.starts_with(Sheet::SIGNATURE) {
            let unreadable = |cause| Diagnostic::unreadable(path.display(), cause).into();
            return self.read_png(path, &bytes).map_err(unreadable);
        }
        self.read_file(&self.decode(path, &bytes)?, Some(loader), None)
    }

    /// Reads a file that holds one level, and gives it with any moves that came with it.
    pub fn load_level(
        &self,
        loader: &dyn Loader,
        path: impl AsRef<Path>,
    ) -> Result<(Level, Vec<Input>), Diagnostics> {
        let file = self.decode(path.as_ref(), &read_bytes(loader, path.as_ref())?)?;
        let mut collection = self.read_file(&file, Some(loader), Some(Format::Text))?;
        let count = collection.levels.len();
        let only = collection.levels.pop().zip(collection.solutions.pop()).filter(|_| count == 1);
        only.ok_or_else(|| {
            let (name, levels) = (quote(file.source.name()), counted(count as u64, "level"));
            let error = Diagnostic::error(format!("{name} has {levels}, but one is wanted"));
            let hint = "`heromesh import` adds them to the set, and `--level` picks one";
            if count > 1 { error.with_hint(hint) } else { error }.into()
        })
    }

    fn read_png(&self, path: &Path, bytes: &[u8]) -> Result<Collection, String> {
        let (sheet, stem) = (Sheet::decode(bytes)?, path.file_stem().unwrap_or_default());
        let tiles = match &self.sheet {
            Some((side, names)) => sheet.tiles(*side, names)?,
            None => {
                let advice = |cause| format!("{cause}; a sheet needs `--tile` and `--names`");
                vec![(stem.as_encoded_bytes().to_vec(), sheet.tile().map_err(advice)?)]
            }
        };
        let mut collection = Collection::default();
        for (name, tile) in tiles {
            check_name(&name)?;
            let mut sizes = vec![tile];
            add_size_for_original(&mut sizes);
            collection.pictures.push((name, sizes));
        }
        Ok(collection)
    }

    fn decode(&self, path: &Path, bytes: &[u8]) -> Result<TextFile, Diagnostic> {
        let file = TextFile::decode(path.display().to_string(), bytes)?;
        let Some(Encoding(encoding)) = self.encoding else { return Ok(file) };
        Ok(Source::new(file.source.name(), file.recoded(file.source.text(), encoding)).into())
    }

    /// `fallback` is the format of a text that looks like none.
    fn read_file(
        &self,
        file: &TextFile,
        loader: Option<&dyn Loader>,
        fallback: Option<Format>,
    ) -> Result<Collection, Diagnostics> {
        let name = file.source.name();
        if file.source.text().trim().is_empty() {
            return Err(Diagnostic::unreadable(name, "it is empty").into());
        }
        let format = self.format.or_else(|| Format::of(&file.source)).or(fallback);
        let format = format.ok_or_else(|| {
            let cause = "it is not a grid file, a text level or a Sokoban collection";
            Diagnostic::unreadable(name, cause)
                .with_hint("`--format` names the format, and shows where the file departs from it")
        })?;
        let collection = self.parse(file, loader, format)?;
        if !self.skips_bad {
            let errors = collection.skipped().iter().map(|skipped| skipped.error().clone());
            errors.collect::<Diagnostics>().into_result(())?;
        }
        Ok(collection)
    }

    fn parse(
        &self,
        file: &TextFile,
        loader: Option<&dyn Loader>,
        format: Format,
    ) -> Result<Collection, Diagnostic> {
        // The strings of a grid are what was typed, unless the set's code page is one in which editors
        // save. Then their bytes are right as they are, for the original too.
        let is_typed =
            format == Format::Grid && code_page::encoding(self.program.rules()).is_none();
        let file = if is_typed { file.as_typed() } else { file.clone() };
        let mut glossary = Glossary::new(&file, &self.program);
        glossary.loader = loader;
        let cast = || Cast::new(&self.program, &self.roles);
        match format {
            Format::Grid => grid::read(&glossary),
            Format::Text => records::read(&glossary),
            Format::Xsb => sokoban::read(&glossary, &cast()?),
            Format::Lurd => sokoban::lurd::read(&glossary),
            #[cfg(feature = "slc")]
            Format::Slc => sokoban::slc::read(&glossary, &cast()?),
            #[cfg(not(feature = "slc"))]
            Format::Slc => {
                Err(Diagnostic::unreadable(file.source.name(), "XML needs the feature `slc`"))
            }
        }
    }
}

fn read_bytes(loader: &dyn Loader, path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let bytes = loader.read(path, MAX_SOURCE_BYTES);
    bytes.map_err(|cause| Diagnostic::unreadable(path.display(), cause))
}
