//! A genome as the sequence that is compared.

use std::ops::Range;

use crate::instructions::{Instruction, Operand};
use crate::shape::joined;
use crate::tools::genomes::Genome;
use crate::tools::genomes::place::Place;
use crate::{Dialect, Molecule, MoleculeType};

/// An instruction with its operands, or any other cell by itself.
pub(super) struct Item {
    pub(super) place: Place,
    dialect: Dialect,
    instruction: Option<&'static Instruction>,
    pub(super) cells: Vec<Molecule>,
    /// The type and the value of each cell, with labels as the old genome would have them.
    pub(super) key: Vec<(u8, i64)>,
}

impl Item {
    /// Row by row.
    pub(super) fn all(genome: &Genome) -> Vec<Self> {
        let item = |place: &Place, instruction, cells: Vec<Molecule>| Self {
            place: place.clone(),
            dialect: genome.dialect(),
            instruction,
            key: cells.iter().map(|cell| (cell.kind() as u8, cell.value().into())).collect(),
            cells,
        };
        let code = genome.code.iter().map(|(at, (one, cells))| item(at, Some(*one), cells.clone()));
        let loose = genome.loose.iter().map(|(at, cell)| item(at, None, vec![*cell]));
        let blanks = genome.blanks.iter().map(|at| item(at, None, vec![Molecule::EMPTY]));
        let mut items: Vec<Self> = code.chain(loose).chain(blanks).collect();
        items.sort_by(|one, other| one.place.cmp(&other.place));
        items
    }

    /// Each written operand, with the indices of its cells.
    fn operands(&self) -> impl Iterator<Item = (Operand, Range<usize>)> {
        let mut end = 1;
        self.instruction.into_iter().flat_map(Instruction::written_operands).map(move |operand| {
            let start = end;
            end += operand.cells(self.dialect, self.place.dimensions());
            (operand, start..end)
        })
    }

    /// The cells that hold the coordinates of a jump, in dialect 1.
    pub(super) fn jump(&self) -> Option<Range<usize>> {
        let mut operands = self.operands().filter(|_| self.dialect == Dialect::One);
        operands.find(|(operand, _)| *operand == Operand::Label).map(|(_, cells)| cells)
    }

    /// The indices of the cells that hold a label's value, in dialect 2.
    pub(super) fn labels(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&index| self.cells[index].is_label_value())
    }

    /// Its key, with all labels alike.
    pub(super) fn outline(&self) -> Vec<(u8, i64)> {
        let mut key = self.key.clone();
        self.labels().chain(self.jump().into_iter().flatten()).for_each(|index| key[index].1 = 0);
        key
    }

    /// Items that differ read differently, so an operand of an odd type is shown with its type.
    pub(super) fn text(&self, name: impl Fn(i64) -> String) -> String {
        let typed = |index: usize| match self.cells[index] {
            cell if cell.is_label_value() => {
                format!("{}:{}", cell.kind().name(), name(self.key[index].1))
            }
            cell => cell.to_string(),
        };
        let Some(instruction) = self.instruction else {
            return match self.cells[0].kind() {
                MoleculeType::Label => format!("{}:", name(self.key[0].1)),
                _ if self.cells[0].is_empty() => "owned empty cell".to_owned(),
                _ => format!(".PLACE {}", typed(0)),
            };
        };
        let spell = |(operand, indices): (Operand, Range<usize>)| {
            let cells = &self.cells[indices.clone()];
            let usual = match (self.dialect, operand) {
                (_, Operand::Literal) => return typed(indices.start),
                (Dialect::One, _) | (_, Operand::Vector) => MoleculeType::Data,
                (_, Operand::Label) => MoleculeType::LabelRef,
                _ => MoleculeType::Register,
            };
            match cells.iter().all(|cell| cell.kind() == usual) {
                true if usual == MoleculeType::LabelRef => name(self.key[indices.start].1),
                true => operand.describe(cells, self.dialect),
                false => joined(indices.map(typed), "|"),
            }
        };
        let mnemonic = instruction.mnemonic.to_owned();
        joined(std::iter::once(mnemonic).chain(self.operands().map(spell)), " ")
    }
}
