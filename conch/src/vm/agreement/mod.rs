//! The fast loop never shows. Single steps never use it, so a machine that is stepped is the
//! reference for one that is run.

mod programs;

use proptest::prelude::*;

use crate::{Machine, Program, Puzzle, Register, Settings, Source, Status};
use programs::{program, team_member, word_soup};

fn compile(text: &str) -> Program {
    crate::compile(&Source::new("p.conch", text))
        .unwrap_or_else(|errors| panic!("{text}\n{errors}"))
}

fn state(machine: &Machine) -> impl PartialEq + std::fmt::Debug {
    let threads = machine.threads().iter().map(|thread| {
        let registers = Register::ALL.map(|register| thread.register(register));
        let place = thread.location().map(|at| at.span());
        let error = thread.error().map(|error| error.message().to_owned());
        let counts = (thread.cycles(), thread.waited(), thread.steps());
        (
            (thread.status(), thread.is_waiting()),
            registers,
            thread.args().collect::<Vec<_>>(),
            counts,
            thread.result(),
            place,
            error,
        )
    });
    (
        (machine.status(), machine.position()),
        machine.next_thread(),
        threads.collect::<Vec<_>>(),
        machine.lists().to_vec(),
    )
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
    fast.skip_warm_up();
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
        budgets in prop::collection::vec(0..3000_u64, 0..4),
    ) {
        assert_run_matches_steps(Machine::new(&[compile(&text)], &settings(limit, capacity)), &budgets);
    }

    #[test]
    fn threads_that_run_ahead_end_in_the_same_state(
        texts in prop::collection::vec(program(), 2..4),
        limit in 1..6_000_u64,
        budgets in prop::collection::vec(0..4000_u64, 0..4),
    ) {
        let programs: Vec<_> = texts.iter().map(|text| compile(text)).collect();
        assert_run_matches_steps(Machine::new(&programs, &settings(limit, 300)), &budgets);
    }

    #[test]
    fn many_threads_that_interfere_stop_in_the_same_state(
        texts in prop::collection::vec(team_member(), 2..12),
        limit in 1..4_000_u64,
        capacity in 0..2000_usize,
        budgets in prop::collection::vec(0..5000_u64, 0..5),
    ) {
        let programs: Vec<_> = texts.iter().map(|text| compile(text)).collect();
        assert_run_matches_steps(Machine::new(&programs, &settings(limit, capacity)), &budgets);
    }

    #[test]
    fn a_machine_that_is_reset_keeps_nothing(first in team_member(), second in program(), budget in 0..900_u64) {
        let (first, second) = (compile(&first), [compile(&second)]);
        let mut reused = Machine::new(&[first.clone(), first], &settings(3000, 50));
        reused.run(budget);
        let settings = Settings::default().with_max_cycles(2000);
        reused.reset(&second, &settings);
        let mut fresh = Machine::new(&second, &settings);
        prop_assert_eq!(reused.run(u64::MAX), fresh.run(u64::MAX));
        prop_assert_eq!(state(&reused), state(&fresh));
    }

    #[test]
    fn division_by_a_literal_rounds_toward_zero(
        divisor in prop_oneof![1..50, (0..31).prop_map(|power| 1 << power), any::<i32>(), Just(i32::MAX)],
        start in prop_oneof![Just(i32::MIN), Just(-40), Just(i32::MAX - 79), i32::MIN..i32::MAX - 79],
    ) {
        // The second start is just below a multiple, where a rough reciprocal would go wrong.
        let multiple = start - start.checked_rem(divisor).unwrap_or(0);
        for start in [start, multiple.saturating_sub(40).min(i32::MAX - 79)] {
            let text = format!("SET X {start}\nSET Y 80\nLOOP\n  SET OUT0 DIV X {divisor}\n  INCR X\nREDO Y");
            assert_run_matches_steps(Machine::new(&[compile(&text)], &Settings::default()), &[]);
        }
    }

    #[test]
    fn no_source_panics_the_compiler_or_the_machine(text in prop_oneof![4 => word_soup(), 1 => any::<String>()]) {
        match crate::compile(&Source::new("p.conch", text)) {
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
fn the_most_threads_and_more_than_that_keep_their_order() {
    let collector = compile("LOOP\n  LSTN 0 X\n  MUL Y 3\n  ADD Y X\nREDO");
    let source =
        compile("LOOP\n  POP X DAT0\n  SET LISTX X\n  AT Y LIST0 Z\n  SEND 0 X\n  INCR Z\nREDO");
    for count in [255, 300] {
        let programs = [vec![collector.clone()], vec![source.clone(); count]].concat();
        assert_run_matches_steps(Machine::new(&programs, &settings(9000, 0)), &[3000]);
    }
}

#[test]
fn a_long_chain_of_free_lines_does_not_overflow_the_stack() {
    let program = compile(&format!("TOP:\n{}JUMP TOP", "LOOP DAT0\n".repeat(30_000)));
    assert_run_matches_steps(Machine::new(&[program], &settings(3, 0)), &[]);
}

#[test]
fn the_fast_loop_does_most_of_a_run_with_threads_and_a_budget() {
    let programs =
        ["LOOP\n  SET LISTX INCR X\n  SEND 0 X\nREDO", "LOOP\n  LSTN 0 Y\n  POP Z LISTX\nREDO"];
    let programs = programs.map(compile);
    let mut run = super::run::Run::default();
    run.reset(&programs, &Settings::default());
    let (mut fast, mut taken) = (super::fast::FastLoop::new(&programs), 0);
    while let steps @ 1.. = fast.run(&mut run, 50_000 - taken) {
        taken += steps;
    }
    assert!((48_000..=50_000).contains(&taken), "{taken}");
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
