//! Reading a grid file.

use std::collections::HashMap;

use common::Diagnostic;
use common::text::{counted, quote};

use super::line::{Line, Template};
use super::{SIGNATURE, VERSION};
use crate::art::pictures::palette::{self, CLEAR};
use crate::art::pictures::{Bitmap, MAX_SIZES};
use crate::formats::{Draft, Glossary, is_blank};
use crate::input::MAX_SIDE;
use crate::level::Placement;
use crate::tools::convert::Collection;
use crate::value::{Kind, Value};

const KEYWORDS: [&str; 7] = ["level", "code", "string", "solution", "world", "colour", "picture"];
const MAX_PICTURES: usize = 32768;

pub(crate) fn read(glossary: &Glossary<'_>) -> Result<Collection, Diagnostic> {
    let text = glossary.file.source.text();
    let mut lines = text.split('\n').map(str::trim_ascii).skip_while(|line| is_blank(line));
    check_version(Line { glossary, rest: lines.next().unwrap_or(text) })?;
    let mut reading = Reading {
        glossary,
        collection: Collection::default(),
        legend: HashMap::new(),
        colours: HashMap::new(),
        picture_indexes: HashMap::new(),
        level: None,
        picture: None,
    };
    let mut rows = Vec::new();
    for text in lines.filter(|line| !line.starts_with(';')).chain([&text[text.len()..]]) {
        let mut line = Line { glossary, rest: text };
        let first = line.word();
        if !first.is_empty() && line.is_done() {
            rows.push(first);
            continue;
        }
        reading.block(&std::mem::take(&mut rows))?;
        if !first.is_empty() {
            reading.statement(first, &mut line)?;
            line.end()?;
        }
    }
    reading.end_section()?;
    Ok(reading.collection)
}

fn check_version(mut line: Line<'_>) -> Result<(), Diagnostic> {
    let (glossary, start) = (line.glossary, line.rest);
    if !SIGNATURE.split(' ').all(|word| line.skip(word)) {
        return Err(
            glossary.error(start, format!("a grid file starts with `{SIGNATURE} {VERSION}`"))
        );
    }
    let written = line.word();
    match glossary.number(written, 1..=u16::MAX)? {
        VERSION => line.end(),
        version => Err(glossary.error(
            written,
            format!("version {version} of the grid format needs a later heromesh"),
        )),
    }
}

struct OpenLevel<'a> {
    heading: &'a str,
    draft: Draft,
    /// The number that each string from the legend has in this level.
    string_numbers: HashMap<Vec<u8>, u32>,
    /// The world that the next rows draw, as whether it is the bizarro one.
    awaited_world: Option<bool>,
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
    fn statement(&mut self, first: &'a str, line: &mut Line<'a>) -> Result<(), Diagnostic> {
        if line.skip("=") {
            self.legend.insert(self.symbol(first)?, line.templates()?);
            return Ok(());
        }
        match first {
            "colour" | "color" => {
                _ = self.colours.insert(self.symbol(line.word())?, self.colour(line.word())?)
            }
            "level" => {
                self.end_section()?;
                let draft = Draft { title: line.string()?, ..Draft::default() };
                self.level = Some(OpenLevel {
                    heading: first,
                    draft,
                    string_numbers: HashMap::new(),
                    awaited_world: Some(false),
                });
            }
            "picture" => {
                self.end_section()?;
                self.picture = Some((first, line.name()?));
            }
            "code" | "string" | "solution" | "world" => {
                let level = self.level.as_mut().ok_or_else(|| {
                    self.glossary.error(first, "this belongs after a `level` line")
                })?;
                level.statement(first, line)?;
                self.glossary.check(&level.draft, first)?;
            }
            _ => {
                let error = self.glossary.error(first, format!("unknown keyword {}", quote(first)));
                return Err(error.with_suggestion(first, KEYWORDS).with_hint(
                    "a row has no blanks in it, and a line of the legend reads `# = $Wall`",
                ));
            }
        }
        Ok(())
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
        match self.level.take() {
            Some(level) if level.awaited_world.is_some() => {
                Err(self.glossary.error(level.heading, "the rows of this level are missing"))
            }
            Some(OpenLevel { heading, draft, .. }) => {
                self.collection.add(self.glossary.finish(draft, heading)?, self.glossary, heading)
            }
            None => Ok(()),
        }
    }
}

/// Each character of a row, with its place.
fn symbols(row: &str) -> impl Iterator<Item = (char, &str)> {
    row.chars().zip(row.split_inclusive(|_| true))
}

impl OpenLevel<'_> {
    fn statement(&mut self, keyword: &str, line: &mut Line<'_>) -> Result<(), Diagnostic> {
        let (glossary, is_drawn) = (line.glossary, self.draft.size.is_some());
        match keyword {
            "code" => self.draft.code = glossary.number(line.word(), 0..=u16::MAX)?,
            "string" if is_drawn => {
                return Err(glossary.error(keyword, "a level's strings come before its rows"));
            }
            "string" => self.draft.strings.push(line.string()?),
            "world" if is_drawn && line.skip("bizarro") => self.awaited_world = Some(true),
            "world" => {
                return Err(glossary
                    .error(keyword, "expected `world bizarro`, after the rows of the field"));
            }
            _ => {
                while !line.is_done() {
                    let word = line.word();
                    let (input, times) = word.split_once('*').unwrap_or((word, "1"));
                    self.draft.moves.extend(std::iter::repeat_n(
                        glossary.input(input)?,
                        glossary.number(times, 1..=u16::MAX)?.into(),
                    ));
                    glossary.check(&self.draft, word)?;
                }
            }
        }
        Ok(())
    }

    fn draw(
        &mut self,
        rows: &[&str],
        is_bizarro: bool,
        legend: &HashMap<char, Vec<Template>>,
        glossary: &Glossary<'_>,
    ) -> Result<(), Diagnostic> {
        let (width, height) = (rows[0].chars().count(), rows.len());
        if width.max(height) > MAX_SIDE.into() {
            return Err(glossary.error(
                rows[0],
                format!("this level is {width} by {height}, but the most is 64 by 64"),
            ));
        }
        let size = (width as u8, height as u8);
        if *self.draft.size.get_or_insert(size) != size {
            return Err(glossary.error(rows[0], "the bizarro world must be the size of the field"));
        }
        for (y, row) in (1..).zip(rows) {
            for (x, (symbol, at)) in (1..).zip(symbols(row)) {
                let unknown = || {
                    glossary
                        .error(at, format!("{} is not in the legend", quote(at)))
                        .with_hint("define it before this, as in `# = $Wall`")
                };
                for template in legend.get(&symbol).ok_or_else(unknown)? {
                    let misc = self.misc_values(template);
                    self.draft.placements.push(Placement {
                        x,
                        y,
                        is_bizarro,
                        misc,
                        ..template.placement
                    });
                }
            }
            glossary.check(&self.draft, row)?;
        }
        Ok(())
    }

    fn misc_values(&mut self, template: &Template) -> [Value; 3] {
        std::array::from_fn(|index| match &template.texts[index] {
            Some(text) => Value::new(Kind::LevelString, self.string_number(text)),
            None => template.placement.misc[index],
        })
    }

    fn string_number(&mut self, text: &[u8]) -> u32 {
        *self.string_numbers.entry(text.to_vec()).or_insert_with(|| {
            self.draft.strings.push(text.to_vec());
            self.draft.strings.len() as u32 - 1
        })
    }
}
