//! What the parser reports.

use common::text::quote;
use common::{Source, Span};

/// Bounds a name, a number and a path.
pub(crate) const MAX_WORD_BYTES: usize = 1000;

/// Text that is no statement.
#[derive(Debug)]
pub(crate) struct SyntaxError {
    pub(crate) span: Span,
    pub(super) problem: Problem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Problem {
    Unexpected,
    MalformedNumber,
    HugeNumber,
    UnclosedText,
    MissingValue,
    LongStatement,
    LongWord,
}

impl SyntaxError {
    pub(crate) fn message(&self, source: &Source) -> String {
        let text = quote(&source.text()[self.span.range()]);
        match self.problem {
            Problem::Unexpected => format!("unexpected {text}"),
            Problem::MalformedNumber => format!("{text} is not a whole number"),
            Problem::HugeNumber => format!("{text} does not fit in 32 bits"),
            Problem::UnclosedText => "this path has no closing `\"`".to_owned(),
            Problem::MissingValue => format!("expected a number or a name after {text}"),
            Problem::LongWord => format!("{text} is longer than {MAX_WORD_BYTES} characters"),
            Problem::LongStatement => "this statement has too many parts".to_owned(),
        }
    }

    /// Advice for a habit from another language.
    pub(crate) fn hint(&self, source: &Source) -> Option<&'static str> {
        let rest = &source.text()[self.span.range().start..];
        match self.problem {
            Problem::Unexpected if rest.starts_with("//") || rest.starts_with("/*") => {
                Some("a comment starts with `#`")
            }
            Problem::Unexpected if rest.starts_with(['(', '[']) => {
                Some("a vector has bars and no brackets, as in `1|0`")
            }
            Problem::Unexpected if rest.starts_with('\'') => Some("a path takes double quotes"),
            Problem::Unexpected if rest.starts_with('=') => {
                Some("a constant is defined by `.DEFINE NAME VALUE`")
            }
            _ => None,
        }
    }
}
