//! What can be wrong with the form of a line.

use common::text::quote;
use common::{Diagnostic, Source};
use nom::error::{ErrorKind, ParseError};

use crate::instructions::{INSTRUCTIONS, Mnemonic, Operator, replacement_of};

/// A syntax error. It is cheap to make, since nom makes one for each alternative that fails.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fault<'a> {
    text: &'a str,
    problem: Problem,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Problem {
    /// The text does not start with the thing described.
    Expected(&'static str),
    BadNumber,
    NumberTooLarge,
    UnknownInstruction,
    MissingOperator,
    OperandCount(Mnemonic),
    ValueCount(Operator),
}

impl<'a> Fault<'a> {
    pub(crate) fn new(text: &'a str, problem: Problem) -> Self {
        Self { text, problem }
    }

    /// Stops the parser from trying other alternatives.
    pub(super) fn fatal(text: &'a str, problem: Problem) -> nom::Err<Self> {
        nom::Err::Failure(Self::new(text, problem))
    }

    pub(crate) fn diagnostic(self, source: &Source) -> Diagnostic {
        let marked = match self.problem {
            Problem::Expected(_) | Problem::MissingOperator => first_word(self.text),
            _ => self.text,
        };
        self.problem.describe(marked).at(source.locate(source.span_of(marked)))
    }
}

impl Problem {
    fn describe(self, text: &str) -> Diagnostic {
        let shown = quote(text);
        match self {
            Self::Expected(what) if text.is_empty() => {
                Diagnostic::error(format!("expected {what}"))
            }
            Self::Expected(what) => Diagnostic::error(format!("expected {what}, found {shown}")),
            Self::BadNumber => Diagnostic::error(format!("{shown} is not a number")).with_hint(
                "numbers look like `42`, `-7` or `0x1F`, and a label cannot start with a digit",
            ),
            Self::NumberTooLarge => Diagnostic::error(format!("{shown} does not fit in 32 bits"))
                .with_hint(format!("numbers go from {} to {}", i32::MIN, i32::MAX)),
            Self::UnknownInstruction => match replacement_of(text) {
                Some(advice) => Diagnostic::error(format!("{shown} is not in B2511; {advice}")),
                None => Diagnostic::error(format!("unknown instruction {shown}"))
                    .with_suggestion(text, INSTRUCTIONS.iter().map(|row| row.name)),
            },
            Self::MissingOperator => {
                let symbols = Operator::ALL.map(Operator::symbol).join(" ");
                Diagnostic::error("`MSET` needs an operator after its cell")
                    .with_hint(format!("the operators are {symbols}"))
            }
            Self::OperandCount(mnemonic) => {
                let row = mnemonic.row();
                let count = match row.operands {
                    (0, _) => "at most one operand".to_owned(),
                    (1, 1) => "one operand".to_owned(),
                    (fewest, most) if fewest == most => format!("{most} operands"),
                    (fewest, most) => format!("{fewest} or {most} operands"),
                };
                Diagnostic::error(format!("`{}` takes {count}", row.name))
                    .with_hint(format!("`{}` {}", row.usage, row.summary))
            }
            Self::ValueCount(operator) => {
                let count = if operator.takes_value() { "one" } else { "no" };
                Diagnostic::error(format!(
                    "`MSET` takes {count} value after `{}`",
                    operator.symbol()
                ))
            }
        }
    }
}

fn first_word(text: &str) -> &str {
    &text[..text.find(char::is_whitespace).unwrap_or(text.len())]
}

impl<'a> ParseError<&'a str> for Fault<'a> {
    fn from_error_kind(input: &'a str, _: ErrorKind) -> Self {
        Self::new(input, Problem::Expected("a number or a name"))
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}
