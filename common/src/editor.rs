//! What an editor needs of a language: its tokens and its instructions.

use crate::Span;

/// What a piece of source is, for highlighting. A language uses the kinds that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// Text that the compiler passes over.
    Comment,
    /// The name of an instruction.
    Instruction,
    /// An order to the compiler.
    Directive,
    /// Any other reserved word.
    Keyword,
    /// The definition of a label.
    Label,
    /// A name that the program chose.
    Name,
    /// A register or a variable.
    Register,
    /// A value that the language names.
    Constant,
    /// A number.
    Number,
    /// A string or a character.
    Text,
    /// A bracket, a separator or an operator.
    Punctuation,
    /// Text that is no token of the language.
    Invalid,
}

/// A piece of source and its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    kind: TokenKind,
    span: Span,
}

impl Token {
    /// A token.
    pub fn new(kind: TokenKind, span: Span) -> Self {
        Self { kind, span }
    }

    /// What it is.
    pub fn kind(self) -> TokenKind {
        self.kind
    }

    /// Its bytes in [`Source::text`](crate::Source::text).
    pub fn span(self) -> Span {
        self.span
    }
}

/// A row of a language's instruction table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InstructionInfo {
    name: String,
    operands: String,
    group: String,
    description: String,
}

impl InstructionInfo {
    /// A row.
    pub fn new(
        name: impl Into<String>,
        operands: impl Into<String>,
        group: impl Into<String>,
        description: impl Into<String>,
    ) -> Self {
        let (name, operands) = (name.into(), operands.into());
        Self { name, operands, group: group.into(), description: description.into() }
    }

    /// The instruction as it is written.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its operands or its stack effect, in the notation of the language's reference.
    pub fn operands(&self) -> &str {
        &self.operands
    }

    /// The heading under which the reference lists it.
    pub fn group(&self) -> &str {
        &self.group
    }

    /// What it does.
    pub fn description(&self) -> &str {
        &self.description
    }
}
