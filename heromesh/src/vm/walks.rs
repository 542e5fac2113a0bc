//! Visiting the objects of the execution list, or of a cell.

use super::effects::Effects;
use super::engine::{Arguments, Engine, Envelope};
use super::fault::Flow;
use super::geometry::Point;
use super::list::Chain;
use super::object::Id;
use super::watcher::Walk;
use crate::value::{Message, Value};

impl Engine<'_> {
    /// Visits the objects of a chain until told to stop.
    #[inline(always)]
    pub(super) fn walk(
        &mut self,
        chain: Chain,
        kind: Walk,
        mut visit: impl FnMut(&mut Self, Id) -> Flow<bool>,
    ) -> Flow {
        self.fuel.spend(self.world.list.len(chain) as usize)?;
        if self.watcher.is_none() {
            return self.visit_chain(chain, visit);
        }
        self.watched(kind, |engine| {
            engine.visit_chain(chain, |engine, id| {
                engine.guarding_stack(&mut |engine| visit(engine, id))
            })
        })
    }

    #[inline(always)]
    fn visit_chain(
        &mut self,
        chain: Chain,
        mut visit: impl FnMut(&mut Self, Id) -> Flow<bool>,
    ) -> Flow {
        let route = if self.takes_shortcuts() { chain } else { Chain::All };
        let mut next = self.world.list.first(route);
        while let Some(id) = next {
            // From an object that has been destroyed, the walk can step off its chain.
            let object = &self.world[id];
            next = if !chain.takes(object.class, object.flags, object.answers) {
                self.world.list.next(id, Chain::All)
            } else if visit(self, id)? {
                self.world.list.next(id, route)
            } else {
                None
            };
        }
        Ok(())
    }

    /// Sends a message down a chain, and does something with each answer.
    #[inline(always)]
    pub(super) fn broadcast(
        &mut self,
        from: Option<Id>,
        chain: Chain,
        message: Message,
        arguments: Arguments,
        mut take: impl FnMut(&mut Self, Value) -> Flow,
    ) -> Flow {
        self.keeping_message(|engine| {
            engine.walk(
                chain,
                Walk::Message(chain, message),
                #[inline(always)]
                |engine, id| {
                    let answer = engine.receive(id, Envelope { message, from }, arguments)?;
                    take(engine, answer).map(|()| true)
                },
            )
        })
    }

    /// Sends a message down a chain, and pushes each answer that is not a mark.
    pub(super) fn collect_answers(
        &mut self,
        from: Id,
        chain: Chain,
        message: Message,
        arguments: Arguments,
    ) -> Flow {
        let mut first = None;
        self.broadcast(Some(from), chain, message, arguments, |engine, answer| {
            if answer == Value::MARK {
                return Ok(());
            }
            if *first.get_or_insert(answer) != answer {
                engine.effects |= Effects::SHOWED_ORDER;
            }
            engine.clues.tally = engine.clues.tally.wrapping_add((answer != Value::ZERO).into());
            engine.stack.push(answer)
        })
    }

    /// Sends a message down a chain until an answer has some truth, and tells whether one had.
    #[inline]
    pub(super) fn poll(
        &mut self,
        from: Id,
        chain: Chain,
        message: Message,
        arguments: Arguments,
        decisive: bool,
    ) -> Flow<bool> {
        let asks_all = self.watcher.as_ref().is_some_and(|watcher| watcher.polls_everyone(chain));
        let mut is_decided = false;
        self.walk(chain, Walk::Poll(chain, message), |engine, id| {
            let answer = engine.ask(from, id, message, arguments)?;
            engine.clues.tally = engine.clues.tally.wrapping_add(answer.into());
            is_decided |= answer == decisive;
            Ok(asks_all || !is_decided)
        })?;
        Ok(is_decided)
    }

    /// Visits a cell from the bottom, choosing the next object before each visit.
    #[inline]
    pub(super) fn each_in_cell(
        &mut self,
        at: Point,
        mut visit: impl FnMut(&mut Self, Id) -> Flow,
    ) -> Flow {
        let mut next = self.world.bottom(at);
        while let Some(id) = next {
            next = self.world[id].up;
            self.fuel.spend(1)?;
            visit(self, id)?;
        }
        Ok(())
    }

    /// Visits an object and those above it until told to stop, choosing the next after each visit.
    #[inline]
    pub(super) fn each_upward(
        &mut self,
        mut next: Option<Id>,
        mut visit: impl FnMut(&mut Self, Id) -> Flow<bool>,
    ) -> Flow {
        while let Some(id) = next {
            self.fuel.spend(1)?;
            next = if visit(self, id)? { self.world[id].up } else { None };
        }
        Ok(())
    }
}
