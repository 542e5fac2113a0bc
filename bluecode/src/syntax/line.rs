//! The grammar of one line of a warrior.

use nom::character::complete::char;
use nom::combinator::{opt, verify};
use nom::multi::many0;
use nom::sequence::{preceded, terminated};
use nom::{Finish, Parser};

use super::words::{Parsed, blanks, gap, name, operand, operator};
use super::{Fault, Line, Operand, Problem, Statement, Term};
use crate::instructions::{Mnemonic, replacement_of};

/// One more than any instruction takes: the rest of a longer list need not be read.
const TOO_MANY_OPERANDS: usize = 4;

/// Parses a line that has no comment and no outer blanks.
pub(super) fn line(input: &str) -> Line<'_> {
    let label = terminated(name, (blanks, char(':'), blanks));
    let (text, labels) = many0(label).parse(input).unwrap_or((input, Vec::new()));
    let cell = (!text.is_empty()).then(|| Ok(statement(text).finish()?.1));
    Line { labels, cell, text }
}

fn statement(input: &str) -> Parsed<'_, Statement<'_>> {
    let (rest, first) = operand(input)?;
    match (first.mark, first.term) {
        (None, Term::Code(Mnemonic::Mset)) => {
            let (rest, cell) = preceded(gap, operand).parse(rest)?;
            update(cell, rest)
        }
        (None, Term::Code(mnemonic)) => instruction(mnemonic, first.text, rest),
        _ if preceded(gap, operator).parse(rest).is_ok() => update(first, rest),
        (None, Term::Label(word)) if !rest.is_empty() || replacement_of(word).is_some() => {
            Err(Fault::fatal(word, Problem::UnknownInstruction))
        }
        _ => match gap(rest)? {
            ("", _) => Ok(("", Statement::Data(first))),
            (extra, _) => Err(Fault::fatal(extra, Problem::Expected("one cell on a line"))),
        },
    }
}

fn instruction<'a>(mnemonic: Mnemonic, word: &'a str, input: &'a str) -> Parsed<'a, Statement<'a>> {
    let (rest, operands) = operands(input)?;
    let (fewest, most) = mnemonic.row().operands;
    check_count(&operands, fewest..=most, word, Problem::OperandCount(mnemonic))?;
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
            return Err(Fault::fatal(after, Problem::Expected("a space or a comma")));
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
    problem: Problem,
) -> Result<(), nom::Err<Fault<'a>>> {
    if allowed.contains(&operands.len()) {
        return Ok(());
    }
    let blamed = operands.get(*allowed.end()).map_or(when_short, |extra| extra.text);
    Err(Fault::fatal(blamed, problem))
}
