//! Words and plain operands.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, digit1, space0, space1};
use nom::combinator::{all_consuming, opt, recognize};
use nom::error::{ErrorKind, ParseError};
use nom::multi::many0_count;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::error::Problem;
use crate::instructions::{Keyword, Operand};

pub(super) type Parsed<'a, T> = IResult<&'a str, T, Stop<'a>>;

/// Where a parser stopped, and why.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop<'a> {
    pub(super) at: &'a str,
    pub(super) problem: Problem,
}

impl<'a> ParseError<&'a str> for Stop<'a> {
    fn from_error_kind(at: &'a str, _: ErrorKind) -> Self {
        Self { at, problem: Problem::Surplus }
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

/// Gives up on the line: no alternative is tried.
pub(super) fn fail<'a, T>(at: &'a str, problem: Problem) -> Result<T, nom::Err<Stop<'a>>> {
    Err(nom::Err::Failure(Stop { at, problem }))
}

/// A keyword with the text that spells it.
#[derive(Clone, Copy)]
pub(super) struct Head<'a> {
    pub(super) keyword: Keyword,
    pub(super) text: &'a str,
}

impl<'a> Head<'a> {
    pub(super) fn lacks_operand<T>(self) -> Parsed<'a, T> {
        fail(self.text, Problem::MissingOperand(self.keyword))
    }
}

fn bare_word(input: &str) -> Parsed<'_, &str> {
    let letters = take_while1(|c: char| c.is_ascii_alphanumeric() || c == '_');
    recognize((opt(char('-')), letters)).parse(input)
}

/// Splits a line before its comment or its first bad character.
pub(super) fn split_legal(line: &str) -> (&str, &str) {
    let legal = recognize(many0_count(alt((space1, bare_word, tag(":"))))).parse(line);
    legal.map_or(("", line), |(rest, legal)| (legal, rest))
}

pub(super) fn word(input: &str) -> Parsed<'_, &str> {
    preceded(space0, bare_word).parse(input)
}

pub(super) fn colon(input: &str) -> Parsed<'_, &str> {
    preceded(space0, tag(":")).parse(input)
}

/// The next word, if it is a keyword that `accept` holds for.
pub(super) fn keyword<'a>(
    accept: impl Fn(Keyword) -> bool,
) -> impl Parser<&'a str, Output = Head<'a>, Error = Stop<'a>> {
    word.map_opt(move |text| {
        let keyword = Keyword::named(text).filter(|&keyword| accept(keyword))?;
        Some(Head { keyword, text })
    })
}

/// An operand with the text that spells it.
#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    pub(super) operand: Operand,
    pub(super) text: &'a str,
}

/// The next word unless it is a keyword. A word that is neither fails the line.
pub(super) fn plain_operand(input: &str) -> Parsed<'_, Written<'_>> {
    let (rest, text) = word(input)?;
    let operand = if let Some(named) = Operand::named(text) {
        named
    } else if is_number(text) {
        Operand::Literal(text.parse().or_else(|_| fail(text, Problem::NumberTooLarge))?)
    } else if Keyword::named(text).is_some() {
        return Err(nom::Err::Error(Stop { at: text, problem: Problem::MustStandAlone }));
    } else {
        return fail(text, Problem::NotAnOperand);
    };
    Ok((rest, Written { operand, text }))
}

pub(super) fn is_number(text: &str) -> bool {
    let number: Parsed<'_, _> = all_consuming((opt(char('-')), digit1)).parse(text);
    number.is_ok()
}

/// A plain operand that `owner` cannot do without.
pub(super) fn required_operand<'a>(input: &'a str, owner: Head<'a>) -> Parsed<'a, Written<'a>> {
    match plain_operand(input) {
        Err(nom::Err::Error(stop)) if stop.problem == Problem::MustStandAlone => {
            fail(stop.at, stop.problem)
        }
        Err(nom::Err::Error(_)) => owner.lacks_operand(),
        parsed => parsed,
    }
}
