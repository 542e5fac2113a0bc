//! Reading a grid file.

use std::collections::HashMap;

use common::Diagnostic;
use common::text::{counted, quote};

use super::header::{check_version, is_header, starts_with_header};
use super::level::OpenLevel;
use super::line::{Line, Template, symbols};
use crate::formats::lines::is_blank;
use crate::formats::pictures::palette::{self, CLEAR};
use crate::formats::pictures::{Bitmap, MAX_SIZES};
use crate::formats::{Collection, Glossary, fences};

const KEYWORDS: [&str; 7] = ["level", "code", "string", "solution", "world", "colour", "picture"];
const MAX_PICTURES: usize = 32768;

pub(crate) fn read(glossary: &Glossary<'_>) -> Result<Collection, Diagnostic> {
    let mut reading = Reading {
        glossary,
        collection: Collection::default(),
        legend: HashMap::new(),
        colours: HashMap::new(),
        picture_indexes: HashMap::new(),
        level: None,
        picture: None,
    };
    let text = glossary.file.source.text();
    // After the header, a line of backticks or tildes is a row and not a fence.
    if starts_with_header(text) {
        reading.file(text)?;
    } else {
        let blocks = fences::contents(text, starts_with_header);
        blocks.into_iter().try_for_each(|block| reading.file(block))?;
    }
    Ok(reading.collection)
}

struct Reading<'a> {
    glossary: &'a Glossary<'a>,
    collection: Collection,
    legend: HashMap<char, Vec<Template>>,
    colours: HashMap<char, u8>,
    /// Where each picture is in the collection, by its name in lower case.
    picture_indexes: HashMap<Vec<u8>, usize>,
    level: Option<OpenLevel<'a>>,
    /// The heading and name of a picture whose rows are to come.
    picture: Option<(&'a str, Vec<u8>)>,
}

impl<'a> Reading<'a> {
    fn file(&mut self, text: &'a str) -> Result<(), Diagnostic> {
        let glossary = self.glossary;
        let mut lines = text.split('\n').map(str::trim_ascii).skip_while(|line| is_blank(line));
        check_version(Line { glossary, rest: lines.next().unwrap_or(text) })?;
        let mut rows = Vec::new();
        // The empty line that is added ends the last rows.
        for text in lines.filter(|line| !line.starts_with(';')).chain([&text[text.len()..]]) {
            let mut line = Line { glossary, rest: text };
            let first = line.word();
            if !first.is_empty() && line.is_done() {
                rows.push(first);
                continue;
            }
            self.within_level(|reading| reading.block(&rows))?;
            rows.clear();
            if is_header(text) {
                // Files that are joined end to end each bring their header.
                check_version(Line { glossary, rest: text })?;
            } else if !first.is_empty() {
                self.statement(first, &mut line)?;
            }
        }
        self.end_section()
    }

    /// Reads something that belongs to the open level, if there is one. A mistake then spoils only
    /// that level.
    fn within_level(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        if self.level.as_ref().is_some_and(|level| level.error.is_some()) {
            return Ok(());
        }
        let outcome = read(self);
        match &mut self.level {
            Some(level) => level.error = outcome.err(),
            None => outcome?,
        }
        Ok(())
    }

    fn statement(&mut self, first: &'a str, line: &mut Line<'a>) -> Result<(), Diagnostic> {
        match first {
            _ if line.skip("=") => _ = self.legend.insert(self.symbol(first)?, line.templates()?),
            "colour" | "color" => {
                _ = self.colours.insert(self.symbol(line.word())?, self.colour(line.word())?)
            }
            "picture" => {
                self.end_section()?;
                self.picture = Some((first, line.name()?));
            }
            "level" => {
                self.end_section()?;
                self.level = Some(OpenLevel::new(first, line));
                return Ok(());
            }
            _ => return self.within_level(|reading| reading.level_statement(first, line)),
        }
        line.end()
    }

    fn level_statement(&mut self, first: &'a str, line: &mut Line<'a>) -> Result<(), Diagnostic> {
        if !KEYWORDS.contains(&first) {
            let error = self.glossary.error(first, format!("unknown keyword {}", quote(first)));
            return Err(error.with_suggestion(first, KEYWORDS).with_hint(
                "a row has no blanks in it, and a line of the legend reads `# = $Wall`",
            ));
        }
        match &mut self.level {
            Some(level) => level.statement(first, line),
            None => Err(self.glossary.error(first, "this belongs after a `level` line")),
        }
    }

    fn symbol(&self, word: &str) -> Result<char, Diagnostic> {
        let symbol = word.parse().ok().filter(|&symbol| symbol != ';');
        symbol.ok_or_else(|| self.glossary.error(word, "a symbol is one character, other than `;`"))
    }

    fn colour(&self, word: &str) -> Result<u8, Diagnostic> {
        let digits = word.strip_prefix('#').filter(|digits| digits.len() == 6);
        let colour = match digits
            .and_then(|digits| u32::from_str_radix(digits, 16).ok())
            .map(u32::to_be_bytes)
        {
            Some([_, rgb @ ..]) => Some(palette::nearest(rgb)),
            None if word == "clear" => Some(CLEAR),
            None => word.parse().ok(),
        };
        colour.ok_or_else(|| {
            self.glossary.error(
                word,
                "expected `#RRGGBB`, `clear`, or a number of the palette from 0 to 255",
            )
        })
    }

    /// Takes in rows that stand together.
    fn block(&mut self, rows: &[&str]) -> Result<(), Diagnostic> {
        let Some(first) = rows.first() else {
            return Ok(());
        };
        let width = first.chars().count();
        if let Some(row) = rows.iter().find(|row| row.chars().count() != width) {
            let length = counted(row.chars().count() as u64, "symbol");
            return Err(self
                .glossary
                .error(row, format!("this row has {length}, but the first has {width}")));
        }
        if let Some((_, name)) = self.picture.take() {
            return self.add_picture(name, rows, width);
        }
        match self.level.as_mut().and_then(|level| Some((level.awaited_world.take()?, level))) {
            Some((is_bizarro, level)) => level.draw(rows, is_bizarro, &self.legend, self.glossary),
            None => Err(self
                .glossary
                .error(first, "these rows belong to nothing")
                .with_hint("put `level \"Title\"` or `picture NAME` before them")),
        }
    }

    fn add_picture(
        &mut self,
        name: Vec<u8>,
        rows: &[&str],
        width: usize,
    ) -> Result<(), Diagnostic> {
        let error = |message: &str| self.glossary.error(rows[0], message);
        let side = u8::try_from(width).ok().filter(|_| rows.len() == width);
        let side = side.ok_or_else(|| {
            error(&format!(
                "a picture is a square of at most 255, but this is {width} by {}",
                rows.len()
            ))
        })?;
        if name.is_empty() || name.len() > 100 || name.iter().any(u8::is_ascii_control) {
            return Err(error("the name of this picture must be from 1 to 100 plain characters"));
        }
        let pixels = rows.iter().flat_map(|row| symbols(row)).map(|(symbol, at)| {
            let unknown = || {
                self.glossary
                    .error(at, format!("{} has no colour", quote(at)))
                    .with_hint("give it one before this, as in `colour r #FF0000`")
            };
            self.colours.get(&symbol).copied().ok_or_else(unknown)
        });
        let bitmap = Bitmap::from_pixels(side, pixels.collect::<Result<_, _>>()?);
        let pictures = &mut self.collection.pictures;
        let index = *self.picture_indexes.entry(name.to_ascii_lowercase()).or_insert_with(|| {
            pictures.push((name, Vec::new()));
            pictures.len() - 1
        });
        if index == MAX_PICTURES || pictures[index].1.len() == MAX_SIZES {
            return Err(error("there can be at most 32,768 pictures, each in 15 sizes"));
        }
        pictures[index].1.push(bitmap);
        Ok(())
    }

    fn end_section(&mut self) -> Result<(), Diagnostic> {
        if let Some((heading, _)) = self.picture {
            return Err(self.glossary.error(heading, "this picture has no rows"));
        }
        let Some(level) = self.level.take() else { return Ok(()) };
        let heading = level.heading;
        self.collection.add(level.finish(self.glossary), self.glossary, heading)
    }
}
