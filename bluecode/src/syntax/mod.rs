//! From text to trees: warriors and parameter files, both a line at a time.

mod fault;
mod line;
pub(crate) mod params;
mod words;

use common::Source;

use crate::instructions::{Mnemonic, Operator};
pub(crate) use fault::{Fault, Problem};

/// A line that is not blank. Every `&str` in the tree is a slice of the source, and so a place.
#[derive(Debug)]
pub(crate) struct Line<'a> {
    pub labels: Vec<&'a str>,
    /// The cell on the line, if there is one. A faulty cell does not cost the line its labels.
    pub cell: Option<Result<Statement<'a>, Fault<'a>>>,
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

/// The lines of a warrior or a memory map.
pub(crate) fn parse(source: &Source) -> impl Iterator<Item = Line<'_>> {
    meaningful_lines(source).map(line::line)
}

/// Each line without its comment and outer blanks, unless nothing is left.
fn meaningful_lines(source: &Source) -> impl Iterator<Item = &str> {
    let lines = source.text().lines().map(|line| without_comment(line).trim());
    lines.filter(|line| !line.is_empty())
}

fn without_comment(line: &str) -> &str {
    let starts_comment =
        |&at: &usize| matches!(line.as_bytes()[at..], [b';', ..] | [b'/', b'/', ..]);
    &line[..(0..line.len()).find(starts_comment).unwrap_or(line.len())]
}
