//! Giving numbers to the names that a program makes up.

use std::rc::Rc;

use common::text::{grouped, quote};

use super::compiler::Compiler;
use super::items::numeric;
use super::op::{Address, NOWHERE};
use super::pattern::UserFlag;
use super::rules::Class;
use super::symbols::{CodeNames, KnownNames};
use crate::instructions::Keyword;
use crate::syntax::{Place, Sigil, SyntaxError, TokenKind};
use crate::text::{LITERAL, TRON};
use crate::value::{ClassId, Kind, Message, Value};

const MAX_GLOBALS: usize = 2048;

pub(super) fn too_many(place: Place, limit: usize, things: &str) -> SyntaxError {
    SyntaxError::new(place, format!("there are more than {} {things}", grouped(limit as u64)))
}

/// The index of a spare entry of a table, or of a new one at its end.
fn vacancy<T: Default>(table: &mut Vec<T>, spare: &mut Vec<usize>, limit: usize) -> Option<usize> {
    spare.pop().or_else(|| {
        (table.len() < limit).then(|| {
            table.push(T::default());
            table.len() - 1
        })
    })
}

impl Compiler {
    pub(super) fn class_named(
        &mut self,
        name: &Rc<str>,
        place: Place,
    ) -> Result<ClassId, SyntaxError> {
        let class = match self.names.classes.get(name) {
            Some(&class) => class,
            None => {
                let limit = KnownNames::MAX_CLASSES;
                let index =
                    vacancy(&mut self.rules.classes, &mut self.names.spare_classes, limit + 1)
                        .ok_or_else(|| too_many(place, limit, "classes"))?;
                self.rules.classes[index].name = name.to_string();
                *self.names.classes.entry(name.clone()).or_insert(ClassId(index as u16))
            }
        };
        self.names.first_mentions.entry(class).or_insert(place);
        Ok(class)
    }

    fn message_named(&mut self, name: &Rc<str>, place: Place) -> Result<Message, SyntaxError> {
        if let Some(&message) = self.names.messages.get(name) {
            return Ok(message);
        }
        let limit = KnownNames::MAX_MESSAGES;
        let index = vacancy(&mut self.rules.messages, &mut self.names.spare_messages, limit)
            .ok_or_else(|| too_many(place, limit, "user messages"))?;
        self.rules.messages[index] = name.to_string();
        Ok(*self
            .names
            .messages
            .entry(name.clone())
            .or_insert(Message(Message::FIRST_USER + index as u16)))
    }

    pub(super) fn global_named(
        &mut self,
        name: &Rc<str>,
        place: Place,
    ) -> Result<u16, SyntaxError> {
        if let Some(&global) = self.names.globals.get(name) {
            return Ok(global);
        }
        let global = self.new_global(name, place)?;
        Ok(*self.names.globals.entry(name.clone()).or_insert(global))
    }

    pub(super) fn new_global(&mut self, name: &str, place: Place) -> Result<u16, SyntaxError> {
        if self.rules.globals.len() == MAX_GLOBALS {
            return Err(too_many(place, MAX_GLOBALS, "global variables and `for` loops"));
        }
        self.rules.globals.push(Value::ZERO);
        self.rules.global_names.push(name.to_owned());
        Ok(self.rules.globals.len() as u16 - 1)
    }

    pub(super) fn flag_named(&self, name: &str, place: Place) -> Result<UserFlag, SyntaxError> {
        self.names.flags.get(name).copied().ok_or_else(|| {
            SyntaxError::new(
                place,
                format!("the flag {} is not defined", quote(&format!("^{name}"))),
            )
            .with_hint("define it before this, in a global block such as `(Misc4 ^name)`")
        })
    }

    pub(super) fn label_named(
        &mut self,
        labels: &mut CodeNames,
        name: &Rc<str>,
        place: Place,
    ) -> Address {
        labels.0.entry(name.clone()).or_insert_with(|| (self.new_label(), place)).0
    }

    pub(super) fn function_named(&mut self, name: &Rc<str>, place: Place) -> Address {
        let mut functions = std::mem::take(&mut self.names.functions);
        let label = self.label_named(&mut functions, name, place);
        self.names.functions = functions;
        label
    }

    fn string_value(&mut self, text: &Rc<[u8]>, place: Place) -> Result<Value, SyntaxError> {
        let is_tron = |(at, &byte): (usize, &u8)| byte == TRON && !text[..at].ends_with(&[LITERAL]);
        if !self.rules.options.multibyte && text.iter().enumerate().any(is_tron) {
            return Err(SyntaxError::new(place, "`\\T` needs a multibyte `(CodePage)`"));
        }
        let index = self.names.strings.entry(text.clone()).or_insert_with(|| {
            self.rules.strings.push(text.as_ref().into());
            self.rules.strings.len() as u32 - 1
        });
        Ok(Value::new(Kind::String, *index))
    }

    /// The value of a token that stands for one.
    pub(super) fn constant(
        &mut self,
        kind: &TokenKind,
        place: Place,
    ) -> Result<Option<Value>, SyntaxError> {
        Ok(Some(match kind {
            TokenKind::String(text) => self.string_value(text, place)?,
            TokenKind::Name(Sigil::Class, _, name) => self.class_named(name, place)?.into(),
            TokenKind::Name(Sigil::Message, _, name) => self.message_named(name, place)?.into(),
            TokenKind::Keyword(Keyword::Message(message), _) => (*message).into(),
            TokenKind::Keyword(Keyword::Sound, _) | TokenKind::Name(Sigil::Sound, ..) => {
                Value::SOUND
            }
            _ => return Ok(numeric(kind).map(Value::from)),
        }))
    }

    pub(super) fn report_undefined_names(&mut self) {
        let functions = std::mem::take(&mut self.names.functions);
        self.report_undefined_code(functions, "function", '&');
        let class_name = |class: &Class| format!("${}", class.name);
        let (defined, undefined) = self
            .names
            .first_mentions
            .iter()
            .map(|(&class, &place)| (class, place))
            .partition::<Vec<_>, _>(|&(class, _)| self.rules.class(class).is_defined);
        let named = |mentions: Vec<(ClassId, Place)>| {
            mentions
                .into_iter()
                .map(|(class, place)| (class_name(self.rules.class(class)), place))
                .collect()
        };
        self.report_undefined("class", named(defined), named(undefined));
    }

    pub(super) fn report_undefined_code(&mut self, names: CodeNames, noun: &str, sigil: char) {
        let (mut defined, mut undefined) = (Vec::new(), Vec::new());
        for (name, (label, place)) in names.0 {
            let list =
                if self.labels[label as usize] == NOWHERE { &mut undefined } else { &mut defined };
            list.push((format!("{sigil}{name}"), place));
        }
        self.report_undefined(noun, defined, undefined);
    }

    fn report_undefined(
        &mut self,
        noun: &str,
        mut defined: Vec<(String, Place)>,
        mut undefined: Vec<(String, Place)>,
    ) {
        for list in [&mut defined, &mut undefined] {
            list.sort_by(|a, b| a.0.cmp(&b.0));
        }
        for (name, place) in undefined {
            let mistake =
                SyntaxError::new(place, format!("the {noun} {} is not defined", quote(&name)));
            let candidates = if self.is_flooded() { &[] } else { &defined[..] };
            self.report(Err(
                mistake.with_suggestion(&name, candidates.iter().map(|defined| &defined.0))
            ));
        }
    }
}
