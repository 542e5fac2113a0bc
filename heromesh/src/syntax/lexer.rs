//! Text to tokens.

use common::text::quote;
use nom::branch::alt;
use nom::bytes::complete::{is_a, tag, take_till, take_while};
use nom::character::complete::{
    anychar, char, digit0, digit1, hex_digit0, multispace0, oct_digit0, one_of,
};
use nom::combinator::{all_consuming, map_opt, opt, recognize};
use nom::multi::many0_count;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::{Place, Sigil, SyntaxError, TextFile, Token, TokenKind, hints, strings};
use crate::instructions::{Form, Keyword, key_code, keys};

type Parsed<'a, T> = IResult<&'a str, T, ()>;

const MAX_NAME_BYTES: usize = 256;
const UNEXPECTED: &str = "unexpected character";

/// Why some text is not a token. It is spelled out only if it will be shown.
#[derive(Debug)]
pub(super) enum Problem {
    UnknownWord(String),
    UnknownKey(String),
    Other(&'static str),
}

impl Problem {
    /// The error for a problem at a place in a text.
    pub(super) fn at(self, place: Place, text: &str) -> SyntaxError {
        let (error, hint) = match self {
            Self::UnknownWord(name) => (
                SyntaxError::new(place, format!("unknown word {}", quote(&name))),
                hints::for_word(&name, text),
            ),
            Self::UnknownKey(name) => {
                let error = SyntaxError::new(place, format!("unknown key {}", quote(&name)));
                (error.with_suggestion(&name, keys().map(|key| key.1)), None)
            }
            Self::Other(message) => (
                SyntaxError::new(place, message),
                hints::for_symbol(&text[place.span.range().start..]),
            ),
        };
        hint.into_iter().fold(error, SyntaxError::with_hint)
    }
}

/// Reads one file.
#[derive(Debug)]
pub(super) struct Lexer {
    file: TextFile,
    offset: usize,
    /// The file and the include that all its places share.
    origin: Place,
}

impl Lexer {
    pub(super) fn new(file: TextFile, origin: Place) -> Self {
        Self { file, offset: 0, origin }
    }

    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    pub(super) fn skip_to_end(&mut self) {
        self.offset = self.file.source.text().len();
    }

    pub(super) fn next(&mut self) -> Option<Result<Token, (Problem, Place)>> {
        let source = &self.file.source;
        let (start, _) = blanks(&source.text()[self.offset..]).ok()?;
        let place = |text: &str| Place { span: source.span_of(text), ..self.origin };
        let (rest, kind) = if start.starts_with('"') {
            let (rest, string) = strings::quoted(start, &self.file);
            (
                rest,
                string
                    .map(|bytes| TokenKind::String(bytes.into()))
                    .map_err(|(message, at)| (Problem::Other(message), Some(at))),
            )
        } else {
            let (rest, kind) = token(start).ok()?;
            (rest, kind.map_err(|problem| (problem, None)))
        };
        self.offset = source.text().len() - rest.len();
        let written = &start[..start.len() - rest.len()];
        Some(match kind {
            Ok(kind) => Ok(Token { kind, place: place(written) }),
            Err((problem, at)) => Err((problem, place(at.unwrap_or(written)))),
        })
    }
}

fn blanks(input: &str) -> Parsed<'_, usize> {
    let comment = recognize((char(';'), take_till(|character| character == '\n')));
    many0_count(alt((is_a(" \t\r\n"), comment))).parse(input)
}

fn name(input: &str) -> Parsed<'_, &str> {
    take_while(|character: char| character.is_ascii_alphanumeric() || "-+_?.*/".contains(character))
        .parse(input)
}

fn token(input: &str) -> Parsed<'_, Result<TokenKind, Problem>> {
    let (rest, first) = anychar(input)?;
    match first {
        '(' => Ok((rest, Ok(TokenKind::Open))),
        ')' => Ok((rest, Ok(TokenKind::Close))),
        '}' => Ok((rest, Ok(TokenKind::MacroClose))),
        '|' => Ok((rest, Ok(TokenKind::Bar))),
        // A foreign operator such as `>=` is one mistake and not two.
        '<' | '>' | '`' => is_a("<>=`").map(|_| Err(Problem::Other(UNEXPECTED))).parse(input),
        '{' => preceded(multispace0, name).map(macro_opening).parse(rest),
        '\\' => (many0_count(char('\\')), digit0).map(argument).parse(rest),
        _ => match word(input)? {
            (unread, _) if unread.len() == input.len() => {
                Ok((rest, Err(Problem::Other(UNEXPECTED))))
            }
            parsed => Ok(parsed),
        },
    }
}

fn macro_opening(name: &str) -> Result<TokenKind, Problem> {
    match name {
        "" => Err(Problem::Other("expected the name of a macro after `{`")),
        _ => Ok(TokenKind::MacroOpen(name.into())),
    }
}

fn argument((extra_backslashes, digits): (usize, &str)) -> Result<TokenKind, Problem> {
    let index =
        digits.parse::<u32>().ok().and_then(|number| u8::try_from(number.wrapping_sub(1)).ok());
    let index =
        index.ok_or(Problem::Other("macro arguments are numbered from `\\1` to `\\256`"))?;
    Ok(TokenKind::Argument { index, extra_backslashes: extra_backslashes as u32 })
}

fn word(input: &str) -> Parsed<'_, Result<TokenKind, Problem>> {
    let prefixes = (opt(char('=')), opt(char(',')));
    let form =
        prefixes.map(|(equals, comma)| Form { equals: equals.is_some(), comma: comma.is_some() });
    let (rest, (form, is_key, sigil, name)) =
        (form, opt(char('\'')), opt(map_opt(anychar, Sigil::of)), name).parse(input)?;
    let kind = match (is_key, sigil) {
        _ if name.is_empty() => Err(Problem::Other("expected a name")),
        _ if name.len() > MAX_NAME_BYTES => {
            Err(Problem::Other("this name is longer than 256 characters"))
        }
        (Some(_), _) => key_code(name)
            .filter(|_| sigil.is_none())
            .map(TokenKind::Key)
            .ok_or_else(|| Problem::UnknownKey(name.to_owned())),
        (None, Some(sigil)) => Ok(TokenKind::Name(sigil, form, name.into())),
        (None, None) => match number(name) {
            Ok((_, number)) => Ok(TokenKind::Number(number)),
            Err(_) => Keyword::named(name)
                .map(|keyword| TokenKind::Keyword(keyword, form))
                .ok_or_else(|| Problem::UnknownWord(name.to_owned())),
        },
    };
    Ok((rest, kind.and_then(|kind| check_form(kind, form))))
}

fn check_form(kind: TokenKind, form: Form) -> Result<TokenKind, Problem> {
    let allows = |form: Form| match kind {
        TokenKind::Keyword(keyword, _) => keyword.allows(form),
        TokenKind::Name(sigil, ..) => sigil.allows(form),
        _ => form == Form::PLAIN,
    };
    if allows(form) {
        Ok(kind)
    } else if allows(Form { equals: false, ..form }) {
        Err(Problem::Other("this cannot be written to with `=`"))
    } else {
        Err(Problem::Other("this has no form with a comma"))
    }
}

fn number(name: &str) -> Parsed<'_, u32> {
    // Only the low 32 bits count, of a number that stops growing at 63.
    let value = |digits: &str, radix| match digits {
        "" => 0,
        _ => i64::from_str_radix(digits, radix).unwrap_or(i64::MAX) as u32,
    };
    let hexadecimal = preceded(tag("0x"), hex_digit0).map(|digits| value(digits, 16));
    let octal = preceded(tag("0o"), oct_digit0).map(|digits| value(digits, 8));
    let decimal = (opt(one_of("+-")), digit1).map(|(sign, digits)| match sign {
        Some('-') => value(digits, 10).wrapping_neg(),
        _ => value(digits, 10),
    });
    all_consuming(alt((hexadecimal, octal, decimal))).parse(name)
}
