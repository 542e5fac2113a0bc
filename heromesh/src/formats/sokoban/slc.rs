//! `.slc` files: Sokoban collections in XML, with a `Level` element for each board and an `L` for each
//! of its rows.

use std::borrow::Cow;
use std::error::Error;

use common::Diagnostic;
use encoding_rs::{Encoding, UTF_8};
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::board::{Board, Row};
use super::cast::Cast;
use super::entry::Entry;
use crate::formats::{Collection, Glossary};

/// A `Level` element that has not been closed yet.
struct OpenLevel<'a> {
    tag: &'a str,
    title: String,
    author: Option<String>,
    rows: Vec<Row<'a>>,
}

struct Reading<'a> {
    glossary: &'a Glossary<'a>,
    cast: &'a Cast,
    collection: Collection,
    /// The encoding that the file declares.
    encoding: &'static Encoding,
    level: Option<OpenLevel<'a>>,
    /// Whether text belongs to the level's last row.
    is_in_row: bool,
}

pub(crate) fn read(glossary: &Glossary<'_>, cast: &Cast) -> Result<Collection, Diagnostic> {
    let text = glossary.file.source.text();
    let slice = |start: u64, end: u64| {
        let end = text.ceil_char_boundary(end as usize);
        &text[text.floor_char_boundary(start as usize).min(end)..end]
    };
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    // Titles and descriptions are often typed in with a bare `&`.
    reader.config_mut().allow_dangling_amp = true;
    let collection = Collection::default();
    let mut reading =
        Reading { glossary, cast, collection, encoding: UTF_8, level: None, is_in_row: false };
    loop {
        let start = reader.buffer_position();
        match reader.read_event() {
            Ok(Event::Eof) => return reading.finish(),
            Ok(event) => reading.event(&event, slice(start, reader.buffer_position()))?,
            Err(error) => {
                let cause = error.source().unwrap_or(&error);
                let at = slice(reader.error_position(), reader.error_position() + 1);
                return Err(glossary.error(at, format!("this is not well-formed XML: {cause}")));
            }
        }
    }
}

fn is_named(name: &str, wanted: &str) -> bool {
    name.rsplit(':').next().is_some_and(|local| local.eq_ignore_ascii_case(wanted))
}

/// Text with its entities resolved, or as it stands if one is unknown.
fn resolved(text: &str) -> Cow<'_, str> {
    unescape(text).unwrap_or(text.into())
}

impl<'a> Reading<'a> {
    fn event(&mut self, event: &Event<'_>, written: &'a str) -> Result<(), Diagnostic> {
        match event {
            Event::Decl(declaration) => {
                let label = declaration.encoding().and_then(Result::ok);
                let declared = label.and_then(|label| Encoding::for_label(label.as_bytes()));
                self.encoding = declared.unwrap_or(UTF_8);
            }
            Event::Start(tag) if is_named(tag.name().as_ref(), "Level") => {
                let title = self.attribute(tag, "Id").unwrap_or_default();
                let author = self.attribute(tag, "Copyright");
                let level = OpenLevel { tag: written, title, author, rows: Vec::new() };
                if self.level.replace(level).is_some() {
                    return Err(self.glossary.error(written, "this level is inside another"));
                }
            }
            Event::Start(tag) if is_named(tag.name().as_ref(), "L") => {
                let outside = || self.glossary.error(written, "this row is outside any `Level`");
                let level = self.level.as_mut().ok_or_else(outside)?;
                level.rows.push(Row { text: "".into(), at: written });
                self.is_in_row = true;
            }
            Event::Text(_) | Event::GeneralRef(_) => self.add_to_row(&resolved(written), written),
            Event::CData(data) => self.add_to_row(data, written),
            Event::End(tag) if is_named(tag.name().as_ref(), "Level") => self.close_level()?,
            Event::End(_) => self.is_in_row = false,
            _ => {}
        }
        Ok(())
    }

    fn attribute(&self, tag: &BytesStart<'_>, name: &str) -> Option<String> {
        let mut attributes = tag.attributes().flatten();
        let found = attributes.find(|attribute| is_named(attribute.key.as_ref(), name))?;
        let value = self.glossary.file.recoded(&found.value, self.encoding);
        Some(resolved(value.trim()).into_owned()).filter(|value| !value.is_empty())
    }

    fn add_to_row(&mut self, text: &str, written: &'a str) {
        let row = self.level.as_mut().and_then(|level| level.rows.last_mut());
        if let Some(row) = row.filter(|_| self.is_in_row) {
            row.text.to_mut().push_str(text);
            row.at = written;
        }
    }

    fn close_level(&mut self) -> Result<(), Diagnostic> {
        let Some(OpenLevel { tag, title, author, mut rows }) = self.level.take() else {
            return Ok(());
        };
        // As in plain text, blanks at the end of a row do not widen the level.
        for row in &mut rows {
            row.text = row.text.trim_end().to_owned().into();
        }
        let board = Board::read(&rows, tag, self.glossary);
        let entry = Entry { start: tag, board, title, author, moves: Vec::new() };
        entry.add_to(&mut self.collection, self.glossary, self.cast)
    }

    fn finish(self) -> Result<Collection, Diagnostic> {
        match self.level {
            Some(level) => Err(self.glossary.error(level.tag, "the file ends inside this level")),
            None => Ok(self.collection),
        }
    }
}
