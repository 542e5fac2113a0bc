//! What can be wrong with a line, and how to say it.

use common::text::grouped;
use common::{Diagnostic, Source, Span};

use crate::instructions::{Keyword, MAX_OPS_PER_LINE, Operand};

/// The most lines in a source file.
pub const MAX_LINES: usize = 100_000;

/// The one thing that is reported of a faulty line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SyntaxError {
    pub(crate) span: Span,
    pub(crate) problem: Problem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Problem {
    BadCharacter,
    Comment,
    TooManyLines,
    NotACommand,
    NotAnOperand,
    NumberTooLarge,
    Surplus,
    MissingOperand(Keyword),
    /// The word is an operand, but not one that this command can write.
    Unwritable(Keyword, Operand),
    NotACounter,
    NotAChannel,
    NotALabel,
    NoValueToGive,
    MustStandAlone,
    TooManyOps,
    UndefinedLabel,
    DuplicateLabel {
        first: Span,
    },
    RedoWithoutLoop,
    EmptyWhileBlock,
    ArgNotSupplied,
}

/// An error under the heading that the manual prescribes.
pub(crate) fn error_at(source: &Source, span: Span, message: String) -> Diagnostic {
    let place = source.locate(span);
    let (file, line, column) = (source.name(), place.line(), place.column());
    let heading = format!("{file}: [line {line}, col {column}] {message}");
    Diagnostic::error(message).with_heading(heading).at(place)
}

impl Problem {
    pub(super) fn message(self, word: &str) -> String {
        match self {
            Self::BadCharacter => format!("the character {word} is not allowed"),
            Self::Comment => "comments are not allowed in the game".to_owned(),
            Self::TooManyLines => {
                format!("a program may have at most {} lines", grouped(MAX_LINES as u64))
            }
            Self::NotACommand => format!("{word} is not a command"),
            Self::NotAnOperand => format!("{word} is not a number, a variable or a list"),
            Self::NumberTooLarge => format!("{word} does not fit in 32 bits"),
            Self::Surplus => format!("unexpected {word} after a complete command"),
            Self::MissingOperand(_) => format!("{word} lacks an operand"),
            Self::Unwritable(keyword, operand) => format!("{keyword} cannot write to `{operand}`"),
            Self::NotACounter => format!("REDO cannot count down {word}"),
            Self::NotAChannel => format!("{word} is not a channel"),
            Self::NotALabel => format!("{word} cannot be a label"),
            Self::NoValueToGive => {
                format!("this {word} has no destination, so it cannot be an operand")
            }
            Self::MustStandAlone => format!("{word} cannot be used here"),
            Self::TooManyOps => format!("a line holds at most {MAX_OPS_PER_LINE} ops"),
            Self::UndefinedLabel => format!("there is no label {word}"),
            Self::DuplicateLabel { .. } => format!("the label {word} is defined twice"),
            Self::RedoWithoutLoop => "this REDO has no LOOP".to_owned(),
            Self::EmptyWhileBlock => "this REDO has no block to repeat".to_owned(),
            Self::ArgNotSupplied => format!("the puzzle does not supply {word}"),
        }
    }
}
