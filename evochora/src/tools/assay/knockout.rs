//! A program with one instruction made idle.

use std::collections::{BTreeSet, HashMap, HashSet};

use common::Location;

use crate::instructions::{Bank, Instruction, Register, describe};
use crate::{Dialect, Molecule, MoleculeType, Program};

const WAIT: &Instruction = Instruction::known("WAIT");
const NRG: &Instruction = Instruction::known("NRG");
const SETR: &Instruction = Instruction::known("SETR");
const SETV: &Instruction = Instruction::known("SETV");

/// One instruction of a program, and what stands in for it.
///
/// Emptying its cells would test more than the instruction: a hole stops many copy loops, and in
/// dialect 2 a conditional before it would skip the next one. So it becomes an idle instruction of
/// the same length: `WAIT` in dialect 2, and in dialect 1 one that sets a register to itself or
/// writes one that the program never names. Dialect 1 has none of one cell but `NOP`.
#[derive(Clone, Debug)]
pub struct Knockout {
    intact: Program,
    text: String,
    /// The instruction's cells from its opcode on, with what each becomes.
    cells: Vec<(Vec<i64>, Molecule)>,
    location: Location,
}

impl Knockout {
    /// The instruction's first cell, relative to the origin.
    pub fn at(&self) -> &[i64] {
        &self.cells[0].0
    }

    /// The instruction as the machine reads it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The statement that it comes from.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// The program without the instruction.
    pub fn program(&self) -> Program {
        self.intact.overwritten(&self.cells, &self.location)
    }

    pub(super) fn intact(&self) -> &Program {
        &self.intact
    }
}

/// A knockout for each instruction but `NOP`, in the order of the source. Code that is only placed
/// comes last, and is read along axis 0.
pub fn knockouts(program: &Program) -> Vec<Knockout> {
    let (dialect, dimensions) = (program.dialect(), program.shape().dimensions());
    let (mut body, mut opcodes) = (HashMap::new(), BTreeSet::new());
    program.for_each_write(|at, molecule| {
        body.insert(at.to_vec(), molecule);
        if molecule.kind() == MoleculeType::Code {
            opcodes.insert(at.to_vec());
        }
    });
    let spare = spare_register(&body, dialect);
    let written: HashMap<_, _> = program.entries().map(|one| (one.at().to_vec(), one)).collect();
    let east: Vec<i64> = (0..dimensions).map(|axis| (axis == 0).into()).collect();
    let placed = opcodes.iter().map(|at| (&at[..], &east[..]));

    let mut seen = HashSet::new();
    let knockout = |(start, direction): (&[i64], &[i64])| {
        let opcode = *body.get(start).filter(|one| !one.is_empty() && !seen.contains(start))?;
        let length = Instruction::in_cell(opcode, dialect)?.length(dialect, dimensions);
        let step = |steps| start.iter().zip(direction).map(|(at, by)| at + steps * by).collect();
        let cells: Vec<Vec<i64>> = (0..length as i64).map(step).collect();
        seen.extend(cells.iter().cloned());
        let old: Vec<_> =
            cells.iter().map(|at| body.get(at).copied().unwrap_or_default()).collect();
        // The listing's text names labels, but is true only if nothing was placed over it.
        let text = match written.get(start) {
            Some(entry) if entry.molecules() == old && length > 1 => entry.text().to_owned(),
            _ => describe(&old, dialect, dimensions),
        };
        let new = match dialect {
            Dialect::One => idle_in_dialect_1(length, dimensions, spare),
            Dialect::Two => idle_in_dialect_2(&old),
        };
        let (cells, location) = (cells.into_iter().zip(new).collect(), program.location(start)?);
        Some(Knockout { intact: program.clone(), text, cells, location })
    };
    program.headings().chain(placed).filter_map(knockout).collect()
}

/// The operand for a register that no cell of the body could name.
fn spare_register(body: &HashMap<Vec<i64>, Molecule>, dialect: Dialect) -> Option<Molecule> {
    let is_spare = |operand: &Molecule| !body.values().any(|cell| cell == operand);
    let registers = Register::all(dialect).filter(|one| one.bank() != Bank::Parameter);
    registers.map(|one| one.molecule(dialect)).filter(is_spare).last()
}

/// One idle instruction of that length where there is one, and else several.
fn idle_in_dialect_1(length: usize, dimensions: usize, spare: Option<Molecule>) -> Vec<Molecule> {
    let (opcode, zero) = (|one: &Instruction| one.molecule(Dialect::One), Molecule::data(0));
    let mut cells = Vec::new();
    while cells.len() < length {
        match (length - cells.len(), spare) {
            (left @ 4.., Some(spare)) if left == 2 + dimensions => {
                cells.extend([opcode(SETV), spare]);
                cells.resize(length, zero);
            }
            (2 | 4, Some(spare)) => cells.extend([opcode(NRG), spare]),
            (3.., _) => cells.extend([opcode(SETR), zero, zero]),
            _ => cells.push(Molecule::EMPTY),
        }
    }
    cells
}

/// The scan passes over the DATA that is left of the operands.
fn idle_in_dialect_2(old: &[Molecule]) -> Vec<Molecule> {
    let operands = old[1..].iter().map(|&one| if one.is_empty() { one } else { Molecule::data(0) });
    std::iter::once(WAIT.molecule(Dialect::Two)).chain(operands).collect()
}
