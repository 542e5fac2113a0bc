//! What the author of a near miss most likely meant.

use common::text::{closest, quote};

use crate::instructions::{Keyword, key_code};

/// Words and operators of other languages, and what this one has for each.
const FOREIGN: [(&str, &str); 14] = [
    (">", "`gt`"),
    ("<", "`lt`"),
    (">=", "`ge`"),
    ("<=", "`le`"),
    ("= ==", "`eq`; a variable is set as in `3 =Height`"),
    ("!= <>", "`ne`"),
    ("! not", "`lnot`"),
    ("& &&", "`land`, or `band` for bits"),
    ("%", "`mod`"),
    ("drop pop", "`.`"),
    ("endif end fi", "`then`"),
    ("return exit", "`ret`"),
    ("true false", "1 and 0"),
    ("print echo emit", "`PopUp` for the player, or `Trace` for the author"),
];

/// A hint for text that is no token. `written` runs from it to the end of the file.
pub(super) fn for_symbol(written: &str) -> Option<String> {
    let word = written.split(|end: char| end.is_whitespace() || "()".contains(end)).next()?;
    match word {
        _ if word.starts_with("```") => Some("remove the Markdown fence".to_owned()),
        _ if word == "#" || word == "\\" || word.starts_with("//") || word.starts_with("/*") => {
            Some("a comment starts with `;`".to_owned())
        }
        _ => {
            let is_it = |foreign: &str| foreign.eq_ignore_ascii_case(word);
            let (_, ours) = FOREIGN.iter().find(|(foreign, _)| foreign.split(' ').any(is_it))?;
            Some(format!("the class language has {ours}"))
        }
    }
}

/// A hint for a word that the language lacks, in a file with this text.
pub(super) fn for_word(word: &str, text: &str) -> Option<String> {
    let meant = |name: &str| format!("did you mean {}?", quote(name));
    let has_token = |token: &String| {
        let mut ends = text.match_indices(token.as_str()).map(|(at, _)| &text[at + token.len()..]);
        ends.any(|rest| !rest.starts_with(|next: char| next.is_ascii_alphanumeric()))
    };
    let with_sigil = "$#@%&^:".chars().map(|sigil| format!("{sigil}{word}")).find(has_token);
    let key = key_code(word).map(|_| format!("'{word}"));
    with_sigil
        .or(key)
        .map(|name| meant(&name))
        .or_else(|| for_symbol(word))
        .or_else(|| closest(word, Keyword::names()).map(meant))
}
