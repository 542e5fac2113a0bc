//! A file as tokens, for highlighting. Unlike the parser this reads on through any fault.

use std::collections::HashSet;

use common::{Source, Token, TokenKind};

use super::words::{is_word_character, number, word};
use crate::instructions::Instruction;
use crate::{Dialect, MoleculeType};

const KEYWORDS: [&str; 8] = ["EXPORT", "REF", "VAL", "LREF", "LVAL", "WITH", "AS", "USING"];

/// The tokens of a file of either dialect, in order. White space is no token.
///
/// ```
/// use evochora::{Source, TokenKind, tokens};
///
/// let source = Source::new("turn.evo", "AGAIN: TRNI 0|1 # down");
/// let kinds: Vec<TokenKind> = tokens(&source).iter().map(|token| token.kind()).collect();
/// assert_eq!(kinds[..3], [TokenKind::Label, TokenKind::Punctuation, TokenKind::Instruction]);
/// assert_eq!(kinds.last(), Some(&TokenKind::Comment));
/// ```
pub fn tokens(source: &Source) -> Vec<Token> {
    let mut tokens = Vec::new();
    for_each_token(source, |kind, text, _| tokens.push(Token::new(kind, source.span_of(text))));
    tokens
}

/// Visits each token with its text, and whether it stands where a statement's first word does.
pub(super) fn for_each_token<'a>(
    source: &'a Source,
    mut visit: impl FnMut(TokenKind, &'a str, bool),
) {
    let mut context = Context { at_head: true, ..Context::default() };
    let mut rest = source.text();
    while let Some(first) = rest.chars().next() {
        if first.is_whitespace() {
            context.at_head |= first == '\n';
            rest = &rest[first.len_utf8()..];
            continue;
        }
        let at_head = context.at_head;
        let (kind, length) = context.next(first, rest);
        visit(kind, &rest[..length], at_head);
        rest = &rest[length..];
    }
}

/// What the tokens so far say about the next.
#[derive(Default)]
struct Context {
    /// Only labels and `EXPORT` have been read of this statement.
    at_head: bool,
    /// The previous token was `.DEFINE`.
    defines: bool,
    constants: HashSet<String>,
}

impl Context {
    /// The kind and the length of the token that `rest` starts with.
    fn next(&mut self, first: char, rest: &str) -> (TokenKind, usize) {
        let line = |from: usize, ends: &[char]| rest[from..].find(ends).map(|end| from + end);
        let is_signed = matches!(rest.as_bytes(), [b'+' | b'-', b'0'..=b'9', ..]);
        let defines = std::mem::take(&mut self.defines);
        let (kind, length) = match first {
            '#' => (TokenKind::Comment, line(0, &['\n']).unwrap_or(rest.len())),
            '"' => match line(1, &['"', '\n']) {
                Some(end) if rest[end..].starts_with('"') => (TokenKind::Text, end + 1),
                end => (TokenKind::Invalid, end.unwrap_or(rest.len())),
            },
            _ if is_signed || first.is_ascii_digit() => match number(rest) {
                Ok((after, _)) => (TokenKind::Number, rest.len() - after.len()),
                Err(_) => (TokenKind::Invalid, 1 + word_length(&rest[1..])),
            },
            ';' | ':' | '|' | ',' | '*' | '^' | '-' => (TokenKind::Punctuation, 1),
            '.' if rest.starts_with("..") => (TokenKind::Punctuation, 2),
            _ if is_word_character(first) || first == '.' => match word(rest) {
                Ok((after, word)) => return (self.word(word, after, defines), word.len()),
                Err(_) => (TokenKind::Invalid, word_length(rest)),
            },
            _ => (TokenKind::Invalid, first.len_utf8()),
        };
        self.at_head = first == ';' || self.at_head && first == ':';
        (kind, length)
    }

    fn word(&mut self, word: &str, after: &str, is_being_defined: bool) -> TokenKind {
        let name = word.to_ascii_uppercase();
        let has_colon = after.trim_start_matches([' ', '\t']).starts_with(':');
        if self.at_head && has_colon {
            return TokenKind::Label;
        }
        let at_head = self.at_head;
        self.at_head &= name == "EXPORT";
        self.defines = name == ".DEFINE";
        if is_being_defined {
            self.constants.insert(name);
            TokenKind::Constant
        } else if self.constants.contains(&name) && !has_colon {
            TokenKind::Constant
        } else if Instruction::named(&name, Dialect::Two).is_some() {
            // Dialect 2 has every mnemonic of dialect 1, where its new ones may be names.
            let is_reserved = at_head || Instruction::named(&name, Dialect::One).is_some();
            if is_reserved { TokenKind::Instruction } else { TokenKind::Name }
        } else if name.starts_with('%') {
            TokenKind::Register
        } else if name.starts_with('.') {
            TokenKind::Directive
        } else if KEYWORDS.contains(&name.as_str())
            || has_colon && MoleculeType::named(&name, Dialect::Two).is_some()
        {
            TokenKind::Keyword
        } else {
            TokenKind::Name
        }
    }
}

/// How far a faulty name or number goes.
fn word_length(text: &str) -> usize {
    text.find(|c| !is_word_character(c) && c != '.').unwrap_or(text.len())
}
