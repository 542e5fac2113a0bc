//! A level that is being read from text, in any format.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::RangeInclusive;

use common::text::quote;
use common::{Diagnostic, Loader};

use super::solution::MAX_MOVES;
use crate::compile::Program;
use crate::input::{Input, UnknownInput};
use crate::level::{Level, Placement};
use crate::syntax::{TextFile, level_string};
use crate::value::{ClassId, Kind, Message, Value};

const MAX_STRINGS: usize = 8192;
const CLASS_HAS_GONE: &str = "is no longer in the class file";

/// Whether an error is about a class that the set once had, which tells it from a slip of the pen.
pub(crate) fn is_about_lost_class(error: &Diagnostic) -> bool {
    error.message().ends_with(CLASS_HAS_GONE)
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    pub size: Option<(u8, u8)>,
    pub version: u16,
    pub code: u16,
    pub title: Vec<u8>,
    pub strings: Vec<Vec<u8>>,
    pub placements: Vec<Placement>,
    /// The solution that came with it.
    pub moves: Vec<Input>,
}

/// Reads the words of one file, for one program.
pub(crate) struct Glossary<'a> {
    pub file: &'a TextFile,
    pub program: &'a Program,
    /// Where the files that the text names come from.
    pub loader: Option<&'a dyn Loader>,
    /// Each class and message, as it is written in code.
    names: HashMap<String, Value>,
}

impl<'a> Glossary<'a> {
    pub(crate) fn new(file: &'a TextFile, program: &'a Program) -> Self {
        let rules = program.rules();
        let classes = (0..)
            .map(ClassId)
            .zip(&rules.classes)
            .filter(|(_, class)| class.is_defined)
            .map(|(id, _)| Value::from(id));
        let user_messages = (Message::FIRST_USER..).map(Message).take(rules.messages.len());
        let messages =
            Message::standard().map(|(message, _)| message).chain(user_messages).map(Value::from);
        Self {
            file,
            program,
            loader: None,
            names: classes
                .chain(messages)
                .map(|value| (rules.spell_constant(value), value))
                .collect(),
        }
    }

    /// An error about a slice of the file.
    pub(crate) fn error(&self, at: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.file.locate(at))
    }

    pub(crate) fn number(&self, word: &str, range: RangeInclusive<u16>) -> Result<u16, Diagnostic> {
        let number = word.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| {
            self.error(word, format!("expected a number from {} to {}", range.start(), range.end()))
        })
    }

    /// A class that can have objects, with or without its `$`.
    pub(crate) fn class(&self, word: &str) -> Result<ClassId, Diagnostic> {
        let name = word.strip_prefix('$').unwrap_or(word);
        match self.names.get(&format!("${name}")).and_then(|value| value.as_class()) {
            Some(class) if self.program.rules().class(class).is_abstract => {
                Err(self.error(word, "an abstract class has no objects"))
            }
            Some(class) => Ok(class),
            None if self.has_lost(name) => Err(self.lost(word)),
            None => Err(self
                .error(word, format!("there is no class {}", quote(name)))
                .with_suggestion(name, self.program.classes())),
        }
    }

    fn has_lost(&self, class: &str) -> bool {
        !class.is_empty() && self.program.rules().classes.iter().any(|known| known.name == class)
    }

    fn lost(&self, class: &str) -> Diagnostic {
        self.error(class, format!("{} {CLASS_HAS_GONE}", quote(class)))
    }

    /// A Misc value: a number, a class, a message, or `%` and the number of a string.
    pub(crate) fn value(&self, word: &str) -> Result<Value, Diagnostic> {
        let (kind, digits) = word
            .strip_prefix('%')
            .map_or((Kind::Number, word), |digits| (Kind::LevelString, digits));
        let number =
            digits.parse::<u64>().ok().map(|number| Value::new(kind, (number as u16).into()));
        number.or_else(|| self.names.get(word).copied()).ok_or_else(|| {
            if word.strip_prefix('$').is_some_and(|class| self.has_lost(class)) {
                return self.lost(word);
            }
            self.error(
                word,
                "expected a number, a `%string` number, or a class or message of the class file",
            )
        })
    }

    pub(crate) fn text(&self, written: &str) -> Result<Vec<u8>, Diagnostic> {
        level_string(written, self.file).map_err(|(message, at)| self.error(at, message))
    }

    pub(crate) fn input(&self, word: &str) -> Result<Input, Diagnostic> {
        word.parse().map_err(|unknown: UnknownInput| {
            let error = self.error(word, unknown.to_string());
            unknown
                .hint()
                .filter(|_| word.is_ascii())
                .into_iter()
                .fold(error, Diagnostic::with_hint)
        })
    }

    /// Checks a draft against the limits, after the line that last added to it.
    pub(crate) fn check(&self, draft: &Draft, line: &str) -> Result<(), Diagnostic> {
        let excess = if draft.placements.len() > Level::MAX_OBJECTS {
            "131,072 objects"
        } else if draft.strings.len() > MAX_STRINGS {
            "8,192 strings"
        } else if draft.moves.len() > MAX_MOVES {
            "65,534 moves"
        } else {
            return Ok(());
        };
        Err(self.error(line, format!("the level has more than {excess}")))
    }

    /// The level as it would be after saving and loading, with its solution. `at` is its last line.
    pub(crate) fn finish(
        &self,
        mut draft: Draft,
        at: &str,
    ) -> Result<(Level, Vec<Input>), Diagnostic> {
        let (width, height) =
            draft.size.ok_or_else(|| self.error(at, "the level ends before its size is given"))?;
        let density =
            |placement: &Placement| self.program.rules().class(placement.class).traits.density;
        draft.placements.sort_by_key(|placement| {
            (placement.is_bizarro, placement.y, placement.x, Reverse(density(placement)))
        });
        let Draft { version, code, title, strings, placements, moves, .. } = draft;
        let level = Level {
            program: self.program.clone(),
            width,
            height,
            version,
            code,
            title: title.into(),
            strings: strings.into(),
            placements: placements.into(),
        };
        level.excess().map_or(Ok((level, moves)), |excess| Err(self.error(at, excess)))
    }
}
