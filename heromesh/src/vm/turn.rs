//! The start of a level, and the first half of a turn: popups, input and BEGIN_TURN.

use super::effects::Effects;
use super::engine::{Engine, NO_ARGUMENTS, place_and};
use super::fault::{Flow, Stop};
use super::geometry::{Dir, Point};
use super::list::Chain;
use super::object::{Entity, Id};
use super::watcher::Walk;
use super::world::QuizOwner;
use crate::compile::Flags;
use crate::input::Gesture;
use crate::value::{Message, Value};

const MAX_QUEUED_TURNS: usize = 32767;
/// What `Key` gives during a click.
const CLICK_KEY: u8 = 1;

/// What the input phase passes on to BEGIN_TURN.
#[derive(Default)]
struct Reaction {
    player: Option<Id>,
    answer: Value,
}

impl Engine<'_> {
    /// Fills the empty world from the level, and runs INIT and POSTINIT.
    pub(super) fn start(&mut self) -> Flow {
        self.fuel.refill();
        for placement in self.level.placements.iter() {
            let mut object = Entity::of_class(placement.class, self.rules.class(placement.class));
            (object.x, object.y, object.image) = (placement.x, placement.y, placement.image.into());
            object.set_dir(Dir::new(placement.dir.into()));
            object.misc[..3].copy_from_slice(&placement.misc);
            object.flags.set(Flags::BIZARRO, placement.is_bizarro);
            self.world.spawn(object)?;
        }
        if let Some(class) = self.rules.control {
            self.world.control =
                Some(self.world.spawn(Entity::of_class(class, self.rules.class(class)))?);
        }
        let mut next = self.world.list.first(Chain::All);
        while let Some(id) = next.filter(|&id| !self.world[id].has(Flags::ORDERED)) {
            self.send(None, id, Message::INIT, NO_ARGUMENTS)?;
            next = self.world.list.next(id, Chain::All);
            if !self.world[id].is_destroyed() {
                self.put_in_order(id)?;
            }
        }
        self.broadcast(None, Chain::All, Message::POSTINIT, NO_ARGUMENTS, |_, _| Ok(()))?;
        self.turn.finished = 1;
        self.run_triggers()?;
        self.play_queued_turns()
    }

    /// Plays one input, and any turns that it queues.
    pub(crate) fn play(&mut self, gesture: Gesture) -> Flow {
        self.fuel.refill();
        self.turn.key_ignored = false;
        let mut quiz_owner = None;
        if let Some(popup) = &self.world.shared.popup {
            let (is_free, is_quiz) = (popup.is_free, popup.quiz_owner.is_some());
            if matches!(gesture, Gesture::Click(..)) && !is_free {
                self.turn.key_ignored = true;
                return Ok(());
            }
            quiz_owner = self
                .world
                .shared
                .popup
                .take()
                .and_then(|popup| popup.quiz_owner)
                .filter(|_| !is_free);
            if !is_quiz {
                self.turn.key_ignored = is_free;
                self.count_move();
                return Ok(());
            }
        }
        self.turn(gesture, quiz_owner, true)?;
        if let Some(popup) = &mut self.world.shared.popup {
            popup.is_free = self.turn.key_ignored;
        }
        self.play_queued_turns()
    }

    /// Readies the engine for another game after a turn that was cut short.
    pub(crate) fn abandon_turn(&mut self) {
        (self.turn.key, self.turn.gathered) = (None, 0);
        self.turn.queued_keys.clear();
    }

    fn play_queued_turns(&mut self) -> Flow {
        for _ in 0..=MAX_QUEUED_TURNS {
            let Some(key) = self.turn.queued_keys.pop_front() else {
                return Ok(());
            };
            self.turn(Gesture::Key(key), None, false)?;
            self.turn.key_ignored = false;
        }
        Err(Stop::TooManyTurns)
    }

    fn count_move(&mut self) {
        if let Some(moves) =
            self.world.shared.move_number.as_mut().filter(|_| !self.turn.key_ignored)
        {
            *moves = moves.wrapping_add(1);
        }
    }

    fn turn(&mut self, gesture: Gesture, quiz_owner: Option<QuizOwner>, is_move: bool) -> Flow {
        // The solver reads what a whole input has touched, so a queued turn keeps that list.
        self.world.start_turn(is_move);
        self.effects -= Effects::CHANGED;
        (self.turn.finished, self.stack.depth) = (0, 0);
        let reaction = match (gesture, quiz_owner) {
            (Gesture::Key(key), None) => self.press(key)?,
            (Gesture::Key(key), Some(quiz_owner)) => self.answer_quiz(key, quiz_owner)?,
            (Gesture::Click(x, y), _) => self.click(Point { x: x.into(), y: y.into() })?,
        };
        self.turn.key = None;
        if self.turn.key_ignored {
            return if self.effects.contains(Effects::CHANGED) {
                Err(Stop::ChangedButIgnored)
            } else {
                Ok(())
            };
        }
        if is_move {
            self.count_move();
        }
        if self.turn.finished == 0 {
            let at = reaction.player.map_or(Point::default(), |player| self.world[player].at());
            self.broadcast(
                reaction.player,
                Chain::BeginTurn,
                Message::BEGIN_TURN,
                place_and(at, reaction.answer),
                |_, _| Ok(()),
            )?;
        }
        self.run_triggers()
    }

    fn press(&mut self, key: u8) -> Flow<Reaction> {
        self.turn.key = Some(key);
        let mut reaction = Reaction::default();
        self.walk(Chain::Keyed, Walk::Message(Chain::Keyed, Message::KEY), |engine, id| {
            // Each object gets the answer of the one before.
            engine.effects |= Effects::SHOWED_ORDER;
            if engine.world[id].has(Flags::INPUT) {
                reaction.answer = engine.send(
                    None,
                    id,
                    Message::KEY,
                    [key.into(), reaction.answer, Value::ZERO],
                )?;
            }
            if engine.world[id].has(Flags::PLAYER) {
                reaction.player = Some(id);
            }
            Ok(true)
        })?;
        Ok(reaction)
    }

    fn answer_quiz(&mut self, key: u8, quiz_owner: QuizOwner) -> Flow<Reaction> {
        self.turn.key = Some(key);
        let (receiver, message) = match quiz_owner {
            QuizOwner::Control(message) => (self.world.control, message),
            QuizOwner::Object(object) => {
                let receiver = self.world.find(object.bits());
                self.turn.finished =
                    receiver.is_none_or(|id| self.world[id].has(Flags::COMPATIBLE)).into();
                (receiver, Message::KEY)
            }
        };
        let answer = receiver.map_or(Ok(Value::ZERO), |id| {
            self.send(None, id, message, [key.into(), Value::ZERO, true.into()])
        })?;
        Ok(Reaction { player: None, answer })
    }

    /// Sends CLICK to the control object, and then down the cell until something takes it.
    fn click(&mut self, at: Point) -> Flow<Reaction> {
        if !self.rules.options.allows_clicks || !self.world.contains(at) {
            return Err(Stop::BadClick);
        }
        self.turn.key = Some(CLICK_KEY);
        let answer = self.world.control.map_or(Ok(Value::ZERO), |control| {
            self.send(None, control, Message::CLICK, place_and(at, 0))
        })?;
        let mut next =
            self.world.stack(at).last().map(|(id, _)| id).filter(|_| !self.turn.key_ignored);
        while let Some(id) = next.filter(|&id| self.world[id].at() == at) {
            let is_taken = self.ask(None, id, Message::CLICK, place_and(at, answer))?;
            next = self.world[id].down.filter(|_| !is_taken);
        }
        Ok(Reaction { player: None, answer })
    }
}
