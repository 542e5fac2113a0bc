//! When events come.

use common::Rng;

use super::settings::Settings;
use crate::instructions::Event;

/// Random omens come this many ticks apart.
const SHORTEST_GAP: u64 = 81;
const LONGEST_GAP: u64 = 120;

#[derive(Clone, Copy, Debug)]
pub(super) struct Omen {
    pub(super) tick: u64,
    pub(super) event: Event,
}

impl Omen {
    #[inline(always)]
    fn draw_after(tick: u64, rng: &mut Rng) -> Self {
        let events = Event::ALL.len() as u32;
        let draw = rng.below((LONGEST_GAP - SHORTEST_GAP + 1) * u64::from(events)) as u32;
        let event = Event::ALL[(draw % events) as usize];
        Self { tick: tick + SHORTEST_GAP + u64::from(draw / events), event }
    }
}

/// The omens to come.
#[derive(Clone, Debug)]
pub(super) struct Calendar {
    /// Those of the settings, with the next one last.
    scheduled: Vec<Omen>,
    random: Option<Omen>,
    rng: Rng,
}

impl Calendar {
    pub(super) fn new(settings: &Settings, mut rng: Rng) -> Self {
        let omens = settings.omens.iter().map(|&(tick, event)| Omen { tick, event });
        let mut scheduled: Vec<_> = omens.filter(|omen| omen.tick > 0).collect();
        scheduled.sort_by_key(|omen| omen.tick);
        scheduled.reverse();
        let random = settings.random_omens.then(|| Omen::draw_after(0, &mut rng));
        Self { scheduled, random, rng }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.scheduled.is_empty() && self.random.is_none()
    }

    /// The tick of the next omen of the settings.
    pub(super) fn next_scheduled(&self) -> Option<u64> {
        self.scheduled.last().map(|omen| omen.tick)
    }

    /// The tick of the next random omen, or one that never comes.
    #[inline]
    pub(super) fn next_random(&self) -> u64 {
        self.random.map_or(u64::MAX, |omen| omen.tick)
    }

    /// Removes an omen that is due by `tick`: scheduled ones first.
    #[inline]
    pub(super) fn take_due(&mut self, tick: u64) -> Option<Event> {
        let scheduled = self.scheduled.pop_if(|omen| omen.tick <= tick);
        scheduled.map(|omen| omen.event).or_else(|| self.take_random(tick))
    }

    /// Removes a random omen that is due by `tick`.
    #[inline(always)]
    pub(super) fn take_random(&mut self, tick: u64) -> Option<Event> {
        let omen = self.random.filter(|omen| omen.tick <= tick)?;
        self.random = Some(Omen::draw_after(omen.tick, &mut self.rng));
        Some(omen.event)
    }

    /// The random omens to come, in order. It draws them from a copy of the generator.
    pub(super) fn forecast(&self) -> impl Iterator<Item = Omen> {
        let mut rng = self.rng.clone();
        std::iter::successors(self.random, move |omen| Some(Omen::draw_after(omen.tick, &mut rng)))
    }
}
