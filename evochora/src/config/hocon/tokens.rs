//! The words of HOCON: blanks, comments, strings and keys.

use common::text::quote;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until, take_while, take_while_m_n, take_while1};
use nom::character::complete::{char, satisfy};
use nom::combinator::{not, opt, peek, recognize, value};
use nom::error::{ErrorKind, ParseError};
use nom::multi::{many0, many0_count, many1, many1_count};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::include::{Include, Origin};
use super::tree::MAX_DEPTH;

pub(super) type Parsed<'a, T> = IResult<&'a str, T, SyntaxError<'a>>;

/// A syntax error, at a slice of the source.
#[derive(Debug)]
pub(super) struct SyntaxError<'a> {
    pub(super) at: &'a str,
    pub(super) message: String,
    pub(super) hint: Option<&'static str>,
}

impl<'a> ParseError<&'a str> for SyntaxError<'a> {
    fn from_error_kind(at: &'a str, _: ErrorKind) -> Self {
        Self { at, message: String::new(), hint: None }
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

pub(super) fn failure<'a>(
    at: &'a str,
    message: impl Into<String>,
    hint: Option<&'static str>,
) -> nom::Err<SyntaxError<'a>> {
    let message = message.into();
    nom::Err::Failure(SyntaxError { at, message, hint })
}

/// The error for finding the start of `input` in place of `wanted`.
pub(super) fn expected<'a>(wanted: &str, input: &'a str) -> nom::Err<SyntaxError<'a>> {
    let at = &input[..input.ceil_char_boundary(1)];
    let found = match at {
        "" => "the end of the file".to_owned(),
        "\n" => "the end of the line".to_owned(),
        _ => quote(at),
    };
    let reserved = at.contains(|c| "$:=+`^?!@*&\\".contains(c));
    let hint = reserved.then_some("text with this character must be in double quotes");
    failure(at, format!("expected {wanted}, found {found}"), hint)
}

/// The part of `input` that was read to leave `rest`.
pub(super) fn between<'a>(input: &'a str, rest: &str) -> &'a str {
    &input[..input.len() - rest.len()]
}

fn is_blank(character: char) -> bool {
    match character {
        '\n' | '\u{85}' => false,
        '\x1c'..='\x1f' | '\u{feff}' => true,
        _ => character.is_whitespace(),
    }
}

/// Space within a line.
pub(super) fn blanks(input: &str) -> Parsed<'_, &str> {
    take_while(is_blank).parse(input)
}

/// Space, comments and line ends.
pub(super) fn gap(input: &str) -> Parsed<'_, &str> {
    let comment = preceded(alt((tag("#"), tag("//"))), take_till(|c| c == '\n'));
    let space = take_while1(|c| c == '\n' || is_blank(c));
    recognize(many0_count(alt((space, comment)))).parse(input)
}

fn is_unquoted(character: char) -> bool {
    character != '\n' && !is_blank(character) && !"$\"{}[]:=,+#`^?!@*&\\".contains(character)
}

fn unquoted_while<'a>(
    allowed: impl Fn(char) -> bool,
) -> impl Parser<&'a str, Output = &'a str, Error = SyntaxError<'a>> {
    recognize(many1_count(preceded(not(tag("//")), satisfy(allowed))))
}

/// A word or a number.
pub(super) fn unquoted(input: &str) -> Parsed<'_, &str> {
    alt((with_exponent(".-"), unquoted_while(is_unquoted))).parse(input)
}

/// A number such as `1e+3`, with these signs among its digits. Elsewhere a plus sign is reserved.
fn with_exponent<'a>(
    signs: &'static str,
) -> impl Parser<&'a str, Output = &'a str, Error = SyntaxError<'a>> {
    let mantissa = take_while1(|c: char| c.is_ascii_digit() || signs.contains(c));
    let exponent = take_while1(|c: char| c.is_ascii_digit());
    recognize((mantissa, alt((tag("e+"), tag("E+"))), exponent))
}

/// A string in one or three double quotes.
pub(super) fn quoted(input: &str) -> Parsed<'_, String> {
    const TRIPLE: &str = "\"\"\"";
    if let Some(inside) = input.strip_prefix(TRIPLE) {
        let (rest, text) = (take_until::<_, _, ()>(TRIPLE).parse(inside))
            .map_err(|_| failure(between(input, inside), "this string is never closed", None))?;
        // Of a longer run of quotes, the last three close the string.
        let (rest, quotes) = take_while(|c| c == '"').parse(rest)?;
        return Ok((rest, format!("{text}{}", &quotes[TRIPLE.len()..])));
    }
    let (mut rest, _) = char('"').parse(input)?;
    let mut text = String::new();
    loop {
        let (after, plain) = take_till(|c| matches!(c, '"' | '\\' | '\n')).parse(rest)?;
        text += plain;
        if let Some(after) = after.strip_prefix('"') {
            return Ok((after, text));
        } else if !after.starts_with('\\') {
            return Err(failure(between(input, after), "this string is never closed", None));
        }
        let (after, units) = many1(escape).parse(after).map_err(|_| {
            let hint = Some("write a backslash twice, or use `/` in paths");
            failure(&after[..after.ceil_char_boundary(2)], "unknown escape", hint)
        })?;
        text += &String::from_utf16_lossy(&units);
        rest = after;
    }
}

/// What follows the backslash in `\u00e9`.
pub(super) fn unicode_escape(input: &str) -> Parsed<'_, u16> {
    let digits = take_while_m_n(4, 4, |c: char| c.is_ascii_hexdigit());
    preceded(char('u'), digits).map_opt(|digits| u16::from_str_radix(digits, 16).ok()).parse(input)
}

/// One UTF-16 unit, as in JSON.
fn escape(input: &str) -> Parsed<'_, u16> {
    let byte = alt((
        value(b'"', char('"')),
        value(b'\\', char('\\')),
        value(b'/', char('/')),
        value(b'\x08', char('b')),
        value(b'\x0c', char('f')),
        value(b'\n', char('n')),
        value(b'\r', char('r')),
        value(b'\t', char('t')),
    ));
    preceded(char('\\'), alt((unicode_escape, byte.map(u16::from)))).parse(input)
}

/// A dotted key: each part, and the text that spells it.
pub(super) fn key(mut input: &str) -> Parsed<'_, Vec<(String, &str)>> {
    let mut parts = Vec::new();
    loop {
        let (rest, name) = key_part(input)?;
        parts.push((name, between(input, rest)));
        if parts.len() > MAX_DEPTH {
            return Err(too_deep(between(input, rest)));
        }
        match rest.strip_prefix('.') {
            Some(rest) => input = rest,
            None => return Ok((rest, parts)),
        }
    }
}

/// Space belongs to a key wherever more of the key follows it.
fn key_part(input: &str) -> Parsed<'_, String> {
    let plain = alt((with_exponent("-"), unquoted_while(|c| c != '.' && is_unquoted(c))));
    let word = (blanks, alt((quoted, plain.map(str::to_owned))));
    let before_dot = opt(terminated(blanks, peek(char('.'))));
    let (rest, (words, space)) = (many0(word), before_dot).parse(input)?;
    if rest.len() == input.len() {
        return Err(expected("a key", input));
    }
    let pieces = words.iter().flat_map(|(space, word)| [*space, word]);
    Ok((rest, pieces.chain(space).collect()))
}

/// What follows `include`.
pub(super) fn include_target(input: &str) -> Parsed<'_, Include> {
    fn call<'a, T>(
        name: &'static str,
        inner: impl Parser<&'a str, Output = T, Error = SyntaxError<'a>>,
    ) -> impl Parser<&'a str, Output = T, Error = SyntaxError<'a>> {
        delimited((tag(name), char('('), gap), inner, (gap, char(')')))
    }
    fn file(input: &str) -> Parsed<'_, Include> {
        let (rest, (name, origin)) = match call("url", quoted).parse(input) {
            Ok((rest, url)) if url.starts_with("file:") => (rest, (url, Origin::CurrentFolder)),
            Ok((rest, _)) => {
                return Err(failure(between(input, rest), "only files can be included", None));
            }
            Err(_) => alt((
                quoted.map(|name| (name, Origin::Beside)),
                call("file", quoted).map(|name| (name, Origin::CurrentFolder)),
                call("classpath", quoted).map(|name| (name, Origin::Classpath)),
            ))
            .parse(input)?,
        };
        Ok((rest, Include { name, origin, required: false }))
    }
    let required = call("required", file).map(|include| Include { required: true, ..include });
    alt((required, file)).parse(input)
}

pub(super) fn too_deep(at: &str) -> nom::Err<SyntaxError<'_>> {
    let message = format!("values are nested more than {MAX_DEPTH} deep");
    failure(at, message, None)
}
