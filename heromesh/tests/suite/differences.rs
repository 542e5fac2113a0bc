//! Where we follow the documents and the original does not.

use heromesh::Status;

use crate::support::{play, traces};

/// What some code traces in the INIT of an object beside a `$B`.
fn traced(definitions: &str, code: &str) -> Vec<String> {
    traces(&play(
        &format!("{definitions} ($B (Shape (N 2)) (Sharp 1)) ($A (INIT {code}))"),
        "A B",
        "",
    ))
}

#[test]
fn el_chains_tests_under_one_then() {
    let classify = "(&f dup 1 eq if . 10 el dup 2 eq if . 20 el 3 eq if 30 else 40 then)";
    assert_eq!(traced(classify, "1 &f 2 &f 3 &f Trace 4 &f 0 0 Trace"), ["10 20 30", "40 0 0"]);
    assert_eq!(traced("", "7 0 if 1 el 1 if 2 then + 0 0 Trace"), ["9 0 0"]);
}

#[test]
fn queued_turns_run_in_order_and_are_not_moves() {
    let rules = "($A Input ('X 'Y QueueTurn 'Z QueueTurn) ('Y) ('Z) (BEGIN_TURN) (END_TURN MoveNumber 0 0 Trace))
                 ($B Input (KEY Key 0 0 Trace))";
    let game = play(rules, "A B", "X");
    assert_eq!(traces(&game), ["88 0 0", "1 0 0", "89 0 0", "1 0 0", "90 0 0", "1 0 0"]);
    assert_eq!(game.inputs_used(), 1);
}

#[test]
fn a_queued_turn_keeps_the_quiz_for_the_player() {
    let rules = r#"($A Input (KEY Key Arg3 0 Trace Key 'X eq if "\q1" PopUp 'Y QueueTurn then))"#;
    assert_eq!(play(rules, "A", "X").popup().as_deref(), Some("\\q1"));
    assert_eq!(traces(&play(rules, "A", "X 1")), ["88 0 0", "89 0 0", "49 1 0"]);
}

#[test]
fn queueing_turns_for_ever_is_an_error() {
    assert_eq!(play("($A Input (KEY 'X QueueTurn))", "A", "X").status(), Status::Error);
    assert_eq!(play("($A Input (KEY 256 QueueTurn))", "A", "X").status(), Status::Error);
}

#[test]
fn climb_is_written_to_the_object_named() {
    assert_eq!(traced("", "E ObjDir 5 =,Climb Climb E ObjDir ,Climb 0 Trace"), ["0 5 0"]);
}

#[test]
fn shape_dir_of_another_reads_its_shape() {
    assert_eq!(traced("", "E ObjDir N ,ShapeDir $B N ,ShapeDir $B E ,ShapeDir Trace"), ["2 2 0"]);
}

#[test]
fn the_key_after_an_ignored_quiz_is_input() {
    let game =
        play(r#"($A Input ('H "\q1" PopUp IgnoreKey) ('1 Key Arg3 MoveNumber Trace))"#, "A", "H 1");
    assert_eq!(traces(&game), ["49 0 0"]);
    assert_eq!(game.move_number(), 1);
}

#[test]
fn signed_shifts_take_any_constant() {
    assert_eq!(traced("", "-65536 16 ,rsh -1 127 ,rsh 65536 16 ,rsh Trace"), ["-1 -1 1"]);
}

#[test]
fn globals_past_the_first_256_work() {
    let globals: String = (0..300).map(|number| format!("(@g{number} {number})")).collect();
    assert_eq!(traced(&globals, "@g299 1 + =@g299 @g299 @g256 0 Trace"), ["300 256 0"]);
}

#[test]
fn another_objects_move_can_be_deferred_and_called_off() {
    let rules = "($F (Density 1)) ($B (INIT))
                 ($A Input ('X E ObjDir E ,+Move) ('Y E ObjDir dup E ,+Move . E ,-Move))";
    let column = |keys| {
        play(rules, "A F+B F", keys).objects().find(|object| object.class() == "B").unwrap().x()
    };
    assert_eq!((column("X"), column("Y")), (3, 2));
}

#[test]
fn make_can_build_a_write_to_a_global() {
    assert_eq!(traced("", r#"4 {make "=@" "g"} @g 0 0 Trace"#), ["4 0 0"]);
}

#[test]
fn a_slice_is_some_rows_of_its_array() {
    let code = "@a 1 2 ArraySlice 1 1 9 SetArray @a 1 2 GetArray @a 1 1 GetArray 0 Trace";
    assert_eq!(traced("(@a Array 2 3)", code), ["9 0 0"]);
    for outside in ["@a 2 2 ArraySlice", "@a 0 2 ArraySlice 0 2 GetArray"] {
        assert_eq!(
            play(&format!("(@a Array 2 3) ($A (INIT {outside}))"), "A", "").status(),
            Status::Error
        );
    }
}

#[test]
fn each_function_has_its_own_labels() {
    let functions = "(&f =:a 0 ret :a 1) (&g =:b :a 2 ret :b =:a)";
    assert_eq!(traced(functions, "&f &g 0 Trace"), ["1 2 0"]);
}

#[test]
fn image_in_a_pattern_looks_through_the_whole_cell() {
    let game =
        play("($F (Density 1)) ($A (INIT (P E Image) (P W Image) 0 Trace))", "F F+A F+A", "");
    assert_eq!(traces(&game), ["0 <A 2 1> 0", "<A 3 1> 0 0"]);
}

#[test]
fn bizarro_swap_exchanges_a_whole_cell() {
    let game = play(
        "($B) ($C Bizarro) ($A (INIT 2 1 BizarroSwap 9 9 BizarroSwap E ObjDir Trace))",
        "A B+C",
        "",
    );
    assert_eq!(traces(&game), ["0 256 <C 2 1>"]);
    assert_eq!(format!("{:?}", game.bizarro_objects().collect::<Vec<_>>()), "[<B 2 1>]");
}

#[test]
fn what_crashes_the_original_is_harmless() {
    assert_eq!(
        traced("", "0 5 =,Density -2147483648 -1 ,/ -2147483648 -1 ,mod 0 Trace"),
        ["-2147483648 0 0"]
    );
    assert_eq!(
        traces(&play("($P Abstract) ($A $P (INIT 1 2 3 Trace Super 4 5 6 Trace))", "A", "")),
        ["1 2 3"]
    );
    assert!(play("($A (INIT 1 2 3 in))", "A", "").error().unwrap().message().contains("no mark"));
}

#[test]
fn the_phase_number_is_zero_at_the_start() {
    assert_eq!(
        traces(&play("($A (INIT 1 =Moved) (MOVED Msg Arg3 0 Trace))", "A", "")),
        ["MOVED 0 0"]
    );
}

#[test]
fn a_compatible_class_can_write_distance() {
    assert_eq!(
        traces(&play("($A Compatible (INIT 65537 =Distance Distance 0 0 Trace))", "A", "")),
        ["1 0 0"]
    );
}
