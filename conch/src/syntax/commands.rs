//! The commands that fill a line alone, and their conditions.

use std::collections::HashMap;

use common::Source;
use nom::Parser;
use nom::combinator::opt;

use super::error::Problem;
use super::ops::{check_destination, ops};
use super::tree::{Channel, Command, Condition, Guard, Label};
use super::words::{
    Head, Parsed, Stop, Written, colon, fail, keyword, plain_operand, required_operand, word,
};
use crate::instructions::{Comparison, Keyword, Operand};

/// Parses commands, numbering labels as it meets them.
pub(super) struct Commands<'a> {
    source: &'a Source,
    label_ids: HashMap<&'a str, usize>,
    pub(super) label_names: Vec<String>,
}

impl<'a> Commands<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self { source, label_ids: HashMap::new(), label_names: Vec::new() }
    }

    pub(super) fn label(&mut self, name: &'a str) -> Result<Label, nom::Err<Stop<'a>>> {
        if !is_label(name) {
            return fail(name, Problem::NotALabel);
        }
        let id = *self.label_ids.entry(name).or_insert_with(|| {
            self.label_names.push(name.to_owned());
            self.label_names.len() - 1
        });
        Ok(Label { id, span: self.source.span_of(name) })
    }

    /// The command, if any, that takes up all of `input`.
    pub(super) fn whole_command(&mut self, input: &'a str) -> Parsed<'a, Command> {
        let (rest, command) = self.command(input)?;
        match (opt(colon), opt(word.or(colon))).parse(rest)? {
            (rest, (_, None)) => Ok((rest, command)),
            (_, (Some(colon), Some(_))) => fail(colon, Problem::Surplus),
            (_, (None, Some(extra))) if Keyword::named(extra).is_some() => {
                fail(extra, Problem::MustStandAlone)
            }
            (_, (None, Some(extra))) => fail(extra, Problem::Surplus),
        }
    }

    fn command(&mut self, input: &'a str) -> Parsed<'a, Command> {
        let (rest, Some(text)) = opt(word).parse(input)? else {
            return Ok((input, Command::Empty));
        };
        let Some(keyword) = Keyword::named(text) else {
            return fail(text, Problem::NotACommand);
        };
        let head = Head { keyword, text };
        match keyword {
            Keyword::If | Keyword::Ifn => {
                guard(rest, head).map(|(rest, guard)| (rest, Command::If(guard)))
            }
            Keyword::Loop => opt(condition).map(Command::Loop).parse(rest),
            Keyword::Redo => redo(rest),
            Keyword::Jump => self.jump(rest, head),
            Keyword::Ret => {
                opt(plain_operand.map(|value| value.operand)).map(Command::Return).parse(rest)
            }
            Keyword::Send | Keyword::Lstn => message(rest, head),
            Keyword::Compare(_) => fail(text, Problem::NotACommand),
            Keyword::Set
            | Keyword::Swp
            | Keyword::Binary(_)
            | Keyword::Incr
            | Keyword::Decr
            | Keyword::Not
            | Keyword::Pop
            | Keyword::At
            | Keyword::Noop => ops(self.source, input).map(|(rest, ops)| (rest, Command::Ops(ops))),
        }
    }

    fn jump(&mut self, input: &'a str, head: Head<'a>) -> Parsed<'a, Command> {
        let (rest, name, condition) = match opt(comparison).parse(input)? {
            (rest, Some((comparison, operator))) => {
                let (rest, left) = required_operand(rest, operator)?;
                // The last word is the label, even if it spells an operand.
                let (rest, right) = match (word, word).parse(rest) {
                    Ok(_) => {
                        required_operand(rest, operator).map(|(rest, right)| (rest, Some(right)))?
                    }
                    Err(_) => (rest, None),
                };
                let (rest, name) = opt(word).parse(rest)?;
                if !name.is_some_and(is_label) {
                    return head.lacks_operand();
                }
                let (rest, condition) = compared(rest, (comparison, operator), left, right)?;
                (rest, name, Some(condition))
            }
            (_, None) => {
                let (rest, (name, condition)) = (opt(word), opt(condition)).parse(input)?;
                (rest, name, condition)
            }
        };
        match name {
            Some(name) => Ok((rest, Command::Jump(self.label(name)?, condition))),
            None => head.lacks_operand(),
        }
    }
}

pub(super) fn is_label(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && !matches!(Keyword::named(name), Some(Keyword::Compare(_)))
}

fn redo(input: &str) -> Parsed<'_, Command> {
    let is_if = |next| matches!(next, Keyword::If | Keyword::Ifn);
    if let (rest, Some(head)) = opt(keyword(is_if)).parse(input)? {
        return guard(rest, head).map(|(rest, guard)| (rest, Command::While(guard)));
    }
    match opt(condition).parse(input)? {
        (_, Some(Condition::Nonzero(counter)))
            if !counter.is_writable() && !matches!(counter, Operand::List(_)) =>
        {
            fail(word(input)?.1, Problem::NotACounter)
        }
        (rest, condition) => Ok((rest, Command::Redo(condition))),
    }
}

fn message<'a>(input: &'a str, head: Head<'a>) -> Parsed<'a, Command> {
    let (rest, written) = required_operand(input, head)?;
    let channel = match written.operand {
        Operand::Literal(number @ 0..) => number as Channel,
        _ => return fail(written.text, Problem::NotAChannel),
    };
    let (rest, written) = required_operand(rest, head)?;
    if head.keyword == Keyword::Send {
        return Ok((rest, Command::Send(channel, written.operand)));
    }
    let (rest, destination) = check_destination(rest, written, head.keyword)?;
    Ok((rest, Command::Listen(channel, destination)))
}

fn guard<'a>(input: &'a str, head: Head<'a>) -> Parsed<'a, Guard> {
    let wanted = head.keyword == Keyword::If;
    match opt(condition).parse(input)? {
        (rest, Some(condition)) => Ok((rest, Guard { condition, wanted })),
        (_, None) => required_operand(input, head).and(head.lacks_operand()),
    }
}

fn comparison(input: &str) -> Parsed<'_, (Comparison, Head<'_>)> {
    let only_comparisons = |head| match head {
        Head { keyword: Keyword::Compare(comparison), .. } => Some((comparison, head)),
        _ => None,
    };
    keyword(|_| true).map_opt(only_comparisons).parse(input)
}

fn condition(input: &str) -> Parsed<'_, Condition> {
    let (rest, left, operator) = match opt(comparison).parse(input)? {
        (rest, Some(operator)) => {
            let (rest, left) = required_operand(rest, operator.1)?;
            (rest, left, operator)
        }
        (_, None) => match (plain_operand, opt(comparison)).parse(input)? {
            (rest, (left, Some(operator))) => (rest, left, operator),
            (rest, (only, None)) => return Ok((rest, Condition::Nonzero(only.operand))),
        },
    };
    let (rest, right) = opt(plain_operand).parse(rest)?;
    compared(rest, operator, left, right)
}

/// Without a right side, a variable is compared with its cache.
fn compared<'a>(
    rest: &'a str,
    (comparison, head): (Comparison, Head<'a>),
    left: Written<'a>,
    right: Option<Written<'a>>,
) -> Parsed<'a, Condition> {
    let right = match (right, left.operand.as_variable()) {
        (Some(right), _) => right.operand,
        (None, Some(variable)) => Operand::Register(variable.cache()),
        (None, None) => return head.lacks_operand(),
    };
    Ok((rest, Condition::Compare(comparison, left.operand, right)))
}
