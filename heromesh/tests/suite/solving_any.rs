//! The search for any solution.

use std::ops::ControlFlow;
use std::time::Duration;

use heromesh::{Finding, Input, Level, Machine, Settings, Solver, Source, Status};
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{command, empty_set, play, program, succeed};

/// Ways to ask whether every box is home.
const BOXES_ARE_HOME: &str = "$Box #astray 0 0 BroadcastSum lnot";
const GOALS_ARE_FILLED: &str = "$Goal #filled 0 0 BroadcastAnd";

/// Code for a strange cell, which runs when something arrives there.
const ODDITIES: [&str; 9] = [
    "",
    "@n 1 + 3 mod =@n",
    "%seen lnot =%seen %seen =@n",
    "$Hero Loc ObjClassAt E ,Move .",
    "1 =Height",
    "Destroy .",
    "$Box 3 2 ObjClassAt if LoseLevel then",
    "$Box 2 2 ObjClassAt lnot =@n",
    "\"A note\" PopUp",
];

/// Code for the hero's move, which starts with the direction on the stack.
const MOVES: [&str; 6] = [
    "Move .",
    "dup W ne if Move then .",
    "dup %last ne if dup =%last Move then .",
    "Move if @n 1 + 3 mod =@n then",
    "dup S ne $Box 2 2 ObjClassAt lnot lor if Move then .",
    "Move if F Move . then",
];

const WINS: [&str; 6] = [
    BOXES_ARE_HOME,
    GOALS_ARE_FILLED,
    "$Goal Loc ObjClassAt @n 2 eq land",
    "$Goal Loc ObjClassAt @n 1 eq land $Box 4 2 ObjClassAt land",
    "Xloc Yloc + 2 eq $Box 2 3 ObjClassAt land",
    "$Box #astray 0 0 BroadcastSum 1 eq $Odd Loc ObjClassAt land",
];

fn rules(oddity: &str, step: &str, win: &str) -> String {
    format!(
        "($Floor (Density 3))
        ($Odd (Density 2) (Arrivals InPlace) (ARRIVED {oddity} 0))
        ($Goal (Density 1) (#filled $Box Loc ObjClassAt 0 ne))
        ($Box Shovable (Weight 1) (Height 1) (#astray $Goal Loc ObjClassAt lnot))
        ($Hero Player Input (Strength 1) (Rook {step}) (END_TURN {win} if WinLevel then))"
    )
}

/// A game on a board in Sokoban's symbols, with `?` for a strange cell and `|` between the rows.
fn game(rules: &str, board: &str) -> Machine {
    let rows: Vec<&str> = board.split('|').collect();
    let mut text = format!("D {} {}\n", rows[0].len(), rows.len());
    for (y, row) in (1..).zip(rows) {
        for (x, symbol) in (1..).zip(row.chars()).filter(|&(_, symbol)| symbol != '#') {
            let classes =
                [('@', "Hero"), ('$', "Box"), ('.', "Goal"), ('?', "Odd"), (symbol, "Floor")];
            for (_, class) in classes.into_iter().filter(|class| class.0 == symbol) {
                text += &format!("{x} {y} ${class} 0 0 0 0 0\n");
            }
        }
    }
    let level = Level::parse(&program(rules), &Source::new("board.txt", text)).unwrap();
    Machine::new(&level, &Settings::default())
}

fn any() -> Solver {
    Solver::default().with_any_solution(true)
}

/// The finding within so many states, and how many were seen.
fn solve(solver: &Solver, game: &Machine, most: u64) -> (Finding, u64) {
    let mut states = 0;
    let finding = solver.solve(game, |progress| {
        states = progress.states();
        if states > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    (finding, states)
}

/// As [`solve`], but it stops when the count stands still, which cuts the slow shortening short.
fn solve_roughly(solver: &Solver, game: &Machine, most: u64) -> (Finding, u64) {
    let mut states = 0;
    let finding = solver.solve(game, |progress| {
        let is_still = std::mem::replace(&mut states, progress.states()) == states;
        if is_still || states > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    (finding, states)
}

fn wins(game: &Machine, finding: &Finding) -> bool {
    matches!(finding, Finding::Solved(moves) if game.clone().run(moves) == Status::Won)
}

fn boards() -> impl Strategy<Value = String> {
    Just("@$$..??#    ".chars().collect::<Vec<_>>())
        .prop_shuffle()
        .prop_map(|cells| cells.chunks(4).map(String::from_iter).collect::<Vec<_>>().join("|"))
}

proptest! {
    #![proptest_config(xtask::seeded(60))]

    #[test]
    fn it_agrees_with_breadth_first_where_steps_are_one_way_or_change_what_is_hidden(
        oddity in select(&ODDITIES), step in select(&MOVES), win in select(&WINS), board in boards(),
    ) {
        let game = game(&rules(oddity, step, win), &board);
        let solve = |solver: Solver| {
            let arrows = Input::parse_all("LEFT UP RIGHT DOWN").unwrap();
            solve(&solver.with_inputs(arrows), &game, u64::MAX).0
        };
        match (solve(Solver::default()), solve(any())) {
            (Finding::Solved(_), finding) => prop_assert!(wins(&game, &finding), "{finding:?}"),
            (verdict, finding) => prop_assert_eq!(verdict, finding),
        }
    }
}

const HALL: &str = "@      .| $ $    |  #  $ .|        |.   #   ";

#[test]
fn a_level_beyond_breadth_first_is_solved_however_the_win_is_put() {
    const STATES: u64 = 10_000;
    for (step, win) in [
        ("Move .", BOXES_ARE_HOME),
        ("Move .", GOALS_ARE_FILLED),
        ("Move @steps + =@steps", BOXES_ARE_HOME),
    ] {
        let game = game(&rules("", step, win), HALL);
        let (finding, states) = solve_roughly(&any(), &game, STATES);
        assert!(wins(&game, &finding), "{step} {win}: {finding:?} after {states}");
    }
    let game = game(&rules("", "Move .", BOXES_ARE_HOME), HALL);
    assert_eq!(solve(&Solver::default(), &game, STATES).0, Finding::OutOfTime);
}

#[test]
fn the_number_of_threads_does_not_show() {
    let game = game(&rules("", "Move .", BOXES_ARE_HOME), HALL);
    let solve = |jobs| solve_roughly(&any().with_jobs(jobs), &game, u64::MAX);
    assert_eq!(solve(3), solve(1));
}

#[test]
fn a_win_that_guessing_passes_over_is_still_found() {
    // The step into the corner is seen to do nothing, long before a box far away makes it win.
    let rules = rules("", "Move .", "Xloc Yloc + 2 eq $Box 8 1 ObjClassAt land");
    let game = game(&rules, "@   $   |        ");
    assert!(wins(&game, &solve(&any(), &game, u64::MAX).0));
}

#[test]
fn a_solution_in_a_small_room_is_shortened_to_the_fewest_moves() {
    let game = game(&rules("", "Move .", BOXES_ARE_HOME), "@   .| $   |  $  |.    ");
    let length = |solver| match solve(&solver, &game, u64::MAX).0 {
        Finding::Solved(moves) => moves.len(),
        other => panic!("{other:?}"),
    };
    assert_eq!(length(any()), length(Solver::default()));
}

#[test]
fn giving_up_is_not_called_unsolvable() {
    let finding = |solver: Solver, rules| solve(&solver, &play(rules, "A", ""), u64::MAX).0;
    let endless = "($A Input (KEY @n 1 + =@n))";
    assert_eq!(finding(any().with_max_memory(100_000), endless), Finding::OutOfMemory);
    assert_eq!(finding(any().with_time_limit(Duration::ZERO), endless), Finding::OutOfTime);
    assert_eq!(solve(&any(), &play(endless, "A", ""), 1000).0, Finding::OutOfTime);
    assert_eq!(finding(any(), "($A Input ('X begin again))"), Finding::Inconclusive);
    assert_eq!(finding(any(), "($A Input ('X 1 0 /) ('Y LoseLevel))"), Finding::Unsolvable);
}

#[test]
fn a_walk_that_meets_endless_turns_can_soon_be_stopped() {
    let rules = rules("", "Move .) ('X begin again", BOXES_ARE_HOME);
    let game = Machine::new(game(&rules, HALL).level(), &Settings::default().with_max_steps(5000));
    let (finding, states) = solve(&any(), &game, 0);
    assert_eq!(finding, Finding::OutOfTime);
    assert!(states < 10, "{states}");
}

#[test]
fn games_without_walking_are_solved_too() {
    for (rules, cells) in [
        (
            "(InputXY) ($A (CLICK Image lnot =Image $A #on 0 0 BroadcastAnd if WinLevel then) (#on Image))",
            "A A A A",
        ),
        ("($A Input ('A @n 3 * =@n) ('B @n 1 + =@n) ('C @n 100 eq if WinLevel then))", "A"),
        (r#"($A Input ('X $B #ask 0 0 Broadcast)) ($B (#ask "\q7" PopUp) ('7 WinLevel))"#, "A B"),
    ] {
        let game = play(rules, cells, "");
        assert!(wins(&game, &solve(&any(), &game, 100_000).0), "{rules}");
    }
}

#[test]
fn the_command_saves_solutions_and_claims_no_fewest_moves() {
    let folder = empty_set();
    let boards = "######\n#@ $.#\n######\n\n######\n#@ .$#\n######\n";
    std::fs::write(folder.path().join("two.xsb"), boards).unwrap();
    succeed(folder.path(), "import g two.xsb");
    let (status, shown) = command(folder.path(), "solve g --any --save");
    assert_eq!(status, 1);
    assert!(shown.starts_with("level 1: solved in 2 moves, saved"), "{shown}");
    assert!(shown.contains("level 2: unsolvable"), "{shown}");
    assert!(command(folder.path(), "verify g").1.contains("1 of 2 levels verified"));
    let (_, shown) = command(folder.path(), "solve g --any --level 1 --max-memory 1K");
    assert!(shown.starts_with("level 1: gave up: the memory ran out ("), "{shown}");
}
