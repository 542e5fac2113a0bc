//! A compiled warrior and its listing.

use std::path::Path;
use std::sync::Arc;

use common::text::printable;
use common::{Location, Source, Span};

use super::cell::Cell;

/// A warrior, ready to fight. Cloning it is cheap.
///
/// Two are equal if they have the same file name and cells, however those were written.
#[derive(Clone, Debug)]
pub struct Program {
    file: Arc<str>,
    cells: Arc<[Cell]>,
    start: usize,
    /// The text and the place of each cell in it. A bred warrior has none.
    source: Option<(Source, Arc<[Span]>)>,
    title: Option<Arc<str>>,
    author: Option<Arc<str>>,
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        self.file == other.file && self.cells == other.cells
    }
}

impl Eq for Program {}

impl Program {
    /// A warrior of these cells, if one of them is an instruction.
    pub(crate) fn new(file: &str, cells: &[Cell]) -> Option<Self> {
        let start = cells.iter().position(|cell| cell.number().is_none())?;
        Some(Self {
            file: file.into(),
            cells: cells.into(),
            start,
            source: None,
            title: None,
            author: None,
        })
    }

    pub(super) fn with_source(self, source: &Source, spans: Vec<Span>) -> Self {
        Self { source: Some((source.clone(), spans.into())), ..self }
    }

    pub(super) fn with_credits(self, title: Option<&str>, author: Option<&str>) -> Self {
        Self { title: title.map(Arc::from), author: author.map(Arc::from), ..self }
    }

    /// What its first `;name` line says.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// What its first `;author` line says.
    pub fn author(&self) -> Option<&str> {
        self.author.as_deref()
    }

    /// The name of its source, without folders or an extension.
    pub fn name(&self) -> &str {
        let stem = Path::new(self.file()).file_stem();
        stem.and_then(|stem| stem.to_str()).unwrap_or(self.file())
    }

    /// The whole name of its source, which is usually a path.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Its cells, in order.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The index of the first instruction, where its first process starts.
    pub fn start(&self) -> usize {
        self.start
    }

    /// Where the cell with this index is written, unless the warrior was bred.
    ///
    /// ```
    /// use bluecode::{Source, compile};
    ///
    /// let warrior = compile(&Source::new("spinner", "; idles \n top: WAIT 9 \n JUMP top"))?;
    /// let jump = warrior.location(1).unwrap();
    /// assert_eq!((jump.line(), jump.text()), (3, "JUMP top"));
    /// # Ok::<(), bluecode::Diagnostics>(())
    /// ```
    pub fn location(&self, position: usize) -> Option<Location> {
        let (source, spans) = self.source.as_ref()?;
        Some(source.locate(*spans.get(position)?))
    }

    /// Plain Bluecode that compiles to the same cells, with each cell's index in a comment.
    pub fn listing(&self) -> String {
        let texts: Vec<String> = self.cells.iter().map(Cell::to_string).collect();
        let width = texts.iter().map(String::len).max().unwrap_or(0);
        let mut listing = format!("; {}\n", printable(self.name()));
        for (index, text) in texts.iter().enumerate() {
            let mark = if index == self.start { ", start" } else { "" };
            listing += &format!("{text:width$}  ; {index}{mark}\n");
        }
        listing
    }
}
