//! Sending messages, to one object or to many.

use crate::value::{ClassId, Kind, Message, Value};
use crate::vm::engine::{Arguments, Engine};
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::Point;
use crate::vm::list::Chain;
use crate::vm::object::Id;
use crate::vm::operands::{class_or_zero, truth};

/// What a broadcast makes of the answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::vm) enum Tally {
    Count,
    Sum,
    All,
    List,
}

impl Engine<'_> {
    fn pop_message(&mut self, has_third: bool) -> Flow<(Message, Arguments)> {
        let third = if has_third { self.stack.pop()? } else { Value::ZERO };
        let [message, first, second] = self.stack.pop_many()?;
        Ok((message.as_message().ok_or(Stop::NotMessage)?, [first, second, third]))
    }

    pub(in crate::vm) fn send_word(&mut self, this: Id, to_other: bool, has_third: bool) -> Flow {
        let (message, arguments) = self.pop_message(has_third)?;
        let answer = match self.pop_subject(this, to_other)? {
            Some(to) => self.send(this, to, message, arguments)?,
            None => Value::ZERO,
        };
        self.stack.push(answer)
    }

    pub(in crate::vm) fn broadcast_word(
        &mut self,
        this: Id,
        tally: Tally,
        has_third: bool,
    ) -> Flow {
        let (message, arguments) = self.pop_message(has_third)?;
        let class = class_or_zero(self.stack.pop()?)?;
        self.tally(this, class, message, arguments, tally)
    }

    /// `(Broadcast $Class)`
    pub(in crate::vm) fn broadcast_to(&mut self, this: Id, class: ClassId) -> Flow {
        let (message, arguments) = self.pop_message(false)?;
        self.tally(this, Some(class), message, arguments, Tally::Count)
    }

    fn tally(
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
        let (chain, mut total) = (class.map_or(Chain::All, Chain::Class), 0_u32);
        match tally {
            Tally::List => return self.collect_answers(this, chain, message, arguments),
            Tally::All => total = (!self.poll(this, chain, message, arguments, false)?).into(),
            Tally::Count | Tally::Sum => {
                self.broadcast(Some(this), chain, message, arguments, |_, answer| {
                    total =
                        total.wrapping_add(if tally == Tally::Sum { summand(answer)? } else { 1 });
                    Ok(())
                })?
            }
        }
        if tally == Tally::Sum {
            self.clues.tally = self.clues.tally.wrapping_add(total);
        }
        self.stack.push(total)
    }

    pub(in crate::vm) fn sweep(&mut self, this: Id, has_third: bool) -> Flow {
        let (message, arguments) = self.pop_message(has_third)?;
        let by_columns = truth(self.stack.pop()?)?;
        let (last, first) = (self.stack.pop_point()?, self.stack.pop_point()?);
        let (width, height) = (self.world.width.cast_signed(), self.world.height.cast_signed());
        // The original holds columns to the field's height as well.
        let columns = span(first.x.min(height + 1), last.x.min(height + 1), width);
        let rows = span(first.y, last.y, height);
        self.fuel.spend(columns.len() * rows.len())?;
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
