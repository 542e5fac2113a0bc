//! What can be wrong with a line, and how to say it.

use common::text::{grouped, quote};
use common::{Diagnostic, Source, Span};

use super::MAX_LINES;
use crate::instructions::{INSTRUCTIONS, Keyword, ListName, MAX_OPS_PER_LINE, Operand, Register};

/// The one thing that is reported of a faulty line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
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

impl Fault {
    pub(crate) fn diagnose(self, source: &Source, labels: &[String]) -> Diagnostic {
        let place = source.locate(self.span);
        let word = place.text();
        let error = error_at(source, self.span, self.problem.message(&quote(word)));
        if let Some(hint) = self.problem.hint(word) {
            return error.with_hint(hint);
        }
        let keywords = INSTRUCTIONS.iter().map(|entry| entry.name);
        match self.problem {
            Problem::NotACommand | Problem::Surplus => error.with_suggestion(word, keywords),
            Problem::NotAnOperand => {
                let samples = ["ARG0", "LIST0", "DAT0", "OUT0"];
                let names = samples.into_iter().chain(ListName::LETTERED).chain(Register::NAMES);
                error.with_suggestion(word, names.chain(keywords)).with_hint(
                    "an operand is a number, X, Y, Z, XC, YC, ZC, LISTX, LISTY, LISTZ, \
                     or ARG, LIST, DAT or OUT with a number from 0 to 99",
                )
            }
            Problem::UndefinedLabel => error.with_suggestion(word, labels),
            Problem::DuplicateLabel { first } => {
                error.with_note("it is first defined here", source.locate(first))
            }
            _ => error,
        }
    }
}

impl Problem {
    fn message(self, word: &str) -> String {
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

    fn hint(self, word: &str) -> Option<String> {
        let hint = match self {
            Self::NotACommand | Self::NotAnOperand | Self::Surplus => {
                return unknown_word_hint(word);
            }
            Self::MissingOperand(keyword @ Keyword::Binary(_)) => {
                return Some(format!("write {}, or inline `SET d {keyword} a b`", keyword.usage()));
            }
            Self::MissingOperand(keyword) => return Some(format!("write {}", keyword.usage())),
            Self::BadCharacter if word == "#" || word == ";" => "a comment starts with `//`",
            Self::BadCharacter if word == "," => "separate operands with spaces",
            Self::Comment => "`conch run` and `conch check` accept them without `--strict`",
            Self::NumberTooLarge => "numbers run from -2147483648 to 2147483647",
            Self::Unwritable(Keyword::Swp, _) => "only X, Y and Z have a cache to swap with",
            Self::Unwritable(_, Operand::Register(_)) => {
                "a cache changes only when its variable is written or swapped"
            }
            Self::Unwritable(_, Operand::List(_)) => "only SET writes to a list, by appending",
            Self::Unwritable(..) => "the destination comes first: X, Y, Z or an ARG",
            Self::NotACounter => "REDO takes X, Y, Z, an ARG, a list or a comparison",
            Self::NotAChannel => "a channel is a literal number, 0 or more",
            Self::NotALabel => "a label starts with a letter or `_`, and is not EQL, GTR or LSR",
            Self::MustStandAlone => {
                "IF, IFN, LOOP, REDO, JUMP, RET, SEND and LSTN fill a line alone, and take no ops"
            }
            Self::RedoWithoutLoop => "a REDO needs a LOOP above it that is indented no deeper",
            Self::EmptyWhileBlock => "indent the lines to repeat under it",
            _ => return None,
        };
        Some(hint.to_owned())
    }
}

fn unknown_word_hint(word: &str) -> Option<String> {
    let upper = word.to_ascii_uppercase();
    if upper != word && (Keyword::named(&upper).is_some() || Operand::named(&upper).is_some()) {
        Some(format!("commands and names are upper case: write `{upper}`"))
    } else if upper.starts_with("END") {
        Some("a block ends where its indentation does".to_owned())
    } else if upper == "ELSE" {
        Some("there is no ELSE; use IFN, or JUMP over the other case".to_owned())
    } else {
        None
    }
}
