//! Class source to a tree of lists, with macros expanded and files included.

mod builtins;
mod files;
mod lexer;
mod macros;
mod strings;
mod token;
mod tree;

pub(crate) use files::{Place, Places, TextFile};
pub(crate) use strings::level_string;
pub(crate) use token::{Sigil, Token, TokenKind};
pub(crate) use tree::{List, Node, parse};

/// A mistake whose place is known, but not yet looked up.
#[derive(Debug)]
pub(crate) struct Mistake {
    message: String,
    place: Place,
    hint: Option<String>,
}

impl Mistake {
    pub(crate) fn new(place: Place, message: impl Into<String>) -> Self {
        Self { message: message.into(), place, hint: None }
    }

    pub(crate) fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub(crate) fn with_suggestion(
        self,
        word: &str,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        match common::text::closest(word, names) {
            Some(name) => {
                self.with_hint(format!("did you mean {}?", common::text::quote(name.as_ref())))
            }
            None => self,
        }
    }
}
#[cfg(feature = "cli")]
pub(crate) use strings::quoted;
