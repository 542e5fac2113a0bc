//! Tests that hold the fast loop against the complete step, the engine's shortcuts against the oracle,
//! and the solver against trying everything.

mod code;
mod worlds;

use std::ops::ControlFlow;

use common::{MemoryLoader, Rng, Source};
use proptest::prelude::*;

use self::code::CodeWriter;
use self::worlds::RandomWorld;
use super::engine::Mode;
use crate::{Finding, Input, Level, Machine, Settings, Solver, Status, compile};

fn settings() -> Settings {
    Settings::default().with_trace(true).with_max_steps(50_000)
}

fn arrows() -> Vec<Input> {
    Input::parse_all("LEFT UP RIGHT DOWN").unwrap()
}

fn level(world: &RandomWorld) -> Level {
    Level::parse(&compile(&world.rules, &MemoryLoader::new()).unwrap(), &world.level).unwrap()
}

fn keys(count: usize) -> impl Strategy<Value = Vec<Input>> {
    prop::collection::vec(prop::sample::select(arrows()), count)
}

/// Budgets that end a game in its start, in some turn, or not at all.
fn budgets() -> impl Strategy<Value = u64> {
    prop_oneof![0..600_u64, 600..4000_u64, Just(30_000)]
}

/// Plays a game both ways, and requires the same state, traces and error after every input.
fn compare_loops(world: &RandomWorld, keys: &[Input], budget: u64) -> Result<(), TestCaseError> {
    let (level, settings) = (level(world), settings().with_max_steps(budget));
    let mut fast = Machine::new(&level, &settings);
    let mut stepped = Machine::new_in(Mode::Step, &level, settings);
    for &key in keys {
        fast.step(key);
        stepped.step_in(Mode::Step, key);
        let seen = |game: &Machine| (game.error().map(ToString::to_string), game.trace().to_vec());
        prop_assert_eq!(seen(&fast), seen(&stepped), "{}", world.rules.text());
        prop_assert!(fast == stepped, "{}", world.rules.text());
    }
    Ok(())
}

/// The two count their work differently, so they run out of it in different places.
fn is_exhausted(game: &Machine) -> bool {
    game.error().is_some_and(|error| error.message().contains("endless"))
}

/// The fewest of these inputs that win, if no more than `most` do.
fn fewest_moves(game: &Machine, inputs: &[Input], most: usize) -> Option<usize> {
    let mut games = vec![game.clone()];
    (0..=most).find(|_| {
        let has_won = games.iter().any(|game| game.status() == Status::Won);
        let running = games.iter().filter(|game| game.status() == Status::Running);
        games = running
            .flat_map(|game| {
                inputs.iter().map(|&input| {
                    let mut next = game.clone();
                    next.step(input);
                    next
                })
            })
            .collect();
        has_won
    })
}

proptest! {
    #![proptest_config(xtask::seeded(600))]

    #[test]
    fn the_fast_loop_agrees_with_the_step_on_random_code(seed: u64, keys in keys(3), budget in budgets()) {
        let rules = Source::new("random.class", CodeWriter(Rng::new(seed, 1)).rules());
        compare_loops(&RandomWorld { rules, ..RandomWorld::new(seed) }, &keys, budget)?;
    }
}

proptest! {
    #![proptest_config(xtask::seeded(120))]

    #[test]
    fn the_fast_loop_agrees_with_the_step_in_random_worlds(seed: u64, keys in keys(8), budget in budgets()) {
        compare_loops(&RandomWorld::new(seed), &keys, budget)?;
    }

    #[test]
    fn shortcuts_never_show(seed: u64, keys in keys(12)) {
        let world = RandomWorld::new(seed);
        let mut fast = Machine::new(&level(&world), &settings());
        let mut oracle = Machine::new_in(Mode::Oracle, &level(&world), settings());
        for key in keys {
            if is_exhausted(&fast) || is_exhausted(&oracle) {
                break;
            }
            prop_assert_eq!(fast.trace(), oracle.trace(), "{}", world.rules.text());
            let seen = |game: &Machine| format!("{:?} {:?}", game.status(), game.objects().collect::<Vec<_>>());
            prop_assert_eq!(seen(&fast), seen(&oracle));
            // A game that ends in mid-round may be left with other latches.
            prop_assert!(fast.status() != Status::Running || fast == oracle, "{}", world.rules.text());
            fast.step(key);
            oracle.step_in(Mode::Oracle, key);
        }
    }
}

proptest! {
    #![proptest_config(xtask::seeded(60))]

    #[test]
    fn the_solver_agrees_with_trying_every_sequence(seed: u64) {
        const DEPTH: usize = 4;
        let world = RandomWorld::new(seed);
        let game = Machine::new(&level(&world), &settings());
        let stop_deep = |progress: crate::Progress| if progress.depth() >= DEPTH { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        let found = match Solver::default().with_inputs(arrows()).solve(&game, stop_deep) {
            Finding::Solved(moves) => Some(moves.len()),
            _ => None,
        };
        prop_assert_eq!(found, fewest_moves(&game, &arrows(), DEPTH), "{}{}", world.rules.text(), world.level.text());
    }

    #[test]
    fn the_search_for_any_solution_agrees_with_breadth_first(seed: u64) {
        let world = RandomWorld::new(seed);
        let game = Machine::new(&level(&world), &settings());
        let solve = |takes_any, most_states| {
            let stop = |progress: crate::Progress| if progress.states() > most_states { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
            Solver::default().with_inputs(arrows()).with_any_solution(takes_any).solve(&game, stop)
        };
        let shown = format!("{}{}", world.rules.text(), world.level.text());
        match solve(false, 100) {
            Finding::Solved(fewest) => {
                prop_assert!(matches!(solve(true, 100_000), Finding::Solved(moves) if moves.len() >= fewest.len()), "{}", shown);
            }
            Finding::OutOfTime => prop_assert!(solve(true, 80) != Finding::Unsolvable, "{}", shown),
            finding => prop_assert_eq!(solve(true, 100_000), finding, "{}", shown),
        }
    }
}
