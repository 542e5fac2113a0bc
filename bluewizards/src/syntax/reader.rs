//! Reading a text, one token after another.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{char, digit1, space1};
use nom::sequence::delimited;

use super::error::SyntaxError;
use super::lexeme::{Parsed, separators};
use super::token::{Atom, Kind, Word};
use super::word;

/// What a piece of text means, which for a comment is `None`.
type Meaning<'a> = Result<Option<Kind<'a>>, SyntaxError<'a>>;

/// Reads the tokens of a text. After an error it goes on with the next token.
pub(crate) struct Words<'a> {
    rest: &'a str,
    at_line_start: bool,
    in_subroutine: bool,
}

impl<'a> Words<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { rest: text, at_line_start: true, in_subroutine: false }
    }

    /// Skips separators, and tells whether they held a line break.
    fn skip_separators(&mut self) -> bool {
        let Ok((rest, skipped)) = separators(self.rest) else {
            return false;
        };
        self.rest = rest;
        skipped.contains('\n')
    }

    /// The next token or comment.
    pub(super) fn next_piece(&mut self) -> Option<(&'a str, Meaning<'a>)> {
        self.at_line_start |= self.skip_separators();
        if self.rest.is_empty() {
            return None;
        }
        if self.at_line_start && std::mem::take(&mut self.in_subroutine) {
            return Some((self.take_up_to(self.rest), Ok(Some(Kind::SubroutineEnd))));
        }
        if std::mem::take(&mut self.at_line_start)
            && let Ok((rest, address)) = subroutine_start(self.rest)
        {
            self.in_subroutine = true;
            return Some((self.take_up_to(rest), Ok(Some(Kind::SubroutineStart(address)))));
        }
        let (rest, text) = word::extent(self.rest);
        self.rest = rest;
        Some((text, word::classify(text)))
    }

    fn take_up_to(&mut self, rest: &'a str) -> &'a str {
        let text = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        text
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = Result<Word<'a>, SyntaxError<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (text, meaning) = self.next_piece()?;
            if let Some(kind) = meaning.transpose() {
                return Some(kind.map(|kind| Word { text, kind }));
            }
        }
    }
}

/// The one comment that lays code, so that the manual's array examples run as they stand.
fn subroutine_start(input: &str) -> Parsed<'_, Atom<'_>> {
    let keyword = alt((tag("NB Subroutine at addr"), tag("NB Subroutine at")));
    delimited((keyword, space1), digit1.map(Atom), char(':')).parse(input)
}
