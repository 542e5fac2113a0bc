//! The engine without its shortcuts, and tests that hold the real one and the solver against it.
//!
//! It runs unfused code, walks the whole execution list, and looks at every object in every round.

mod worlds;

use std::ops::ControlFlow;

use common::MemoryLoader;
use proptest::prelude::*;

use self::worlds::RandomWorld;
use super::engine::Engine;
use super::object::Id;
use crate::compile::{Flags, compile, compile_plainly};
use crate::{Finding, Input, Level, Machine, Settings, Solver, Status};

impl Engine<'_> {
    pub(super) fn wake_all_if_plain(&mut self) {
        for id in (1..self.world.objects.len()).filter_map(Id::new) {
            if self.plain && !self.world[id].has(Flags::FREED) {
                self.world.wake(id);
            }
        }
    }
}

fn settings() -> Settings {
    Settings::default().with_trace(true).with_max_steps(50_000)
}

fn arrows() -> Vec<Input> {
    Input::parse_all("LEFT UP RIGHT DOWN").unwrap()
}

fn start(world: &RandomWorld) -> Machine {
    let program = compile(&world.rules, &MemoryLoader::new()).unwrap();
    Machine::new(&Level::parse(&program, &world.level).unwrap(), &settings())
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
    #![proptest_config(xtask::seeded(120))]

    #[test]
    fn shortcuts_never_show(seed: u64, keys in prop::collection::vec(prop::sample::select(arrows()), 12)) {
        let world = RandomWorld::new(seed);
        let level = Level::parse(&compile_plainly(&world.rules).unwrap(), &world.level).unwrap();
        let (mut fast, mut plain) = (start(&world), Machine::unstarted(&level, settings()));
        plain.drive(|engine| { engine.plain = true; engine.start() });
        for key in keys {
            if is_exhausted(&fast) || is_exhausted(&plain) {
                break;
            }
            prop_assert_eq!(fast.trace(), plain.trace(), "{}", world.rules.text());
            let seen = |game: &Machine| format!("{:?} {:?}", game.status(), game.objects().collect::<Vec<_>>());
            prop_assert_eq!(seen(&fast), seen(&plain));
            // A game that ends in mid-round may be left with other latches.
            prop_assert!(fast.status() != Status::Running || fast == plain, "{}", world.rules.text());
            if plain.status() == Status::Running {
                fast.step(key);
                plain.drive(|engine| { engine.plain = true; engine.play(key.0) });
            }
        }
    }
}

proptest! {
    #![proptest_config(xtask::seeded(60))]

    #[test]
    fn the_solver_agrees_with_trying_every_sequence(seed: u64) {
        const DEPTH: usize = 4;
        let world = RandomWorld::new(seed);
        let game = start(&world);
        let stop_deep = |progress: crate::Progress| if progress.depth() >= DEPTH { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        let found = match Solver::default().with_inputs(arrows()).solve(&game, stop_deep) {
            Finding::Solved(moves) => Some(moves.len()),
            _ => None,
        };
        prop_assert_eq!(found, fewest_moves(&game, &arrows(), DEPTH), "{}{}", world.rules.text(), world.level.text());
    }
}
