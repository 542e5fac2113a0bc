//! Dialect 2's machine, where it follows the manual and not the original.

use evochora::{
    Compiler, Dialect, Fault, LabelMatching, Machine, MemoryLoader, Program, Settings, Source,
    Topology,
};

use crate::support::{ENERGY, founder, load, molecule_at, register};

fn program(shape: &str, text: &str) -> Program {
    let compiler = Compiler::new(&shape.parse().unwrap()).with_dialect(Dialect::Two);
    let source = Source::new("main.evo", format!("{text}\nWAIT; WAIT"));
    compiler.compile(&source, &MemoryLoader::new()).unwrap_or_else(|errors| panic!("{errors}"))
}

fn run_in(shape: &str, topology: Topology, text: &str, ticks: u64) -> Machine {
    let mut machine =
        load(&program(shape, text), &Settings::new(Dialect::Two).with_topology(topology));
    machine.run(ticks);
    machine
}

fn run(text: &str, ticks: u64) -> Machine {
    run_in("128x16", Topology::Torus, text, ticks)
}

fn failures(machine: &Machine, cause: Fault) -> (u64, u64) {
    (founder(machine).failures(), machine.totals().failures(cause))
}

#[test]
fn a_long_vector_or_a_vector_to_write_changes_no_cell() {
    let machine = run(".PLACE DATA:7 0|2\nPEKI %DR0 0|2", 1);
    assert_eq!(molecule_at(&machine, &[0, 2]), "DATA:7");
    assert_eq!(failures(&machine, Fault::NotUnitVector), (1, 1));

    let machine = run(".PLACE DATA:7 0|1\nSETV %DR0 1|1; PPKI %DR0 0|1", 2);
    assert_eq!(molecule_at(&machine, &[0, 1]), "DATA:7");
    assert_eq!(failures(&machine, Fault::WrongType), (1, 1));
}

#[test]
fn only_the_direction_operand_is_a_direction() {
    // Were the first operand taken for one, reading the STRUCTURE would cost 900.
    let machine = run(".PLACE STRUCTURE:900 0|1\nSETV %DR0 0|1; POKE %DR0 %DR1", 2);
    assert_eq!(founder(&machine).energy(), ENERGY - 1 - 100);
}

#[test]
fn a_failed_write_onto_food_does_not_feed() {
    let machine = run(".PLACE ENERGY:5000 0|1\nSETI %DR0 DATA:1; POKI %DR0 0|1", 2);
    assert_eq!(founder(&machine).energy(), ENERGY - 1 - 100);
    assert_eq!(molecule_at(&machine, &[0, 1]), "ENERGY:5000");
}

#[test]
fn a_data_register_is_no_location() {
    for reader in ["SKLR %LR0", "PUSL %LR0", "LRDS %LR0"] {
        let machine = run(&format!(".PLACE REGISTER:0 5|0\nSETV %DR0 3|3; {reader}"), 2);
        let organism = founder(&machine);
        assert_eq!(organism.dps().next().unwrap(), [0, 0]);
        assert_eq!(organism.location_stack().count() + organism.data_stack().count(), 0);
        assert_eq!(failures(&machine, Fault::BadRegister), (1, 1));
    }
}

#[test]
fn a_destination_that_cannot_be_written_leaves_everything_as_it_was() {
    for number in [8, 256] {
        for taker in ["PEKI", "PPKI"] {
            let machine = run(
                &format!(".PLACE DATA:7 0|1\n.PLACE REGISTER:{number} 1|0\n{taker} %DR0 0|1"),
                1,
            );
            assert_eq!(molecule_at(&machine, &[0, 1]), "DATA:7");
            assert_eq!(failures(&machine, Fault::BadRegister), (1, 1));
        }
        let machine =
            run(&format!(".PLACE REGISTER:{number} 5|0\nSETI %DR0 DATA:1; XCHG %DR0 %DR1"), 2);
        assert_eq!(register(&machine, "DR0"), "DATA:1");
        assert_eq!(failures(&machine, Fault::BadRegister), (1, 1));
    }
}

#[test]
fn a_child_born_outside_a_bounded_world_rests_on_an_empty_cell() {
    let machine = run_in("32x4", Topology::Bounded, "SMRI DATA:1; FRKI 0|-1 DATA:1000 1|0", 4);
    let child = machine.organism(2).unwrap();
    assert_eq!((child.origin_position(), child.ip_position()), (vec![0, -1], vec![0, -1]));
    assert_eq!((child.energy(), child.failures()), (1000 - 2 * 101, 2));
}

#[test]
fn a_pointer_outside_a_bounded_world_reads_inward_and_can_return() {
    let text = "SEKI 0|-1; SEKI 0|-1; DPLR %LR0; SEKI 0|1; SCNI %DR0 0|1; SEKI 0|1";
    let machine = run_in("32x4", Topology::Bounded, text, 6);
    assert_eq!(register(&machine, "LR0"), "0|-2");
    assert_eq!(register(&machine, "DR0"), molecule_at(&machine, &[0, 0]));
    assert_eq!(founder(&machine).dp_positions().next().unwrap(), [0, 0]);
}

#[test]
fn two_writers_outside_a_bounded_world_do_not_conflict() {
    let writer = program("32x4", "SEKI 0|-1; SETI %DR0 DATA:1; POKI %DR0 0|-1");
    let mut machine = load(&writer, &Settings::new(Dialect::Two).with_topology(Topology::Bounded));
    machine.spawn(&writer, &[0, 0], 1000).unwrap();
    machine.run(3);
    assert_eq!(machine.totals().conflicts(), 0);
    assert_eq!(machine.organism(2).unwrap().energy(), 1000 - 2 - 5);
}

#[test]
fn shifts_are_logical_and_counts_on_the_stack_are_data() {
    let machine = run("SETI %DR0 DATA:-1; SHRI %DR0 DATA:1; PUSI ENERGY:7; PCNS; POP %DR1", 5);
    assert_eq!([register(&machine, "DR0"), register(&machine, "DR1")], ["DATA:524287", "DATA:3"]);
}

#[test]
fn a_destination_may_hold_a_vector() {
    let machine = run(
        "SETV %DR0 1|1; SETV %DR1 1|1; SETI %DR2 DATA:6; PCNR %DR0 %DR2; BSNI %DR1 %DR2 DATA:1",
        5,
    );
    assert_eq!([register(&machine, "DR0"), register(&machine, "DR1")], ["DATA:2", "DATA:2"]);
}

#[test]
fn a_negated_comparison_of_different_types_holds() {
    let machine = run("SETI %DR0 DATA:1; GETI %DR0 ENERGY:5; SETI %DR1 DATA:1", 3);
    assert_eq!(register(&machine, "DR1"), "DATA:1");
}

#[test]
fn ordering_vectors_fails_and_skips_nothing() {
    let machine = run("SETV %DR0 1|1; LTR %DR0 %DR0; SETI %DR1 DATA:1", 3);
    assert_eq!(register(&machine, "DR1"), "DATA:1");
    assert_eq!(failures(&machine, Fault::WrongType), (1, 1));
}

#[test]
fn rotl_brings_the_third_location_to_the_top() {
    let machine = run("DPLS; SEKI 0|1; DPLS; SEKI 0|1; DPLS; ROTL", 6);
    assert_eq!(Vec::from_iter(founder(&machine).location_stack()), [[0, 1], [0, 2], [0, 0]]);
}

#[test]
fn seek_works_in_three_dimensions() {
    let machine = run_in("32x4x4", Topology::Torus, "SEKI 0|0|-1", 1);
    assert_eq!(founder(&machine).dps().next().unwrap(), [0, 0, 3]);
}

#[test]
fn a_child_needs_a_unit_vector_for_its_dv() {
    let machine = run("SMRI DATA:1; FRKI 0|1 DATA:10 2|0", 2);
    assert_eq!((machine.population(), failures(&machine, Fault::NotUnitVector)), (1, (1, 1)));
}

#[test]
fn every_push_onto_a_full_stack_fails() {
    let machine = run("AGAIN: NRGS; JMPI AGAIN", 1 + 2 * 1025);
    assert_eq!(founder(&machine).data_stack().count(), 1024);
    assert_eq!(failures(&machine, Fault::StackOverflow), (1, 1));
}

#[test]
fn with_1024_static_sets_kept_only_a_call_with_a_new_value_fails() {
    let calls_that_ran = |first: &str, procedures: usize| {
        let calls: String = (0..procedures).map(|n| format!("CALL P{n}\n")).collect();
        let bodies: String = (0..procedures).map(|n| format!("P{n}: INCR %DR0; RET\n")).collect();
        let text = format!("{first}\nSETI %DR0 DATA:0\n{calls}CALL P0\nREST: JMPI REST\n{bodies}");
        // Without tolerance, each call finds only its own label.
        let exact = LabelMatching::default().with_tolerance(0);
        let settings = Settings::new(Dialect::Two).with_label_matching(exact);
        let mut machine = load(&program("8192x2", &text), &settings);
        machine.run(4000);
        (register(&machine, "DR0"), failures(&machine, Fault::StackOverflow))
    };
    // The top level's set is one of the 1,024, and the last call has a value that is kept.
    let write = "SETI %SDR0 DATA:1";
    assert_eq!(calls_that_ran(write, 1023), ("DATA:1024".to_owned(), (0, 0)));
    assert_eq!(calls_that_ran(write, 1026), ("DATA:1024".to_owned(), (3, 3)));
    assert_eq!(calls_that_ran("", 1026), ("DATA:1027".to_owned(), (0, 0)));
}

#[test]
fn rtrs_keeps_its_vector_whichever_axis_is_wrong() {
    for axes in ["PUSV 0|1; PUSI DATA:0", "PUSI DATA:0; PUSV 0|1", "PUSI DATA:0; PUSI DATA:0"] {
        let text = format!("PUSV 3|4; {axes}; RTRS");
        for machine in [run(&text, 4), crate::support::run(&text, 4)] {
            let stack: Vec<_> =
                founder(&machine).data_stack().map(|value| value.to_string()).collect();
            assert_eq!((stack, founder(&machine).failures()), (vec!["3|4".to_owned()], 1));
        }
    }
}

#[test]
fn a_bounded_world_needs_dialect_2() {
    let settings = Settings::default().with_topology(Topology::Bounded);
    let refusal = Machine::new(&"8x8".parse().unwrap(), &settings).unwrap_err();
    assert_eq!(refusal.to_string(), "a bounded world needs dialect 2");
}
