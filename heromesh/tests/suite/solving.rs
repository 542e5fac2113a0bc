//! The solver, and the states that it rests on.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::time::Duration;

use heromesh::{Finding, Input, Level, Machine, Settings, Solver, Source, Status};

use crate::support::{command, folder, lump, play, program};

const SOKOBAN: &str = "($Floor (Density 2)) ($Goal (Density 1))
    ($Box Shovable (Weight 1) (Height 1) (#astray $Goal Loc ObjClassAt lnot))
    ($Hero Player Input (Strength 1) (Rook Move)
      (END_TURN $Box #astray 0 0 BroadcastSum lnot if WinLevel then))";

/// The finding, and how many states were seen.
fn solve(solver: &Solver, game: &Machine) -> (Finding, u64) {
    let mut states = 0;
    let finding = solver.solve(game, |progress| {
        states = progress.states();
        ControlFlow::Continue(())
    });
    (finding, states)
}

fn solution(rules: &str, cells: &str) -> Finding {
    solve(&Solver::default(), &play(rules, cells, "")).0
}

fn solved(keys: &str) -> Finding {
    Finding::Solved(Input::parse_all(keys).unwrap())
}

/// A room of five by five, with the hero in the top left corner.
fn room(objects: &[(&str, u8, u8)]) -> Machine {
    room_under(SOKOBAN, 5, objects)
}

fn room_under(rules: &str, side: u8, objects: &[(&str, u8, u8)]) -> Machine {
    let objects: String =
        objects.iter().map(|(class, x, y)| format!("{x} {y} ${class} 0 0 0 0 0\n")).collect();
    let source = Source::new(
        "room.txt",
        format!("D {side} {side}\nF $Floor\n1 1 $Hero 0 0 0 0 0\n{objects}"),
    );
    Machine::new(&Level::parse(&program(rules), &source).unwrap(), &Settings::default())
}

#[test]
fn the_same_solution_is_found_on_any_number_of_threads() {
    let game = room(&[("Box", 2, 2), ("Box", 3, 3), ("Goal", 5, 1), ("Goal", 1, 4)]);
    let alone = solve(&Solver::default(), &game);
    assert!(matches!(&alone.0, Finding::Solved(moves) if game.clone().run(moves) == Status::Won));
    assert_eq!(solve(&Solver::default().with_jobs(3), &game), alone);
}

#[test]
fn like_boxes_and_directions_do_not_multiply_the_states() {
    let (finding, states) = solve(&Solver::default(), &room(&[("Box", 2, 2), ("Box", 3, 3)]));
    assert_eq!(finding, Finding::Unsolvable);
    assert!((1000..=25 * 24 * 23 / 2).contains(&states), "{states}");
}

#[test]
fn a_broadcast_that_changes_nothing_leaves_like_boxes_alike() {
    // Four by four is room enough for the two to change places.
    let boxes = [("Box", 2, 2), ("Box", 3, 3)];
    let states = |rules: &str| solve(&Solver::default(), &room_under(rules, 4, &boxes));
    let alike = states(SOKOBAN);
    let test = "$Box #astray 0 0 BroadcastSum lnot";
    for rules in [
        SOKOBAN.replace(test, "$Box #astray 0 0 BroadcastAnd lnot"),
        SOKOBAN.replace(test, "0 #astray 0 0 BroadcastAnd"),
        SOKOBAN.replace(test, "1 _ $Box #astray 0 0 BroadcastList nin"),
        SOKOBAN.replace("(Height 1)", "(Height 1) (PLAYERMOVING 0)"),
    ] {
        assert_eq!(states(&rules), alike, "{rules}");
    }
    let ordered = SOKOBAN.replace(test, "$Box #astray 0 0 BroadcastAnd lnot");
    assert!(states(&ordered.replace("(#astray", "(#astray 1 =@asked")).1 > alike.1);
}

#[test]
fn a_broadcast_that_stops_early_may_still_show_the_order() {
    // The two can change places, after which the other is asked first.
    let solution = |handler: &str, test: &str| {
        let rules = format!(
            "($B (#swap 5 Xloc - 1 MoveTo .) (#ask {handler}))
            ($A Input ('S $B #swap 0 0 Broadcast) ('T {test} if WinLevel then))"
        );
        solution(&rules, "A B B")
    };
    let poll = "$B #ask 0 0 BroadcastAnd";
    assert_eq!(solution("Xloc 2 eq if WinLevel then 0", poll), solved("S T"));
    assert_eq!(solution(". Xloc 0", &format!("0 {poll} . 2 eq")), solved("S T"));
    assert_eq!(solution("Xloc", "$B #ask 0 0 BroadcastList lt"), solved("S T"));
}

#[test]
fn what_the_rules_read_is_kept() {
    assert_eq!(
        solution("($A Input ('L L =Dir) ('W Dir S eq if WinLevel then))", "A"),
        solved("L L L W")
    );
    assert_eq!(
        solution("($A Input ('W MoveNumber 3 eq if WinLevel then))", "A"),
        solved("W W W W")
    );
    assert_eq!(
        solution("($A Input ('A 1 =%a) ('B %a =@b) ('C @b if WinLevel then))", "A"),
        solved("A B C")
    );
    assert_eq!(
        solution(
            "($A Input ('A 2 =Inertia) ('B E IntMove if WinLevel then) (Weight 2)) ($F)",
            "A F"
        ),
        solved("A B")
    );
}

#[test]
fn like_objects_are_told_apart_when_their_order_shows() {
    // The two can change places, after which the other is the last to answer.
    let rules = "($B (#swap 5 Xloc - 1 MoveTo .) (#tell Xloc =@last))
        ($A Input ('S $B #swap 0 0 Broadcast) ('T $B #tell 0 0 Broadcast . @last 3 eq if WinLevel then))";
    assert_eq!(solution(rules, "A B B"), solved("S T"));
}

#[test]
fn keys_and_clicks_are_worked_out_from_the_rules() {
    assert_eq!(solution("($A Input (KEY Key 'Q eq if WinLevel then))", "A"), solved("Q"));
    assert_eq!(solution("($A Input (KEY Arg1 3 * 363 eq if WinLevel then))", "A"), solved("F10"));
    assert_eq!(solution("($A (END_TURN WinLevel))", "A"), solved("SPACE"));
    assert_eq!(solution("(InputXY) ($A (INIT)) ($B (CLICK WinLevel))", "A B"), solved("2,1"));
    let quiz = r#"($A Input ('X $B #ask 0 0 Broadcast)) ($B (#ask "\q7" PopUp) ('7 WinLevel))"#;
    assert_eq!(solution(quiz, "A B"), solved("X 7"));
}

#[test]
fn giving_up_is_not_called_unsolvable() {
    let endless = play("($A Input (KEY @n 1 + =@n))", "A", "");
    assert_eq!(
        solve(&Solver::default().with_max_memory(100_000), &endless).0,
        Finding::OutOfMemory
    );
    assert_eq!(
        solve(&Solver::default().with_time_limit(Duration::ZERO), &endless).0,
        Finding::OutOfTime
    );
    assert_eq!(solution("($A Input ('X begin again))", "A"), Finding::Inconclusive);
    assert_eq!(solution("($A Input ('X 1 0 /) ('Y LoseLevel))", "A"), Finding::Unsolvable);
}

#[test]
fn games_in_one_state_are_equal_and_hash_alike() {
    let after = |keys| {
        let mut game = room(&[("Box", 4, 4)]);
        game.run(&Input::parse_all(keys).unwrap());
        game
    };
    #[expect(clippy::mutable_key_type, reason = "only a source's table of lines can change")]
    let games = HashSet::from(["RIGHT DOWN DOWN", "DOWN RIGHT DOWN", "DOWN DOWN RIGHT"].map(after));
    assert_eq!(games.len(), 2);
}

#[test]
fn solving_a_set_flags_and_saves_a_shortcut() {
    let level = [0, 0, 0, 0, 0, 0, 0, 0x40, 1, 0, 0, 0xff];
    let levels =
        [lump("CLASS.DEF", b"\x01\0A\0\0\0"), lump("LEVEL.IDX", &[0, 0]), lump("0.LVL", &level)]
            .concat();
    let solutions = [lump("NOTES", b"kept"), lump("0.SOL", b"\0\0\0AAW")].concat();
    let folder = folder(&[
        ("set.class", b"($A Input ('A) ('W WinLevel))"),
        ("set.level", &levels),
        ("set.solution", &solutions),
    ]);
    let (status, shown) = command(folder.path(), "solve set --save --json");
    assert_eq!(status, 0);
    assert!(
        shown.contains(r#""keys":"W","moves":1,"recorded_moves":3,"shortcut":true,"saved":true"#),
        "{shown}"
    );
    assert_eq!(
        std::fs::read(folder.path().join("set.solution")).unwrap(),
        [lump("NOTES", b"kept"), lump("0.SOL", b"\0\0\0W")].concat()
    );
    let (status, shown) = command(folder.path(), "solve set --level 1 --keys A");
    assert!(status == 1 && shown.starts_with("level 1: unsolvable"), "{shown}");
}
