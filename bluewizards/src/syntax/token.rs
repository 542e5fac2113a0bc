//! What a token can be.

/// A token with the text that it was read from.
#[derive(Debug, PartialEq)]
pub(crate) struct Word<'a> {
    pub(crate) text: &'a str,
    pub(crate) kind: Kind<'a>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Kind<'a> {
    Number(i64),
    /// An opcode or a constant.
    Name,
    /// `&NAME`.
    Quoted(&'a str),
    Blank,
    /// A string, with its escapes replaced.
    Text(String),
    /// `name:`.
    Definition(&'a str),
    Reference,
    /// `@` and its numbers.
    Cursor(Vec<Atom<'a>>),
    /// `|`.
    NextRow,
    World(Vec<Atom<'a>>),
    Wizard(Vec<Setting<'a>>),
    /// `NB Subroutine at N:`, which moves the cursor until the next [`Kind::SubroutineEnd`].
    SubroutineStart(Atom<'a>),
    SubroutineEnd,
}

/// A number inside `@` or `[…]`: its digits, or the name of a constant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Atom<'a>(pub(crate) &'a str);

/// One `name=values` of a wizard.
#[derive(Debug, PartialEq)]
pub(crate) struct Setting<'a> {
    pub(crate) text: &'a str,
    pub(crate) kind: SettingKind,
    pub(crate) values: Vec<Atom<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SettingKind {
    Role,
    Apples,
    Direction,
    Items,
}
