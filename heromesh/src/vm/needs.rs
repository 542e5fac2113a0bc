//! Noticing when a turn depends on something that the solver has left out of its states.
//!
//! The solver starts by leaving out all that it can: directions, variables, and which of two like
//! objects is which. If no turn of a search ever needs one of these, then none can have mattered.

use foldhash::HashSet;

use super::engine::{Effects, Engine};
use super::fault::Flow;
use super::list::Chain;
use crate::compile::Flags;
use crate::value::{ClassId, Message, Value};

/// Something that states must keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Need {
    /// One of the `_FORGOTTEN` flags.
    Detail(ClassId, Flags),
    Local(ClassId, u16),
    Global(u16),
    MoveNumber,
    /// Which of a class's objects is which, and where each is on the execution list.
    Identity(ClassId),
}

#[derive(Debug, Default)]
pub(super) struct Watch {
    pub needs: HashSet<Need>,
    /// The walks whose classes are among the needs already.
    pinned_walks: HashSet<(Chain, Message, bool)>,
}

impl Engine<'_> {
    /// Notes a need, and gives a value to carry on with. The solver will discard the turn.
    #[cold]
    pub(super) fn want(&mut self, need: Need) -> Value {
        if let Some(watch) = &mut self.watch {
            watch.needs.insert(need);
        }
        Value::ZERO
    }

    /// Does some work, and gives the effects that it alone had. Ending the game is one.
    #[inline(always)]
    fn effects_of(&mut self, work: impl FnOnce(&mut Self) -> Flow) -> (Flow, Effects) {
        let earlier = std::mem::take(&mut self.effects);
        let outcome = work(self);
        let effects = if outcome.is_ok() { self.effects } else { self.effects | Effects::ACTED };
        self.effects |= earlier;
        (outcome, effects)
    }

    /// Walks a chain. The order of its objects matters only if some of them had an effect.
    #[inline(always)]
    pub(super) fn watching_walk(
        &mut self,
        chain: Chain,
        message: Message,
        shows_order: bool,
        walk: impl FnOnce(&mut Self) -> Flow,
    ) -> Flow {
        let (walkers, removals) = (self.world.list.len(chain), self.world.list.removals());
        let (outcome, effects) = self.effects_of(walk);
        if self.watch.is_some() && walkers > 1 && (shows_order || !effects.is_empty()) {
            // An object with no code for the message is still counted, unless it is destroyed first.
            self.pin_walkers(chain, message, shows_order || removals != self.world.list.removals());
        }
        outcome
    }

    fn pin_walkers(&mut self, chain: Chain, message: Message, even_if_deaf: bool) {
        let Some(watch) = &mut self.watch else { return };
        if watch.pinned_walks.insert((chain, message, even_if_deaf)) {
            let walkers = self.rules.concrete_classes().filter(|&(id, class)| {
                class.flags.contains(Flags::LISTED)
                    && chain.takes(id, class.flags, class.answers)
                    && (even_if_deaf || self.rules.handler(id, message).is_some())
            });
            watch.needs.extend(walkers.map(|(id, _)| Need::Identity(id)));
        }
    }

    /// Sends END_TURN, which also looks at whether each object is restless when its time comes.
    #[inline(always)]
    pub(super) fn watching_end_turn(&mut self, walk: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let removals = self.world.list.removals();
        let (outcome, effects) = self.effects_of(|engine| {
            engine.watching_walk(Chain::EndTurn, Message::END_TURN, false, walk)
        });
        if self.watch.is_some()
            && !effects.is_empty()
            && self.world.awake.iter().any(|&id| self.world[id].has(Flags::LISTED))
        {
            self.pin_walkers(Chain::EndTurn, Message::END_TURN, false);
            self.pin_awake_objects();
            if removals != self.world.list.removals() {
                self.pin_walkers(Chain::All, Message::END_TURN, true);
            }
        }
        outcome
    }

    /// Delivers the latched triggers. Their order matters if two objects have code for theirs.
    #[inline(always)]
    pub(super) fn watching_triggers(&mut self, walk: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let responders = if self.watch.is_some() { self.responders() } else { Vec::new() };
        let (outcome, effects) = self.effects_of(walk);
        if effects.contains(Effects::MEDDLED) {
            self.pin_awake_objects();
        }
        for class in responders.into_iter().filter(|_| !effects.is_empty()) {
            self.want(Need::Identity(class));
        }
        outcome
    }

    /// The classes of the objects that have code for a latched trigger, if there are two or more.
    fn responders(&self) -> Vec<ClassId> {
        let responders = || {
            let awake = self
                .world
                .awake
                .iter()
                .map(|&id| &self.world[id])
                .filter(|object| !object.has(Flags::COMPATIBLE));
            awake.filter(|object| {
                [Message::MOVED, Message::DEPARTED, Message::ARRIVED]
                    .into_iter()
                    .any(|message| object.may_answer(message) && object.latch(message).is_some())
            })
        };
        if responders().count() > 1 {
            responders().map(|object| object.class).collect()
        } else {
            Vec::new()
        }
    }

    pub(super) fn pin_awake_objects(&mut self) {
        if let Some(watch) = &mut self.watch {
            let listed = self
                .world
                .awake
                .iter()
                .map(|&id| &self.world[id])
                .filter(|object| object.has(Flags::LISTED));
            watch.needs.extend(listed.map(|object| Need::Identity(object.class)));
        }
    }
}
