//! The grammar of expressions and operands.
//!
//! Blanks also separate operands, so outside brackets `a -1` is two of them, while `a-1` and
//! `a - 1` are one. No text that the manual allows reads as an expression.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::char;
use nom::combinator::{consumed, opt, value};

use super::error::{Problem, SyntaxError};
use super::tree::{Arithmetic, Expression, Mark, Operand, Term};
use super::words::{Parsed, term};

/// The deepest that brackets may nest, which bounds the recursion here.
const MAX_BRACKETS: usize = 16;

/// The operators, from those that bind least.
const LEVELS: [&[(char, Arithmetic)]; 2] = [
    &[('+', Arithmetic::Add), ('-', Arithmetic::Subtract)],
    &[('*', Arithmetic::Multiply), ('/', Arithmetic::Divide), ('%', Arithmetic::Remainder)],
];

pub(super) fn operand(input: &str) -> Parsed<'_, Operand<'_>> {
    let hash = || value(Mark::Hash, char('#'));
    let hashed = (hash().map(Some), expression);
    let unmarked = (expression, opt(hash())).map(|(term, mark)| (mark, term));
    consumed(alt((hashed, pointer, unmarked)))
        .map(|(text, (mark, term))| Operand { mark, term, text })
        .parse(input)
}

/// `*a+1` looks like a sum made at run time, which no instruction can do, so it is refused.
fn pointer(input: &str) -> Parsed<'_, (Option<Mark>, Term<'_>)> {
    let (rest, mark) =
        alt((value(Mark::Star, char('*')), value(Mark::At, char('@')))).parse(input)?;
    let (rest, term) = factor(rest, 0)?;
    if LEVELS.iter().any(|level| arithmetic(rest, level, 0).is_some()) {
        return Err(SyntaxError::fatal(between(input, rest), Problem::ArithmeticOnPointer));
    }
    Ok((rest, (Some(mark), term)))
}

pub(super) fn expression(input: &str) -> Parsed<'_, Term<'_>> {
    chain(input, 0, 0)
}

/// Terms joined by the operators of one level, inside `depth` brackets.
fn chain(input: &str, level: usize, depth: usize) -> Parsed<'_, Term<'_>> {
    let Some(operators) = LEVELS.get(level) else {
        return factor(input, depth);
    };
    let (mut rest, first) = chain(input, level + 1, depth)?;
    let mut others = Vec::new();
    while let Some((after, operator)) = arithmetic(rest, operators, depth) {
        let (after, next) = chain(after, level + 1, depth).map_err(committed)?;
        others.push((operator, next));
        rest = after;
    }
    Ok((rest, if others.is_empty() { first } else { joined(between(input, rest), first, others) }))
}

/// One of the operators and the text after it, if it continues an expression.
fn arithmetic<'a>(
    input: &'a str,
    operators: &[(char, Arithmetic)],
    depth: usize,
) -> Option<(&'a str, Arithmetic)> {
    let start = input.trim_start();
    let &(symbol, operator) = operators.iter().find(|&&(symbol, _)| start.starts_with(symbol))?;
    let after = &start[1..];
    let is_update = after.starts_with(['=', symbol]);
    let starts_operand = start.len() < input.len() && !after.starts_with(char::is_whitespace);
    (depth > 0 || !(is_update || starts_operand)).then(|| (after.trim_start(), operator))
}

fn factor(input: &str, depth: usize) -> Parsed<'_, Term<'_>> {
    let is_signed = |rest: &&str| rest.starts_with(|c: char| c.is_alphabetic() || "_(".contains(c));
    if let Some(rest) = input.strip_prefix(['+', '-']).filter(is_signed) {
        let sign = if input.starts_with('-') { Arithmetic::Subtract } else { Arithmetic::Add };
        let (rest, term) = factor(rest, depth)?;
        return Ok((rest, joined(between(input, rest), Term::Number(0), vec![(sign, term)])));
    }
    let Some(inside) = input.strip_prefix('(') else {
        return term(input);
    };
    if depth == MAX_BRACKETS {
        return Err(SyntaxError::fatal(&input[..1], Problem::TooDeep(MAX_BRACKETS)));
    }
    let (rest, term) = chain(inside.trim_start(), 0, depth + 1).map_err(committed)?;
    match rest.trim_start().strip_prefix(')') {
        Some(rest) => Ok((rest, joined(between(input, rest), term, Vec::new()))),
        None => Err(SyntaxError::fatal(rest.trim_start(), Problem::Expected("an operator or `)`"))),
    }
}

fn joined<'a>(text: &'a str, first: Term<'a>, others: Vec<(Arithmetic, Term<'a>)>) -> Term<'a> {
    Term::Expression(Box::new(Expression { text, first, others }))
}

/// The part of `input` that was read to leave `rest`.
fn between<'a>(input: &'a str, rest: &str) -> &'a str {
    &input[..input.len() - rest.len()]
}

/// After an operator or a bracket, no other reading of the text is worth trying.
fn committed(error: nom::Err<SyntaxError<'_>>) -> nom::Err<SyntaxError<'_>> {
    match error {
        nom::Err::Error(error) => nom::Err::Failure(error),
        other => other,
    }
}
