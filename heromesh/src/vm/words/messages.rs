//! Sending messages, to one object or to many.

use crate::instructions::{Form, Word};
use crate::value::{ClassId, Kind, Message, Value};
use crate::vm::engine::{Arguments, Engine, class_or_zero, truth};
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::Point;
use crate::vm::list::Chain;
use crate::vm::object::Id;

/// What a broadcast makes of the answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::vm) enum Tally {
    Count,
    Sum,
    All,
    List,
}

impl Engine<'_> {
    pub(super) fn message_word(&mut self, word: Word, form: Form, this: Id) -> Flow {
        let (tally, has_third) = match word {
            Word::This => return self.push_object(this),
            Word::Msg => return self.push(self.envelope.message),
            Word::From => return self.push_object(self.envelope.from),
            Word::Arg1 => return self.pop().map(|value| self.envelope.arguments[0] = value),
            Word::Arg2 => return self.pop().map(|value| self.envelope.arguments[1] = value),
            Word::Arg3 => return self.pop().map(|value| self.envelope.arguments[2] = value),
            Word::Send | Word::SendEx => {
                return self.send_word(this, form.comma, word == Word::SendEx);
            }
            Word::Sweep | Word::SweepEx => return self.sweep(this, word == Word::SweepEx),
            Word::Broadcast | Word::BroadcastEx => (Tally::Count, word == Word::BroadcastEx),
            Word::BroadcastSum | Word::BroadcastSumEx => (Tally::Sum, word == Word::BroadcastSumEx),
            Word::BroadcastAnd | Word::BroadcastAndEx => (Tally::All, word == Word::BroadcastAndEx),
            _ => (Tally::List, word == Word::BroadcastListEx),
        };
        let (message, arguments) = self.pop_message(has_third)?;
        let class = class_or_zero(self.pop()?)?;
        self.broadcast_word(this, class, message, arguments, tally)
    }

    #[inline(always)]
    pub(super) fn pop_message(&mut self, has_third: bool) -> Flow<(Message, Arguments)> {
        let third = if has_third { self.pop()? } else { Value::ZERO };
        let [message, first, second] = self.pop_many()?;
        Ok((message.as_message().ok_or(Stop::NotMessage)?, [first, second, third]))
    }

    #[inline(always)]
    pub(in crate::vm) fn send_word(&mut self, this: Id, to_other: bool, has_third: bool) -> Flow {
        let (message, arguments) = self.pop_message(has_third)?;
        let answer = match self.pop_subject(this, to_other)? {
            Some(to) => self.send_from_code(this, to, message, arguments)?,
            None => Value::ZERO,
        };
        self.push(answer)
    }

    pub(super) fn broadcast_word(
        &mut self,
        this: Id,
        class: Option<ClassId>,
        message: Message,
        arguments: Arguments,
        tally: Tally,
    ) -> Flow {
        if class.is_some_and(|class| self.rules.class(class).is_abstract)
            && self.world.list.len(Chain::All) > 0
        {
            return Err(Stop::AbstractClass);
        }
        let total = self.broadcast(
            Some(this),
            class.map_or(Chain::All, Chain::Class),
            message,
            arguments,
            tally,
        )?;
        if tally == Tally::List { Ok(()) } else { self.push(total) }
    }

    pub(in crate::vm) fn broadcast(
        &mut self,
        from: Option<Id>,
        chain: Chain,
        message: Message,
        arguments: Arguments,
        tally: Tally,
    ) -> Flow<u32> {
        let mut total = u32::from(tally == Tally::All);
        let shows_order = matches!(tally, Tally::All | Tally::List);
        self.walk(chain, message, shows_order, |engine, id| {
            let answer = engine.send(from, id, message, arguments)?;
            match tally {
                Tally::Count => total += 1,
                Tally::Sum => total = total.wrapping_add(summand(answer)?),
                Tally::All => total = truth(answer)?.into(),
                Tally::List if answer != Value::MARK => engine.push(answer)?,
                Tally::List => {}
            }
            Ok(tally != Tally::All || total != 0)
        })?;
        Ok(total)
    }

    /// Visits the objects of a chain until told to stop. `shows_order` says that the result can depend
    /// on their order even if none of them changes anything.
    #[inline(always)]
    pub(in crate::vm) fn walk(
        &mut self,
        chain: Chain,
        message: Message,
        shows_order: bool,
        mut visit: impl FnMut(&mut Self, Id) -> Flow<bool>,
    ) -> Flow {
        self.spend(self.world.list.len(chain) as usize)?;
        self.watching_walk(chain, message, shows_order, |engine| {
            let route = if engine.takes_shortcuts() { chain } else { Chain::All };
            let mut next = engine.world.list.first(route);
            while let Some(id) = next {
                let object = &engine.world[id];
                if chain.takes(object.class, object.flags, object.answers) && !visit(engine, id)? {
                    break;
                }
                next = engine.world.list.next(id, route);
            }
            Ok(())
        })
    }

    fn sweep(&mut self, this: Id, has_third: bool) -> Flow {
        let (message, arguments) = self.pop_message(has_third)?;
        let by_columns = truth(self.pop()?)?;
        let (last, first) = (self.pop_point()?, self.pop_point()?);
        let (width, height) = (self.world.width.cast_signed(), self.world.height.cast_signed());
        // The original holds columns to the field's height as well.
        let columns = span(first.x.min(height + 1), last.x.min(height + 1), width);
        let rows = span(first.y, last.y, height);
        self.spend(columns.len() * rows.len())?;
        let (outer, inner) = if by_columns { (&columns, &rows) } else { (&rows, &columns) };
        for (&major, &minor) in
            outer.iter().flat_map(|major| inner.iter().map(move |minor| (major, minor)))
        {
            let (x, y) = if by_columns { (major, minor) } else { (minor, major) };
            self.each_in_cell(Point { x, y }, |engine, id| {
                engine.send(this, id, message, arguments).map(drop)
            })?;
        }
        Ok(())
    }

    /// Visits a cell from the bottom, choosing the next object before each visit.
    pub(in crate::vm) fn each_in_cell(
        &mut self,
        at: Point,
        mut visit: impl FnMut(&mut Self, Id) -> Flow,
    ) -> Flow {
        let mut next = self.world.bottom(at);
        while let Some(id) = next {
            next = self.world[id].up;
            self.spend(1)?;
            visit(self, id)?;
        }
        Ok(())
    }
}

fn summand(answer: Value) -> Flow<u32> {
    match answer.of(Kind::Number) {
        Some(number) => Ok(number),
        None if answer.is(Kind::Class) || answer.is(Kind::Object) => Ok(1),
        None => Err(Stop::BadAnswer),
    }
}

/// The numbers from `first` to `last`, up or down, that lie from 1 to `size`.
fn span(first: i32, last: i32, size: i32) -> Vec<i32> {
    let ascending = first.min(last).max(1)..=first.max(last).min(size);
    if first <= last { ascending.collect() } else { ascending.rev().collect() }
}
