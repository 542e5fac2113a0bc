//! The lines and comments that speak to the assembler, which the manual does not have.
//!
//! `EQU`, `FOR` and `ROF` are not reserved, since the manual allows them as labels.

use common::Source;

use super::error::{Problem, SyntaxError};
use super::expression::expression;
use super::tree::{Directive, Keyword, Term};
use super::words::{Parsed, gap, name, operator, split_comment};
use crate::instructions::Mnemonic;

/// The name before a directive's keyword, the keyword as written and as meant, and the rest.
pub(super) fn split(text: &str) -> Option<(Option<&str>, &str, Keyword, &str)> {
    fn keyword(text: &str, is_named: bool) -> Option<(&str, Keyword, &str)> {
        let (rest, word) = name(text).ok()?;
        let known = [("EQU", Keyword::Equ), ("FOR", Keyword::For)];
        let (_, keyword) = known.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(word))?;
        let is_update = operator(gap(rest).ok()?.0).is_ok();
        let has_value = rest.starts_with(|c: char| c.is_whitespace() || c == '(');
        // `EQU` alone may be a label's use, but after a name it is a constant that lacks its value.
        let lacks_value = is_named && keyword == Keyword::Equ && rest.is_empty();
        (lacks_value || has_value && !is_update).then(|| (word, keyword, rest.trim_start()))
    }
    let (rest, first) = name(text).ok()?;
    match keyword(rest.trim_start(), true) {
        _ if Mnemonic::named(first).is_some() => None,
        Some((word, keyword, rest)) => Some((Some(first), word, keyword, rest)),
        None => keyword(text, false).map(|(word, keyword, rest)| (None, word, keyword, rest)),
    }
}

/// Parses the text of a line, if it is a directive. In `name: EQU 4` the label is the name.
pub(super) fn directive<'a>(text: &'a str, labels: &mut Vec<&'a str>) -> Option<Directive<'a>> {
    let (name, word, keyword, written) = split(text)?;
    let name = name.or_else(|| labels.pop_if(|_| keyword == Keyword::Equ));
    let value = nom::Finish::finish(whole_expression(written)).map(|(_, value)| value);
    Some(Directive { keyword, word, name, written, value })
}

fn whole_expression(input: &str) -> Parsed<'_, Term<'_>> {
    match expression(input)? {
        ("", value) => Ok(("", value)),
        (rest, _) => {
            Err(SyntaxError::fatal(rest.trim_start(), Problem::Expected("one expression")))
        }
    }
}

/// Whether the text of a line closes a block, if one is open.
pub(crate) fn is_block_end(text: &str) -> bool {
    text.eq_ignore_ascii_case("ROF")
}

/// A comment such as `;name Imp`, whose first word touches the semicolon.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tag<'a> {
    /// What stands before it on its line.
    pub code: &'a str,
    pub comment: &'a str,
    pub value: &'a str,
}

/// The comments that begin with `;` and this word.
pub(crate) fn tags<'a>(source: &'a Source, word: &'a str) -> impl Iterator<Item = Tag<'a>> {
    source.text().lines().filter(|line| line.contains(';')).filter_map(move |line| {
        let (code, comment) = split_comment(line);
        let tag = comment.strip_prefix(';')?;
        let (first, value) = tag.split_once(char::is_whitespace).unwrap_or((tag, ""));
        let tag = Tag { code: code.trim(), comment: comment.trim_end(), value: value.trim() };
        first.eq_ignore_ascii_case(word).then_some(tag)
    })
}
