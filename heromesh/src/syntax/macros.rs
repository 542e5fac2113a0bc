//! Expanding macro calls, and the macros that need no definition.

use std::rc::Rc;

use common::text::quote;

use super::make::made_token;
use super::stream::{Preprocessor, unclosed};
use super::strings::MAX_STRING_BYTES;
use super::{Place, Sigil, SyntaxError, Token, TokenKind};
use crate::instructions::{DIRECTIONS, Keyword, key_name};

const MAX_NESTED_CALLS: usize = 100;
const NAMES: [&str; 18] = [
    "+", "-", "*", "/", "mod", "band", "bor", "bxor", "bnot", "bit", "cat", "make", "version",
    "define", "append", "edit", "include", "call",
];

impl Preprocessor<'_> {
    /// The next token that is not a macro call.
    pub(super) fn next(&mut self) -> Result<Option<Token>, SyntaxError> {
        loop {
            match self.next_unexpanded()? {
                None if self.lexers.len() > 1 => _ = self.lexers.pop(),
                Some(Token { kind: TokenKind::MacroOpen(name), place }) => {
                    if let Some(kind) = self.call(&name, place)? {
                        return Ok(Some(Token { kind, place }));
                    }
                }
                token => return Ok(token),
            }
        }
    }

    /// Follows a call whose name has been read. A built-in macro may give a token at once.
    fn call(&mut self, name: &str, place: Place) -> Result<Option<TokenKind>, SyntaxError> {
        if let Some(body) = self.macros.get(name).cloned() {
            let arguments = self.arguments(place)?;
            let call = self.record_call(place);
            self.expand(body, Some((call, arguments)));
            return Ok(None);
        }
        if self.nested_calls == MAX_NESTED_CALLS {
            return Err(SyntaxError::new(
                place,
                format!("built-in macros are nested more than {MAX_NESTED_CALLS} deep"),
            ));
        }
        self.nested_calls += 1;
        let result = call_builtin(self, name, place);
        self.nested_calls -= 1;
        result
    }
}

/// Reads the rest of a call, and gives the token that it comes to, if any.
fn call_builtin(
    source: &mut Preprocessor<'_>,
    name: &str,
    place: Place,
) -> Result<Option<TokenKind>, SyntaxError> {
    let mut call = Call { source, place };
    let number = match name {
        "+" => call.fold(0, u32::wrapping_add)?,
        "*" => call.fold(1, u32::wrapping_mul)?,
        "band" => call.fold(u32::MAX, |a, b| a & b)?,
        "bor" => call.fold(0, |a, b| a | b)?,
        "bxor" => call.fold(0, |a, b| a ^ b)?,
        "bit" => call.fold(0, |bits, bit| bits | 1_u32.unbounded_shl(bit))?,
        "-" => call.numbers().map(|[a, b]| a.wrapping_sub(b))?,
        "/" => call.divide(u32::checked_div)?,
        "mod" => call.divide(u32::checked_rem)?,
        "bnot" => call.numbers().map(|[a]| !a)?,
        "cat" => return call.concatenate().map(Some),
        "make" => return call.make().map(Some),
        "call" => return call.name().and_then(|name| call.source.call(&name, place)),
        "version" => return call.version().map(|()| None),
        "define" | "append" => return call.define(name == "append").map(|()| None),
        "edit" => return call.edit().map(|()| None),
        "include" => return call.include().map(|()| None),
        _ => return Err(call.undefined(name)),
    };
    Ok(Some(TokenKind::Number(number)))
}

struct Call<'a, 'b> {
    source: &'a mut Preprocessor<'b>,
    place: Place,
}

impl Call<'_, '_> {
    fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.place, message)
    }

    fn undefined(&self, name: &str) -> SyntaxError {
        let mut names: Vec<&str> =
            self.source.macros.keys().map(|name| &**name).chain(NAMES).collect();
        names.sort_unstable();
        self.error(format!("there is no macro {}", quote(name))).with_suggestion(name, names)
    }

    /// The next argument, expanded, or `None` at the closing brace.
    fn next(&mut self) -> Result<Option<Token>, SyntaxError> {
        let token = self.source.next()?.ok_or_else(|| unclosed(self.place))?;
        Ok((token.kind != TokenKind::MacroClose).then_some(token))
    }

    fn required(&mut self) -> Result<Token, SyntaxError> {
        self.next()?.ok_or_else(|| self.error("this macro needs more arguments"))
    }

    fn close(&mut self) -> Result<(), SyntaxError> {
        self.next()?.map_or(Ok(()), |extra| {
            Err(SyntaxError::new(extra.place, "too many arguments for this macro"))
        })
    }

    fn name(&mut self) -> Result<Rc<str>, SyntaxError> {
        name_in(&self.required()?)
    }

    fn fold(&mut self, mut total: u32, combine: fn(u32, u32) -> u32) -> Result<u32, SyntaxError> {
        while let Some(token) = self.next()? {
            total = combine(total, number_in(&token)?);
        }
        Ok(total)
    }

    fn numbers<const N: usize>(&mut self) -> Result<[u32; N], SyntaxError> {
        let mut numbers = [0; N];
        for number in &mut numbers {
            *number = number_in(&self.required()?)?;
        }
        self.close().map(|()| numbers)
    }

    fn divide(&mut self, divide: fn(u32, u32) -> Option<u32>) -> Result<u32, SyntaxError> {
        let [dividend, divisor] = self.numbers()?;
        divide(dividend, divisor).ok_or_else(|| self.error("division by zero"))
    }

    fn version(&mut self) -> Result<(), SyntaxError> {
        match self.numbers()? {
            [0] => Ok(()),
            _ => Err(self.error("the only version of the language is 0")),
        }
    }

    fn concatenate(&mut self) -> Result<TokenKind, SyntaxError> {
        let mut text = Vec::new();
        while let Some(token) = self.next()? {
            match &token.kind {
                TokenKind::Bar => {}
                TokenKind::Number(number) => text.extend(number.cast_signed().to_string().bytes()),
                TokenKind::String(string) => text.extend(string.iter()),
                TokenKind::Key(code) => text.extend(key_name(*code).unwrap_or_default().bytes()),
                TokenKind::Name(sigil, _, name) if *sigil != Sigil::Function => {
                    text.extend(name.bytes())
                }
                TokenKind::Keyword(Keyword::Direction(dir), _) => {
                    text.extend(DIRECTIONS[usize::from(*dir)].bytes())
                }
                TokenKind::Keyword(..) => {
                    let written = self.source.places.locate(token.place);
                    text.extend(written.text().trim_start_matches(['=', ',']).bytes());
                }
                _ => {
                    return Err(SyntaxError::new(
                        token.place,
                        "expected a number, a string or a name",
                    ));
                }
            }
            if text.len() > MAX_STRING_BYTES {
                return Err(self.error("this makes a string longer than 8,188 bytes"));
            }
        }
        self.source.spend(text.len() / 16, self.place)?;
        Ok(TokenKind::String(text.into()))
    }

    fn define(&mut self, append: bool) -> Result<(), SyntaxError> {
        let name = self.name()?;
        let tokens = self.source.rest_of_call(self.place)?;
        let body = self.source.macros.entry(name).or_default();
        if !append {
            *body = Rc::default();
        }
        body.borrow_mut().extend(tokens);
        Ok(())
    }

    /// Replaces the first token of a macro, or of an argument of the one being expanded.
    fn edit(&mut self) -> Result<(), SyntaxError> {
        let (target, replacement) = (self.required()?, self.required()?);
        let (tokens, is_argument) = if let TokenKind::Number(number) = target.kind {
            let call = self.source.expansions.last().and_then(|expansion| expansion.call.as_ref());
            let argument = call.and_then(|call| call.1.get((number as usize).wrapping_sub(1)));
            (argument.ok_or_else(|| self.error("there is no such argument to edit"))?.clone(), true)
        } else {
            let name = name_in(&target)?;
            (self.source.macros.get(&name).ok_or_else(|| self.undefined(&name))?.clone(), false)
        };
        let first = tokens.borrow().first().map(|token| token.kind.clone());
        match first {
            Some(TokenKind::Open | TokenKind::MacroOpen(_)) if is_argument => {
                *tokens.borrow_mut() = vec![replacement]
            }
            None | Some(TokenKind::MacroOpen(_)) => {
                return Err(self.error("what is edited must start with a plain token"));
            }
            Some(_) => tokens.borrow_mut()[0] = replacement,
        }
        self.close()
    }

    fn include(&mut self) -> Result<(), SyntaxError> {
        if !self.source.expansions.is_empty() {
            return Err(self.error("a macro cannot include a file"));
        }
        let token = self.source.next_unexpanded()?.ok_or_else(|| unclosed(self.place))?;
        if token.kind == TokenKind::Bar {
            self.source.end_file();
            return Ok(());
        }
        let name = name_in(&token)?;
        self.close()?;
        self.source.include(&name, self.place)
    }

    fn make(&mut self) -> Result<TokenKind, SyntaxError> {
        let (mode, argument) = (self.name()?, self.required()?);
        self.close()?;
        let (text, number) = match argument.kind {
            TokenKind::String(text) => (text.to_vec(), None),
            TokenKind::Keyword(Keyword::Constant(number @ 0..256), _) => {
                (number.to_string().into(), Some(number))
            }
            _ => number_in(&argument).map(|number| (number.to_string().into(), Some(number)))?,
        };
        self.source.spend(text.len() / 16, self.place)?;
        made_token(&mode, &text, number).ok_or_else(|| {
            self.error(format!("cannot make a token of mode {} from this", quote(&mode)))
        })
    }
}

fn number_in(token: &Token) -> Result<u32, SyntaxError> {
    match token.kind {
        TokenKind::Number(number) => Ok(number),
        TokenKind::Key(code) | TokenKind::Keyword(Keyword::Direction(code), _) => Ok(code.into()),
        _ => Err(SyntaxError::new(token.place, "expected a number")),
    }
}

fn name_in(token: &Token) -> Result<Rc<str>, SyntaxError> {
    match &token.kind {
        TokenKind::String(name) => Ok(String::from_utf8_lossy(name).into()),
        _ => Err(SyntaxError::new(token.place, "expected a string")),
    }
}
