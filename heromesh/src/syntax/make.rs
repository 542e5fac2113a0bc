//! The tokens that `{make}` builds.

use super::token::{Sigil, TokenKind};
use crate::instructions::{Form, Keyword, key_code, key_name};
use crate::text::{BUTTON, LITERAL};

/// The token that `{make}` builds from some text, which may be the digits of `number`.
pub(super) fn made_token(mode: &str, bytes: &[u8], number: Option<u32>) -> Option<TokenKind> {
    let form = Form { equals: mode.contains('='), comma: mode.contains(',') };
    let letter: char = mode.replace(['=', ','], "").parse().ok()?;
    let text = String::from_utf8_lossy(bytes);
    let decimal = leading_number(&text, 10);
    if let Some(sigil) = Sigil::of(letter).filter(|&sigil| sigil != Sigil::Sound) {
        let is_saved = matches!(sigil, Sigil::Class | Sigil::Message);
        let is_proper =
            !text.is_empty() && !text.starts_with('(') && bytes.iter().all(|&byte| byte > b' ');
        return (sigil.allows(form) && (is_proper || !is_saved))
            .then(|| TokenKind::Name(sigil, form, text.into()));
    }
    Some(match (form.prefix(), letter) {
        ("", '\'') => {
            TokenKind::Key(key_code(number.map_or(Some(&*text), |code| key_name(code as u8))?)?)
        }
        ("", 'D') => TokenKind::Keyword(Keyword::Direction(decimal as u8 % 16), form),
        ("", '+') => TokenKind::Number(decimal),
        ("=", '+') => TokenKind::Number(leading_number(&text, 2)),
        (",", '+') => TokenKind::Number(leading_number(text.trim_start_matches("0x"), 16)),
        ("=,", '+') => TokenKind::Number(leading_number(&text, 8)),
        ("", 'A') => TokenKind::Number(bytes.first().copied().unwrap_or(0).into()),
        ("", 'C') if (decimal as u8) < b' ' => TokenKind::String([LITERAL, decimal as u8].into()),
        ("", 'C') => TokenKind::String([decimal as u8].into()),
        (",", 'C') if decimal < b' '.into() => TokenKind::String([].into()),
        (",", 'C') => TokenKind::String([BUTTON, decimal as u8].into()),
        _ => return None,
    })
}

/// The number that some text starts with, or 0.
fn leading_number(text: &str, radix: u32) -> u32 {
    let text = text.trim_start();
    let digits = text
        .strip_prefix(['+', '-'])
        .unwrap_or(text)
        .chars()
        .map_while(|digit| digit.to_digit(radix));
    let size = digits.fold(0_u32, |size, digit| size.wrapping_mul(radix).wrapping_add(digit));
    if text.starts_with('-') { size.wrapping_neg() } else { size }
}
