//! Spelling a body as instructions and placements.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use crate::Dialect;
use crate::instructions::{Bank, Instruction, LOCATION_REGISTERS, Operand, Register, describe};
use crate::shape::joined;
use crate::{Machine, Molecule, MoleculeType, Organism};

/// Coordinates relative to the origin, last axis first, so that they sort row by row.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Place(Vec<i64>);

impl Place {
    fn new(coordinates: impl DoubleEndedIterator<Item = i64>) -> Self {
        Self(coordinates.rev().collect())
    }

    fn along_row(&self, by: usize) -> Self {
        let mut place = self.clone();
        place.0.iter_mut().rev().take(1).for_each(|x| *x += by as i64);
        place
    }

    fn label(&self) -> String {
        format!("AT_{}", joined(self.0.iter().rev(), "_").replace('-', "M"))
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&joined(self.0.iter().rev(), "|"))
    }
}

/// `last` has, for each axis, the highest offset that lies ahead of the origin and not behind it.
pub(super) fn write(machine: &Machine, organism: Organism, last: &[u32]) -> String {
    let (origin, extents) = (organism.origin(), machine.shape().extents());
    let offset = |(axis, at): (usize, u32)| {
        let ahead = common::torus::wrap(i64::from(at) - i64::from(origin[axis]), extents[axis]);
        i64::from(ahead) - if ahead > last[axis] { i64::from(extents[axis]) } else { 0 }
    };
    let cells: BTreeMap<Place, Molecule> = (organism.body())
        .map(|cell| (Place::new(cell.at().into_iter().enumerate().map(offset)), cell.molecule()))
        .collect();
    let (code, loose) = decode(cells, extents.len(), last[0].into());
    let mut text = String::new();
    write_code(&mut text, &code);
    write_loose(&mut text, &loose, extents.len());
    text
}

type Code = BTreeMap<Place, (&'static Instruction, Vec<Molecule>)>;

/// Reads instructions along axis 0. The cells that are part of none are left loose.
fn decode(
    mut cells: BTreeMap<Place, Molecule>,
    dimensions: usize,
    last_x: i64,
) -> (Code, Vec<(Place, Molecule)>) {
    let (mut code, mut loose) = (Code::new(), Vec::new());
    while let Some((place, first)) = cells.pop_first() {
        let fits = |one: &&Instruction| {
            place.along_row(one.length(Dialect::One, dimensions) - 1).0.last() <= Some(&last_x)
        };
        let Some(instruction) = Instruction::in_cell(first, Dialect::One).filter(fits) else {
            loose.push((place, first));
            continue;
        };
        let operands = (1..instruction.length(Dialect::One, dimensions))
            .map(|by| cells.remove(&place.along_row(by)).unwrap_or_default());
        let molecules = std::iter::once(first).chain(operands).collect();
        code.insert(place, (instruction, molecules));
    }
    (code, loose)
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
            return code.contains_key(&place).then(|| place.label());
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
        let operands = instruction.split_operands(&molecules[1..], Dialect::One, place.0.len());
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
            _ = writeln!(text, "{}:", place.label());
        }
        let operands = instruction.split_operands(&molecules[1..], Dialect::One, place.0.len());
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
    let dimensions = place.0.len();
    _ = writeln!(text, "  NOP  # under {}", describe(molecules, Dialect::One, dimensions));
    let zero = Place(vec![0; dimensions]);
    let placements = (molecules.iter().enumerate())
        .map(|(by, molecule)| format!(".PLACE {molecule} {}", zero.along_row(by)));
    _ = writeln!(text, "  .ORG {place}; {}", joined(placements, "; "));
}

fn write_loose(text: &mut String, loose: &[(Place, Molecule)], dimensions: usize) {
    if !loose.is_empty() {
        _ = writeln!(text, "\n.ORG {}", Place(vec![0; dimensions]));
    }
    for run in loose.chunk_by(|one, next| (one.0.along_row(1), one.1) == *next) {
        let (Place(first), molecule) = &run[0];
        let mut axes: Vec<String> = first.iter().rev().map(i64::to_string).collect();
        if let ([x, ..], [.., first_x], 2..) = (&mut axes[..], &first[..], run.len()) {
            *x += &format!("..{}", first_x + run.len() as i64 - 1);
        }
        _ = writeln!(text, ".PLACE {molecule} {}", axes.join("|"));
    }
}
