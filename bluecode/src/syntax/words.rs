//! The words of the language: names, numbers and operators.

use common::Source;
use nom::branch::alt;
use nom::bytes::complete::take_while;
use nom::character::complete::{one_of, satisfy};
use nom::combinator::{consumed, opt, recognize};
use nom::{IResult, Parser};

use super::error::{Problem, SyntaxError};
use super::tree::Term;
use crate::instructions::{Mnemonic, Operator};

pub(super) type Parsed<'a, T> = IResult<&'a str, T, SyntaxError<'a>>;

/// Each line without its comment and outer blanks, unless nothing is left.
pub(super) fn meaningful_lines(source: &Source) -> impl Iterator<Item = &str> {
    let lines = source.text().lines().map(|line| split_comment(line).0.trim());
    lines.filter(|line| !line.is_empty())
}

/// The code on a line, and its comment.
pub(super) fn split_comment(line: &str) -> (&str, &str) {
    let starts_comment =
        |&at: &usize| matches!(line.as_bytes()[at..], [b';', ..] | [b'/', b'/', ..]);
    line.split_at((0..line.len()).find(starts_comment).unwrap_or(line.len()))
}

pub(super) fn blanks(input: &str) -> Parsed<'_, &str> {
    take_while(char::is_whitespace).parse(input)
}

/// Any number of blanks and commas.
pub(super) fn gap(input: &str) -> Parsed<'_, &str> {
    take_while(|c: char| c == ',' || c.is_whitespace()).parse(input)
}

pub(super) fn name(input: &str) -> Parsed<'_, &str> {
    recognize((satisfy(|c| c.is_alphabetic() || c == '_'), rest_of_word)).parse(input)
}

fn rest_of_word(input: &str) -> Parsed<'_, &str> {
    take_while(|c: char| c.is_alphanumeric() || c == '_').parse(input)
}

pub(super) fn operator(input: &str) -> Parsed<'_, Operator> {
    let read = |operator: Operator| Some((input.strip_prefix(operator.symbol())?, operator));
    let missing = nom::Err::Error(SyntaxError::new(input, Problem::MissingOperator));
    Operator::ALL.into_iter().find_map(read).ok_or(missing)
}

pub(super) fn term(input: &str) -> Parsed<'_, Term<'_>> {
    let named = name.map(|word| Mnemonic::named(word).map_or(Term::Name(word), Term::Code));
    alt((number.map(Term::Number), named)).parse(input)
}

fn number(input: &str) -> Parsed<'_, i32> {
    let digits = recognize((satisfy(|c| c.is_ascii_digit()), rest_of_word));
    let (rest, (text, (sign, digits))) = consumed((opt(one_of("+-")), digits)).parse(input)?;
    let magnitude = magnitude(digits).map_err(|problem| SyntaxError::fatal(text, problem))?;
    let signed = if sign == Some('-') { -i128::from(magnitude) } else { i128::from(magnitude) };
    let number =
        i32::try_from(signed).map_err(|_| SyntaxError::fatal(text, Problem::NumberTooLarge))?;
    Ok((rest, number))
}

/// The number that decimal or `0x` digits spell.
pub(super) fn magnitude(digits: &str) -> Result<u64, Problem<'static>> {
    let parsed = match digits.strip_prefix("0x").or_else(|| digits.strip_prefix("0X")) {
        Some(hexadecimal) => u64::from_str_radix(hexadecimal, 16),
        None => digits.parse(),
    };
    parsed.map_err(|error| match error.kind() {
        std::num::IntErrorKind::PosOverflow => Problem::NumberTooLarge,
        _ => Problem::BadNumber,
    })
}
