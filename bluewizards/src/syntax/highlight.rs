//! Tokens by kind, for an editor.

use common::{Source, Token, TokenKind};

use super::reader::Words;
use super::token::Kind;
use crate::instructions::{Opcode, constants};

/// The tokens of a source in order, comments included. What cannot be read is
/// [`Invalid`](TokenKind::Invalid), so this works for a faulty file too.
///
/// ```
/// use bluewizards::TokenKind::*;
///
/// let source = bluewizards::Source::new("loop.bw", "top: WALL INV_DROP top 1.5 NB oops");
/// let kinds: Vec<_> = bluewizards::tokens(&source).iter().map(|token| token.kind()).collect();
/// assert_eq!(kinds, [Label, Constant, Instruction, Name, Invalid, Comment]);
/// ```
pub fn tokens(source: &Source) -> Vec<Token> {
    let mut words = Words::new(source.text());
    let pieces = std::iter::from_fn(|| words.next_piece());
    let tokens = pieces.filter(|(text, _)| !text.is_empty()).map(|(text, meaning)| {
        let kind = match meaning {
            Ok(Some(kind)) => token_kind(text, &kind),
            Ok(None) => TokenKind::Comment,
            Err(_) => TokenKind::Invalid,
        };
        Token::new(kind, source.span_of(text))
    });
    tokens.collect()
}

fn token_kind(text: &str, kind: &Kind) -> TokenKind {
    match kind {
        Kind::Number(_) => TokenKind::Number,
        Kind::Name if Opcode::named(text).is_some() => TokenKind::Instruction,
        Kind::Name if constants::named(text).is_some() => TokenKind::Constant,
        Kind::Quoted(name) if Opcode::named(name).is_some() => TokenKind::Constant,
        Kind::Name | Kind::Quoted(_) => TokenKind::Invalid,
        Kind::Blank | Kind::NextRow => TokenKind::Punctuation,
        Kind::Text(_) => TokenKind::Text,
        Kind::Definition(_) => TokenKind::Label,
        Kind::Reference => TokenKind::Name,
        Kind::Cursor(_) | Kind::World(_) | Kind::Wizard(_) => TokenKind::Directive,
        Kind::SubroutineStart(_) | Kind::SubroutineEnd => TokenKind::Directive,
    }
}
