//! The state of a run.

use common::Rng;

use super::calendar::Calendar;
use super::nearby::Nearby;
use super::owl::{Letter, Owl};
use super::settings::Settings;
use super::status::Status;
use super::wizard::Wizard;
use super::world::World;
use crate::compile::Program;
use crate::instructions::Event;

/// The random streams of a seed. Omens have their own, so that they can be drawn ahead of time.
const CHAOS_STREAM: u64 = 0;
const OMEN_STREAM: u64 = 1;

#[derive(Clone, Debug)]
pub(super) struct Kingdom {
    pub(super) status: Status,
    pub(super) tick: u64,
    pub(super) max_ticks: u64,
    pub(super) world: World,
    /// By id. Those who go during a tick stay here until it ends.
    pub(super) living: Vec<Wizard>,
    /// How many of `living` have gone in this tick.
    pub(super) leaving: usize,
    pub(super) departed: Vec<Wizard>,
    pub(super) last_id: u64,
    /// Empty between ticks.
    pub(super) letters: Vec<Letter>,
    pub(super) owls: Vec<Owl>,
    pub(super) calendar: Calendar,
    pub(super) last_event: Option<Event>,
    pub(super) chaos: Rng,
    pub(super) output: String,
    pub(super) nearby: Nearby,
}

impl Kingdom {
    pub(super) fn new(program: &Program, settings: &Settings) -> Self {
        let spawns = (1..).zip(program.spawns());
        let living: Vec<_> = spawns.map(|(id, spawn)| Wizard::new(id, spawn, settings)).collect();
        Self {
            status: if settings.max_ticks == 0 { Status::TickLimit } else { Status::Running },
            tick: 0,
            max_ticks: settings.max_ticks,
            world: World::new(program),
            last_id: living.len() as u64,
            living,
            leaving: 0,
            departed: Vec::new(),
            letters: Vec::new(),
            owls: Vec::new(),
            calendar: Calendar::new(settings, Rng::new(settings.seed, OMEN_STREAM)),
            last_event: None,
            chaos: Rng::new(settings.seed, CHAOS_STREAM),
            output: String::new(),
            nearby: Nearby::default(),
        }
    }
}
