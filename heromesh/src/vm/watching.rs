//! Telling the watcher, if there is one, what a turn depends on.

use super::effects::Effects;
use super::engine::Engine;
use super::fault::Flow;
use super::geometry::Dir;
use super::object::Id;
use super::watcher::{Unknown, Walk};
use crate::compile::Flags;
use crate::value::Value;

impl Engine<'_> {
    /// Reports the reading of a value that the state lacks, and gives one to carry on with.
    #[cold]
    pub(super) fn read_unknown(&mut self, unknown: Unknown) -> Value {
        if let Some(watcher) = &mut self.watcher {
            watcher.read(unknown);
        }
        Value::ZERO
    }

    /// Comes before each reading of a detail that an object can lack.
    #[inline(always)]
    pub(super) fn check_known(&mut self, id: Id, detail: Flags) {
        if self.world[id].has(detail) {
            self.read_unknown(Unknown::Detail(self.world[id].class, detail));
        }
    }

    #[inline(always)]
    pub(super) fn dir_of(&mut self, id: Id) -> Dir {
        self.check_known(id, Flags::DIR_FORGOTTEN);
        self.world[id].dir
    }

    #[inline(always)]
    pub(super) fn image_of(&mut self, id: Id) -> u16 {
        self.check_known(id, Flags::IMAGE_FORGOTTEN);
        self.world[id].image
    }

    #[inline(always)]
    pub(super) fn inertia_of(&mut self, id: Id) -> i32 {
        self.check_known(id, Flags::INERTIA_FORGOTTEN);
        self.world[id].inertia
    }

    /// Makes a walk, and reports the effects that it alone had. Ending the game is one.
    #[inline(always)]
    pub(super) fn watched(&mut self, walk: Walk, work: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let earlier = self.watcher.as_mut().map(|watcher| {
            watcher.walk_begins(&self.world, walk);
            std::mem::take(&mut self.effects)
        });
        let outcome = work(self);
        if let Some((watcher, earlier)) = self.watcher.as_mut().zip(earlier) {
            let ending = if outcome.is_ok() { Effects::empty() } else { Effects::ACTED };
            watcher.walk_ends(&self.world, walk, self.effects | ending);
            self.effects = earlier | (self.effects - Effects::SHOWED_ORDER);
        }
        outcome
    }

    /// Visits an object of a watched walk. A handler can change the values that are waiting on its
    /// sender's stack, and that is an effect like any other.
    pub(super) fn guarding_stack(
        &mut self,
        visit: &mut dyn FnMut(&mut Self) -> Flow<bool>,
    ) -> Flow<bool> {
        if self.stack.depth == 0 {
            return visit(self);
        }
        let before = self.stack.values().to_vec();
        let goes_on = visit(self)?;
        if !self.stack.values().starts_with(&before) {
            self.effects |= Effects::ACTED;
        }
        Ok(goes_on)
    }
}
