//! What a game can tell its author: traces, the messages sent, and where an error arose.

use std::fmt;

use common::Diagnostic;

use super::engine::Engine;
use super::fault::{Flow, Stop};
use super::object::Id;
use crate::compile::Address;
use crate::text::spell;
use crate::value::{Kind, Message, Value};

/// The most traces, and the most messages, that are kept until they are collected.
const MAX_RECORDS: usize = 250_000;
const MAX_TRACED_BYTES: usize = 1 << 27;
/// The most calls that an error names.
const MAX_CALLS: usize = 12;

/// A value as `Trace` saw it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Traced {
    /// A number.
    Number(i32),
    /// Anything else, spelled out: `$Box`, `#open`, `"text"`, `<Box 3 4>`.
    Other(String),
}

impl fmt::Display for Traced {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Other(text) => text.fmt(f),
        }
    }
}

/// A message that ran some code.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Delivery {
    /// How many other deliveries were in progress.
    pub depth: usize,
    /// The message's name.
    pub message: String,
    /// The class of its receiver.
    pub class: String,
    /// Its receiver.
    pub to: Traced,
    /// Its sender.
    pub from: Option<Traced>,
    /// Arg1 to Arg3.
    pub arguments: [Traced; 3],
    /// `None` if the game ended first.
    pub answer: Option<Traced>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Recording {
    pub traces: Option<Vec<[Traced; 3]>>,
    pub deliveries: Option<Vec<Delivery>>,
    traced_bytes: usize,
    depth: usize,
}

/// A call that an error cut short.
#[derive(Clone, Copy, Debug)]
pub(super) struct Call {
    /// The instruction in hand, or `None` if the code had returned.
    address: Option<Address>,
    entry: Address,
    this: Id,
    message: Message,
}

impl Engine<'_> {
    fn traced(&self, value: Value) -> Traced {
        let object = value
            .of(Kind::Object)
            .and_then(|serial| self.world.find(serial))
            .map(|id| &self.world[id]);
        Traced::Other(match (value.of(Kind::Number), object, self.text(value)) {
            (Some(number), ..) => return Traced::Number(number.cast_signed()),
            (_, Some(object), _) => {
                format!("<{} {} {}>", self.rules.class(object.class).name, object.x, object.y)
            }
            (.., Some(text)) => format!("\"{}\"", spell(text, "\n")),
            _ => self.rules.spell_constant(value),
        })
    }

    pub(super) fn trace(&mut self, values: [Value; 3]) -> Flow {
        if self.recording.traces.as_ref().is_some_and(|traces| traces.len() < MAX_RECORDS) {
            let trace = values.map(|value| self.traced(value));
            if self.has_room_for(&trace) {
                self.recording.traces.get_or_insert_default().push(trace);
            }
        }
        self.spend(1)
    }

    fn has_room_for(&mut self, values: &[Traced; 3]) -> bool {
        let texts =
            values.iter().map(|value| if let Traced::Other(text) = value { text.len() } else { 0 });
        self.recording.traced_bytes += texts.sum::<usize>();
        self.recording.traced_bytes < MAX_TRACED_BYTES
    }

    #[cold]
    pub(super) fn handle_on_record(&mut self, address: Address, this: Id) -> Flow<Value> {
        let index = self.recording.deliveries.as_ref().map_or(0, Vec::len);
        if index < MAX_RECORDS {
            let delivery = self.delivery(this);
            if self.has_room_for(&delivery.arguments) {
                self.recording.deliveries.get_or_insert_default().push(delivery);
            }
        }
        self.recording.depth += 1;
        let answer = self.handle(address, this);
        self.recording.depth -= 1;
        let traced = answer.ok().map(|answer| self.traced(answer));
        if let Some(delivery) = self.recording.deliveries.get_or_insert_default().get_mut(index) {
            delivery.answer = traced;
        }
        answer
    }

    fn delivery(&self, this: Id) -> Delivery {
        Delivery {
            depth: self.recording.depth,
            message: self.rules.message_name(self.envelope.message),
            class: self.rules.class(self.world[this].class).name.clone(),
            to: self.traced(self.world.value(this)),
            from: self.envelope.from.map(|from| self.traced(self.world.value(from))),
            arguments: self.envelope.arguments.map(|argument| self.traced(argument)),
            answer: None,
        }
    }

    /// Notes a call that is being left because the game has ended.
    #[cold]
    #[inline(never)]
    pub(super) fn unwind(
        &mut self,
        stop: Stop,
        address: Option<Address>,
        entry: Address,
        this: Id,
    ) -> Stop {
        if !matches!(stop, Stop::Won | Stop::Lost) && self.watch.is_none() {
            self.unwound.push(Call { address, entry, this, message: self.envelope.message });
        }
        stop
    }

    /// The error, at the code that raised it, with the chain of calls that led there.
    pub(super) fn explain(&self, stop: Stop) -> Diagnostic {
        let place = |call: &Call| match call.address {
            Some(address) => self.rules.origins[address as usize],
            None => self.rules.block_at(call.entry).map(|block| block.heading).unwrap_or_default(),
        };
        let describe = |call: &Call| {
            let (object, message) = (&self.world[call.this], self.rules.message_name(call.message));
            format!(
                "{message} of ${} at {},{}",
                self.rules.class(object.class).name,
                object.x,
                object.y
            )
        };
        let Some((innermost, callers)) = self.unwound.split_first() else {
            return Diagnostic::error(stop.to_string());
        };
        let mut error = self.rules.places.point(
            Diagnostic::error(format!("{stop}, in {}", describe(innermost))),
            place(innermost),
        );
        for (index, call) in callers.iter().enumerate() {
            if index < MAX_CALLS / 2 || callers.len() - index <= MAX_CALLS / 2 {
                error = error.with_note(
                    format!("reached from {}", describe(call)),
                    self.rules.places.locate(place(call)),
                );
            } else if index == MAX_CALLS / 2 {
                error =
                    error.with_note(format!("and {} more calls", callers.len() - MAX_CALLS), None);
            }
        }
        error
    }
}
