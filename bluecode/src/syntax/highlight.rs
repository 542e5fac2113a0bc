//! Source as tokens, for highlighting.

use common::{Source, Token, TokenKind};

use super::directive::{self, is_block_end};
use super::tree::{Keyword, Term};
use super::words::{blanks, name, operator, split_comment, term};

/// The tokens of a warrior or a memory map, in order. What is no token is [`TokenKind::Invalid`].
///
/// ```
/// use bluecode::{Source, TokenKind, tokens};
///
/// let source = Source::new("faulty", "top: JUMP ? ; where to");
/// let kinds: Vec<_> = tokens(&source).iter().map(|token| token.kind()).collect();
/// use TokenKind::{Comment, Instruction, Invalid, Label, Punctuation};
/// assert_eq!(kinds, [Label, Punctuation, Instruction, Invalid, Comment]);
/// ```
pub fn tokens(source: &Source) -> Vec<Token> {
    let (mut tokens, mut open_blocks) = (Vec::new(), 0usize);
    for (code, comment) in source.text().lines().map(split_comment) {
        let (mut rest, mut starts_cell) = (code.trim_start(), true);
        let mut keyword = None;
        while !rest.is_empty() {
            let (after, mut kind) = first_token(rest, starts_cell);
            if starts_cell && open_blocks > 0 && is_block_end(rest.trim_end()) {
                (kind, open_blocks) = (TokenKind::Directive, open_blocks - 1);
            } else if starts_cell
                && let Some((_, word, meant, _)) = directive::split(rest.trim_end())
            {
                keyword = Some(word.as_ptr());
                open_blocks += usize::from(meant == Keyword::For);
            }
            if keyword == Some(rest.as_ptr()) {
                kind = TokenKind::Directive;
            }
            let (text, _) = rest.split_at(rest.len() - after.len());
            tokens.push(Token::new(kind, source.span_of(text)));
            starts_cell &= kind == TokenKind::Label || text == ":";
            rest = after.trim_start();
        }
        if !comment.is_empty() {
            tokens.push(Token::new(TokenKind::Comment, source.span_of(comment)));
        }
    }
    tokens
}

/// What follows the first token of a text that is not empty, and its kind.
fn first_token(text: &str, starts_cell: bool) -> (&str, TokenKind) {
    if let Ok((after, _)) = name(text)
        && starts_cell
        && blanks(after).is_ok_and(|(next, _)| next.starts_with(':'))
    {
        return (after, TokenKind::Label);
    }
    if let Ok((after, _)) = operator(text) {
        return (after, TokenKind::Punctuation);
    }
    let after_first = &text[text.ceil_char_boundary(1)..];
    match term(text) {
        Ok((after, Term::Number(_))) => (after, TokenKind::Number),
        Ok((after, Term::Name(_) | Term::Expression(_))) => (after, TokenKind::Name),
        Ok((after, Term::Code(_))) if starts_cell => (after, TokenKind::Instruction),
        Ok((after, Term::Code(_))) => (after, TokenKind::Constant),
        Err(_) if text.starts_with([':', ',', '#', '*', '@', '(', ')', '+', '-', '/', '%']) => {
            (after_first, TokenKind::Punctuation)
        }
        Err(_) => (after_first.trim_start_matches(char::is_alphanumeric), TokenKind::Invalid),
    }
}
