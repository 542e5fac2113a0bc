//! The second pass, which makes the cells: numbers, defaults and the checks on operands.

use common::Diagnostic;

use super::cell::{Cell, Mode, Operand};
use super::errors::Errors;
use super::layout::Placed;
use super::symbols::{Place, Symbols};
use crate::instructions::{MAX_THICKNESS, Mnemonic, Operator};
use crate::syntax::{self, Mark, Statement, Term};

pub(super) struct Assembler<'a, 'e, 's> {
    pub symbols: Symbols<'a>,
    pub errors: &'e mut Errors<'s>,
}

impl<'a> Assembler<'a, '_, '_> {
    pub(super) fn cells(mut self, placed: &[Placed<'a>]) -> Vec<Cell> {
        let mut cells = Vec::with_capacity(placed.len());
        for (index, &Placed { statement, text, scope }) in placed.iter().enumerate() {
            let alone = matches!(statement, Ok(Statement::Data(_)));
            match statement {
                Ok(statement) => {
                    cells.push(self.cell(statement, Place { scope, cell: Some(index), alone }))
                }
                Err(error) => self.errors.push_syntax(text, *error),
            }
        }
        cells
    }

    fn cell(&mut self, statement: &Statement<'a>, place: Place) -> Cell {
        let (mnemonic, operator, written) = match statement {
            Statement::Data(operand) => {
                return Cell::data(self.operand(operand, None, place).number);
            }
            Statement::Update(operator, operands) => (Mnemonic::Mset, *operator, operands),
            Statement::Instruction(mnemonic, operands) => (*mnemonic, Operator::Assign, operands),
        };
        let mut operands: Vec<Operand> =
            written.iter().map(|operand| self.operand(operand, Some(mnemonic), place)).collect();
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
        place: Place,
    ) -> Operand {
        if let Term::Expression(expression) = &written.term {
            self.errors.extension(expression.text, "an expression");
        }
        let value = self.symbols.evaluate(&written.term, written.text, place, self.errors);
        let (number, is_address) = value.unwrap_or_default();
        let mode = match written.mark {
            Some(Mark::Star) => Mode::Value,
            Some(Mark::At) => Mode::Whole,
            None if is_address && user == Some(Mnemonic::Ifeq) => Mode::Whole,
            None | Some(Mark::Hash) => Mode::Number,
        };
        let operand = Operand { mode, number };
        if let Some(rule) = broken_rule(operand, user) {
            let advice = (mode == Mode::Whole && user.is_some_and(|user| user != Mnemonic::Wall))
                .then_some("to follow a pointer, as Redcode's `@` does, write `*`");
            self.errors.push(written.text, || {
                advice.into_iter().fold(Diagnostic::error(rule), Diagnostic::with_hint)
            });
        }
        operand
    }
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
