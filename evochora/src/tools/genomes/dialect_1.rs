//! Spelling a body in dialect 1, where a label is named for its place.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::place::{Code, Loose, Place, placements, write_loose};
use crate::instructions::{Bank, LOCATION_REGISTERS, Operand, Register, describe};
use crate::{Dialect, Molecule, MoleculeType};

pub(super) fn write(code: &Code, loose: Loose) -> String {
    let mut text = String::new();
    write_code(&mut text, code);
    if let Some((first, _)) = loose.first() {
        // A placement counts from the last `.ORG`.
        _ = writeln!(text, "\n.ORG {}", Place::origin(first.dimensions()));
    }
    write_loose(&mut text, &loose);
    text
}

fn label(place: &Place) -> String {
    format!("AT_{place}").replace('|', "_").replace('-', "M")
}

fn target(cells: &[Molecule]) -> Place {
    Place::new(cells.iter().map(|cell| cell.value().into()))
}

/// An operand as source, if some source compiles to exactly these cells.
fn spell(operand: Operand, cells: &[Molecule], code: &Code) -> Option<String> {
    let first = *cells.first()?;
    let is_exact = match operand {
        Operand::Literal => true,
        _ if cells.iter().any(|cell| cell.kind() != MoleculeType::Data) => false,
        Operand::Label => {
            let place = target(cells);
            return code.contains_key(&place).then(|| label(&place));
        }
        Operand::Vector | Operand::Pop => true,
        Operand::LocationRegister => (0..LOCATION_REGISTERS as i32).contains(&first.value()),
        Operand::Source | Operand::Target | Operand::Update => {
            Register::in_word(first.word(), Dialect::One)
                .is_some_and(|one| one.bank() != Bank::Parameter)
        }
    };
    is_exact.then(|| operand.describe(cells, Dialect::One))
}

fn write_code(text: &mut String, code: &Code) {
    let mut targets = BTreeSet::new();
    for (place, (instruction, molecules)) in code {
        let operands =
            instruction.split_operands(&molecules[1..], Dialect::One, place.dimensions());
        let labels = operands.filter(|&(operand, _)| operand == Operand::Label);
        targets.extend(labels.map(|(_, cells)| target(cells)));
    }
    let (mut position, mut after_conditional) = (None, false);
    for (place, (instruction, molecules)) in code {
        // The compiler would rewrite a conditional that stands directly before a call.
        if position.as_ref() != Some(place) || after_conditional && instruction.mnemonic == "CALL" {
            _ = writeln!(text, "\n.ORG {place}");
        }
        if targets.contains(place) {
            _ = writeln!(text, "{}:", label(place));
        }
        let operands =
            instruction.split_operands(&molecules[1..], Dialect::One, place.dimensions());
        let words = operands.map(|(operand, cells)| spell(operand, cells, code));
        let mnemonic = Some(instruction.mnemonic.to_owned());
        match std::iter::once(mnemonic).chain(words).collect::<Option<Vec<_>>>() {
            Some(words) => {
                _ = writeln!(text, "  {}", words.join(" "));
                position = Some(place.along_row(molecules.len()));
            }
            None => {
                write_cell_by_cell(text, place, molecules);
                position = None;
            }
        }
        after_conditional = instruction.negation().is_some();
    }
}

/// An instruction that cannot be spelt. It is placed over a `NOP`, which takes any label.
fn write_cell_by_cell(text: &mut String, place: &Place, molecules: &[Molecule]) {
    let dimensions = place.dimensions();
    _ = writeln!(text, "  NOP  # under {}", describe(molecules, Dialect::One, dimensions));
    _ = writeln!(text, "  .ORG {place}; {}", placements(&Place::origin(dimensions), molecules));
}
