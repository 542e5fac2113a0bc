//! Reading the items of a list one by one.

use std::ops::RangeInclusive;
use std::rc::Rc;

use crate::instructions::{Form, Keyword, Word};
use crate::syntax::{List, Node, Place, SyntaxError, TokenKind};

#[derive(Clone, Copy)]
pub(super) struct Items<'a> {
    rest: &'a [Node],
    close: Place,
}

impl<'a> Iterator for Items<'a> {
    type Item = &'a Node;

    fn next(&mut self) -> Option<&'a Node> {
        self.rest.split_off_first()
    }
}

impl<'a> Items<'a> {
    pub(super) fn of(list: &'a List) -> Self {
        Self { rest: &list.items, close: list.close }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// The place of the next item, or of the closing parenthesis.
    pub(super) fn place(&self) -> Place {
        self.rest.first().map_or(self.close, Node::place)
    }

    pub(super) fn expected(&self, what: &str) -> SyntaxError {
        SyntaxError::new(self.place(), format!("expected {what}"))
    }

    /// Takes the next item if `read` makes something of it.
    pub(super) fn optional<T>(
        &mut self,
        read: impl FnOnce(&'a TokenKind) -> Option<T>,
    ) -> Option<T> {
        let value = read(self.rest.first()?.kind()?)?;
        self.next();
        Some(value)
    }

    pub(super) fn required<T>(
        &mut self,
        what: &str,
        read: impl FnOnce(&'a TokenKind) -> Option<T>,
    ) -> Result<T, SyntaxError> {
        self.optional(read).ok_or_else(|| self.expected(what))
    }

    /// Takes the next item if it is this word, with no prefix.
    pub(super) fn word(&mut self, word: Word) -> bool {
        self.optional(|kind| (*kind == plain(word)).then_some(())).is_some()
    }

    pub(super) fn optional_list(&mut self) -> Option<Self> {
        let Some(Node::List(list)) = self.rest.first() else {
            return None;
        };
        self.next();
        Some(Self::of(list))
    }

    pub(super) fn list(&mut self) -> Result<Self, SyntaxError> {
        self.optional_list().ok_or_else(|| self.expected("`(` or `)`"))
    }

    pub(super) fn number(&mut self) -> Result<u32, SyntaxError> {
        self.required("a number", number)
    }

    pub(super) fn number_in(&mut self, range: RangeInclusive<u32>) -> Result<u32, SyntaxError> {
        self.optional(|kind| number(kind).filter(|number| range.contains(number))).ok_or_else(
            || self.expected(&format!("a number from {} to {}", range.start(), range.end())),
        )
    }

    pub(super) fn string(&mut self) -> Result<&'a Rc<[u8]>, SyntaxError> {
        self.required("a string", |kind| match kind {
            TokenKind::String(text) => Some(text),
            _ => None,
        })
    }

    pub(super) fn end(self) -> Result<(), SyntaxError> {
        if self.is_empty() { Ok(()) } else { Err(self.expected("`)`")) }
    }
}

pub(super) fn plain(word: Word) -> TokenKind {
    TokenKind::Keyword(Keyword::Word(word), Form::PLAIN)
}

pub(super) fn number(kind: &TokenKind) -> Option<u32> {
    match *kind {
        TokenKind::Number(number) => Some(number),
        _ => None,
    }
}

/// A number, or a name for one.
pub(super) fn numeric(kind: &TokenKind) -> Option<u32> {
    match *kind {
        TokenKind::Number(number) | TokenKind::Keyword(Keyword::Constant(number), _) => {
            Some(number)
        }
        TokenKind::Key(code) | TokenKind::Keyword(Keyword::Direction(code), _) => Some(code.into()),
        _ => None,
    }
}

pub(super) fn absolute_direction(kind: &TokenKind) -> Option<u8> {
    match *kind {
        TokenKind::Keyword(Keyword::Direction(dir @ 0..8), _) => Some(dir),
        _ => None,
    }
}
