//! The escapes of strings, in class source and in text levels.

use nom::bytes::complete::{is_not, take_till, take_while_m_n};
use nom::character::complete::{anychar, char};
use nom::combinator::{map_res, opt};
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

use super::TextFile;
use crate::text::{COLOUR, DATA, LETTER_ESCAPES, LITERAL, PICTURE};

/// The most bytes in one string.
pub(super) const MAX_STRING_BYTES: usize = 8188;

type Parsed<'a, T> = IResult<&'a str, T, ()>;

/// What is wrong with a string, and the text at fault.
pub(super) type BadString<'a> = (&'static str, &'a str);

enum Escape<'a> {
    Byte(u8),
    Hexadecimal(u8),
    /// A picture or data, with its contents and whether a backslash closed it.
    Block(u8, &'a str, bool),
    Other(char),
}

/// Parses what follows a backslash. A block also ends at any of `block_ends`.
fn escape<'a>(input: &'a str, block_ends: &str) -> Parsed<'a, Escape<'a>> {
    let (rest, letter) = anychar(input)?;
    match letter {
        '0'..='7' => Ok((rest, Escape::Byte(COLOUR + (letter as u8 - b'0')))),
        'x' => {
            let digits = take_while_m_n(2, 2, |digit: char| digit.is_ascii_hexdigit());
            // A zero byte would end the text in a level file.
            let byte = map_res(digits, |digits| u8::from_str_radix(digits, 16));
            byte.map(|byte| Escape::Hexadecimal(if byte == 0 { u8::MAX } else { byte })).parse(rest)
        }
        'i' | 'd' => {
            let contents = take_till(|character| block_ends.contains(character));
            let (rest, (contents, closed)) = (contents, opt(char('\\'))).parse(rest)?;
            let opening = if letter == 'i' { PICTURE } else { DATA };
            Ok((rest, Escape::Block(opening, contents, closed.is_some())))
        }
        _ => {
            let known = LETTER_ESCAPES.iter().find(|escape| escape.0 == letter);
            Ok((rest, known.map_or(Escape::Other(letter), |escape| Escape::Byte(escape.1))))
        }
    }
}

fn append(bytes: &mut Vec<u8>, escape: Escape<'_>, file: &TextFile) {
    match escape {
        Escape::Hexadecimal(byte) if byte < b' ' => bytes.extend([LITERAL, byte]),
        Escape::Byte(byte) | Escape::Hexadecimal(byte) => bytes.push(byte),
        Escape::Block(opening, contents, _) => {
            bytes.push(opening);
            bytes.extend(file.bytes_of(contents));
            bytes.push(b'\\');
        }
        Escape::Other(character) => bytes.extend(file.bytes_of(&character.to_string())),
    }
}

const BAD_HEXADECIMAL: &str = "`\\x` needs two hexadecimal digits";

/// Parses a string literal from its opening quote, and gives the text after it even if it is bad.
pub(crate) fn quoted<'a>(
    start: &'a str,
    file: &TextFile,
) -> (&'a str, Result<Vec<u8>, BadString<'a>>) {
    let (quote, mut input) = start.split_at(1);
    let (mut bytes, mut fault) = (Vec::new(), None);
    loop {
        let plain: Parsed<'_, _> = opt(is_not("\\\"")).parse(input);
        let (rest, plain) = plain.unwrap_or((input, None));
        bytes.extend(file.bytes_of(plain.unwrap_or_default()));
        if let Some(rest) = rest.strip_prefix('"') {
            let too_long = (bytes.len() > MAX_STRING_BYTES)
                .then_some(("this string is longer than 8,188 bytes", quote));
            return (rest, fault.or(too_long).map_or(Ok(bytes), Err));
        }
        if rest.len() < 2 {
            return ("", Err(("this string is never closed", quote)));
        }
        let written = &rest[..rest.ceil_char_boundary(2)];
        let parsed = preceded(char('\\'), |input| escape(input, "\\\"")).parse(rest);
        input = parsed.as_ref().map_or(&rest[written.len()..], |parsed| parsed.0);
        let problem = match parsed.map(|parsed| parsed.1) {
            Err(_) => BAD_HEXADECIMAL,
            Ok(Escape::Block(_, _, false)) => "this escape must end with a backslash",
            Ok(Escape::Other(character)) if !"\"\\".contains(character) => "unknown escape",
            Ok(escape) => {
                append(&mut bytes, escape, file);
                continue;
            }
        };
        fault.get_or_insert((problem, written));
    }
}

/// Parses a title or a string of a text level, where an unknown escape stands for its letter.
pub(crate) fn level_string<'a>(
    mut input: &'a str,
    file: &TextFile,
) -> Result<Vec<u8>, BadString<'a>> {
    let mut bytes = Vec::new();
    loop {
        let plain: Parsed<'_, _> =
            terminated(take_till(|character| character == '\\'), opt(char('\\'))).parse(input);
        let (rest, plain) = plain.unwrap_or(("", input));
        bytes.extend(file.bytes_of(plain).into_iter().filter(|&byte| byte != 0));
        if rest.is_empty() {
            return Ok(bytes);
        }
        let (rest, escape) = escape(rest, "\\").map_err(|_| (BAD_HEXADECIMAL, rest))?;
        match escape {
            Escape::Hexadecimal(byte) => bytes.extend([LITERAL, byte]),
            _ => append(&mut bytes, escape, file),
        }
        input = rest;
    }
}
