//! Popups, with their substitution codes.

use crate::text::{BUTTON, COLOUR, LITERAL, PICTURE, Piece, pieces};
use crate::value::{Array, Kind, Value};
use crate::vm::effects::Effects;
use crate::vm::engine::Engine;
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::Point;
use crate::vm::life::NewObject;
use crate::vm::object::Id;
use crate::vm::world::{Popup, QuizOwner};

const MAX_POPUP_BYTES: usize = 1 << 16;

impl Engine<'_> {
    pub(in crate::vm) fn set_quiz_owner(&mut self, this: Id, value: Value) -> Flow {
        if self.world.shared.popup.is_none() {
            return Ok(());
        }
        let quiz_owner = if let Some(message) = value.as_message() {
            Some(QuizOwner::Control(message))
        } else if let Some(class) = value.as_class() {
            let Point { x, y } = self.world[this].at();
            let new_object = NewObject {
                at: Point { x: x.max(1), y: y.max(1) },
                image: 0,
                dir: self.dir_of(this).number().into(),
            };
            let created = self.create(this, class, new_object)?.ok_or(Stop::NotCreated)?;
            Some(QuizOwner::Object(self.world.value(created)))
        } else {
            self.world.object(value)?.map(|_| QuizOwner::Object(value))
        };
        if let Some(popup) = &mut self.world.shared.popup {
            popup.quiz_owner = quiz_owner;
        }
        Ok(())
    }

    pub(in crate::vm) fn pop_up(&mut self, this: Id, arguments: usize) -> Flow {
        self.effects |= Effects::ACTED;
        self.stack.require(arguments + 1)?;
        let values = self.stack.pop_from(self.stack.depth - arguments - 1);
        if self.world.shared.popup.is_some() {
            return Ok(());
        }
        let text = match values[..] {
            [value] => self.shown(value).ok_or(Stop::WrongType)?,
            _ => self.format(values)?,
        };
        let is_quiz = pieces(&text).any(|piece| matches!(piece, Piece::Button(_)));
        let quiz_owner = is_quiz.then(|| QuizOwner::Object(self.world.value(this)));
        self.world.shared.popup = Some(Popup { text, quiz_owner, is_free: false });
        Ok(())
    }

    /// A value as `%s` shows it.
    fn shown(&self, value: Value) -> Option<Vec<u8>> {
        match value.kind() {
            Kind::Number => Some(value.bits().to_string().into()),
            Kind::Class | Kind::Message => {
                let name = self.rules.spell_constant(value);
                Some(name.strip_prefix(['$', '#']).unwrap_or(&name).into())
            }
            _ => self.text(value).map(Vec::from),
        }
    }

    /// Fills the other values into the first.
    fn format(&mut self, values: Vec<Value>) -> Flow<Vec<u8>> {
        let template = self.text(values[0]).ok_or(Stop::NotString)?;
        let mut formatter =
            Formatter { rest: template, values, next: 1, table: None, text: Vec::new() };
        while let Some((plain, code)) = formatter.next_code() {
            formatter.text.extend(plain);
            formatter.substitute(code, self);
            self.fuel.spend(1)?;
            if formatter.text.len() > MAX_POPUP_BYTES {
                return Err(Stop::PopupTooLong);
            }
        }
        formatter.text.extend(formatter.rest);
        Ok(formatter.text)
    }
}

struct Formatter<'a> {
    rest: &'a [u8],
    values: Vec<Value>,
    next: usize,
    /// Inside `%[ ... %]`: the array, how many of its rows have been started, and the text to repeat.
    table: Option<(Array, usize, &'a [u8])>,
    text: Vec<u8>,
}

impl<'a> Formatter<'a> {
    /// The text up to the next `%`, and the letter after it.
    fn next_code(&mut self) -> Option<(&'a [u8], u8)> {
        let (plain, rest) = self.rest.split_at(self.rest.iter().position(|&byte| byte == b'%')?);
        self.rest = rest.get(2..).unwrap_or_default();
        Some((plain, rest.get(1).copied().unwrap_or(0)))
    }

    fn take(&mut self) -> Option<Value> {
        let value = *self.values.get(self.next)?;
        self.next += 1;
        Some(value)
    }

    fn substitute(&mut self, code: u8, engine: &Engine<'_>) -> Option<()> {
        match code {
            b'%' => self.text.push(b'%'),
            b's' => self
                .take()
                .and_then(|value| engine.shown(value))
                .map(|text| self.text.extend(text))?,
            b'c' | b'C' | b'd' | b'R' | b'T' | b'u' | b'x' | b'X' => {
                let number = self.take()?.of(Kind::Number)?;
                self.text.extend(numeral(code, number));
            }
            b'i' if self.next + 1 < self.values.len() => {
                let (class, image) = (self.take()?, self.take()?);
                let (class, image) =
                    (engine.rules.class(class.as_class()?), image.of(Kind::Number)? as u8);
                class.images.get(usize::from(image))?;
                self.text.push(PICTURE);
                self.text.extend(format!("{}:{image}\\", class.name).bytes());
            }
            b'Q' => {
                let row = self.table?.1 as u8;
                self.text.extend([
                    BUTTON,
                    if row < 10 { b'0' + row } else { row.wrapping_add(b'A' - 10) },
                ]);
            }
            b'(' if self.take()? != Value::ZERO => {}
            b'(' | b'|' => while !matches!(self.next_code()?.1, b')' | b'|') {},
            b'<' => self.next = self.next.saturating_sub(1),
            b'>' => _ = self.take(),
            b'[' if self.table.is_none() => match Array::of(self.take()?) {
                Some(array) => {
                    self.table = Some((array, 0, self.rest));
                    self.next_row(engine);
                }
                None => self.rest = &[],
            },
            b']' => self.next_row(engine),
            _ => {}
        }
        Some(())
    }

    fn next_row(&mut self, engine: &Engine<'_>) {
        if let Some((array, started, body)) = &mut self.table
            && let Some(row) =
                engine.world.arrays[array.cells()].chunks(array.columns).nth(*started)
        {
            *started += 1;
            (self.rest, self.values, self.next) = (*body, row.to_vec(), 0);
        }
    }
}

fn numeral(code: u8, number: u32) -> Vec<u8> {
    match code {
        b'c' | b'T' => vec![LITERAL, if number as u8 == 0 { u8::MAX } else { number as u8 }],
        b'C' => vec![COLOUR + number as u8 % 8],
        b'd' => number.cast_signed().to_string().into(),
        b'R' => roman(number).into(),
        b'x' => format!("{number:x}").into(),
        b'X' => format!("{number:X}").into(),
        _ => number.to_string().into(),
    }
}

/// The last four digits in Roman numerals, or N for zero.
fn roman(number: u32) -> String {
    const NUMERALS: [(u32, &str); 13] = [
        (1000, "M"),
        (900, "CM"),
        (500, "D"),
        (400, "CD"),
        (100, "C"),
        (90, "XC"),
        (50, "L"),
        (40, "XL"),
        (10, "X"),
        (9, "IX"),
        (5, "V"),
        (4, "IV"),
        (1, "I"),
    ];
    let (mut text, mut left) = (String::from(if number == 0 { "N" } else { "" }), number % 10_000);
    for (worth, numeral) in NUMERALS {
        text += &numeral.repeat((left / worth) as usize);
        left %= worth;
    }
    text
}
