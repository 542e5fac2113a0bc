//! From lines to cells: labels, defaults and the checks on operands.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use common::text::{counted, grouped, quote};
use common::{Diagnostic, Diagnostics, Location, Source};

use super::cell::{Cell, Mode, Operand};
use super::program::Program;
use crate::instructions::{MAX_THICKNESS, Mnemonic, Operator, foreign};
use crate::syntax::{self, Line, Mark, Problem, Statement, SyntaxError, Term, hints};

/// The most cells in one source, and the most labels.
pub(crate) const MAX_CELLS: u32 = 1_000_000;

/// Compiles a warrior, or reports all that is wrong with it.
///
/// `MAX_WARLOC` belongs to a battle, so [`Machine::new`](crate::Machine::new) checks it.
pub fn compile(source: &Source) -> Result<Program, Diagnostics> {
    compile_within(source, MAX_CELLS)
}

/// Compiles a warrior that may have `max_warloc` cells, and points at the first cell too many.
pub fn compile_within(source: &Source, max_warloc: u32) -> Result<Program, Diagnostics> {
    let (mut assembler, lines) = Assembler::read(source)?;
    if let Some(extra) = lines.get(max_warloc as usize) {
        let length = counted(lines.len() as u64, "cell");
        let message = format!("the warrior has {length}, and MAX_WARLOC is {max_warloc}");
        assembler.error(extra.text, || Diagnostic::error(message));
    }
    let cells = assembler.cells(&lines)?;
    let spans = lines.iter().map(|line| source.span_of(line.text));
    let program = Program::new(source.name(), &cells);
    program.map(|program| program.with_source(source, spans)).ok_or_else(|| {
        let first = lines.first().map_or(&source.text()[..0], |line| line.text);
        Diagnostic::error(format!("{} has no instruction", source.name()))
            .with_hint("a warrior starts at its first instruction; `JUMP 0` is enough")
            .at(locate(source, first))
            .into()
    })
}

/// Compiles a memory map, which needs no instruction.
pub(crate) fn compile_map(source: &Source) -> Result<Vec<Cell>, Diagnostics> {
    let (assembler, lines) = Assembler::read(source)?;
    assembler.cells(&lines)
}

/// The place of a slice of the source's text.
pub(crate) fn locate(source: &Source, text: &str) -> Location {
    source.locate(source.span_of(text))
}

struct Assembler<'a> {
    source: &'a Source,
    /// By name in lower case: the index of the cell, and the name as it was written.
    labels: HashMap<String, (usize, &'a str)>,
    errors: Diagnostics,
}

impl<'a> Assembler<'a> {
    /// The first pass, which defines the labels and gives the lines that hold a cell.
    fn read(source: &'a Source) -> Result<(Self, Vec<Line<'a>>), Diagnostic> {
        let mut assembler = Self { source, labels: HashMap::new(), errors: Diagnostics::new() };
        let mut lines = Vec::new();
        let mut labels = Vec::new();
        for line in syntax::parse(source) {
            let labels_so_far = labels.len() + line.labels.len();
            let cells = lines.len() + usize::from(line.cell.is_some());
            if labels_so_far.max(cells) > MAX_CELLS as usize {
                let limit = grouped(MAX_CELLS.into());
                let message = format!("a file may have at most {limit} cells, and as many labels");
                return Err(Diagnostic::error(message).at(locate(source, line.text)));
            }
            labels.extend(line.labels.iter().map(|&label| (label, lines.len())));
            if line.cell.is_some() {
                lines.push(line);
            }
        }
        assembler.labels.reserve(labels.len());
        for (label, index) in labels {
            assembler.define(label, index);
        }
        Ok((assembler, lines))
    }

    fn define(&mut self, label: &'a str, index: usize) {
        if Mnemonic::named(label).is_some() {
            return self.error(label, || {
                Diagnostic::error(format!(
                    "{} is an instruction, and cannot be a label",
                    quote(label)
                ))
            });
        }
        match self.labels.entry(label.to_lowercase()) {
            Entry::Vacant(entry) => _ = entry.insert((index, label)),
            Entry::Occupied(entry) => {
                let (source, (_, first)) = (self.source, *entry.get());
                self.error(label, || {
                    Diagnostic::error(format!("the label {} is defined twice", quote(label)))
                        .with_note("it is first defined here", locate(source, first))
                });
            }
        }
    }

    /// The second pass.
    fn cells(mut self, lines: &[Line<'a>]) -> Result<Vec<Cell>, Diagnostics> {
        let mut cells = Vec::with_capacity(lines.len());
        for (index, cell) in lines.iter().flat_map(|line| &line.cell).enumerate() {
            match cell {
                Ok(statement) => cells.push(self.cell(statement, index)),
                Err(error) => self.errors.push_with(|| error.diagnostic(self.source)),
            }
        }
        self.errors.sort();
        self.errors.into_result(cells)
    }

    fn cell(&mut self, statement: &Statement<'a>, index: usize) -> Cell {
        let (mnemonic, operator, written) = match statement {
            Statement::Data(operand) => {
                return Cell::data(self.operand(operand, None, index).number);
            }
            Statement::Update(operator, operands) => (Mnemonic::Mset, *operator, operands),
            Statement::Instruction(mnemonic, operands) => (*mnemonic, Operator::Assign, operands),
        };
        let mut operands: Vec<Operand> =
            written.iter().map(|operand| self.operand(operand, Some(mnemonic), index)).collect();
        let row = mnemonic.row();
        if operands.len() < row.arity.1 {
            operands.extend(row.default.map(Operand::plain));
        }
        Cell::instruction(mnemonic, operator, &operands)
    }

    /// Resolves an operand of the instruction `user`, or with `None` a data cell.
    fn operand(
        &mut self,
        written: &syntax::Operand<'a>,
        user: Option<Mnemonic>,
        index: usize,
    ) -> Operand {
        let mode = match (written.mark, written.term) {
            (Some(Mark::Star), _) => Mode::Value,
            (Some(Mark::At), _) => Mode::Whole,
            (None, Term::Label(_)) if user == Some(Mnemonic::Ifeq) => Mode::Whole,
            (None | Some(Mark::Hash), _) => Mode::Number,
        };
        let number = match written.term {
            Term::Number(number) => number,
            Term::Code(mnemonic) => mnemonic.code(),
            Term::Label(label) => self.offset(label, index, user.is_none()),
        };
        let operand = Operand { mode, number };
        if let Some(rule) = broken_rule(operand, user) {
            let advice = (mode == Mode::Whole && user.is_some_and(|user| user != Mnemonic::Wall))
                .then_some("to follow a pointer, as Redcode's `@` does, write `*`");
            self.error(written.text, || {
                advice.into_iter().fold(Diagnostic::error(rule), Diagnostic::with_hint)
            });
        }
        operand
    }

    /// A name that stands `alone` on its line may be a misspelt instruction too.
    fn offset(&mut self, label: &'a str, index: usize, alone: bool) -> i32 {
        if let Some(&(target, _)) = self.labels.get(&label.to_lowercase()) {
            return target as i32 - index as i32;
        }
        self.errors.push_with(|| {
            if foreign::retired(label).is_some() {
                let problem = Problem::UnknownInstruction { rest: "" };
                return SyntaxError::new(label, problem).diagnostic(self.source);
            }
            let what = if alone { "instruction or label" } else { "label" };
            let error = Diagnostic::error(format!("unknown {what} {}", quote(label)));
            let known = suggestible(&self.labels)
                .into_iter()
                .chain(Mnemonic::names().map(|name| name as &str));
            let mut error = match hints::foreign_word(label).filter(|_| alone) {
                Some(hint) => error.with_hint(hint),
                None => error.with_suggestion(label, known),
            };
            if alone && (error.hints().is_empty() || label.contains(char::is_lowercase)) {
                error = error.with_hint(hints::missing_colon(label));
            }
            error.at(locate(self.source, label))
        });
        0
    }

    fn error(&mut self, text: &str, describe: impl FnOnce() -> Diagnostic) {
        self.errors.push_with(|| describe().at(locate(self.source, text)));
    }
}

/// The labels in a fixed order, or none if there are too many to sort for each error.
fn suggestible<'a>(labels: &HashMap<String, (usize, &'a str)>) -> Vec<&'a str> {
    const MOST: usize = 1000;
    if labels.len() > MOST {
        return Vec::new();
    }
    let mut names: Vec<&str> = labels.values().map(|&(_, name)| name).collect();
    names.sort_unstable();
    names
}

fn broken_rule(operand: Operand, user: Option<Mnemonic>) -> Option<&'static str> {
    const WALL: &str = "the thickness of a `WALL` is a plain number from 0 to 100";
    match (user, operand.mode) {
        (Some(Mnemonic::Ifeq), _) => None,
        (_, Mode::Whole) => Some("only `IFEQ` can read a whole cell with `@`"),
        (None, Mode::Value) => {
            Some("data is a plain number; only an instruction can read with `*`")
        }
        (Some(Mnemonic::Wall), Mode::Value) => Some(WALL),
        (Some(Mnemonic::Wall), _) if !(0..=MAX_THICKNESS).contains(&operand.number) => Some(WALL),
        _ => None,
    }
}
