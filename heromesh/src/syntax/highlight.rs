//! Tokens by kind, for an editor.

use common::{Source, Span, Token, TokenKind};

use super::lexer::Lexer;
use super::place::Place;
use super::token::{self, Sigil};
use crate::instructions::{Form, Keyword, Role};

/// The tokens of class source as it is written, in order. Macros are not expanded, and what is no
/// token is [`TokenKind::Invalid`].
///
/// ```
/// use heromesh::{Source, TokenKind, tokens};
///
/// let source = Source::new("hen.class", "($Hen) ; Lays eggs.");
/// let kinds: Vec<_> = tokens(&source).iter().map(|token| token.kind()).collect();
/// let bracket = TokenKind::Punctuation;
/// assert_eq!(kinds, [bracket, TokenKind::Name, bracket, TokenKind::Comment]);
/// ```
pub fn tokens(source: &Source) -> Vec<Token> {
    let (text, mut tokens) = (source.text(), Vec::new());
    let mut lexer = Lexer::new(source.clone().into(), Place::default());
    loop {
        let before = lexer.offset();
        let next = lexer.next();
        // The lexer passes over blanks and comments before each token.
        let mut rest = text[before..].trim_start_matches([' ', '\t', '\r', '\n']);
        while rest.starts_with(';') {
            let (comment, after) = rest.split_at(rest.find('\n').unwrap_or(rest.len()));
            tokens.push(Token::new(TokenKind::Comment, source.span_of(comment)));
            rest = after.trim_start_matches([' ', '\t', '\r', '\n']);
        }
        let Some(next) = next else { return tokens };
        let kind = next.map_or(TokenKind::Invalid, |token| kind_of(&token.kind));
        tokens.push(Token::new(kind, Span::new(text.len() - rest.len(), lexer.offset())));
    }
}

fn kind_of(kind: &token::TokenKind) -> TokenKind {
    use token::TokenKind::*;
    match kind {
        Open | Close | Bar => TokenKind::Punctuation,
        MacroOpen(_) | MacroClose | Argument { .. } => TokenKind::Directive,
        Number(_) => TokenKind::Number,
        String(_) => TokenKind::Text,
        Name(Sigil::Label, Form::PLAIN, _) => TokenKind::Label,
        Name(Sigil::Global | Sigil::Local | Sigil::Flag, ..) => TokenKind::Register,
        Name(..) => TokenKind::Name,
        Key(_) => TokenKind::Constant,
        Keyword(keyword, _) => keyword_kind(*keyword),
    }
}

fn keyword_kind(keyword: Keyword) -> TokenKind {
    match keyword {
        Keyword::Word(word) if word.role() == Role::Syntax => TokenKind::Keyword,
        Keyword::Word(_) => TokenKind::Instruction,
        Keyword::Variable(_) => TokenKind::Register,
        Keyword::Direction(_) | Keyword::Constant(_) | Keyword::Message(_) | Keyword::Sound => {
            TokenKind::Constant
        }
    }
}
