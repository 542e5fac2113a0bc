//! The preprocessor's input: tokens from files, macro bodies and arguments, not yet expanded.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use common::text::quote;
use common::{Diagnostics, Loader, MAX_SOURCE_BYTES};

use super::lexer::Lexer;
use super::{Place, Places, SyntaxError, TextFile, Token, TokenKind};

/// The most tokens read in all, counting each time that a macro passes one on.
const MAX_TOKENS: usize = 2_000_000;
const MAX_INCLUDE_DEPTH: usize = 32;
const MAX_INCLUDES: usize = 1000;

/// Tokens that `{append}` and `{edit}` can change while they are being read.
pub(super) type Tokens = Rc<RefCell<Vec<Token>>>;

/// A macro's body, or one of its arguments, as far as it has been read.
pub(super) struct Expansion {
    tokens: Tokens,
    next: usize,
    /// For a body, the call's number and its arguments.
    pub call: Option<(u32, Vec<Tokens>)>,
}

pub(super) struct Preprocessor<'a> {
    loader: &'a dyn Loader,
    pub lexers: Vec<Lexer>,
    pub expansions: Vec<Expansion>,
    pub macros: HashMap<Rc<str>, Tokens>,
    tokens_read: usize,
    bytes_included: usize,
    /// How many built-in macros are reading their arguments, each on a frame of the Rust stack.
    pub nested_calls: usize,
    pub places: Places,
    pub diagnostics: Diagnostics,
}

impl<'a> Preprocessor<'a> {
    pub(super) fn new(file: TextFile, loader: &'a dyn Loader) -> Self {
        Self {
            loader,
            lexers: vec![Lexer::new(file.clone(), Place::default())],
            expansions: Vec::new(),
            macros: HashMap::new(),
            tokens_read: 0,
            bytes_included: 0,
            nested_calls: 0,
            places: Places { files: vec![file], calls: Vec::new() },
            diagnostics: Diagnostics::new(),
        }
    }

    pub(super) fn record_call(&mut self, place: Place) -> u32 {
        self.places.calls.push(place);
        self.places.calls.len() as u32
    }

    pub(super) fn expand(&mut self, tokens: Tokens, call: Option<(u32, Vec<Tokens>)>) {
        if !tokens.borrow().is_empty() {
            self.expansions.push(Expansion { tokens, next: 0, call });
        }
    }

    /// The next token, with arguments filled in but calls left as they are.
    pub(super) fn next_unexpanded(&mut self) -> Result<Option<Token>, SyntaxError> {
        loop {
            let Some(expansion) = self.expansions.last_mut() else {
                return self.next_from_file();
            };
            let token = expansion.tokens.borrow().get(expansion.next).cloned();
            expansion.next += 1;
            let step = token.map(|token| expansion.substitute(token));
            // Leaving before the last token is used lets a macro end in a call at no cost.
            if expansion.next >= expansion.tokens.borrow().len() {
                self.expansions.pop();
            }
            let Some((token, argument)) = step else {
                continue;
            };
            // A long string counts as several tokens, since it costs more to compile.
            let weight = match &token.kind {
                TokenKind::String(text) => text.len() / 64,
                _ => 0,
            };
            self.spend(1 + weight, token.place)?;
            match argument {
                Some(argument) => self.expand(argument, None),
                None => return Ok(Some(token)),
            }
        }
    }

    fn next_from_file(&mut self) -> Result<Option<Token>, SyntaxError> {
        while let Some(next) = self.lexers.last_mut().and_then(Lexer::next) {
            match next {
                Ok(token) => return self.spend(1, token.place).map(|()| Some(token)),
                Err((problem, place)) => {
                    self.spend(1, place)?;
                    let text = self.places.files[place.file as usize].source.text();
                    self.diagnostics.push_with(|| self.places.explain(problem.at(place, text)));
                }
            }
        }
        Ok(None)
    }

    pub(super) fn spend(&mut self, tokens: usize, place: Place) -> Result<(), SyntaxError> {
        self.tokens_read += tokens;
        if self.tokens_read <= MAX_TOKENS {
            return Ok(());
        }
        Err(SyntaxError::new(place, "the source comes to more than 2,000,000 tokens")
            .with_hint("a macro may be calling itself without end"))
    }

    /// The tokens up to the `}` that closes a call.
    pub(super) fn rest_of_call(&mut self, call: Place) -> Result<Vec<Token>, SyntaxError> {
        let (mut tokens, mut depth) = (Vec::new(), 0_usize);
        loop {
            let token = self.next_unexpanded()?.ok_or_else(|| unclosed(call))?;
            match token.kind {
                TokenKind::MacroOpen(_) => depth += 1,
                TokenKind::MacroClose if depth == 0 => return Ok(tokens),
                TokenKind::MacroClose => depth -= 1,
                _ => {}
            }
            tokens.push(token);
        }
    }

    pub(super) fn arguments(&mut self, call: Place) -> Result<Vec<Tokens>, SyntaxError> {
        let unbalanced =
            |place| SyntaxError::new(place, "the brackets of this macro argument do not match");
        let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0_usize);
        let mut tokens = self.rest_of_call(call)?.into_iter();
        while let Some(token) = tokens.next() {
            match token.kind {
                TokenKind::Open | TokenKind::MacroOpen(_) => depth += 1,
                TokenKind::Close | TokenKind::MacroClose => {
                    depth = depth.checked_sub(1).ok_or_else(|| unbalanced(token.place))?
                }
                _ => {}
            }
            match token.kind {
                TokenKind::Bar if depth == 0 => current.extend(tokens.by_ref()),
                _ => current.push(token),
            }
            if depth == 0 {
                arguments.push(Rc::new(RefCell::new(std::mem::take(&mut current))));
            }
        }
        if depth == 0 { Ok(arguments) } else { Err(unbalanced(call)) }
    }

    pub(super) fn end_file(&mut self) {
        self.lexers.last_mut().into_iter().for_each(Lexer::skip_to_end);
    }

    pub(super) fn include(&mut self, name: &str, call: Place) -> Result<(), SyntaxError> {
        let refuse = |message: String| Err(SyntaxError::new(call, message));
        let is_plain = name.starts_with(|first: char| first.is_ascii_alphanumeric())
            && name
                .chars()
                .all(|character| character.is_ascii_alphanumeric() || "._-".contains(character));
        if !is_plain {
            return refuse(format!(
                "cannot include {}: the name must start with a letter or digit, and have only those and `._-`",
                quote(name)
            ));
        }
        if self.lexers.len() > MAX_INCLUDE_DEPTH {
            return refuse(format!("includes are nested more than {MAX_INCLUDE_DEPTH} deep"));
        }
        if self.places.files.len() > MAX_INCLUDES || self.bytes_included > MAX_SOURCE_BYTES {
            return refuse(
                "there are more than 1,000 includes, or more than 16 MiB of them".to_owned(),
            );
        }
        let path = Path::new(self.places.files[0].source.name()).with_file_name(name);
        let file = TextFile::load(self.loader, &path)
            .map_err(|error| SyntaxError::new(call, error.message()))?;
        self.bytes_included += file.source.text().len();
        let origin =
            Place { file: self.places.files.len() as u32, call: self.record_call(call), ..call };
        self.places.files.push(file.clone());
        self.lexers.push(Lexer::new(file, origin));
        Ok(())
    }
}

impl Expansion {
    /// A token of this expansion as it is to be read, and the argument that replaces it, if any.
    fn substitute(&self, mut token: Token) -> (Token, Option<Tokens>) {
        let Some((call, arguments)) = &self.call else {
            return (token, None);
        };
        token.place.call = *call;
        let argument = match &mut token.kind {
            TokenKind::Argument { index, extra_backslashes: 0 } => {
                Some(arguments.get(usize::from(*index)).cloned().unwrap_or_default())
            }
            TokenKind::Argument { extra_backslashes, .. } => {
                *extra_backslashes -= 1;
                None
            }
            _ => None,
        };
        (token, argument)
    }
}

pub(super) fn unclosed(call: Place) -> SyntaxError {
    SyntaxError::new(call, "this macro call is never closed").with_hint("end it with `}`")
}
