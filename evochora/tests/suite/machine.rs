//! The machine's rules where the golden cases are silent.

use evochora::{
    Death, Event, Fault, Machine, Policy, Settings, SetupError, Status, Thermodynamics,
};

use crate::support::*;

fn with_table(text: &str, table: Thermodynamics) -> Machine {
    load(&program("64x8", text), &Settings::default().with_thermodynamics(table))
}

fn stack(machine: &Machine) -> Vec<String> {
    founder(machine).data_stack().map(|value| value.to_string()).collect()
}

#[test]
fn entropy_kills_only_past_the_limit() {
    let mut machine = run("REST: JMPI REST", 32_767);
    assert_eq!(founder(&machine).entropy(), 32_767);
    let mut deaths = Vec::new();
    let status = machine.run_with(1, |event| {
        if let Event::Died(it) = event {
            deaths.push((it.death(), it.entropy()));
        }
    });
    assert_eq!((status, deaths), (Status::Extinct, vec![(Some((32_767, Death::Entropy)), 32_767)]));
}

#[test]
fn a_right_shift_brings_in_zeros_and_a_stack_bit_count_is_data() {
    let machine = run("SETI %DR0 DATA:-1; SHRI %DR0 DATA:4; PUSI ENERGY:7; PCNS", 4);
    assert_eq!(register(&machine, "DR0"), "DATA:65535");
    assert_eq!(stack(&machine), ["DATA:3"]);
}

#[test]
fn an_inner_call_leaves_the_outer_parameters_alone() {
    let machine = run(
        "CALL OUTER VAL DATA:1; REST: JMPI REST
         .PROC OUTER VAL A; CALL INNER VAL DATA:2; SETR %DR0 A; RET; .ENDP
         .PROC INNER VAL B; RET; .ENDP",
        20,
    );
    assert_eq!(register(&machine, "DR0"), "DATA:1");
}

#[test]
fn negated_comparisons_of_different_types_hold() {
    for (test, stack_depth) in
        [("IFI", 0), ("LTI", 0), ("GTI", 0), ("INI", 1), ("GETI", 1), ("LETI", 1)]
    {
        let machine = run(&format!("SETI %DR0 DATA:1; {test} %DR0 ENERGY:1; NRGS"), 3);
        assert_eq!(stack(&machine).len(), stack_depth, "{test}");
    }
}

#[test]
fn ordering_vectors_fails_and_skips() {
    for test in ["LTR", "GTR", "LETR", "GETR"] {
        let machine = run(&format!("SETV %DR0 1|2; {test} %DR0 %DR0; NRGS"), 3);
        assert_eq!((founder(&machine).failures(), stack(&machine).len()), (1, 0), "{test}");
    }
}

#[test]
fn a_failed_change_of_a_cell_has_no_effect_and_costs_only_the_penalty() {
    let setup = ".PLACE ENERGY:900 0|1..2\nSETI %DR0 DATA:50; SETV %DR1 3|3\n";
    for failing in ["PEKI %DR0 0|2", "POKI %DR0 0|1", "POKI %DR0 0|3", "PPKI %DR1 0|1"] {
        let machine = run(&format!("{setup}{failing}"), 3);
        let it = founder(&machine);
        assert_eq!((it.energy(), it.entropy()), (ENERGY - 2 - 100, 2), "{failing}");
        let column = [1, 2, 3].map(|y| molecule_at(&machine, &[0, y]));
        assert_eq!(column, ["ENERGY:900", "ENERGY:900", "CODE:0"], "{failing}");
    }
}

#[test]
fn taking_a_molecule_pays_nothing_for_the_register_that_it_replaces() {
    let machine = run(".PLACE DATA:1 0|1\nSETI %DR0 STRUCTURE:9000; PEKI %DR0 0|1", 2);
    assert_eq!(founder(&machine).energy(), ENERGY - 1 - 5);
}

#[test]
fn rotating_locations_brings_the_third_to_the_top() {
    let machine = run("DPLS; SEKI 0|1; DPLS; SEKI 0|1; DPLS; ROTL", 6);
    assert_eq!(Vec::from_iter(founder(&machine).location_stack()), [[0, 1], [0, 2], [0, 0]]);
}

#[test]
fn pointers_move_and_clear_in_any_number_of_dimensions() {
    let line = run_program(&program("30", "SEKI -1; DPLR %LR0; DPLR %LR1; CRLR %LR1"), 4);
    assert_eq!([register(&line, "LR0"), register(&line, "LR1")], ["29", "0"]);

    let shape = format!("64{}", "x2".repeat(15));
    let zeros = "0|".repeat(15);
    let text = format!("SEKI {zeros}1; DPLR %LR0; DPLR %LR1; CRLR %LR1; SPNR %DR0");
    let machine = run_program(&program(&shape, &text), 5);
    assert_eq!(register(&machine, "LR0"), format!("{zeros}1"));
    assert_eq!(register(&machine, "LR1"), format!("{zeros}0"));
    assert_eq!(register(&machine, "DR0"), "DATA:-1");
}

#[test]
fn a_fork_hands_over_cells_with_a_high_marker() {
    let machine = run("SMRI DATA:15; SETI %DR0 DATA:1; POKI %DR0 0|1; FRKI 0|1 DATA:500 0|-1", 4);
    let (cell, child) = (machine.cell(&[0, 1]).unwrap(), machine.organism(2).unwrap());
    assert_eq!((cell.owner(), cell.marker()), (Some(2), 0));
    assert_eq!((child.dv(), child.genome_size(), child.generation()), (vec![0, -1], 1, 1));
}

#[test]
fn a_fork_needs_a_unit_direction() {
    let machine = run("FRKI 0|1 DATA:500 1|1", 1);
    assert_eq!((machine.population(), machine.totals().failures(Fault::NotUnitVector)), (1, 1));
}

#[test]
fn every_push_stops_at_the_depth_of_its_stack() {
    for push in ["NRGS", "POSS", "GDVS", "SPNS", "LRDS %LR0", "DPLS; LSDS"] {
        let machine = run(&format!("AGAIN: {push}; JMPI AGAIN"), 400);
        assert_eq!(stack(&machine).len(), 128, "{push}");
        assert!(machine.totals().failures(Fault::StackOverflow) > 0, "{push}");
    }
    for push in ["DPLS", "PUSL %LR0", "DUPL"] {
        let machine = run(&format!("DPLS; AGAIN: {push}; JMPI AGAIN"), 400);
        assert_eq!(founder(&machine).location_stack().count(), 64, "{push}");
    }
}

#[test]
fn a_meal_is_stored_whole_even_at_the_energy_cap() {
    let machine = run(".PLACE ENERGY:500000 0|1\nPEKI %DR0 0|1", 1);
    assert_eq!(
        (register(&machine, "DR0").as_str(), founder(&machine).energy()),
        ("ENERGY:500000", 524_287)
    );
}

#[test]
fn a_destination_may_have_held_a_vector() {
    let machine = run(
        "SETV %DR0 1|1; SETV %DR2 1|1; SETI %DR1 DATA:6; PCNR %DR0 %DR1; BSNI %DR2 %DR1 DATA:2",
        5,
    );
    assert_eq!([register(&machine, "DR0"), register(&machine, "DR2")], ["DATA:2", "DATA:4"]);
}

#[test]
fn a_register_that_does_not_exist_fails_without_acting_and_can_kill() {
    let text = ".PLACE DATA:9 0|1\n.PLACE DATA:77 3|0, 5|0\nPUSI DATA:1; POP %DR0; PEKI %DR0 0|1";
    let machine = run(text, 3);
    assert_eq!((stack(&machine).len(), molecule_at(&machine, &[0, 1]).as_str()), (1, "DATA:9"));
    assert_eq!(machine.totals().failures(Fault::BadRegister), 2);
    let mut harsh = with_table(text, Thermodynamics::default().with_error_penalty(1 << 20));
    assert_eq!(harsh.run(2), Status::Extinct);
}

#[test]
fn running_into_data_leaves_the_price_of_that_opcode_alone() {
    let machine = run(".PLACE DATA:56 0|0\n.PLACE ENERGY:40 0|1\nNOP; PEKI %DR0 0|1", 2);
    assert_eq!(founder(&machine).energy(), ENERGY - 101 + 40);
}

#[test]
fn an_empty_cell_costs_what_its_policy_says() {
    let standard = run("", 10);
    assert_eq!((founder(&standard).energy(), founder(&standard).entropy()), (ENERGY - 10, 10));
    let mut rewarded =
        with_table("", Thermodynamics::default().with_policy("nop", Policy::new(-2, -1)));
    rewarded.run(10);
    assert_eq!((founder(&rewarded).energy(), founder(&rewarded).entropy()), (ENERGY + 20, 0));
}

#[test]
fn vectors_outlive_the_making_of_many_others() {
    let machine = run(
        "SETV %PR0 7|8; PUSV 5|6; CALL CHURN; REST: JMPI REST
         .PROC CHURN; SETV %PR0 0|0; SETV %DR1 2|3; SETI %DR2 DATA:0
         MORE: ADDR %PR0 %DR1; ADDI %DR2 DATA:1; LTI %DR2 DATA:500; JMPI MORE
         SETR %DR0 %PR0; RET; .ENDP",
        3000,
    );
    assert_eq!([register(&machine, "PR0"), register(&machine, "DR0")], ["7|8", "1000|1500"]);
    assert_eq!(stack(&machine), ["5|6"]);
}

#[test]
fn an_opcode_is_fixed_before_a_lower_id_overwrites_it() {
    let mut machine = run("PEKI %DR0 0|1", 0);
    machine.spawn(&program("128x16", "SETI %DR0 DATA:7"), &[0, 1], 1000).unwrap();
    machine.step();
    assert_eq!(molecule_at(&machine, &[0, 1]), "CODE:0");
    assert_eq!(machine.organism(2).unwrap().register("DR0").unwrap().to_string(), "DATA:7");
}

#[test]
fn a_trace_shows_costs_failures_and_lost_conflicts() {
    let text = "SETI %DR0 DATA:9; POKI %DR0 0|1; DIVI %DR0 DATA:0";
    let mut machine = run(text, 0);
    machine.spawn(&program("128x16", &text.replace("0|1", "0|-1")), &[0, 2], 1000).unwrap();
    let mut lines = Vec::new();
    for _ in 0..3 {
        machine.step_with(|turn| lines.push(turn.to_string()), |_| {});
    }
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn a_setup_that_makes_no_sense_is_refused() {
    let mut machine = run("", 0);
    assert_eq!(machine.spawn(&program("8x8", ""), &[0, 0], 1).unwrap_err(), SetupError::WrongShape);
    assert_eq!(
        machine.spawn(&program("128x16", ""), &[0], 1).unwrap_err(),
        SetupError::WrongDimensions
    );
    let settings = Settings::default()
        .with_thermodynamics(Thermodynamics::default().with_policy("FROB", Policy::new(0, 0)));
    assert!(matches!(
        Machine::new(machine.shape(), &settings),
        Err(SetupError::UnknownInstruction(_))
    ));
}
