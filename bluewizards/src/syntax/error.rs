//! Tokens that cannot be read.

use common::text::quote;
use common::{Diagnostic, Source};
use nom::error::{ErrorKind, ParseError};

use crate::instructions::hint_for;

/// An error that is cheap to make, since a bad file may hold millions.
#[derive(Debug, PartialEq)]
pub(crate) struct SyntaxError<'a> {
    text: &'a str,
    problem: Problem,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Problem {
    Unknown,
    Number,
    TooLarge,
    Unclosed(char),
    Escape,
    Cursor,
    Directive,
    Setting,
}

impl<'a> SyntaxError<'a> {
    pub(super) fn new(text: &'a str, problem: Problem) -> Self {
        Self { text, problem }
    }

    pub(crate) fn diagnostic(&self, source: &Source) -> Diagnostic {
        let token = quote(self.text);
        let (message, hint) = match self.problem {
            Problem::Unknown => (format!("cannot read {token}"), None),
            Problem::Number => (
                format!("{token} is not a number"),
                Some("a number is decimal digits, with `-` in front if it is negative"),
            ),
            Problem::TooLarge => (
                format!("{token} does not fit in 64 bits"),
                Some("numbers run from -9223372036854775808 to 9223372036854775807"),
            ),
            Problem::Unclosed(closer) => {
                (format!("{token} has no closing `{closer}` on its line"), None)
            }
            Problem::Escape => (
                format!("unknown escape {token}"),
                Some(r#"the escapes are `\n`, `\t`, `\"` and `\\`"#),
            ),
            Problem::Cursor => (
                format!("{token} is not a place"),
                Some("write an address or a coordinate with no spaces: `@100`, `@1,5,10`"),
            ),
            Problem::Directive => (
                format!("unknown directive {token}"),
                Some("the directives are `[world L R C]` and `[wizard]`"),
            ),
            Problem::Setting => (
                format!("{token} is not a wizard's setting"),
                Some(
                    "the settings look like `role=ROLE_FARMER apples=50 dir=0,1,0 items=AXE,WOOD`",
                ),
            ),
        };
        let error = Diagnostic::error(message).at(source.locate(source.span_of(self.text)));
        let habit = matches!(self.problem, Problem::Unknown | Problem::Number)
            .then(|| hint_for(self.text).or_else(|| hint_for_habit(self.text).map(str::to_owned)));
        habit.flatten().or(hint.map(str::to_owned)).into_iter().fold(error, Diagnostic::with_hint)
    }
}

/// Answers the habits that people bring from other languages.
fn hint_for_habit(text: &str) -> Option<&'static str> {
    let is_numeric = text.starts_with(|first: char| first.is_ascii_digit() || first == '-');
    Some(match text {
        ":" => "a label's colon follows its name with no space, as in `top:`",
        _ if text.starts_with(':') => "a label's colon comes after its name, as in `top:`",
        _ if text.ends_with(':') => "a label is a small letter, then letters, digits and `_`",
        _ if text.starts_with(['#', ';'])
            || ["//", "/*", "--"].iter().any(|&s| text.starts_with(s)) =>
        {
            "a comment starts with `NB`, or stands in round brackets"
        }
        _ if text.starts_with('\'') => "a string stands in double quotes",
        _ if text.contains([',', ';']) => "only spaces and line breaks separate tokens",
        _ if text.strip_prefix('_').is_some_and(|rest| rest.parse::<u64>().is_ok()) => {
            "a negative number starts with `-`"
        }
        _ if text.contains(':') && !is_numeric => "put a space after a label's colon",
        _ if text.contains('(') => "operands come before their opcode, as in `7 PROPHECY_NUM`",
        _ if text.contains('.') && is_numeric => "numbers are whole",
        _ => return None,
    })
}

impl<'a> ParseError<&'a str> for SyntaxError<'a> {
    fn from_error_kind(input: &'a str, _: ErrorKind) -> Self {
        Self::new(input, Problem::Unknown)
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}
