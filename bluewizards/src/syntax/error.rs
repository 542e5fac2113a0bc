//! Tokens that cannot be read.

use common::text::quote;
use common::{Diagnostic, Source};
use nom::error::{ErrorKind, ParseError};

/// A fault that is cheap to make, since a bad file may hold millions.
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
            Problem::Unknown => (format!("cannot read {token}"), self.hint_for_unknown()),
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
        hint.into_iter().fold(error, Diagnostic::with_hint)
    }

    /// Answers the habits that people bring from other languages.
    fn hint_for_unknown(&self) -> Option<&'static str> {
        match self.text {
            "+" | "*" | "/" | "%" => Some("arithmetic is spelled out, as in `5 3 ALCHEMY_ADD`"),
            text if text.ends_with(':') => {
                Some("a label is a small letter, then letters, digits and `_`")
            }
            text if text.starts_with(['#', ';']) || text.starts_with("//") => {
                Some("a comment starts with `NB`, or stands in round brackets")
            }
            text if text.starts_with('\'') => Some("a string stands in double quotes"),
            text if text.ends_with(',') => Some("only spaces and line breaks separate tokens"),
            _ => None,
        }
    }
}

impl<'a> ParseError<&'a str> for SyntaxError<'a> {
    fn from_error_kind(input: &'a str, _: ErrorKind) -> Self {
        Self::new(input, Problem::Unknown)
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}
