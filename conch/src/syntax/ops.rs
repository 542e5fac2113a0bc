//! Lines of ops: side by side, nested and inline.

use common::Source;
use nom::Parser;
use nom::combinator::opt;
use nom::multi::many_m_n;

use super::error::Problem;
use super::tree::{Op, Ops, Value};
use super::words::{Head, Parsed, Written, fail, keyword, plain_operand, required_operand, word};
use crate::instructions::{Keyword, ListName, MAX_OPS_PER_LINE, Operand, Operator};

/// All the ops that follow.
pub(super) fn ops<'a>(source: &Source, mut input: &'a str) -> Parsed<'a, Ops> {
    let mut line = OpLine { source, ops: [None; MAX_OPS_PER_LINE], started: 0 };
    while let (rest, Some(head)) = opt(keyword(Keyword::is_op)).parse(input)? {
        (input, _) = line.op(rest, head, Role::Command)?;
    }
    Ok((input, line.ops.into_iter().rev().flatten().collect()))
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Command,
    Operand,
}

struct OpLine<'s> {
    source: &'s Source,
    /// In the order of their first words.
    ops: [Option<Op>; MAX_OPS_PER_LINE],
    started: usize,
}

impl OpLine<'_> {
    fn op<'a>(&mut self, input: &'a str, head: Head<'a>, role: Role) -> Parsed<'a, Op> {
        // Counting before the operands are read also bounds the recursion.
        let position = self.started;
        if position == MAX_OPS_PER_LINE {
            return fail(head.text, Problem::TooManyOps);
        }
        self.started += 1;
        let (rest, op) = match head.keyword {
            Keyword::Set => self.set(input, head, Keyword::Set)?,
            Keyword::Swp => self.swap(input, head)?,
            Keyword::Not => self.not(input, head, role)?,
            Keyword::Pop | Keyword::At => self.fetch(input, head)?,
            Keyword::Binary(operator) => self.in_place(input, head, operator)?,
            Keyword::Incr => self.in_place(input, head, Operator::Add)?,
            Keyword::Decr => self.in_place(input, head, Operator::Sub)?,
            Keyword::Noop => (input, self.finish(head, None, Value::Nothing)),
            Keyword::If
            | Keyword::Ifn
            | Keyword::Loop
            | Keyword::Redo
            | Keyword::Jump
            | Keyword::Ret
            | Keyword::Send
            | Keyword::Lstn
            | Keyword::Compare(_) => return fail(head.text, Problem::MustStandAlone),
        };
        self.ops[position] = Some(op);
        Ok((rest, op))
    }

    fn finish(&self, head: Head<'_>, destination: Option<Operand>, value: Value) -> Op {
        Op { span: self.source.span_of(head.text), ..Op::new(head.keyword, destination, value) }
    }

    /// A plain operand, or an op that stands for its destination.
    fn operand<'a>(&mut self, input: &'a str, owner: Head<'a>) -> Parsed<'a, Written<'a>> {
        let (rest, Some(head)) = opt(keyword(Keyword::is_op)).parse(input)? else {
            return required_operand(input, owner);
        };
        let (rest, op) = self.op(rest, head, Role::Operand)?;
        match op.destination {
            Some(operand) => Ok((rest, Written { operand, text: head.text })),
            None => fail(head.text, Problem::NoValueToGive),
        }
    }

    fn destination<'a>(
        &mut self,
        input: &'a str,
        owner: Head<'a>,
        writer: Keyword,
    ) -> Parsed<'a, Operand> {
        let (rest, written) = self.operand(input, owner)?;
        check_destination(rest, written, writer)
    }

    fn in_place<'a>(
        &mut self,
        input: &'a str,
        head: Head<'a>,
        operator: Operator,
    ) -> Parsed<'a, Op> {
        let (mut rest, destination) = self.destination(input, head, head.keyword)?;
        let mut amount = Operand::Literal(1);
        if let Keyword::Binary(_) = head.keyword {
            (rest, Written { operand: amount, .. }) = self.operand(rest, head)?;
        }
        let value = Value::Binary(operator, destination, amount);
        Ok((rest, self.finish(head, Some(destination), value)))
    }

    /// `writer` is SWP in `SWP SET`, which allows fewer destinations.
    fn set<'a>(&mut self, input: &'a str, head: Head<'a>, writer: Keyword) -> Parsed<'a, Op> {
        let started = self.started;
        let (rest, destination) = self.destination(input, head, writer)?;
        let is_one_word = self.started == started;
        let inlines = |next| {
            is_one_word
                && matches!(next, Keyword::Binary(_) | Keyword::Not | Keyword::Pop | Keyword::At)
        };
        let (rest, inline) = opt(keyword(inlines)).parse(rest)?;
        let last = inline.unwrap_or(head);
        let (rest, value) = self.value(rest, last)?;
        Ok((rest, Op { keyword: Keyword::Set, ..self.finish(last, Some(destination), value) }))
    }

    /// What follows the last command word of a SET.
    fn value<'a>(&mut self, input: &'a str, head: Head<'a>) -> Parsed<'a, Value> {
        match head.keyword {
            Keyword::Pop | Keyword::At => {
                let (rest, operands) =
                    many_m_n(0, fetch_arity(head), plain_operand).parse(input)?;
                fetched(rest, head, &operands)
            }
            Keyword::Not if word(input).is_err() => Ok((input, Value::Not(None))),
            Keyword::Not => {
                let (rest, source) = self.operand(input, head)?;
                Ok((rest, Value::Not(Some(source.operand))))
            }
            Keyword::Binary(operator) => {
                let (rest, left) = self.operand(input, head)?;
                let (rest, right) = self.operand(rest, head)?;
                Ok((rest, Value::Binary(operator, left.operand, right.operand)))
            }
            _ => {
                let (rest, source) = self.operand(input, head)?;
                Ok((rest, Value::Copy(source.operand)))
            }
        }
    }

    fn swap<'a>(&mut self, input: &'a str, head: Head<'a>) -> Parsed<'a, Op> {
        let (rest, op) = match opt(keyword(|next| next == Keyword::Set)).parse(input)? {
            (rest, Some(set)) => self.set(rest, set, Keyword::Swp)?,
            (_, None) => {
                let (rest, variable) = self.destination(input, head, Keyword::Swp)?;
                (rest, self.finish(head, Some(variable), Value::Nothing))
            }
        };
        Ok((rest, Op { swaps: true, ..op }))
    }

    fn not<'a>(&mut self, input: &'a str, head: Head<'a>, role: Role) -> Parsed<'a, Op> {
        if word(input).is_err() {
            return Ok((input, self.finish(head, None, Value::Not(None))));
        }
        let (rest, destination) = self.destination(input, head, Keyword::Not)?;
        let (rest, source) = match role {
            Role::Command => opt(plain_operand).parse(rest)?,
            Role::Operand => (rest, None),
        };
        let source = source.map_or(destination, |written| written.operand);
        Ok((rest, self.finish(head, Some(destination), Value::Not(Some(source)))))
    }

    /// POP or AT, whose number of operands tells whether the first is a destination.
    fn fetch<'a>(&mut self, input: &'a str, head: Head<'a>) -> Parsed<'a, Op> {
        let arity = fetch_arity(head);
        let (rest, operands) = many_m_n(0, arity + 1, plain_operand).parse(input)?;
        let (destination, sources) = match operands.split_first() {
            Some((&first, sources)) if sources.len() == arity => {
                (Some(check_destination(rest, first, head.keyword)?.1), sources)
            }
            _ => (None, &operands[..]),
        };
        let (rest, value) = fetched(rest, head, sources)?;
        Ok((rest, self.finish(head, destination, value)))
    }
}

fn fetch_arity(head: Head<'_>) -> usize {
    if head.keyword == Keyword::Pop { 1 } else { 2 }
}

fn fetched<'a>(rest: &'a str, head: Head<'a>, sources: &[Written<'a>]) -> Parsed<'a, Value> {
    let value = match (head.keyword, sources) {
        (Keyword::Pop, [list]) => Value::Pop(list.operand),
        (_, [index]) => Value::At(Operand::List(ListName::numbered(0)), index.operand),
        (_, [list, index]) => Value::At(list.operand, index.operand),
        _ => return head.lacks_operand(),
    };
    Ok((rest, value))
}

pub(super) fn check_destination<'a>(
    rest: &'a str,
    written: Written<'a>,
    writer: Keyword,
) -> Parsed<'a, Operand> {
    let fits = match (writer, written.operand) {
        (Keyword::Swp, operand) => operand.as_variable().is_some(),
        // The manual makes POP into a literal a run-time error.
        (Keyword::Set, Operand::List(_)) | (Keyword::Pop, Operand::Literal(_)) => true,
        (_, operand) => operand.is_writable(),
    };
    if fits {
        Ok((rest, written.operand))
    } else {
        fail(written.text, Problem::Unwritable(writer, written.operand))
    }
}
