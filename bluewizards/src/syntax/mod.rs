//! Text to tokens. The language has no nesting, so its tree is a stream.

mod directive;
mod error;
mod word;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while};
use nom::character::complete::{char, digit1, space1};
use nom::sequence::delimited;

pub(crate) use directive::{Setting, SettingKind};
pub(crate) use error::SyntaxError;

type Parsed<'a, T> = nom::IResult<&'a str, T, SyntaxError<'a>>;

/// A token with the text that it was read from.
#[derive(Debug, PartialEq)]
pub(crate) struct Token<'a> {
    pub(crate) text: &'a str,
    pub(crate) kind: Kind<'a>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Kind<'a> {
    Number(i64),
    /// An opcode or a constant.
    Name,
    /// `&NAME`.
    Quoted(&'a str),
    Blank,
    /// A string, with its escapes replaced.
    Text(String),
    /// `name:`.
    Definition(&'a str),
    Reference,
    /// `@` and its numbers.
    Cursor(Vec<Atom<'a>>),
    /// `|`.
    NextRow,
    World(Vec<Atom<'a>>),
    Wizard(Vec<Setting<'a>>),
    /// `NB Subroutine at N:`, which moves the cursor until the next [`Kind::AsideEnd`].
    AsideStart(Atom<'a>),
    AsideEnd,
}

/// A number inside `@` or `[…]`: its digits, or the name of a constant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Atom<'a>(pub(crate) &'a str);

/// Reads the tokens of a text. After an error it goes on with the next token.
pub(crate) struct Tokens<'a> {
    rest: &'a str,
    at_line_start: bool,
    in_aside: bool,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { rest: text, at_line_start: true, in_aside: false }
    }

    /// Skips separators, and tells whether they held a line break.
    fn skip_separators(&mut self) -> bool {
        let Ok((rest, skipped)) = separators(self.rest) else {
            return false;
        };
        self.rest = rest;
        skipped.contains('\n')
    }

    fn take_up_to(&mut self, rest: &'a str, kind: Kind<'a>) -> Token<'a> {
        let text = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        Token { text, kind }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Result<Token<'a>, SyntaxError<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            self.at_line_start |= self.skip_separators();
            if self.rest.is_empty() {
                return None;
            }
            if self.at_line_start && std::mem::take(&mut self.in_aside) {
                return Some(Ok(self.take_up_to(self.rest, Kind::AsideEnd)));
            }
            if std::mem::take(&mut self.at_line_start)
                && let Ok((rest, address)) = aside_start(self.rest)
            {
                self.in_aside = true;
                return Some(Ok(self.take_up_to(rest, Kind::AsideStart(address))));
            }
            let (rest, text) = word::extent(self.rest);
            self.rest = rest;
            match word::classify(text) {
                Ok(Some(kind)) => return Some(Ok(Token { text, kind })),
                Ok(None) => {}
                Err(error) => return Some(Err(error)),
            }
        }
    }
}

fn is_separator(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}

fn separators(input: &str) -> Parsed<'_, &str> {
    take_while(is_separator)(input)
}

fn rest_of_line(input: &str) -> Parsed<'_, &str> {
    take_till(|character| character == '\n')(input)
}

/// The one comment that lays code, so that the manual's array examples run as they stand.
fn aside_start(input: &str) -> Parsed<'_, Atom<'_>> {
    let keyword = alt((tag("NB Subroutine at addr"), tag("NB Subroutine at")));
    delimited((keyword, space1), digit1.map(Atom), char(':')).parse(input)
}
