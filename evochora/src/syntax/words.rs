//! Names, numbers and paths, as the parser and the tokens both read them.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_till, take_while, take_while1};
use nom::character::complete::{char, one_of, satisfy};
use nom::combinator::{consumed, not, opt, peek, recognize, success, value};
use nom::error::{ErrorKind, ParseError};
use nom::multi::{many0_count, many1_count};
use nom::sequence::{preceded, terminated};

use super::error::{MAX_WORD_BYTES, Problem};
use super::tree::Name;

/// Where reading stopped, and why.
pub(super) struct Stop<'a> {
    pub(super) text: &'a str,
    pub(super) problem: Problem,
}

impl<'a> ParseError<&'a str> for Stop<'a> {
    fn from_error_kind(input: &'a str, _: ErrorKind) -> Self {
        Self { text: &input[..input.ceil_char_boundary(1)], problem: Problem::Unexpected }
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

pub(super) type Parsed<'a, T> = nom::IResult<&'a str, T, Stop<'a>>;

pub(super) fn refuse<T>(text: &str, problem: Problem) -> Parsed<'_, T> {
    Err(nom::Err::Failure(Stop { text, problem }))
}

/// What may stand between statements.
pub(super) fn gap(input: &str) -> Parsed<'_, usize> {
    let comment = preceded(char('#'), take_till(|c| c == '\n'));
    let space = take_while1(|c: char| c.is_whitespace() || c == ';');
    many0_count(alt((space, comment))).parse(input)
}

pub(super) fn blanks(input: &str) -> Parsed<'_, &str> {
    take_while(|c: char| c.is_whitespace() && c != '\n').parse(input)
}

pub(super) fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '$' | '%')
}

/// Letters, digits and the marks that names may have, up to any `..`.
pub(super) fn word(input: &str) -> Parsed<'_, &str> {
    let plain = take_while1(is_word_character);
    let dot = terminated(tag("."), not(char('.')));
    recognize(many1_count(alt((plain, dot)))).and_then(short).parse(input)
}

fn short(text: &str) -> Parsed<'_, &str> {
    if text.len() > MAX_WORD_BYTES {
        return refuse(text, Problem::LongWord);
    }
    Ok(("", text))
}

pub(super) fn name(input: &str) -> Parsed<'_, Name> {
    preceded(not(satisfy(|c| c.is_ascii_digit())), word)
        .map(|word| word.to_ascii_uppercase().into())
        .parse(input)
}

pub(super) fn number(input: &str) -> Parsed<'_, i32> {
    let first_digit = peek(satisfy(|c| c.is_ascii_digit()));
    let (rest, (text, (sign, word))) =
        consumed((opt(one_of("+-")), preceded(first_digit, word))).parse(input)?;
    let (digits, radix) = alt((
        value(16, tag_no_case("0x")),
        value(8, tag_no_case("0o")),
        value(2, tag_no_case("0b")),
        success(10),
    ))
    .parse(word)?;
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        return refuse(text, Problem::MalformedNumber);
    }
    let signed =
        i64::from_str_radix(digits, radix).map(|size| if sign == Some('-') { -size } else { size });
    match signed.map(i32::try_from) {
        Ok(Ok(number)) => Ok((rest, number)),
        _ => refuse(text, Problem::HugeNumber),
    }
}

pub(super) fn text(input: &str) -> Parsed<'_, &str> {
    let inside = take_till(|c| c == '"' || c == '\n').and_then(short);
    let (rest, (opened, inside)) = consumed(preceded(char('"'), inside)).parse(input)?;
    match rest.strip_prefix('"') {
        Some(rest) => Ok((rest, inside)),
        None => refuse(opened, Problem::UnclosedText),
    }
}
