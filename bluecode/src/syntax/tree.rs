//! What the parser makes of a line.

use super::error::SyntaxError;
use crate::instructions::{Mnemonic, Operator};

/// A line that is not blank. Every `&str` in the tree is a slice of the source, and so a place.
#[derive(Debug)]
pub(crate) struct Line<'a> {
    pub labels: Vec<&'a str>,
    /// The cell on the line, if there is one. A faulty cell does not cost the line its labels.
    pub cell: Option<Result<Statement<'a>, SyntaxError<'a>>>,
    /// The text of the cell.
    pub text: &'a str,
}

/// What one cell is to hold.
#[derive(Debug)]
pub(crate) enum Statement<'a> {
    Data(Operand<'a>),
    Update(Operator, Vec<Operand<'a>>),
    /// Any instruction but `MSET`.
    Instruction(Mnemonic, Vec<Operand<'a>>),
}

#[derive(Clone, Copy, Debug)]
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

#[derive(Clone, Copy, Debug)]
pub(crate) enum Term<'a> {
    Number(i32),
    Code(Mnemonic),
    Label(&'a str),
}
