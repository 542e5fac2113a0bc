//! Where one token ends, and what it is.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_till};
use nom::character::complete::{anychar, char, none_of};
use nom::combinator::{opt, recognize, value, verify};
use nom::multi::{fold_many0, many0_count};
use nom::sequence::{delimited, preceded, terminated};

use super::directive;
use super::error::{Problem, SyntaxError};
use super::lexeme::{Parsed, digits, identifier, is_separator, rest_of_line, whole};
use super::token::Kind;

/// Splits off the token at the start of `input`, as `(rest, token)`. An unclosed one ends with its line.
pub(super) fn extent(input: &str) -> (&str, &str) {
    let split = match input.chars().next() {
        Some('"') => string_extent(input),
        Some('(') => bracketed(')', input),
        Some('[') => bracketed(']', input),
        Some('→') => rest_of_line(input),
        _ => match take_till(is_separator)(input) {
            Ok((_, "NB" | "NB.")) => rest_of_line(input),
            other => other,
        },
    };
    split.unwrap_or(("", input))
}

fn bracketed(closer: char, input: &str) -> Parsed<'_, &str> {
    let inside = take_till(|character| character == closer || character == '\n');
    recognize((inside, opt(char(closer)))).parse(input)
}

fn string_extent(input: &str) -> Parsed<'_, &str> {
    let escape = recognize((char('\\'), opt(none_of("\n"))));
    let inside = many0_count(alt((is_not("\"\\\n"), escape)));
    recognize((char('"'), inside, opt(char('"')))).parse(input)
}

/// What a whole token means, or `None` for a comment.
pub(super) fn classify(token: &str) -> Result<Option<Kind<'_>>, SyntaxError<'_>> {
    let unclosed = |closer| Err(SyntaxError::new(token, Problem::Unclosed(closer)));
    let kind = match token.chars().next() {
        Some('→') => return Ok(None),
        Some('N') if matches!(token.split(is_separator).next(), Some("NB" | "NB.")) => {
            return Ok(None);
        }
        Some('(') if token.ends_with(')') => return Ok(None),
        Some('(') => return unclosed(')'),
        Some('[') if !token.ends_with(']') => return unclosed(']'),
        Some('[') => directive::parse(token)?,
        Some('"') => Kind::Text(whole(string, token, Problem::Unclosed('"'))?),
        Some('@') => {
            Kind::Cursor(whole(preceded(char('@'), directive::atoms), token, Problem::Cursor)?)
        }
        Some('0'..='9' | '-') => Kind::Number(number(token)?),
        _ => whole(word, token, Problem::Unknown)?,
    };
    Ok(Some(kind))
}

fn number(token: &str) -> Result<i64, SyntaxError<'_>> {
    whole(digits, token, Problem::Number)?
        .parse()
        .map_err(|_| SyntaxError::new(token, Problem::TooLarge))
}

fn label(input: &str) -> Parsed<'_, &str> {
    verify(identifier, |name: &str| name.starts_with(char::is_lowercase)).parse(input)
}

fn word(input: &str) -> Parsed<'_, Kind<'_>> {
    alt((
        char('.').map(|_| Kind::Blank),
        char('|').map(|_| Kind::NextRow),
        preceded(char('&'), identifier).map(Kind::Quoted),
        terminated(label, char(':')).map(Kind::Definition),
        label.map(|_| Kind::Reference),
        identifier.map(|_| Kind::Name),
    ))
    .parse(input)
}

fn string(input: &str) -> Parsed<'_, String> {
    let inside = fold_many0(alt((is_not("\"\\"), escape)), String::new, |text, part| text + part);
    delimited(char('"'), inside, char('"')).parse(input)
}

fn escape(input: &str) -> Parsed<'_, &str> {
    let known = alt((value("\n", char('n')), value("\t", char('t')), tag("\""), tag("\\")));
    preceded(char('\\'), known).parse(input).or_else(|_: nom::Err<SyntaxError>| {
        let (_, unknown) = recognize((char('\\'), anychar)).parse(input)?;
        Err(nom::Err::Failure(SyntaxError::new(unknown, Problem::Escape)))
    })
}
