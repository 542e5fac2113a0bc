//! Java's properties files, which HOCON can include.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while};
use nom::character::complete::{anychar, char, one_of, satisfy};
use nom::combinator::{consumed, opt, recognize, value};
use nom::multi::{many0, many0_count, many1};
use nom::sequence::preceded;

use super::tokens::{Parsed, unicode_escape};

/// Some text, and the source that spells it.
pub(super) type Spelt<'a> = (&'a str, String);

/// Each key with its value. Any text is a properties file.
pub(super) fn properties(input: &str) -> Parsed<'_, Vec<(Spelt<'_>, Spelt<'_>)>> {
    let comment = recognize((one_of("#!"), take_till(|c| c == '\n')));
    let gap = many0_count(alt((comment, recognize(one_of(" \t\x0c\n")))));
    let separator = (blanks, opt(one_of("=:")), blanks);
    let key = text(|c| !" \t\x0c\n=:".contains(c));
    let line = (gap, key, separator, text(|c| c != '\n'));
    let mut line = line.map(|(_, key, _, value)| (key, value));
    let (mut rest, mut lines) = (input, Vec::new());
    while !rest.is_empty() {
        let (after, (key, value)) = line.parse(rest)?;
        lines.extend((!key.0.is_empty()).then_some((key, value)));
        rest = after;
    }
    Ok((rest, lines))
}

fn blanks(input: &str) -> Parsed<'_, &str> {
    take_while(|c| matches!(c, ' ' | '\t' | '\x0c')).parse(input)
}

/// The characters that are `allowed` or escaped. A backslash before a line end joins the lines.
fn text<'a>(allowed: fn(char) -> bool) -> impl FnMut(&'a str) -> Parsed<'a, Spelt<'a>> {
    move |input| {
        let control = alt((
            value('\t', char('t')),
            value('\n', char('n')),
            value('\r', char('r')),
            value('\x0c', char('f')),
        ));
        let piece = alt((
            (tag("\\\n"), blanks).map(|_| String::new()),
            many1(preceded(char('\\'), unicode_escape))
                .map(|units| String::from_utf16_lossy(&units)),
            preceded(char('\\'), alt((control, anychar))).map(String::from),
            satisfy(allowed).map(String::from),
        ));
        consumed(many0(piece).map(|pieces| pieces.concat())).parse(input)
    }
}
