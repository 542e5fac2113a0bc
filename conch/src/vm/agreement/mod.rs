//! The fast loop never shows. Single steps are always taken by the plain evaluator, so a machine
//! that is stepped is the reference for one that is run.

use conch::{Machine, Puzzle, Register, Settings, Source, Status};
use proptest::prelude::*;

use crate::programs::{program, word_soup};
use crate::support::{compile, run};

fn state(machine: &Machine) -> impl PartialEq + std::fmt::Debug {
    let threads = machine.threads().iter().map(|thread| {
        let registers = Register::ALL.map(|register| thread.register(register));
        let place = thread.location().map(|at| at.span());
        let error = thread.error().map(|error| error.message().to_owned());
        let counts = (thread.cycles(), thread.waited(), thread.steps());
        (
            thread.status(),
            registers,
            thread.args().collect::<Vec<_>>(),
            counts,
            thread.result(),
            place,
            error,
        )
    });
    (machine.status(), machine.next_thread(), threads.collect::<Vec<_>>(), machine.lists().to_vec())
}

/// Only a puzzle can bound a list, which lets OUT0 fill up in the middle of a run.
fn settings(limit: u64, capacity: usize) -> Settings {
    let json = format!(
        r#"{{"maxCycles": {limit}, "tests": [{{"args": [[5, -3, 0, 1], 700], "out": [{{"name": "OUT0", "size": {capacity}}}]}}]}}"#
    );
    let puzzle = Puzzle::parse(&Source::new("puzzle.json", json)).unwrap();
    puzzle.tests()[0].settings().clone().with_list("DAT0".parse().unwrap(), -20..300)
}

fn assert_run_matches_steps(mut fast: Machine, budgets: &[u64]) {
    let mut plain = fast.clone();
    for &budget in budgets.iter().chain(&[u64::MAX]) {
        fast.run(budget);
        let mut left = budget;
        while left > 0 && plain.step() == Status::Running {
            left -= 1;
        }
        assert_eq!(state(&fast), state(&plain), "after a budget of {budget}");
    }
}

proptest! {
    #![proptest_config(xtask::seeded(400))]

    #[test]
    fn one_thread_stops_in_the_same_state_at_any_budget_or_limit(
        text in program(),
        limit in 1..12_000_u64,
        capacity in 0..400_usize,
        budgets in prop::collection::vec(0..700_u64, 0..4),
    ) {
        assert_run_matches_steps(Machine::new(&[compile(&text)], &settings(limit, capacity)), &budgets);
    }

    #[test]
    fn threads_that_run_ahead_end_in_the_same_state(
        texts in prop::collection::vec(program(), 2..4),
        limit in 1..6_000_u64,
        budgets in prop::collection::vec(0..700_u64, 0..2),
    ) {
        let programs: Vec<_> = texts.iter().map(|text| compile(text)).collect();
        assert_run_matches_steps(Machine::new(&programs, &settings(limit, 300)), &budgets);
    }

    #[test]
    fn no_source_panics_the_compiler_or_the_machine(text in prop_oneof![4 => word_soup(), 1 => any::<String>()]) {
        match conch::compile(&Source::new("p.conch", text)) {
            Ok(program) => assert_run_matches_steps(Machine::new(&[program], &settings(500, 3)), &[]),
            Err(errors) => prop_assert!(errors.to_string().starts_with("p.conch: [line ")),
        }
    }
}

#[test]
fn long_private_stretches_between_meetings_keep_their_clocks() {
    let worker = |turns, message| {
        compile(&format!(
            "LOOP\n  SET X {turns}\n  LOOP\n    ADD Y X\n  REDO X\n  SET LISTX Y\n  {message}\nREDO"
        ))
    };
    let programs = [worker(90, "SEND 0 Y"), worker(333, "LSTN 0 Z"), worker(170, "SEND 0 LISTX")];
    assert_run_matches_steps(
        Machine::new(&programs, &Settings::default().with_max_cycles(60_000)),
        &[5000],
    );
}

#[test]
fn division_by_a_power_of_two_rounds_toward_zero() {
    for divisor in [1, 2, 16, 1 << 30] {
        for start in [i32::MIN, -500, i32::MAX - 999] {
            let text = format!(
                "SET X {start}\nSET Y 1000\nLOOP\n  SET OUT0 DIV X {divisor}\n  INCR X\nREDO Y"
            );
            let expected: Vec<i32> = (start..=start + 999).map(|value| value / divisor).collect();
            assert_eq!(run(&text, &Settings::default()).lists()[0].values(), expected);
        }
    }
}

#[test]
fn a_loop_over_every_list_and_longer_than_a_trace_is_exact() {
    let lines = (0..100)
        .map(|index| format!("  SET OUT{index} ADD X LIST{index}\n  SET LIST{index} INCR X\n"));
    let program = compile(&format!("LOOP\n{}REDO", lines.collect::<String>()));
    assert_run_matches_steps(
        Machine::new(&[program], &Settings::default().with_max_cycles(20_000)),
        &[777],
    );
}
