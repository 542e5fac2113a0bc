//! The words that only one dialect has. They choose a dialect, and explain an error in the other.

use std::collections::HashSet;

use common::{Location, Source, Span, TokenKind};

use super::highlight::for_each_token;
use crate::instructions::Instruction;
use crate::{Dialect, MoleculeType};

/// A word that belongs to one dialect.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sign {
    pub(crate) span: Span,
    pub(crate) dialect: Dialect,
    /// What the other dialect has in its place.
    pub(crate) instead: Option<&'static str>,
}

impl Dialect {
    /// The first word in a file that only this dialect has.
    ///
    /// A file that compiles as dialect 1 is dialect 1 whatever this finds, since `LVAL`, say, is a
    /// legal name there.
    ///
    /// ```
    /// use evochora::{Dialect, Source};
    ///
    /// let source = Source::new("idle.evo", "SYNC\nNOP^3");
    /// assert_eq!(Dialect::Two.sign_in(&source).map(|sign| sign.line()), Some(2));
    /// assert!(Dialect::One.sign_in(&source).is_none());
    /// ```
    pub fn sign_in(self, source: &Source) -> Option<Location> {
        let sign = signs(source).into_iter().find(|sign| sign.dialect == self)?;
        Some(source.locate(sign.span))
    }
}

/// The signs of both dialects, in order. A name that the file itself defines is none.
pub(crate) fn signs(source: &Source) -> Vec<Sign> {
    let mut found = Vec::new();
    let mut defined = HashSet::new();
    let (mut head, mut previous) = (String::new(), String::new());
    for_each_token(source, |kind, text, at_head| {
        let word = text.to_ascii_uppercase();
        if at_head {
            head.clone_from(&word);
        }
        let is_new_name = matches!(previous.as_str(), ".DEFINE" | ".MACRO" | ".REG" | ".PREG");
        if is_new_name || kind == TokenKind::Label {
            defined.insert(word.clone());
        } else if let Some((dialect, instead)) = classify(kind, &word, &head, at_head) {
            found.push((word.clone(), Sign { span: source.span_of(text), dialect, instead }));
        }
        previous = word;
    });
    // A type is known by its colon, so a label called `LABEL` does not hide it.
    let is_type = |word: &str| MoleculeType::named(word, Dialect::Two).is_some();
    found.retain(|(word, _)| is_type(word) || !defined.contains(word));
    found.into_iter().map(|(_, sign)| sign).collect()
}

fn classify(
    kind: TokenKind,
    word: &str,
    head: &str,
    at_head: bool,
) -> Option<(Dialect, Option<&'static str>)> {
    let has_clauses = matches!(head, ".PROC" | "CALL");
    let bank = word.strip_suffix(|c: char| c.is_ascii_digit());
    let (dialect, instead) = match word {
        ".INCLUDE" => (Dialect::One, "`.IMPORT \"path\" AS ALIAS` and `.SOURCE \"path\"`"),
        ".PREG" => (Dialect::One, "`.REG`"),
        "WITH" | ".WITH" if has_clauses => (Dialect::One, "`REF`"),
        "EXPORT" if head == ".PROC" => (Dialect::One, "`EXPORT .PROC NAME`"),
        _ if bank == Some("%PR") => (Dialect::One, "%PDR0 to %PDR7"),
        ".IMPORT" => (Dialect::Two, "`.INCLUDE` with `.REQUIRE`"),
        ".SOURCE" => (Dialect::Two, "`.INCLUDE`"),
        "EXPORT" if at_head => (Dialect::Two, "`.PROC NAME EXPORT`"),
        _ if bank == Some("%PDR") => (Dialect::Two, "%PR0 to %PR7"),
        _ => {
            let is_new = match kind {
                TokenKind::Instruction => Instruction::named(word, Dialect::One).is_none(),
                TokenKind::Keyword if matches!(word, "LREF" | "LVAL") => has_clauses,
                TokenKind::Keyword => matches!(word, "LABEL" | "LABELREF" | "REGISTER"),
                TokenKind::Register => matches!(bank, Some("%PLR" | "%SDR" | "%SLR")),
                // An inline `.REPEAT` is a sign already, so its mnemonic need not be found.
                _ => matches!(word, ".REPEAT" | ".ENDR" | "^"),
            };
            return is_new.then_some((Dialect::Two, None));
        }
    };
    Some((dialect, Some(instead)))
}
