//! One run in which two programs meet.

use crate::{Event, Machine, Organism, Program, Settings, SetupError};

/// The ticks between two counts of the living. It is fixed, so that no result depends on timing.
const COUNT_EVERY: u64 = 250;

/// How one contest ended. Each pair of figures has the challenger's first.
///
/// Organisms that were born without cells are not counted, or a program could win by forking
/// without copying.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contest {
    pub(super) seed: u64,
    pub(super) is_swapped: bool,
    pub(super) ticks: u64,
    pub(super) alive: [u64; 2],
    pub(super) births: [u64; 2],
}

impl Contest {
    /// The seed of the world and of the founders' places.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Whether it is the seed's second contest, in which each side has the other's places and ids.
    pub fn is_swapped(&self) -> bool {
        self.is_swapped
    }

    /// The ticks that it lasted.
    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    /// The living at the end.
    pub fn alive(&self) -> [u64; 2] {
        self.alive
    }

    /// The children that were born.
    pub fn births(&self) -> [u64; 2] {
        self.births
    }

    /// The challenger's lead as a share of the living, from -1 to 1. It is 0 if none is alive.
    pub fn advantage(&self) -> f64 {
        let [ours, theirs] = self.alive.map(|count| count as f64);
        (ours - theirs) / (ours + theirs).max(1.0)
    }
}

/// What all contests of an assay share.
#[derive(Clone, Debug)]
pub(super) struct Terms {
    pub(super) settings: Settings,
    pub(super) energy: u32,
    pub(super) generations: Option<u32>,
    pub(super) ticks: u64,
}

impl Terms {
    /// The sides take the places in turn. Gives `None` if `go_on` says no.
    pub(super) fn play(
        &self,
        sides: &[Program; 2],
        places: &[Vec<i64>],
        seed: u64,
        is_swapped: bool,
        go_on: impl Fn() -> bool,
    ) -> Result<Option<Contest>, SetupError> {
        // An id decides conflicts and the organism's random numbers, so it is swapped with the place.
        let side_of_founder = |id: u64| usize::from(id.is_multiple_of(2) != is_swapped);
        let side = |one: Organism| (one.genome_size() > 0).then(|| side_of_founder(one.founder()));
        let mut machine = Machine::new(sides[0].shape(), &self.settings.clone().with_seed(seed))?;
        for (id, place) in (1..).zip(places) {
            machine.spawn(&sides[side_of_founder(id)], place, self.energy)?;
        }
        let mut births = [0; 2];
        loop {
            let (mut alive, mut generations) = ([0; 2], 0);
            for organism in machine.organisms() {
                if let Some(side) = side(organism) {
                    alive[side] += 1;
                    generations += organism.generation();
                }
            }
            let is_old = |limit| generations >= u64::from(limit) * (alive[0] + alive[1]);
            let ticks = machine.tick();
            if alive.contains(&0) || self.generations.is_some_and(is_old) || ticks == self.ticks {
                return Ok(Some(Contest { seed, is_swapped, ticks, alive, births }));
            }
            if !go_on() {
                return Ok(None);
            }
            machine.run_with(COUNT_EVERY.min(self.ticks - ticks), |event| {
                if let Event::Born(child) = event
                    && let Some(side) = side(child)
                {
                    births[side] += 1;
                }
            });
        }
    }
}
