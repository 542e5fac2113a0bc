//! Tokens that can be read but not laid.

use common::text::{grouped, quote};
use common::torus::ShapeError;
use common::{Diagnostic, Source, Span};

use crate::instructions::Opcode;
use crate::instructions::constants::{self, MAX_WIZARDS};
use crate::space::Shape;

/// A fault and the text at fault. It is cheap to make, since a bad file may hold millions.
pub(super) struct Fault<'a>(pub(super) &'a str, pub(super) Cause);

pub(super) enum Cause {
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
    BadWorld(ShapeError),
    /// What should have stood there.
    Expected(&'static str),
}

impl Fault<'_> {
    pub(super) fn diagnostic(&self, source: &Source) -> Diagnostic {
        let Self(text, cause) = self;
        let error = |what: &str| error_at(source, text, format!("{} {what}", quote(text)));
        match cause {
            Cause::UnknownName => error("is not an opcode or a constant")
                .with_suggestion(text, opcode_names().chain(constant_names())),
            Cause::UnknownOpcode => error("does not name an opcode")
                .with_suggestion(text, opcode_names().map(|name| format!("&{name}"))),
            Cause::UnknownConstant => {
                error("is not a number or a constant").with_suggestion(text, constant_names())
            }
            Cause::TooLarge => error("does not fit in 64 bits"),
            Cause::DefinedTwice(first) => error("defines a label a second time")
                .with_note("first defined here", source.locate(*first)),
            Cause::LaidTwice(first) => error("is laid where something already lies")
                .with_note("first laid here", source.locate(*first)),
            Cause::Outside(shape) => {
                let [layers, rows, columns] = shape.sides();
                let last = grouped(u64::from(shape.cells() - 1));
                error("is outside the world")
                    .with_note(format!("this is `[world {layers} {rows} {columns}]`, whose last address is {last}"), None)
                    .with_hint("source never wraps: start a new row with `|`, or a larger world with `[world L R C]`")
            }
            Cause::OnGround => error("cannot be on the ground")
                .with_hint("the ground holds only numbers; go back to a layer with `@`"),
            Cause::TooManyWizards => error(&format!("is over the limit of {MAX_WIZARDS} wizards")),
            Cause::WorldNotFirst => error("must be the first token"),
            Cause::BadWorld(cause) => error(&format!("is refused: {cause}")),
            Cause::Expected(what) => error(&format!("should give {what}")),
        }
    }
}

/// The error for a label that is used but never defined.
pub(super) fn unknown_label<'a>(
    source: &Source,
    name: &str,
    labels: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let known = opcode_names().chain(constant_names()).map(|name| -> &str { name });
    error_at(source, name, format!("unknown label {}", quote(name)))
        .with_suggestion(name, known.chain(labels))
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
