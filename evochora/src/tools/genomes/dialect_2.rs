//! Spelling a body in dialect 2, where a label's name must have the hash that its cell holds.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

use super::place::{Code, Loose, Place, placements, write_loose};
use crate::compile::{LABEL_VALUES, label_value};
use crate::instructions::{Bank, Instruction, LocationRegister, Operand, Register, describe};
use crate::{Dialect, Molecule, MoleculeType};

const DIALECT: Dialect = Dialect::Two;
/// A plain body is also valid in dialect 1, and without a sign it would be compiled as that.
const SIGN: &str = "NOP^0  # This fills no cell, but shows that the program is of dialect 2.\n";
/// A longer stretch of empty cells is written as an `.ORG`, and not as `NOP`s.
const MAX_GAP: usize = 100;

/// A name for each value that some label has.
type Names = HashMap<i32, String>;

pub(super) fn write(code: &Code, loose: Loose) -> String {
    let has_name = |(_, cell): &(Place, Molecule)| {
        cell.kind() == MoleculeType::Label && LABEL_VALUES.contains(&cell.value())
    };
    let (labels, loose): (Loose, Loose) = loose.into_iter().partition(has_name);
    let mut names = Names::new();
    // Each statement, with the number of cells that it takes.
    let mut lines = BTreeMap::new();
    for (index, (place, label)) in labels.iter().enumerate() {
        let name = name_for(label.value(), index);
        lines.insert(place, (format!("{name}:"), 1));
        names.entry(label.value()).or_insert(name);
    }
    for (place, (instruction, molecules)) in code {
        lines.insert(place, (statement(place, instruction, molecules, &names), molecules.len()));
    }

    let mut text = SIGN.to_owned();
    let mut position: Option<Place> = None;
    for (place, (line, length)) in lines {
        match position.and_then(|position| position.distance_to(place)) {
            Some(0) => {}
            Some(gap @ ..=MAX_GAP) => _ = writeln!(text, "  NOP^{gap}"),
            _ => _ = writeln!(text, "\n.ORG {place}"),
        }
        _ = writeln!(text, "{line}");
        position = Some(place.along_row(length));
    }
    if !loose.is_empty() {
        text.push('\n');
    }
    write_loose(&mut text, &loose);
    text
}

/// A name that has this value as a label, and that no other `index` gives.
///
/// A character adds its code times a power of 31 to the hash, so the last four can be read off as
/// the digits of what is missing. Only 26 of the 31 digits are letters, hence the several tries.
fn name_for(value: i32, index: usize) -> String {
    let complete = |attempt| {
        let stem = format!("L{index}_{attempt}");
        let missing = (value - label_value(&format!("{stem}AAAA"))).rem_euclid(LABEL_VALUES.end);
        let digits = [3, 2, 1, 0].map(|power| (missing / 31_i32.pow(power) % 31) as u8);
        let letters = digits.iter().map(|digit| char::from(b'A' + digit));
        digits.iter().all(|&digit| digit < 26).then(|| stem.chars().chain(letters).collect())
    };
    (0_u32..).find_map(complete).unwrap_or_default()
}

/// An instruction as source. One that no source compiles to is placed over `NOP`s.
fn statement(
    place: &Place,
    instruction: &Instruction,
    cells: &[Molecule],
    names: &Names,
) -> String {
    let operands = instruction.split_operands(&cells[1..], DIALECT, place.dimensions());
    let words = operands.map(|(operand, cells)| spell(operand, cells, names));
    let mnemonic = Some(instruction.mnemonic.to_owned());
    match std::iter::once(mnemonic).chain(words).collect::<Option<Vec<_>>>() {
        Some(words) => format!("  {}", words.join(" ")),
        None => {
            let read = describe(cells, DIALECT, place.dimensions());
            format!("  NOP^{}  # under {read}\n  {}", cells.len(), placements(place, cells))
        }
    }
}

/// An operand as source, if some source compiles to exactly these cells.
fn spell(operand: Operand, cells: &[Molecule], names: &Names) -> Option<String> {
    let (&first, rest) = cells.split_first()?;
    let is_exact = match (operand, first.kind()) {
        (Operand::Literal, _) => true,
        (Operand::Label | Operand::Vector, MoleculeType::LabelRef) => {
            return names
                .get(&first.value())
                .filter(|_| rest.iter().all(|cell| cell.is_empty()))
                .cloned();
        }
        (Operand::Vector, _) => cells.iter().all(|cell| cell.kind() == MoleculeType::Data),
        (Operand::LocationRegister, MoleculeType::Register) => {
            LocationRegister::in_word(first.word(), DIALECT).is_some()
        }
        (Operand::Source | Operand::Target | Operand::Update, MoleculeType::Register) => {
            Register::in_word(first.word(), DIALECT)
                .is_some_and(|one| one.bank() != Bank::Parameter)
        }
        _ => false,
    };
    is_exact.then(|| operand.describe(cells, DIALECT))
}
