//! Recording traces and messages, and explaining where an error arose.

use common::Diagnostic;

use super::engine::{Call, Engine};
use super::fault::{Flow, Stop};
use super::object::Id;
use super::recording::{Delivery, Traced};
use crate::compile::registers::Entry;
use crate::text::spell;
use crate::value::{Kind, Value};

/// The most traces, and the most messages, that are kept until they are collected.
const MAX_RECORDS: usize = 250_000;
const MAX_TRACED_BYTES: usize = 1 << 27;
/// The most calls that an error names.
const MAX_CALLS: usize = 12;

impl Engine<'_> {
    pub(super) fn traced(&self, value: Value) -> Traced {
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
        self.fuel.spend(1)
    }

    fn has_room_for(&mut self, values: &[Traced; 3]) -> bool {
        let texts =
            values.iter().map(|value| if let Traced::Other(text) = value { text.len() } else { 0 });
        self.recording.traced_bytes += texts.sum::<usize>();
        self.recording.traced_bytes < MAX_TRACED_BYTES
    }

    #[cold]
    pub(super) fn handle_on_record(&mut self, entry: &Entry, this: Id) -> Flow<Value> {
        let index = self.recording.deliveries.as_ref().map_or(0, Vec::len);
        if index < MAX_RECORDS {
            let delivery = self.delivery(this);
            if self.has_room_for(&delivery.arguments) {
                self.recording.deliveries.get_or_insert_default().push(delivery);
            }
        }
        self.recording.depth += 1;
        let answer = if self.recording.visited.is_some() {
            let depth = self.stack.depth;
            self.call_by_steps(entry, this).and_then(|()| self.pop_answer(depth, entry, this))
        } else {
            self.handle(entry, this)
        };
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
            message: self.rules.message_name(self.calls.envelope.message),
            class: self.rules.class(self.world[this].class).name.clone(),
            to: self.traced(self.world.value(this)),
            from: self.calls.envelope.from.map(|from| self.traced(self.world.value(from))),
            arguments: self.registers.arguments().map(|argument| self.traced(argument)),
            answer: None,
        }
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
        let Some((innermost, callers)) = self.calls.unwound.split_first() else {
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
