//! Loops and updates that compile to fused instructions.

use heromesh::Status;

use crate::support::{play, traces};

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
