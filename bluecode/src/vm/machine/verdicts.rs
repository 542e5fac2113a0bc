//! Duels of which only the scores are wanted.
//!
//! Every address is relative. So a round that starts in blank memory and draws no random number
//! goes the same way wherever it is played, given the distance between the two and who moves first.

use std::sync::atomic::{AtomicU8, Ordering};

use super::{Machine, Status};
use crate::vm::score::Score;
use crate::vm::settings::Settings;

/// Greater distances are not remembered, since so large a memory seldom repeats one.
const MAX_DISTANCES: usize = 1 << 16;

/// A verdict is a bit for each warrior left standing. One always is, so none means not known.
const UNKNOWN: u8 = 0;
const DRAW: u8 = 0b11;

/// How the rounds of one duel have ended, by their starts. Threads can share it.
#[derive(Debug)]
pub(crate) struct Verdicts {
    /// For each distance from the first warrior to the second, and each to move first.
    known: Vec<[AtomicU8; 2]>,
}

impl Verdicts {
    pub(crate) fn new(settings: &Settings) -> Self {
        let is_relative = settings.map().is_empty() && settings.beam_seed == 0;
        let distances =
            if is_relative { MAX_DISTANCES.min(settings.battle_size as usize) } else { 0 };
        Self { known: (0..distances).map(|_| Default::default()).collect() }
    }

    /// The scores of a round, which is played only as far as they need. `machine` must always hold
    /// the same two warriors and these settings.
    pub(crate) fn scores(&self, machine: &mut Machine, round: u64) -> [Score; 2] {
        let (places, rng) = machine.draw_places(round);
        let size = machine.settings.battle_size;
        let distance = (places[1] + size - places[0]) % size;
        let known = self.known.get(distance as usize).map(|pair| &pair[round as usize % 2]);
        let mut verdict = known.map_or(UNKNOWN, |known| known.load(Ordering::Relaxed));
        if verdict == UNKNOWN {
            machine.set_up(round, places, rng);
            verdict = decide(machine);
            if let Some(known) = known.filter(|_| !machine.state.memory.has_drawn()) {
                known.store(verdict, Ordering::Relaxed);
            }
        }
        let standing = Score::of_standing(verdict.count_ones() as usize, 2);
        [0, 1].map(|warrior| if verdict >> warrior & 1 == 1 { standing } else { Score::LOSS })
    }
}

fn decide(machine: &mut Machine) -> u8 {
    while machine.status == Status::Running && !machine.runner.repeats() {
        machine.advance(u128::MAX, machine.settings.max_cycles);
    }
    match machine.status {
        Status::Won(winner) => 1 << winner,
        _ => DRAW,
    }
}
