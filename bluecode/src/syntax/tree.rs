//! What the parser makes of a line.

use super::error::SyntaxError;
use crate::instructions::{Mnemonic, Operator};

/// A line that is not blank. Every `&str` in the tree is a slice of the source, and so a place.
#[derive(Debug)]
pub(crate) struct Line<'a> {
    pub labels: Vec<&'a str>,
    /// What follows the labels, if anything does.
    pub content: Option<Content<'a>>,
    /// The text of the content.
    pub text: &'a str,
}

impl<'a> Line<'a> {
    pub(crate) fn directive(&self) -> Option<&Directive<'a>> {
        match &self.content {
            Some(Content::Directive(directive)) => Some(directive),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub(crate) enum Content<'a> {
    /// A faulty cell still takes up its place, and does not cost the line its labels.
    Cell(Result<Statement<'a>, SyntaxError<'a>>),
    Directive(Box<Directive<'a>>),
}

/// `name EQU value`, or `name FOR count` whose name is optional.
#[derive(Debug)]
pub(crate) struct Directive<'a> {
    pub keyword: Keyword,
    /// The text of the keyword.
    pub word: &'a str,
    pub name: Option<&'a str>,
    /// The text of the value.
    pub written: &'a str,
    pub value: Result<Term<'a>, SyntaxError<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Equ,
    For,
}

/// What one cell is to hold.
#[derive(Debug)]
pub(crate) enum Statement<'a> {
    Data(Operand<'a>),
    Update(Operator, Vec<Operand<'a>>),
    /// Any instruction but `MSET`.
    Instruction(Mnemonic, Vec<Operand<'a>>),
}

#[derive(Debug)]
pub(crate) struct Operand<'a> {
    pub mark: Option<Mark>,
    pub term: Term<'a>,
    pub text: &'a str,
}

/// The sign that says how an operand is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Hash,
    Star,
    At,
}

#[derive(Debug)]
pub(crate) enum Term<'a> {
    Number(i32),
    Code(Mnemonic),
    Name(&'a str),
    Expression(Box<Expression<'a>>),
}

/// Terms that are worked out from the left. A long sum is flat, so only brackets add depth.
#[derive(Debug)]
pub(crate) struct Expression<'a> {
    pub text: &'a str,
    pub first: Term<'a>,
    pub others: Vec<(Arithmetic, Term<'a>)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}
