//! A body that is written out is the same body, also in another world.

use proptest::prelude::*;

use super::Extract;
use crate::instructions::Instruction;
use crate::shape::joined;
use crate::{Compiler, Dialect, Machine, MemoryLoader, Settings, Shape, Source, Topology};

fn spawned(text: &str, shape: &Shape) -> (Machine, String) {
    spawned_under(&Settings::default(), text, shape)
}

fn spawned_under(settings: &Settings, text: &str, shape: &Shape) -> (Machine, String) {
    let compiler = Compiler::new(shape).with_dialect(settings.dialect());
    let program = compiler.compile(&Source::new("body.evo", text), &MemoryLoader::new());
    let program = program.unwrap_or_else(|errors| panic!("{errors}\n{text}"));
    let mut machine = Machine::new(shape, settings).unwrap();
    machine.spawn(&program, &vec![3; shape.dimensions()], 100).unwrap();
    let source = Extract::new(&machine, machine.organism(1).unwrap()).source;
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

#[test]
fn a_body_of_dialect_2_gets_labels_whose_names_hash_to_their_values() {
    let text = "TOP: SETV %DR0 P; NOP^3; IFER; CALL P VAL DATA:1; JMPI TOP; CALL LABELREF:7
                .ORG 0|2; .PROC P VAL X; DPLR %SLR1; RET; .ENDP; .PLACE STRUCTURE:9 -1..6|-1";
    let (shape, settings) = ("40x20".parse().unwrap(), Settings::new(Dialect::Two));
    let (machine, source) = spawned_under(&settings, text, &shape);
    assert_eq!(cells(&spawned_under(&settings, &source, &shape).0), cells(&machine));
    insta::assert_snapshot!(source);
}

#[test]
fn a_body_that_is_valid_in_both_dialects_keeps_its_own() {
    let shape = "40x20".parse().unwrap();
    for dialect in [Dialect::One, Dialect::Two] {
        let (_, source) = spawned_under(&Settings::new(dialect), "L: SYNC; JMPI L", &shape);
        let program = Compiler::new(&shape).compile(&Source::new("", source), &MemoryLoader::new());
        assert_eq!(program.unwrap().dialect(), dialect);
    }
}

fn molecule_of_dialect_2() -> impl Strategy<Value = String> {
    let opcodes: Vec<_> =
        Instruction::all(Dialect::Two).map(|one| one.molecule(Dialect::Two)).collect();
    prop_oneof![
        3 => prop::sample::select(opcodes).prop_map(|opcode| opcode.to_string()),
        2 => "CODE:(20500|20564|20608|17408|12371|0|0|0|9)",
        3 => "REGISTER:(0|7|8|256|512|1024|1280|1795)",
        3 => "(LABEL|LABELREF):(0|76|524287|-1)",
        1 => (0..1 << 19).prop_map(|value| format!("LABEL:{value}")),
        2 => "(DATA|DATA|ENERGY|STRUCTURE):(0|1|-1)",
    ]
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
            format!(".PLACE {molecule} {}\n", joined(shape.coordinates(cell), "|"))
        };
        let text: String = molecules.iter().zip(0..).map(place).collect();
        let (machine, source) = spawned(&text, &shape);
        prop_assert_eq!(cells(&spawned(&source, &shape).0), cells(&machine), "{}", source);
    }

    #[test]
    fn any_body_of_dialect_2_compiles_back_to_the_same_cells(
        shape in "(60|15x4|12x5|4x5x4)",
        topology in prop::sample::select(vec![Topology::Torus, Topology::Bounded]),
        molecules in prop::collection::vec(molecule_of_dialect_2(), 60),
    ) {
        let shape: Shape = shape.parse().unwrap();
        let settings = Settings::new(Dialect::Two).with_topology(topology);
        let place = |(molecule, cell)| {
            let at = shape.coordinates(cell).into_iter().map(|at| i64::from(at) - 3);
            format!(".PLACE {molecule} {}\n", joined(at, "|"))
        };
        let text: String = molecules.iter().zip(0..).map(place).collect();
        let (machine, source) = spawned_under(&settings, &text, &shape);
        prop_assert!(!source.contains("changed"), "{}", source);
        let again = spawned_under(&settings, &source, &shape).0;
        prop_assert_eq!(cells(&again), cells(&machine), "{}", source);
    }
}

#[test]
fn a_body_longer_than_half_its_world_keeps_its_form_in_a_larger_one() {
    let long = "TOP: SYNC\n".to_owned() + &"ADDI %DR0 DATA:1\n".repeat(11) + "JMPI TOP";
    let bodies = [
        long.clone(),
        format!(".ORG -30|0\n{long}"),
        format!("{long}\n.PLACE STRUCTURE:1 0|1..15"),
        // The gap within is wider than the one around the back, and only the jump tells them apart.
        "JMPI FAR\n.ORG 30|0\nFAR: SYNC\nJMPI FAR".to_owned(),
    ];
    let (small, large) = ("40x20".parse().unwrap(), "100x100".parse().unwrap());
    for body in bodies {
        let extracted = spawned(&body, &small).1;
        assert_eq!(
            cells(&spawned(&extracted, &large).0),
            cells(&spawned(&body, &large).0),
            "{body}"
        );
    }
}

#[test]
fn a_body_of_dialect_2_is_not_cut_at_a_gap_that_its_code_runs_through() {
    let settings = Settings::new(Dialect::Two);
    for (small, body) in [
        ("40x20", "L: SYNC; NOP^25; DUP; JMPI L"),
        ("40x20", "L: JMPI L; .PLACE DATA:1 -3|0"),
        ("40x20", ".ORG -9|0; L: DUP^20; JMPI L"),
        ("150x20", "JMPI L; .ORG -9|0; L: JMPI L"),
    ] {
        let extracted = spawned_under(&settings, body, &small.parse().unwrap()).1;
        let in_large = |text| cells(&spawned_under(&settings, text, &"400x30".parse().unwrap()).0);
        assert_eq!(in_large(&extracted), in_large(body), "{body}");
    }
}

#[test]
fn a_body_that_has_changed_since_its_birth_says_so() {
    let text = "SETI %DR0 DATA:7\nPOKI %DR0 0|1";
    let (mut machine, source) = spawned(text, &"20x20".parse().unwrap());
    assert!(!source.contains("changed"));
    machine.run(2);
    let extract = Extract::new(&machine, machine.organism(1).unwrap());
    assert!(!extract.is_as_born() && extract.source().contains("has changed"));
}
