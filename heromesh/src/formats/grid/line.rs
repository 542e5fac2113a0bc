//! One line of a grid file.

use common::Diagnostic;
use nom::bytes::complete::take_till1;
use nom::character::complete::{char, space0};
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

use crate::formats::Glossary;
use crate::formats::lines::{is_blank, word};
use crate::instructions::DIRECTIONS;
use crate::level::{Level, Placement};
use crate::syntax::quoted;

const ATTRIBUTES: [&str; 5] = ["image", "dir", "misc1", "misc2", "misc3"];

/// An object of the legend. A Misc value that is written as a string has its text here.
#[derive(Clone, Debug, Default)]
pub(super) struct Template {
    pub placement: Placement,
    pub texts: [Option<Vec<u8>>; 3],
}

/// What is left of a line.
pub(super) struct Line<'a> {
    pub glossary: &'a Glossary<'a>,
    pub rest: &'a str,
}

impl<'a> Line<'a> {
    /// Whether only blanks or a comment remain.
    pub(super) fn is_done(&self) -> bool {
        is_blank(self.rest)
    }

    pub(super) fn end(&self) -> Result<(), Diagnostic> {
        if self.is_done() {
            Ok(())
        } else {
            Err(self.glossary.error(self.rest.trim_ascii(), "expected the end of the line"))
        }
    }

    /// The next word, which is empty at the end.
    pub(super) fn word(&mut self) -> &'a str {
        let found;
        (self.rest, found) = word(self.rest);
        found
    }

    /// Skips the next word if it is this one.
    pub(super) fn skip(&mut self, wanted: &str) -> bool {
        let is_there = word(self.rest).1 == wanted;
        if is_there {
            self.word();
        }
        is_there
    }

    pub(super) fn has_string(&self) -> bool {
        self.rest.trim_ascii_start().starts_with('"')
    }

    pub(super) fn string(&mut self) -> Result<Vec<u8>, Diagnostic> {
        let start = self.rest.trim_ascii_start();
        if !self.has_string() {
            return Err(self.glossary.error(start, "expected text in double quotes"));
        }
        let (rest, text) = quoted(start, self.glossary.file);
        self.rest = rest;
        // A zero would end the text in a level file.
        let text = text.map(|text| text.into_iter().filter(|&byte| byte != 0).collect());
        text.map_err(|(message, at)| self.glossary.error(at, message))
    }

    /// A word, or a string for what a word cannot spell.
    pub(super) fn name(&mut self) -> Result<Vec<u8>, Diagnostic> {
        if self.has_string() { self.string() } else { Ok(self.glossary.file.bytes_of(self.word())) }
    }

    /// The objects that a symbol stands for: each a class, followed by any attributes.
    pub(super) fn templates(&mut self) -> Result<Vec<Template>, Diagnostic> {
        let mut templates = Vec::new();
        while !self.is_done() {
            let name = self.word();
            if templates.len() == Level::MAX_STACK {
                return Err(self.glossary.error(name, "a cell has more than 256 objects"));
            }
            let mut template = Template::default();
            template.placement.class = self.glossary.class(name)?;
            while let Some(attribute) = self.attribute_name() {
                self.attribute(attribute, &mut template)?;
            }
            templates.push(template);
        }
        Ok(templates)
    }

    fn attribute_name(&mut self) -> Option<&'a str> {
        let name = take_till1(|character| " \t=;".contains(character));
        let parsed: IResult<_, _, ()> =
            preceded(space0, terminated(name, (space0, char('=')))).parse(self.rest);
        let (rest, name) = parsed.ok()?;
        self.rest = rest;
        Some(name)
    }

    fn attribute(&mut self, name: &str, template: &mut Template) -> Result<(), Diagnostic> {
        let glossary = self.glossary;
        let index = match name.to_ascii_lowercase().as_str() {
            "image" => {
                return glossary
                    .number(self.word(), 0..=255)
                    .map(|image| template.placement.image = image as u8);
            }
            "dir" => return self.direction().map(|dir| template.placement.dir = dir),
            "misc1" => 0,
            "misc2" => 1,
            "misc3" => 2,
            _ => {
                return Err(
                    glossary.error(name, format!("expected one of {}", ATTRIBUTES.join(", ")))
                );
            }
        };
        template.texts[index] = self.has_string().then(|| self.string()).transpose()?;
        if template.texts[index].is_none() {
            let word = self.word();
            if word.bytes().all(|byte| byte.is_ascii_digit()) {
                glossary.number(word, 0..=u16::MAX)?;
            }
            template.placement.misc[index] = glossary.value(word)?;
        }
        Ok(())
    }

    fn direction(&mut self) -> Result<u8, Diagnostic> {
        let word = self.word();
        let found = (0..8).zip(DIRECTIONS).find(|&(_, name)| name == word);
        found.map(|(dir, _)| dir).ok_or_else(|| {
            self.glossary.error(word, format!("expected one of {}", DIRECTIONS[..8].join(", ")))
        })
    }
}

/// Each character of a row, with its place.
pub(super) fn symbols(row: &str) -> impl Iterator<Item = (char, &str)> {
    row.chars().zip(row.split_inclusive(|_| true))
}
