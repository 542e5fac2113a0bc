//! A grid file as tokens, for highlighting.

use common::{Source, Token, TokenKind};

use super::read::KEYWORDS;
use crate::formats::lines::{is_blank, word};

/// The tokens of a grid file, in order. Rows are no tokens.
///
/// ```
/// use heromesh::{Source, TokenKind, import};
///
/// let source = Source::new("yard.grid", "level \"A; B\" ; first\n@..");
/// let kinds: Vec<_> = import::grid_tokens(&source).iter().map(|token| token.kind()).collect();
/// assert_eq!(kinds, [TokenKind::Keyword, TokenKind::Text, TokenKind::Comment]);
/// ```
pub fn grid_tokens(source: &Source) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut push = |kind, text| tokens.push(Token::new(kind, source.span_of(text)));
    for line in source.text().lines() {
        let (after, first) = word(line);
        let mut rest = if is_blank(line) { line } else { after };
        match first {
            _ if is_blank(line) || is_blank(after) => {}
            _ if word(after).1 == "=" => push(TokenKind::Label, first),
            "heromesh" | "color" => push(TokenKind::Keyword, first),
            _ if KEYWORDS.contains(&first) => push(TokenKind::Keyword, first),
            _ => {}
        }
        loop {
            rest = rest.trim_start();
            let word_end = rest.find([' ', '\t', '=']).unwrap_or(rest.len());
            let (kind, length) = match rest.chars().next() {
                None => break,
                Some(';') => (TokenKind::Comment, rest.len()),
                Some('=') => (TokenKind::Punctuation, 1),
                Some('"') => (TokenKind::Text, string_length(rest)),
                Some('0'..='9' | '#') => (TokenKind::Number, word_end),
                Some('$') => (TokenKind::Name, word_end),
                Some(_) => (TokenKind::Constant, word_end),
            };
            push(kind, &rest[..length]);
            rest = &rest[length..];
        }
    }
    tokens
}

/// A picture or data ends in a backslash of its own, which does not escape a quote after it.
fn string_length(text: &str) -> usize {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((index, byte)) = bytes.next() {
        match byte {
            b'"' => return index + 1,
            b'\\' if matches!(bytes.next(), Some((_, b'i' | b'd'))) => {
                bytes.find(|&(_, byte)| byte == b'\\');
            }
            _ => {}
        }
    }
    text.len()
}
