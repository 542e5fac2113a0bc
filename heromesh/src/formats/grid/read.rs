//! Reading a grid file.

use common::Diagnostic;
use common::text::{counted, quote};

use super::header::{check_version, is_header, starts_with_header};
use super::level::{Legend, OpenLevel};
use super::line::Line;
use super::pictures::Album;
use crate::formats::draft::is_about_lost_class;
use crate::formats::lines::is_blank;
use crate::formats::{Collection, Glossary, fences};

pub(super) const KEYWORDS: [&str; 8] =
    ["level", "code", "string", "solution", "world", "colour", "picture", "sheet"];

pub(crate) fn read(glossary: &Glossary<'_>) -> Result<Collection, Diagnostic> {
    let mut reading = Reading {
        glossary,
        collection: Collection::default(),
        legend: Legend::new(),
        album: Album::default(),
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
    reading.collection.pictures = reading.album.finish();
    Ok(reading.collection)
}

struct Reading<'a> {
    glossary: &'a Glossary<'a>,
    collection: Collection,
    legend: Legend,
    album: Album,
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
            _ if line.skip("=") => {
                let (symbol, objects) = (self.symbol(first)?, line.templates());
                match &objects {
                    Err(error) if !is_about_lost_class(error) => return Err(error.clone()),
                    _ => self.legend.insert(symbol, objects),
                };
                return Ok(());
            }
            "colour" | "color" => self.album.colour(self.symbol(line.word())?, line)?,
            "picture" => {
                self.end_section()?;
                let name = line.name()?;
                if line.skip("from") {
                    self.album.derive(&name, line)?;
                } else {
                    self.picture = Some((first, name));
                }
            }
            "sheet" => {
                self.end_section()?;
                self.album.cut(line)?;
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
            return self.album.draw(name, rows, self.glossary);
        }
        match self.level.as_mut().and_then(|level| Some((level.awaited_world.take()?, level))) {
            Some((is_bizarro, level)) => level.draw(rows, is_bizarro, &self.legend, self.glossary),
            None => Err(self
                .glossary
                .error(first, "these rows belong to nothing")
                .with_hint("put `level \"Title\"` or `picture NAME` before them")),
        }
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
