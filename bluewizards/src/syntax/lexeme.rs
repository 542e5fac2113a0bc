//! The small parsers that tokens are made of.

use nom::Parser;
use nom::bytes::complete::{take_till, take_while};
use nom::character::complete::{char, digit1, satisfy};
use nom::combinator::{all_consuming, opt, recognize};

use super::error::{Problem, SyntaxError};

pub(super) type Parsed<'a, T> = nom::IResult<&'a str, T, SyntaxError<'a>>;

pub(super) fn is_separator(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}

pub(super) fn separators(input: &str) -> Parsed<'_, &str> {
    take_while(is_separator)(input)
}

pub(super) fn rest_of_line(input: &str) -> Parsed<'_, &str> {
    take_till(|character| character == '\n')(input)
}

/// Parses all of `text`. A mismatch is `problem`, unless the parser names an error of its own.
pub(super) fn whole<'a, T>(
    parser: impl Parser<&'a str, Output = T, Error = SyntaxError<'a>>,
    text: &'a str,
    problem: Problem,
) -> Result<T, SyntaxError<'a>> {
    match all_consuming(parser).parse(text) {
        Ok((_, parsed)) => Ok(parsed),
        Err(nom::Err::Failure(error)) => Err(error),
        Err(_) => Err(SyntaxError::new(text, problem)),
    }
}

pub(super) fn digits(input: &str) -> Parsed<'_, &str> {
    recognize((opt(char('-')), digit1)).parse(input)
}

pub(super) fn identifier(input: &str) -> Parsed<'_, &str> {
    let rest = take_while(|character: char| character.is_ascii_alphanumeric() || character == '_');
    recognize((satisfy(|first| first.is_ascii_alphabetic()), rest)).parse(input)
}
