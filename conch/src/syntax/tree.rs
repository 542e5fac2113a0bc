//! A program as it was written: one statement for each line that is not blank.

use common::Span;

use super::error::SyntaxError;
use crate::instructions::{Comparison, Keyword, MAX_OPS_PER_LINE, Operand, Operator};

/// All that could be read of a source.
#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub(crate) statements: Vec<Statement>,
    /// The name for each [`Label::id`].
    pub(crate) labels: Vec<String>,
    /// In line order. Of those on one line, the first matters most.
    pub(crate) errors: Vec<SyntaxError>,
}

/// A line that holds a label, a command or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Statement {
    pub(crate) indent: u32,
    pub(crate) label: Option<Label>,
    pub(crate) command: Command,
    /// The first word of the command.
    pub(crate) span: Span,
}

/// A mention of a label. All mentions of one name have one `id`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub(crate) id: usize,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Empty,
    Ops(Ops),
    /// `IF` or `IFN`.
    If(Guard),
    /// `REDO IF` or `REDO IFN`.
    While(Guard),
    Loop(Option<Condition>),
    /// A `Nonzero` condition here is a counter, unless it turns out to be a list.
    Redo(Option<Condition>),
    Jump(Label, Option<Condition>),
    Return(Option<Operand>),
    Send(Channel, Operand),
    Listen(Channel, Operand),
}

pub(crate) type Channel = u32;

/// A condition with the outcome that is asked of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Guard {
    pub(crate) condition: Condition,
    pub(crate) wanted: bool,
}

impl Guard {
    pub(crate) fn when(condition: Condition) -> Self {
        Self { condition, wanted: true }
    }

    pub(crate) fn negated(self) -> Self {
        Self { wanted: !self.wanted, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    Compare(Comparison, Operand, Operand),
    /// A number that is not 0, or a list with values left to pop.
    Nonzero(Operand),
}

impl Condition {
    pub(crate) fn for_each_operand(&mut self, visit: &mut impl FnMut(&mut Operand)) {
        match self {
            Self::Compare(_, left, right) => [left, right].into_iter().for_each(visit),
            Self::Nonzero(operand) => visit(operand),
        }
    }
}

/// One op. Where another op stood as its operand, it has that op's destination.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Op {
    /// The word that takes the destination: SET in every inline form.
    pub(crate) keyword: Keyword,
    pub(crate) destination: Option<Operand>,
    pub(crate) value: Value,
    /// Whether the destination and its cache are exchanged at the end.
    pub(crate) swaps: bool,
    /// The last command word, where a run-time error points.
    pub(crate) span: Span,
}

/// What an op computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Nothing,
    Copy(Operand),
    Binary(Operator, Operand, Operand),
    /// A missing source is an error only when it runs.
    Not(Option<Operand>),
    Pop(Operand),
    At(Operand, Operand),
}

impl Value {
    pub(crate) fn for_each_operand(&mut self, visit: &mut impl FnMut(&mut Operand)) {
        match self {
            Self::Nothing | Self::Not(None) => {}
            Self::Copy(only) | Self::Not(Some(only)) | Self::Pop(only) => visit(only),
            Self::Binary(_, first, second) | Self::At(first, second) => {
                [first, second].into_iter().for_each(visit);
            }
        }
    }
}

impl Op {
    pub(crate) fn new(keyword: Keyword, destination: Option<Operand>, value: Value) -> Self {
        Self { keyword, destination, value, swaps: false, span: Span::default() }
    }
}

/// The ops of a line, in the order in which they run: from right to left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ops {
    ops: [Op; MAX_OPS_PER_LINE],
    len: u8,
}

impl FromIterator<Op> for Ops {
    fn from_iter<I: IntoIterator<Item = Op>>(given: I) -> Self {
        let mut ops = [Op::new(Keyword::Noop, None, Value::Nothing); MAX_OPS_PER_LINE];
        let mut len = 0;
        for (slot, op) in ops.iter_mut().zip(given) {
            *slot = op;
            len += 1;
        }
        Self { ops, len }
    }
}

impl std::ops::Deref for Ops {
    type Target = [Op];

    #[inline]
    fn deref(&self) -> &[Op] {
        &self.ops[..usize::from(self.len)]
    }
}

impl std::ops::DerefMut for Ops {
    fn deref_mut(&mut self) -> &mut [Op] {
        &mut self.ops[..usize::from(self.len)]
    }
}

impl Command {
    /// Visits every operand, whether it is read or written.
    pub(crate) fn for_each_operand(&mut self, visit: &mut impl FnMut(&mut Operand)) {
        match self {
            Self::Ops(ops) => {
                for op in ops.iter_mut() {
                    op.destination.iter_mut().for_each(&mut *visit);
                    op.value.for_each_operand(visit);
                }
            }
            Self::Return(Some(operand)) | Self::Send(_, operand) | Self::Listen(_, operand) => {
                visit(operand)
            }
            _ => {
                if let Some(condition) = self.condition_mut() {
                    condition.for_each_operand(visit);
                }
            }
        }
    }

    pub(crate) fn condition_mut(&mut self) -> Option<&mut Condition> {
        match self {
            Self::If(guard) | Self::While(guard) => Some(&mut guard.condition),
            Self::Loop(condition) | Self::Redo(condition) | Self::Jump(_, condition) => {
                condition.as_mut()
            }
            _ => None,
        }
    }
}
