//! Loops, and code whose values are kept in registers.

use heromesh::{Machine, Settings, Status};

use crate::support::{play, row, traces};

fn traced(code: &str) -> Vec<String> {
    traces(&play(&format!("($A (INIT {code}))"), "A", ""))
}

#[test]
fn a_counting_loop_takes_steps_of_any_size_either_way() {
    let laps = |step, test| {
        traced(&format!("begin %n 1 + =%n %i {step} dup =%i {test} until %n %i 0 Trace"))
    };
    assert_eq!(laps("1 +", "5 ge"), ["5 5 0"]);
    assert_eq!(laps("3 -", "-7 ,lt"), ["3 -9 0"]);
    assert_eq!(laps("200 +", "500 gt"), ["3 600 0"]);
    assert_eq!(laps("2 * 1 +", "10 gt"), ["4 15 0"]);
}

#[test]
fn a_loop_tested_at_its_head_may_run_no_lap() {
    let sum = |from| {
        traced(&format!(
            "{from} =%i begin %i 4 lt while %i %s + =%s %i 1 + =%i repeat %s %i 0 Trace"
        ))
    };
    assert_eq!(sum(1), ["6 4 0"]);
    assert_eq!(sum(9), ["0 9 0"]);
    assert_eq!(traced("0 3 begin dup while swap 2 + swap 1 - repeat 0 Trace"), ["6 0 0"]);
    assert_eq!(traced("0 8 begin dup 5 ne while swap 1 + swap 1 - repeat 0 Trace"), ["3 5 0"]);
}

#[test]
fn an_update_still_needs_numbers() {
    for code in ["$A =%i %i 1 + dup =%i .", "$A %i + =%i", "$A =%i begin %i 1 + dup =%i 5 ge until"]
    {
        assert_eq!(play(&format!("($A (INIT {code}))"), "A", "").status(), Status::Error, "{code}");
    }
}

#[test]
fn a_handler_sees_the_variables_and_the_stack_of_its_sender() {
    let rules = "($A (INIT 5 =%n 7 #m 0 0 Send %n Trace) (#m %n + %n 1 + =%n 0))";
    assert_eq!(traces(&play(rules, "A", "")), ["12 0 6"]);
}

#[test]
fn an_error_in_a_small_subroutine_names_its_caller() {
    let game = play("(&share 12 swap /)\n($A (INIT 3 &share 0 &share))", "A", "");
    let error = game.error().unwrap().to_string();
    assert!(error.contains("division by zero") && error.contains("set.class:1:17"), "{error}");
    assert!(error.contains("reached from INIT") && error.contains("set.class:2:22"), "{error}");
}

#[test]
fn a_write_that_is_never_reached_changes_nothing() {
    let rules = "($A Input (KEY 3 begin %n if 0 =%n then 1 - dup lnot until . IgnoreKey))";
    assert_eq!(play(rules, "A", "X").status(), Status::Running);
}

#[test]
fn the_stack_holds_1023_values() {
    let fill = |count| {
        let code = format!("_ begin 0 %i 1 + dup =%i {count} ge until clear");
        play(&format!("($A (INIT {code}))"), "A", "").status()
    };
    assert_eq!([fill(1022), fill(1023)], [Status::Running, Status::Error]);
}

/// The counts are those of version 0.1.0.
#[test]
fn an_endless_loop_is_stopped_after_the_same_work_as_ever() {
    let laps = |code| {
        let level = row(&format!("(&f 1 +) ($A (INIT {code}))"), "A");
        let settings = Settings::default().with_trace(true).with_max_steps(1000);
        Machine::new(&level, &settings).trace().len()
    };
    assert_eq!(laps("begin 0 0 0 Trace %i 1 + dup =%i 5000 ge until"), 167);
    assert_eq!(laps("begin %i 5000 lt while 0 0 0 Trace %i &f =%i repeat"), 53);
    assert_eq!(laps("1 begin dup while 3 * 1 bor dup dup dup Trace repeat"), 126);
}
