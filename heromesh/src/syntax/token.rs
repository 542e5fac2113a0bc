//! Tokens.

use std::rc::Rc;

use super::Place;
use crate::instructions::{Form, Keyword};

/// The character that says what kind of thing a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sigil {
    Class,
    Global,
    Label,
    Local,
    Message,
    Sound,
    Function,
    Flag,
}

impl Sigil {
    pub(super) fn of(character: char) -> Option<Self> {
        Some(match character {
            '$' => Self::Class,
            '@' => Self::Global,
            ':' => Self::Label,
            '%' => Self::Local,
            '#' => Self::Message,
            '!' => Self::Sound,
            '&' => Self::Function,
            '^' => Self::Flag,
            _ => return None,
        })
    }

    pub(super) fn allows(self, form: Form) -> bool {
        match self {
            Self::Label | Self::Flag => true,
            Self::Global | Self::Local => !form.comma,
            _ => form == Form::PLAIN,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Open,
    Close,
    Number(u32),
    String(Rc<[u8]>),
    Key(u8),
    Keyword(Keyword, Form),
    Name(Sigil, Form, Rc<str>),
    /// `{` and the name after it.
    MacroOpen(Rc<str>),
    MacroClose,
    /// `|`, which makes the rest of a macro call one argument.
    Bar,
    /// `\1`. Each expansion takes off one of the `extra_backslashes`.
    Argument {
        index: u8,
        extra_backslashes: u32,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub place: Place,
}
