//! Breeding a warrior against a hill.
//!
//! Every child has its own random stream, and every trial a budget in steps rather than seconds, so
//! a seed gives one warrior whatever the number of threads.
//!
//! ```
//! use bluecode::evolve::Breeder;
//! use bluecode::{Settings, Source, compile};
//!
//! let hill = vec![compile(&Source::new("idler", "JUMP 0"))?];
//! let mut breeder = Breeder::new(hill, Settings::default().with_max_cycles(50), 30)?;
//! while breeder.generation() < 10 {
//!     breeder.advance();
//! }
//! let champion = breeder.champion();
//! assert!(champion.points_per_round() > 1.0);
//! println!("{}", champion.warrior().listing());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod mutate;

use std::cmp::Reverse;

use common::{Rng, parallel};

use crate::compile::{Cell, Operand, Program};
use crate::instructions::{Mnemonic, Operator};
use crate::vm::{Machine, Settings, SetupError, Status};
use mutate::Mutator;

const NAME: &str = "bred";

/// Rounds against each opponent: in a generation, and for the finalists.
const TRIAL_ROUNDS: u64 = 4;
const FINAL_ROUNDS: u64 = 100;
const FINALISTS: usize = 16;

/// A round this long counts as a draw, so that stalemates do not take all the time.
const STEPS_IN_A_TRIAL: u64 = 100_000;

/// One in this many of a generation, the best, lives on unchanged.
const ELITE_SHARE: usize = 10;
/// A parent is the best of this many, picked at random.
const SUITORS: usize = 4;
const CHANCE_OF_NEWBORN: f64 = 0.05;
const CHANCE_OF_CROSSING: f64 = 0.2;
const CHANCE_OF_ANOTHER_CHANGE: f64 = 0.5;

/// A warrior, and how it did in its last trial.
#[derive(Clone, Debug)]
pub struct Rated {
    warrior: Program,
    points_per_round: f64,
}

impl Rated {
    /// The warrior.
    pub fn warrior(&self) -> &Program {
        &self.warrior
    }

    /// Its mean against the hill, from 0 to 3.
    pub fn points_per_round(&self) -> f64 {
        self.points_per_round
    }
}

/// A population that improves a generation at a time. The caller decides when to stop.
#[derive(Clone, Debug)]
pub struct Breeder {
    hill: Vec<Program>,
    settings: Settings,
    size: usize,
    generation: u32,
    /// Best first.
    population: Vec<Rated>,
}

impl Breeder {
    /// Generation 0: the warriors of the hill, and `size` random ones, which is at least 2.
    pub fn new(
        mut hill: Vec<Program>,
        settings: Settings,
        size: usize,
    ) -> Result<Self, SetupError> {
        if hill.is_empty() {
            return Err(SetupError::NoOpponent);
        }
        let size = size.max(2);
        hill.sort_by(|a, b| (a.name(), a.file()).cmp(&(b.name(), b.file())));
        for opponent in &hill {
            Machine::new(&[viable(&[]), opponent.clone()], &settings)?;
        }
        let mut breeder = Self { hill, settings, size, generation: 0, population: Vec::new() };
        let stock = breeder.hill.iter().map(|warrior| viable(warrior.cells()));
        let newborns = (0..size).map(|index| viable(&breeder.mutator(index).newborn()));
        breeder.population = breeder.rate(stock.chain(newborns).collect(), TRIAL_ROUNDS);
        Ok(breeder)
    }

    /// The generations bred so far.
    pub fn generation(&self) -> u32 {
        self.generation
    }

    /// The best of this generation, perhaps by luck.
    pub fn leader(&self) -> &Rated {
        &self.population[0]
    }

    /// Breeds and tries the next generation.
    pub fn advance(&mut self) {
        self.generation += 1;
        let elite = self.size.div_ceil(ELITE_SHARE);
        let survivors = self.population[..elite].iter().map(|rated| rated.warrior.clone());
        let children = (elite..self.size).map(|index| self.child(&mut self.mutator(index)));
        self.population = self.rate(survivors.chain(children).collect(), TRIAL_ROUNDS);
    }

    /// The best of the leaders over many more rounds, at places that they were not chosen for.
    pub fn champion(mut self) -> Rated {
        self.generation += 1;
        let finalists = self.population.iter().take(FINALISTS).map(|rated| rated.warrior.clone());
        self.rate(finalists.collect(), FINAL_ROUNDS).swap_remove(0)
    }

    fn stream(&self, index: usize) -> Rng {
        Rng::new(self.settings.seed(), u64::from(self.generation) << u32::BITS | index as u64)
    }

    fn mutator(&self, index: usize) -> Mutator {
        Mutator {
            rng: self.stream(index),
            battle_size: self.settings.battle_size(),
            max_cells: self.settings.max_warloc() as usize,
        }
    }

    fn child(&self, mutator: &mut Mutator) -> Program {
        if mutator.rng.chance(CHANCE_OF_NEWBORN) {
            return viable(&mutator.newborn());
        }
        let mut cells = self.parent(&mut mutator.rng).to_vec();
        if mutator.rng.chance(CHANCE_OF_CROSSING) {
            let father = self.parent(&mut mutator.rng);
            cells = mutator.cross(&cells, father);
        }
        mutator.mutate(&mut cells);
        while mutator.rng.chance(CHANCE_OF_ANOTHER_CHANGE) {
            mutator.mutate(&mut cells);
        }
        viable(&cells)
    }

    fn parent(&self, rng: &mut Rng) -> &[Cell] {
        let best = (0..SUITORS).map(|_| rng.index(self.population.len())).min();
        self.population[best.unwrap_or(0)].warrior.cells()
    }

    /// Tries the warriors at places new to this generation. Of two that score alike, the shorter leads.
    fn rate(&self, warriors: Vec<Program>, rounds: u64) -> Vec<Rated> {
        let settings = self.settings.clone().with_seed(self.stream(self.size).next_u64());
        let points = |warrior: &Program| -> u64 {
            self.hill
                .iter()
                .map(|opponent| trial([warrior.clone(), opponent.clone()], &settings, rounds))
                .sum()
        };
        let mut scored: Vec<(u64, Program)> =
            parallel::map(warriors, |warrior| (points(&warrior), warrior));
        scored.sort_by_key(|(points, warrior)| (Reverse(*points), warrior.cells().len()));
        let played = (rounds * self.hill.len() as u64) as f64;
        scored
            .into_iter()
            .map(|(points, warrior)| Rated { warrior, points_per_round: points as f64 / played })
            .collect()
    }
}

/// The points of the first warrior. One too long to fit beside its opponent gets none.
fn trial(duel: [Program; 2], settings: &Settings, rounds: u64) -> u64 {
    const POINTS_FOR_A_DRAW: u64 = 1;
    let Ok(mut machine) = Machine::new(&duel, settings) else {
        return 0;
    };
    let play = |round| {
        machine.start_round(round);
        match machine.run(STEPS_IN_A_TRIAL) {
            Status::Running => POINTS_FOR_A_DRAW,
            _ => machine.score(0).points(),
        }
    };
    (0..rounds).map(play).sum()
}

/// A warrior of these cells or, if they hold no instruction, one that only stays alive.
fn viable(cells: &[Cell]) -> Program {
    Program::new(NAME, cells).unwrap_or_else(|| {
        viable(&[Cell::instruction(Mnemonic::Jump, Operator::Assign, &[Operand::plain(0)])])
    })
}
