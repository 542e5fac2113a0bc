//! A configuration as tokens, for highlighting. Unlike the parser this reads on through any fault.

use common::{Source, Token, TokenKind};

const PUNCTUATION: &str = "{}[],=:+$?";

/// The tokens of a HOCON file, in order. A key is a [`TokenKind::Register`].
///
/// ```
/// use evochora::{Source, TokenKind, config};
///
/// let source = Source::new("world.conf", "mutation.rate = 0.5 # high");
/// let kinds: Vec<_> = config::tokens(&source).iter().map(|token| token.kind()).collect();
/// let expected = [TokenKind::Register, TokenKind::Punctuation, TokenKind::Number];
/// assert_eq!((&kinds[..3], kinds[3]), (&expected[..], TokenKind::Comment));
/// ```
pub fn tokens(source: &Source) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut rest = source.text().trim_start();
    while !rest.is_empty() {
        let (kind, length) = next(rest);
        tokens.push(Token::new(kind, source.span_of(&rest[..length])));
        rest = rest[length..].trim_start();
    }
    tokens
}

/// The kind and the length of the token that `rest` starts with.
fn next(rest: &str) -> (TokenKind, usize) {
    let up_to = |end: Option<usize>| end.unwrap_or(rest.len());
    if rest.starts_with('#') || rest.starts_with("//") {
        return (TokenKind::Comment, up_to(rest.find('\n')));
    }
    if rest.starts_with(|first| PUNCTUATION.contains(first)) {
        return (TokenKind::Punctuation, 1);
    }
    if let Some(inside) = rest.strip_prefix("\"\"\"") {
        return (TokenKind::Text, up_to(inside.find("\"\"\"").map(|end| end + 6)));
    }
    if let Some(inside) = rest.strip_prefix('"') {
        let mut is_escaped = false;
        let end = inside.find(|next| {
            let ends = next == '\n' || (next == '"' && !is_escaped);
            is_escaped = next == '\\' && !is_escaped;
            ends
        });
        return (TokenKind::Text, up_to(end.map(|end| end + 2)));
    }
    let ends_word = |next: char| next.is_whitespace() || "\"#".contains(next);
    let length = up_to(rest.find(|next| ends_word(next) || PUNCTUATION.contains(next)));
    let (word, after) = rest.split_at(length);
    let is_key = after.trim_start_matches([' ', '\t']).starts_with(['=', ':', '{', '+']);
    let kind = match word {
        "include" => TokenKind::Keyword,
        _ if is_key || word.ends_with('.') => TokenKind::Register,
        _ if word.parse::<f64>().is_ok() => TokenKind::Number,
        _ => TokenKind::Constant,
    };
    (kind, length)
}
