//! The second half of a turn: rounds of triggers, END_TURN and the clock.
//!
//! A round scans the field, latching each object's pending triggers, and then walks the execution list
//! to deliver them. The rules have both visit every object; here they visit only those that are awake.
//! That is the same because whatever gives an object work goes through `World::wake`, and an object is
//! taken off the awake list only between rounds. One that wakes in mid-round is visited in that round if
//! the scan or the walk has yet to pass it.

use super::effects::Effects;
use super::engine::{Engine, NO_ARGUMENTS, just_arg3};
use super::fault::{Flow, Stop};
use super::list::Chain;
use super::object::{Entity, Id, WatchedCells};
use super::watcher::Walk;
use crate::compile::Flags;
use crate::value::{Message, Value};

const MAX_ROUNDS: usize = 32767;

struct Round {
    /// How many times END_TURN has gone out.
    phase: u32,
    is_busy: bool,
}

impl Engine<'_> {
    pub(super) fn run_triggers(&mut self) -> Flow {
        let mut round = Round { phase: 0, is_busy: false };
        for _ in 0..MAX_ROUNDS {
            round.is_busy = false;
            let flags = self.start_round()?;
            if self.takes_shortcuts() && !flags.intersects(Flags::COMPATIBLE | Flags::MOVING) {
                self.latch_awake(&mut round);
            } else if !self.scan_field(&mut round)? {
                self.make_deferred_moves()?;
                continue;
            }
            self.watched(Walk::Triggers, |engine| engine.deliver_latched(&mut round))?;
            if !round.is_busy && self.turn.finished == 0 {
                self.end_turn(&mut round)?;
            }
            if !self.tick() && !round.is_busy {
                return self.clean_up();
            }
        }
        Err(Stop::TooManyRounds)
    }

    /// Gives the flags that any awake object has.
    fn start_round(&mut self) -> Flow<Flags> {
        let flags = self.world.prune_awake();
        #[cfg(test)]
        self.wake_all_for_oracle();
        self.fuel.spend(2 * self.world.awake.len()).map(|()| flags)
    }

    /// The scan of a round in which it can neither run code nor stop, so that its order cannot show.
    fn latch_awake(&mut self, round: &mut Round) {
        for index in 0..self.world.awake.len() {
            let id = self.world.awake[index];
            let object = &self.world[id];
            if !object.is_on_field() {
                continue;
            } else if object.is_destroyed() {
                self.free(id);
            } else if object.has_trigger() {
                self.latch(id, round);
            }
        }
    }

    /// Visits the field by rows. It stops, and gives false, at an object with a deferred move.
    fn scan_field(&mut self, round: &mut Round) -> Flow<bool> {
        self.world.start_marking_cells();
        let mut position = 0;
        while let Some((found, at)) = self.world.awake_cells.first_from(position) {
            position = found + 1;
            let mut next = self.world.bottom(at);
            while let Some(id) = next {
                let object = &self.world[id];
                next = object.up;
                if !object.has(Flags::AWAKE) {
                    continue;
                } else if object.is_destroyed() {
                    self.free(id);
                } else if object.has(Flags::COMPATIBLE) {
                    self.trigger_on_the_spot(id, round)?;
                } else if object.has(Flags::MOVING) {
                    return Ok(false);
                } else if object.has_trigger() {
                    self.latch(id, round);
                }
            }
        }
        Ok(true)
    }

    #[inline]
    fn has_plain_triggers(&self) -> bool {
        self.rules.has_plain_triggers && self.takes_shortcuts()
    }

    fn free(&mut self, id: Id) {
        self.world.unlink(id);
        self.world.release(id);
    }

    #[inline(always)]
    fn latch(&mut self, id: Id, round: &mut Round) {
        let may_drop = self.has_plain_triggers();
        let object = self.world.edit(id);
        let pending = std::mem::take(&mut object.pending);
        if may_drop
            && object.is_listed()
            && !Message::TRIGGERS.into_iter().any(|message| object.may_answer(message))
        {
            // All that its triggers would do is make the round busy.
            object.flags -= Flags::MOVED;
            round.is_busy = true;
            return;
        }
        object.latched.arrived |= pending.arrived;
        object.latched.departed |= pending.departed;
        if object.has(Flags::MOVED) {
            object.flags = (object.flags - Flags::MOVED) | Flags::MOVED_LATCHED;
        }
    }

    #[inline(always)]
    pub(super) fn clear_latches(&mut self, id: Id) {
        if self.world[id].has_latch() {
            let object = self.world.edit(id);
            object.latched = WatchedCells::default();
            object.flags -= Flags::MOVED_LATCHED;
        }
    }

    /// A Compatible object's triggers. Its latches mean "already sent in this round".
    fn trigger_on_the_spot(&mut self, id: Id, round: &mut Round) -> Flow {
        let arguments = just_arg3(round.phase);
        if self.world[id].has(Flags::MOVED) && !self.world[id].has(Flags::MOVED_LATCHED) {
            self.world.edit(id).flags.toggle(Flags::MOVED | Flags::MOVED_LATCHED);
            self.send(None, id, Message::MOVED, arguments)?;
            round.is_busy = true;
        }
        for message in [Message::DEPARTED, Message::ARRIVED] {
            if self.world[id].pending.get(message) != 0 && self.world[id].latched.get(message) == 0
            {
                self.world.edit(id).latched.set(message, 1);
                self.send(None, id, message, arguments)?;
                self.world.edit(id).pending.set(message, 0);
                round.is_busy = true;
            }
        }
        self.finish_triggers(id, round)
    }

    /// Steps an object's animation, and notes whether it is busy.
    #[inline(always)]
    fn finish_triggers(&mut self, id: Id, round: &mut Round) -> Flow {
        if self.world[id].animation.is_some() {
            self.step_animation(id)?;
        }
        round.is_busy |= self.world[id].has(Flags::BUSY | Flags::USER_SIGNAL);
        Ok(())
    }

    fn step_animation(&mut self, id: Id) -> Flow {
        let Some(mut animation) =
            self.world[id].animation.filter(|animation| animation.waited >= animation.delay)
        else {
            return Ok(());
        };
        self.effects |= Effects::MEDDLED;
        let image = self.image_of(id);
        let object = self.world.edit(id);
        if image != u16::from(animation.last) {
            animation.waited = 0;
            object.animation = Some(animation);
            object.image = image.wrapping_add_signed(if animation.descends { -1 } else { 1 });
            return Ok(());
        }
        object.animation = None;
        self.turn.in_last_image = object.has(Flags::COMPATIBLE);
        let answer = self.send(None, id, Message::LASTIMAGE, NO_ARGUMENTS);
        self.turn.in_last_image = false;
        answer.map(drop)
    }

    /// Walks the execution list with the latched triggers, passing over objects that are at rest.
    ///
    /// Without an `(Order)` block the list runs from the newest object to the oldest, so sorting the awake
    /// objects by age gives their order on it.
    fn deliver_latched(&mut self, round: &mut Round) -> Flow {
        let skips = self.rules.orders.is_empty() && self.takes_shortcuts();
        // The awake objects that the walk has yet to reach, the next one last.
        let mut agenda = std::mem::take(&mut self.turn.agenda);
        agenda.clear();
        let (mut seen, mut reached, mut current) = (0, u64::MAX, None::<Id>);
        loop {
            current = match current {
                // From a destroyed object the walk goes to the successor that it had, as in the original.
                Some(id) if !skips || self.world[id].is_destroyed() => {
                    self.world.list.next(id, Chain::All)
                }
                None if !skips => self.world.list.first(Chain::All),
                _ => self.next_on_agenda(&mut agenda, &mut seen, reached),
            };
            let Some(id) = current else { break };
            reached = self.world.list.age_rank(id);
            if !self.world[id].has(Flags::COMPATIBLE) && self.world[id].has(Flags::AWAKE) {
                self.deliver_to(id, round)?;
            }
            self.clear_latches(id);
        }
        self.turn.agenda = agenda;
        self.fuel.spend(if skips { 0 } else { self.world.list.len(Chain::All) as usize })
    }

    /// Takes in the objects that have woken since the first `seen`, and gives the next below a rank.
    #[inline]
    fn next_on_agenda(
        &self,
        agenda: &mut Vec<(u64, Id)>,
        seen: &mut usize,
        reached: u64,
    ) -> Option<Id> {
        let (woken, is_first) = (&self.world.awake[*seen..], agenda.is_empty());
        *seen = self.world.awake.len();
        let has_business = |object: &Entity| {
            !self.has_plain_triggers()
                || object.has_latch()
                || object.has(Flags::BUSY | Flags::USER_SIGNAL)
        };
        let entries = woken
            .iter()
            .filter(|&&id| self.world[id].is_listed() && has_business(&self.world[id]))
            .map(|&id| (self.world.list.age_rank(id), id));
        let entries = entries.filter(|entry| entry.0 < reached);
        if is_first {
            agenda.extend(entries);
            agenda.sort_unstable_by_key(|entry| entry.0);
        } else {
            entries.for_each(|entry| {
                agenda.insert(agenda.partition_point(|other| other.0 < entry.0), entry)
            });
        }
        std::iter::from_fn(|| agenda.pop())
            .find(|&(rank, id)| rank < reached && !self.world[id].is_destroyed())
            .map(|entry| entry.1)
    }

    #[inline]
    fn deliver_to(&mut self, id: Id, round: &mut Round) -> Flow {
        for message in Message::TRIGGERS {
            if let Some(cells) = self.world[id].latch(message) {
                self.send(None, id, message, [cells.into(), Value::ZERO, round.phase.into()])?;
                round.is_busy = true;
            }
        }
        self.finish_triggers(id, round)
    }

    fn end_turn(&mut self, round: &mut Round) -> Flow {
        self.watched(Walk::EndTurn, |engine| engine.send_end_turn(round))?;
        round.phase += 1;
        if !round.is_busy {
            self.turn.finished = 1;
        }
        Ok(())
    }

    /// Asks each object in turn, and then looks at whether it is restless.
    fn send_end_turn(&mut self, round: &mut Round) -> Flow {
        let arguments = [round.phase.into(), Value::ZERO, Value::ZERO];
        let mut chain = self.end_turn_chain(round);
        let mut next = self.world.list.first(chain);
        while let Some(id) = next {
            let answers = self.world[id].may_answer(Message::END_TURN);
            round.is_busy |=
                self.ask(None, id, Message::END_TURN, arguments)? || self.world[id].is_restless();
            if answers && chain == Chain::EndTurn {
                chain = self.end_turn_chain(round);
            }
            self.fuel.spend(1)?;
            next = self.world.list.next(id, if answers { chain } else { Chain::All });
        }
        Ok(())
    }

    /// Objects with no code for END_TURN matter only if one of them could make the round busy.
    fn end_turn_chain(&self, round: &Round) -> Chain {
        let is_restless = |&id: &Id| self.world[id].is_listed() && self.world[id].is_restless();
        if self.takes_shortcuts() && (round.is_busy || !self.world.awake.iter().any(is_restless)) {
            Chain::EndTurn
        } else {
            Chain::All
        }
    }

    /// Lets time pass up to the next frame of any animation, and tells whether the turn must go on.
    fn tick(&mut self) -> bool {
        let (mut wait, mut is_restless, mut is_animated, mut has_bizarro) =
            (u8::MAX, false, false, false);
        for object in
            self.world.awake.iter().map(|&id| &self.world[id]).filter(|object| object.is_listed())
        {
            is_animated |= object.animation.is_some();
            if object.has(Flags::BIZARRO) {
                has_bizarro |= object.is_restless();
            } else {
                is_restless |= object.is_restless();
                wait = wait.min(object.time_to_next_event());
            }
        }
        if has_bizarro {
            is_restless |= self.drop_bizarro_triggers();
        }
        for index in (0..self.world.awake.len()).filter(|_| is_animated && wait > 0) {
            let id = self.world.awake[index];
            if self.world[id].is_listed()
                && let Some(animation) = &mut self.world.edit(id).animation
            {
                animation.waited = animation.waited.saturating_add(wait);
            }
        }
        is_restless || is_animated
    }

    /// Drops the triggers of bizarro objects, down the list as far as the first object that is due.
    /// It tells whether any of them is still busy.
    fn drop_bizarro_triggers(&mut self) -> bool {
        if let Some(watcher) = &mut self.watcher {
            watcher.walk_begins(&self.world, Walk::Bizarro);
            watcher.walk_ends(&self.world, Walk::Bizarro, Effects::ACTED);
        }
        let (mut next, mut is_busy) = (self.world.list.first(Chain::All), false);
        while let Some(id) = next {
            let object = &self.world[id];
            if !object.has(Flags::BIZARRO) && object.time_to_next_event() == 0 {
                break;
            }
            if object.has(Flags::BIZARRO) && object.is_restless() {
                let object = self.world.edit(id);
                object.pending = WatchedCells::default();
                object.flags -= Flags::MOVED | Flags::MOVING;
                is_busy |= object.is_restless();
            }
            next = self.world.list.next(id, Chain::All);
        }
        is_busy
    }

    fn clean_up(&mut self) -> Flow {
        for index in 0..self.world.awake.len() {
            let id = self.world.awake[index];
            if self.world[id].is_destroyed() && !self.world[id].has(Flags::FREED) {
                self.free(id);
            }
        }
        if self.world.list.len(Chain::All) == 0 { Err(Stop::NobodyLeft) } else { Ok(()) }
    }

    pub(super) fn trigger(&mut self, this: Id, id: Id, message: Value) -> Flow {
        let message = message.as_message().ok_or(Stop::NotMessage)?;
        if self.world[id].has(Flags::COMPATIBLE) {
            return Ok(());
        }
        if !Message::TRIGGERS.contains(&message) {
            return Err(Stop::NotTrigger);
        }
        self.check_known(id, Flags::LATCHES_FORGOTTEN);
        let Some(cells) = self.world[id].latch(message) else {
            return Ok(());
        };
        match message {
            Message::MOVED => self.world.edit(id).flags -= Flags::MOVED_LATCHED,
            _ => self.world.edit(id).latched.set(message, 0),
        }
        let [_, second, third] = self.registers.arguments();
        self.send(this, id, message, [cells.into(), second, third]).map(drop)
    }

    pub(super) fn cancel_triggers(&mut self, id: Id) -> u32 {
        self.check_known(id, Flags::LATCHES_FORGOTTEN);
        let object = self.world.edit(id);
        let pending = std::mem::take(&mut object.pending);
        let moved = object.has(Flags::MOVED | Flags::MOVED_LATCHED);
        let (departed, arrived) = (
            pending.departed | object.latched.departed != 0,
            pending.arrived | object.latched.arrived != 0,
        );
        object.flags -= Flags::MOVED;
        self.clear_latches(id);
        u32::from(moved) | u32::from(departed) << 1 | u32::from(arrived) << 2
    }

    pub(super) fn defer_triggers(&mut self, id: Id) {
        self.check_known(id, Flags::LATCHES_FORGOTTEN);
        let object = self.world.wake(id);
        if object.has(Flags::COMPATIBLE) {
            object.latched = WatchedCells { arrived: 1, departed: 1 };
            object.flags |= Flags::MOVED_LATCHED;
            return;
        }
        object.pending.arrived |= object.latched.arrived;
        object.pending.departed |= object.latched.departed;
        if object.has(Flags::MOVED_LATCHED) {
            object.flags |= Flags::MOVED;
        }
        self.clear_latches(id);
    }
}
