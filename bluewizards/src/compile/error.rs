//! Tokens that can be read but not laid.

use common::text::{closest, grouped, quote};
use common::{Diagnostic, Source, Span};

use crate::instructions::constants::{self, MAX_WIZARDS};
use crate::instructions::{Opcode, constant_meant_by, hint_for, opcodes_meant_by};
use crate::space::{Shape, ShapeError};

/// A problem and the text that has it. It is cheap to make, since a bad file may hold millions.
pub(super) struct LayoutError<'a>(pub(super) &'a str, pub(super) Problem);

pub(super) enum Problem {
    UnknownName,
    UnknownOpcode,
    UnknownConstant,
    TooLarge,
    /// The span is of the earlier definition.
    DefinedTwice(Span),
    /// The span is of the token that was laid first.
    LaidTwice(Span),
    Outside(Shape),
    OnGround,
    TooManyWizards,
    WorldNotFirst,
    WorldExists,
    BadWorld(ShapeError),
    /// What should have stood there.
    Expected(&'static str),
}

impl LayoutError<'_> {
    /// If the world exists already, no hint suggests another.
    pub(super) fn diagnostic(&self, source: &Source, world_exists: bool) -> Diagnostic {
        let Self(text, cause) = self;
        let error = |what: &str| error_at(source, text, format!("{} {what}", quote(text)));
        match cause {
            Problem::UnknownName => {
                unknown_name(error("is not an opcode or a constant"), source, text)
            }
            Problem::UnknownOpcode => match opcodes_meant_by(&text[1..])[..] {
                [opcode] => {
                    error("does not name an opcode").with_hint(format!("did you mean `&{opcode}`?"))
                }
                _ => error("does not name an opcode")
                    .with_suggestion(text, opcode_names().map(|name| format!("&{name}"))),
            },
            Problem::UnknownConstant => {
                let word = constant_meant_by(text).unwrap_or(text);
                error("is not a number or a constant").with_suggestion(word, constant_names())
            }
            Problem::TooLarge => error("does not fit in 64 bits"),
            Problem::DefinedTwice(first) => error("defines a label a second time")
                .with_note("first defined here", source.locate(*first)),
            Problem::LaidTwice(first) => error("is laid where something already lies")
                .with_note("first laid here", source.locate(*first)),
            Problem::Outside(shape) => {
                let [layers, rows, columns] = shape.sides();
                let last = grouped(u64::from(shape.cells() - 1));
                error("is outside the world")
                    .with_note(format!("this is `[world {layers} {rows} {columns}]`, whose last address is {last}"), None)
                    .with_hint(if world_exists {
                        "a line never wraps: enter it in shorter parts"
                    } else {
                        "source never wraps: start a new row with `|`, or a larger world with `[world L R C]`"
                    })
            }
            Problem::OnGround => error("cannot be on the ground")
                .with_hint("the ground holds only numbers; go back to a layer with `@`"),
            Problem::TooManyWizards => {
                error(&format!("is over the limit of {MAX_WIZARDS} wizards"))
            }
            Problem::WorldNotFirst => error("must be the first token"),
            Problem::WorldExists => error("cannot change a world that exists")
                .with_hint("put it first in a file, and load that"),
            Problem::BadWorld(cause) => error(&format!("is refused: {cause}")),
            Problem::Expected(what) => error(&format!("should give {what}")),
        }
    }
}

fn unknown_name(error: Diagnostic, source: &Source, name: &str) -> Diagnostic {
    let label = name[..1].to_lowercase() + &name[1..];
    if surroundings(source, name).contains(&format!("{name}:")) {
        return error.with_hint(format!("a label starts with a small letter: {}", quote(&label)));
    }
    match hint_for(name) {
        Some(hint) => error.with_hint(hint),
        None if name.eq_ignore_ascii_case("PUSH") => error.with_hint("a number pushes itself"),
        None => error.with_suggestion(name, opcode_names().chain(constant_names())),
    }
}

/// The error for a label that is used but never defined. It may be misspelt, its definition may
/// lack the colon, or the word may not be meant as a label at all.
pub(super) fn unknown_label<'a>(
    source: &Source,
    name: &str,
    labels: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let error = error_at(source, name, format!("unknown label {}", quote(name)));
    let known = opcode_names().chain(constant_names());
    let hint = match closest(name, labels) {
        Some(label) => Some(format!("did you mean {}?", quote(label))),
        None if is_jumped_to(surroundings(source, name), name) => None,
        None if name == "nb" => Some("a comment starts with `NB`, in capitals".to_owned()),
        None => hint_for(name)
            .or_else(|| closest(name, known).map(|name| format!("did you mean `{name}`?"))),
    };
    error.with_hint(hint.unwrap_or_else(|| {
        format!("a label is defined with a colon: {}", quote(&format!("{name}:")))
    }))
}

/// Whether a word stands anywhere just before an opcode that takes an address.
fn is_jumped_to(text: &str, name: &str) -> bool {
    let words = text.split_whitespace();
    let takes_address =
        |word| Opcode::named(word).is_some_and(|opcode| opcode.effect().contains("address"));
    let has_cycle = text.contains(Opcode::RitualCycle.name());
    let counts_laps = |word: &str| has_cycle && word.parse::<u64>().is_ok();
    let mut following = words.clone().zip(words.skip(1)).filter(|&(word, _)| word == name);
    following.any(|(_, next)| takes_address(next) || counts_laps(next))
}

/// The text round a word, in which a hint looks for its other uses. The bound keeps a huge file
/// with many errors quick.
fn surroundings<'a>(source: &'a Source, word: &str) -> &'a str {
    const REACH: usize = 1 << 15;
    let (text, at) = (source.text(), source.span_of(word).range().start);
    &text[text.floor_char_boundary(at.saturating_sub(REACH))..text.ceil_char_boundary(at + REACH)]
}

fn error_at(source: &Source, text: &str, message: String) -> Diagnostic {
    Diagnostic::error(message).at(source.locate(source.span_of(text)))
}

fn opcode_names() -> impl Iterator<Item = &'static str> {
    Opcode::ALL.iter().map(|opcode| opcode.name())
}

fn constant_names() -> impl Iterator<Item = &'static str> {
    constants::all().map(|(name, _)| name)
}
