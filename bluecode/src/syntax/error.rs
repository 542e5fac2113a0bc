//! What can be wrong with the form of a line.

use common::text::quote;
use common::{Diagnostic, Source};
use nom::error::{ErrorKind, ParseError};

use super::hints;
use crate::instructions::{Mnemonic, Operator, foreign};

/// A syntax error. It is cheap to make, since nom makes one for each alternative that fails.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SyntaxError<'a> {
    text: &'a str,
    problem: Problem<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Problem<'a> {
    /// The text does not start with the thing described.
    Expected(&'static str),
    BadNumber,
    NumberTooLarge,
    /// The text is a word that starts a cell, and `rest` is what follows it.
    UnknownInstruction {
        rest: &'a str,
    },
    /// The text is a label, and `next` is the word after it.
    MissingColon {
        next: &'a str,
    },
    NotAParameter,
    ArithmeticOnPointer,
    /// Brackets nest deeper than this.
    TooDeep(usize),
    MissingOperator,
    /// With `spacing`, the blanks round an operator may be the cause.
    OperandCount {
        mnemonic: Mnemonic,
        spacing: bool,
    },
    ValueCount(Operator),
}

impl<'a> SyntaxError<'a> {
    pub(crate) fn new(text: &'a str, problem: Problem<'a>) -> Self {
        Self { text, problem }
    }

    /// Stops the parser from trying other alternatives.
    pub(super) fn fatal(text: &'a str, problem: Problem<'a>) -> nom::Err<Self> {
        nom::Err::Failure(Self::new(text, problem))
    }

    pub(crate) fn diagnostic(self, source: &Source) -> Diagnostic {
        let marked = match self.problem {
            Problem::Expected(_) | Problem::MissingOperator | Problem::NotAParameter => {
                first_word(self.text)
            }
            _ => self.text,
        };
        let mut diagnostic = self.problem.describe(marked);
        if let Problem::Expected(_) = self.problem
            && let Some(hint) = hints::stray_text(self.text)
        {
            diagnostic = diagnostic.with_hint(hint);
        }
        diagnostic.at(source.locate(source.span_of(marked)))
    }
}

impl Problem<'_> {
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
            Self::UnknownInstruction { rest } => unknown_instruction(text, rest),
            Self::MissingColon { next } => {
                let error = Diagnostic::error(format!("the label {shown} needs a colon"))
                    .with_hint(format!("write {}", quote(&format!("{text}:"))));
                let foreign = foreign::redcode(next).and_then(|_| hints::foreign_word(next));
                foreign.into_iter().fold(error, Diagnostic::with_hint)
            }
            Self::NotAParameter => {
                Diagnostic::error(format!("expected `NAME: value`, found {shown}"))
                    .with_hint("each line has a name, a colon and a value, as in `MAX_FORK: 8`")
            }
            Self::ArithmeticOnPointer => {
                Diagnostic::error(format!("{shown} is read at run time, so it cannot be part of an expression"))
                    .with_hint("to read a cell nearby write `*(a+1)`; to calculate at run time use `MSET`, as in `a += 1`")
            }
            Self::TooDeep(most) => Diagnostic::error(format!("brackets may nest at most {most} deep")),
            Self::MissingOperator => {
                let symbols = Operator::ALL.map(Operator::symbol).join(" ");
                Diagnostic::error("`MSET` needs an operator after its cell")
                    .with_hint(format!("the operators are {symbols}"))
            }
            Self::OperandCount { mnemonic, spacing } => {
                let row = mnemonic.row();
                let count = match row.arity {
                    (0, _) => "at most one operand".to_owned(),
                    (1, 1) => "one operand".to_owned(),
                    (fewest, most) if fewest == most => format!("{most} operands"),
                    (fewest, most) => format!("{fewest} or {most} operands"),
                };
                let error = Diagnostic::error(format!("`{}` takes {count}", row.name))
                    .with_hint(format!("`{} {}` {}", row.name, row.operands, row.summary));
                let hint = spacing.then_some("`a-1` and `a - 1` are one operand, and `a -1` is two");
                hint.into_iter().fold(error, Diagnostic::with_hint)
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

fn unknown_instruction(word: &str, rest: &str) -> Diagnostic {
    let shown = quote(word);
    if let Some(error) = hints::retired_word(word) {
        return error;
    }
    let mut error = Diagnostic::error(format!("unknown instruction {shown}"));
    match hints::foreign_word(word) {
        Some(hint) if foreign::redcode(word).is_some() => return error.with_hint(hint),
        Some(hint) => error = error.with_hint(hint),
        None => error = error.with_suggestion(word, Mnemonic::names()),
    }
    let is_one_operand = !rest.contains([' ', '\t', ',']);
    let is_number =
        rest.trim_start_matches(['+', '-', '#']).starts_with(|c: char| c.is_ascii_digit());
    match hints::stray_text(rest) {
        Some(hint) if error.hints().is_empty() && !is_number => error.with_hint(hint),
        // A word in small letters is more likely a label than a guess at an instruction.
        _ if is_one_operand && (error.hints().is_empty() || word.contains(char::is_lowercase)) => {
            error.with_hint(hints::missing_colon(word))
        }
        _ => error,
    }
}

fn first_word(text: &str) -> &str {
    &text[..text.find(char::is_whitespace).unwrap_or(text.len())]
}

impl<'a> ParseError<&'a str> for SyntaxError<'a> {
    fn from_error_kind(input: &'a str, _: ErrorKind) -> Self {
        Self::new(input, Problem::Expected("a number or a name"))
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}
