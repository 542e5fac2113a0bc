//! The grammar of one line of a warrior.

use common::Source;
use common::text::closest;
use nom::character::complete::char;
use nom::combinator::{opt, verify};
use nom::multi::many0;
use nom::sequence::{preceded, terminated};
use nom::{Finish, Parser};

use super::directive::directive;
use super::error::{Problem, SyntaxError};
use super::expression::operand;
use super::tree::{Content, Line, Operand, Statement, Term};
use super::words::{Parsed, blanks, gap, meaningful_lines, name, operator};
use crate::instructions::{Mnemonic, foreign};

/// One more than any instruction takes: the rest of a longer list need not be read.
const TOO_MANY_OPERANDS: usize = 4;

/// The lines of a warrior or a memory map.
pub(crate) fn parse(source: &Source) -> impl Iterator<Item = Line<'_>> {
    meaningful_lines(source).map(line)
}

/// Parses a line that has no comment and no outer blanks.
pub(crate) fn line(input: &str) -> Line<'_> {
    let label = terminated(name, (blanks, char(':'), blanks));
    let (text, mut labels) = many0(label).parse(input).unwrap_or((input, Vec::new()));
    let content = match directive(text, &mut labels) {
        Some(directive) => Some(Content::Directive(Box::new(directive))),
        None => (!text.is_empty()).then(|| Content::Cell(cell(text, &mut labels))),
    };
    Line { labels, content, text }
}

fn cell<'a>(text: &'a str, labels: &mut Vec<&'a str>) -> Result<Statement<'a>, SyntaxError<'a>> {
    statement(text).finish().map(|(_, statement)| statement).map_err(|error| {
        let Some((label, problem)) = label_without_colon(text) else {
            return error;
        };
        // It counts as a label, so that its uses are not reported too.
        labels.push(label);
        SyntaxError::new(label, problem)
    })
}

/// The first word of a faulty cell, if what follows shows that it was meant as a label.
fn label_without_colon(text: &str) -> Option<(&str, Problem<'_>)> {
    let (rest, word) = terminated(name, blanks).parse(text).ok()?;
    if Mnemonic::named(word).is_some() {
        return None;
    }
    let next = name(rest).map_or("", |(_, next)| next);
    let is_foreign = foreign::redcode(word).or(foreign::retired(word)).is_some();
    let resembles = |names: &mut dyn Iterator<Item = &str>| closest(word, names).is_some();
    let is_label = match statement(rest) {
        Ok((_, Statement::Instruction(..))) => true,
        _ if is_foreign => false,
        Ok((_, Statement::Update(..))) => !resembles(&mut ["MSET", "LET"].into_iter()),
        // `JMUP end` is a slip for a `JUMP`, and not a label before Redcode's `END`.
        _ => foreign::redcode(next).is_some() && !resembles(&mut Mnemonic::names()),
    };
    is_label.then_some((word, Problem::MissingColon { next }))
}

fn statement(input: &str) -> Parsed<'_, Statement<'_>> {
    // The mnemonic is taken first, since `JUMP-1` is an instruction and not a difference.
    if let Ok((rest, word)) = name(input)
        && let Some(mnemonic) = Mnemonic::named(word).filter(|_| !rest.starts_with('#'))
    {
        if mnemonic != Mnemonic::Mset {
            return instruction(mnemonic, word, rest);
        }
        let (rest, cell) = preceded(gap, operand).parse(rest)?;
        return update(cell, rest);
    }
    let (rest, first) = operand(input)?;
    match (first.mark, &first.term) {
        _ if preceded(gap, operator).parse(rest).is_ok() => update(first, rest),
        (None, &Term::Name(word)) if !rest.is_empty() || foreign::retired(word).is_some() => {
            Err(SyntaxError::fatal(word, Problem::UnknownInstruction { rest: rest.trim_start() }))
        }
        _ => match gap(rest)? {
            ("", _) => Ok(("", Statement::Data(first))),
            (extra, _) => Err(SyntaxError::fatal(extra, Problem::Expected("one cell on a line"))),
        },
    }
}

fn instruction<'a>(mnemonic: Mnemonic, word: &'a str, input: &'a str) -> Parsed<'a, Statement<'a>> {
    let (rest, operands) = operands(input)?;
    let (fewest, most) = mnemonic.row().arity;
    let spacing = match operands.get(most) {
        Some(extra) => extra.text.starts_with(['+', '-']),
        None => operands.iter().any(|operand| matches!(operand.term, Term::Expression(_))),
    };
    check_count(&operands, fewest..=most, word, Problem::OperandCount { mnemonic, spacing })?;
    Ok((rest, Statement::Instruction(mnemonic, operands)))
}

/// What follows the cell of an `MSET`.
fn update<'a>(cell: Operand<'a>, input: &'a str) -> Parsed<'a, Statement<'a>> {
    let (rest, operator) = preceded(gap, operator).parse(input)?;
    let (rest, mut operands) = operands(rest)?;
    let values = usize::from(operator.takes_value());
    check_count(&operands, values..=values, rest, Problem::ValueCount(operator))?;
    operands.insert(0, cell);
    Ok((rest, Statement::Update(operator, operands)))
}

/// The operands up to the end of the line.
fn operands(input: &str) -> Parsed<'_, Vec<Operand<'_>>> {
    let mut found = Vec::new();
    let (mut rest, _) = gap(input)?;
    while !rest.is_empty() && found.len() < TOO_MANY_OPERANDS {
        let separator = opt(verify(gap, |gap: &str| !gap.is_empty()));
        let (after, (next, separator)) = (operand, separator).parse(rest)?;
        if separator.is_none() && !after.is_empty() {
            return Err(SyntaxError::fatal(after, Problem::Expected("a space or a comma")));
        }
        found.push(next);
        rest = after;
    }
    Ok((rest, found))
}

/// Blames the first operand too many or, if there are too few, the text `when_short`.
fn check_count<'a>(
    operands: &[Operand<'a>],
    allowed: std::ops::RangeInclusive<usize>,
    when_short: &'a str,
    problem: Problem<'a>,
) -> Result<(), nom::Err<SyntaxError<'a>>> {
    if allowed.contains(&operands.len()) {
        return Ok(());
    }
    let blamed = operands.get(*allowed.end()).map_or(when_short, |extra| extra.text);
    Err(SyntaxError::fatal(blamed, problem))
}
