//! The pieces of a source by kind, for highlighting.

use common::{Source, Token, TokenKind};

use super::commands::is_label;
use super::words::{colon, is_number, word};
use crate::instructions::{Keyword, Operand};

/// The tokens of a source, in order. A faulty source has them too, and what is no part of the
/// language is [`TokenKind::Invalid`].
///
/// ```
/// use conch::{Source, TokenKind::*};
///
/// let tokens = conch::tokens(&Source::new("p.conch", "TOP: JUMP TOP Z > 4 // Spin."));
/// let kinds: Vec<_> = tokens.iter().map(|token| token.kind()).collect();
/// assert_eq!(kinds, [Label, Punctuation, Instruction, Name, Register, Invalid, Number, Comment]);
/// ```
pub fn tokens(source: &Source) -> Vec<Token> {
    let pieces = source.text().lines().flat_map(line_tokens);
    pieces.map(|(kind, text)| Token::new(kind, source.span_of(text))).collect()
}

fn line_tokens(line: &str) -> Vec<(TokenKind, &str)> {
    let mut tokens = Vec::new();
    let mut rest = line;
    while let text = rest.trim_start_matches([' ', '\t'])
        && !text.is_empty()
    {
        let (kind, len) = match (word(text), colon(text)) {
            (Ok((_, word)), _) => (kind_of(word), word.len()),
            (_, Ok(_)) => (TokenKind::Punctuation, 1),
            _ if text.starts_with("//") => (TokenKind::Comment, text.len()),
            _ => (TokenKind::Invalid, text.ceil_char_boundary(1)),
        };
        tokens.push((kind, &text[..len]));
        rest = &text[len..];
    }
    mark_labels(&mut tokens);
    tokens
}

fn kind_of(word: &str) -> TokenKind {
    match Keyword::named(word) {
        Some(Keyword::Compare(_)) => TokenKind::Keyword,
        Some(_) => TokenKind::Instruction,
        None if Operand::named(word).is_some() => TokenKind::Register,
        None if is_number(word) => TokenKind::Number,
        None => TokenKind::Invalid,
    }
}

/// A label may spell any other word, so only its place on the line tells it apart.
fn mark_labels(tokens: &mut [(TokenKind, &str)]) {
    let command = match tokens {
        [(kind, name), (TokenKind::Punctuation, _), command @ ..] if is_label(name) => {
            *kind = TokenKind::Label;
            command
        }
        command => command,
    };
    let target = match command {
        [(_, "JUMP"), (TokenKind::Keyword, _), _, rest @ ..] => rest
            .iter_mut()
            .rfind(|(kind, _)| !matches!(kind, TokenKind::Punctuation | TokenKind::Comment)),
        [(_, "JUMP"), target, ..] => Some(target),
        _ => None,
    };
    if let Some((kind, _)) = target.filter(|(_, name)| is_label(name)) {
        *kind = TokenKind::Name;
    }
}
