//! An organism's cells as source that compiles to the same cells.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use common::text::{counted, grouped};

use super::census::genome_name;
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

/// The cells that an organism owns now, as a program whose origin is the organism's.
pub(crate) fn source(machine: &Machine, organism: Organism) -> String {
    let (origin, extents) = (organism.origin(), machine.shape().extents());
    let cells: BTreeMap<Place, Molecule> = (organism.body())
        .map(|cell| {
            let axes = cell.at().into_iter().zip(&origin).zip(extents);
            let offsets = axes.map(|((at, &origin), &extent)| offset(at, origin, extent));
            (Place::new(offsets), cell.molecule())
        })
        .collect();
    let mut text = format!(
        "# Organism {} after {}, in a world of {}: {}.\n# Generation {}; born with genome {}.\n",
        organism.id(),
        counted(machine.tick(), "tick"),
        machine.shape(),
        counted(cells.len() as u64, "cell"),
        grouped(organism.generation()),
        genome_name(organism.genome()),
    );
    let last_x = i64::from(extents[0] / 2);
    let (code, loose) = decode(cells, extents.len(), last_x);
    write_code(&mut text, &code);
    write_loose(&mut text, &loose, extents.len());
    text
}

/// The shorter way round, so that the program keeps its form in a larger world.
fn offset(at: u32, origin: u32, extent: u32) -> i64 {
    let forward = common::torus::wrap(i64::from(at) - i64::from(origin), extent);
    i64::from(forward) - if forward > extent / 2 { i64::from(extent) } else { 0 }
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::{Machine, MemoryLoader, Settings, Shape, Source, compile};

    fn spawned(text: &str, shape: &Shape) -> (Machine, String) {
        let program = compile(&Source::new("body.evo", text), shape, &MemoryLoader::new());
        let program = program.unwrap_or_else(|errors| panic!("{errors}\n{text}"));
        let mut machine = Machine::new(shape, &Settings::default()).unwrap();
        machine.spawn(&program, &vec![3; shape.dimensions()], 1).unwrap();
        let source = super::source(&machine, machine.organism(1).unwrap());
        (machine, source)
    }

    fn cells(machine: &Machine) -> Vec<String> {
        machine.cells().map(|cell| format!("{cell:?}")).collect()
    }

    #[test]
    fn a_body_reads_as_instructions_where_it_can() {
        let text = ".PLACE STRUCTURE:9 -1..6|-1\nTOP: SETV %DR0 0|-1\nIFI %DR0 DATA:1\nCALL P\n\
                    JMPI TOP\n.ORG 0|2\n.PROC P VAL X\nRET\n.ENDP";
        let shape = "40x20".parse().unwrap();
        let (machine, source) = spawned(text, &shape);
        assert_eq!(cells(&spawned(&source, &shape).0), cells(&machine));
        insta::assert_snapshot!(source);
    }

    fn molecule() -> impl Strategy<Value = String> {
        prop_oneof![
            3 => (0..215).prop_map(|opcode| format!("CODE:{opcode}")),
            2 => "CODE:(20|34|35|85|86|0)",
            8 => "DATA:(0|0|0|1|1|2|3|-1|1001|2000)",
            1 => "(ENERGY|STRUCTURE):(0|1|-524288)",
        ]
    }

    proptest! {
        #![proptest_config(xtask::seeded(200))]

        #[test]
        fn any_body_compiles_back_to_the_same_cells(
            shape in "(60|15x4|12x5|10x3x2|1x60|2x30)",
            molecules in prop::collection::vec(molecule(), 60),
        ) {
            let shape: Shape = shape.parse().unwrap();
            let place = |(molecule, cell)| {
                format!(".PLACE {molecule} {}\n", super::joined(shape.coordinates(cell), "|"))
            };
            let text: String = molecules.iter().zip(0..).map(place).collect();
            let (machine, source) = spawned(&text, &shape);
            prop_assert_eq!(cells(&spawned(&source, &shape).0), cells(&machine), "{}", source);
        }
    }
}
