//! Putting users' text into messages.

use std::borrow::Cow;

/// The most characters of a user's text that a message repeats.
const MAX_QUOTED_CHARS: usize = 60;

/// The text with everything that a terminal would obey, line breaks too, spelled as an escape.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_terminal_command) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_terminal_command(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    Cow::Owned(shown)
}

/// Control characters, and those that reorder the text around them.
pub(crate) fn is_terminal_command(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text in backticks, printable, and cut if it is long.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED_CHARS) {
        Some((cut, _)) => format!("`{}...`", printable(&text[..cut])),
        None => format!("`{}`", printable(text)),
    }
}

/// A number with its thousands separated by commas.
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let mut shown = String::new();
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            shown.push(',');
        }
        shown.push(digit);
    }
    shown
}

/// A count with its noun: `1 cell`, `1,200 cells`, `2 processes`.
pub fn counted(count: u64, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", grouped(count))
}

/// The candidate that `word` most likely misspells, ignoring case. The first of equals wins.
pub fn closest<S: AsRef<str>>(word: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    // Both caps keep a file full of unknown names from taking quadratic time.
    const MAX_CANDIDATES: usize = 2000;
    if word.len() > MAX_QUOTED_CHARS {
        return None;
    }
    let word = word.to_lowercase();
    let tolerance = (word.len() + 1) / 3;
    candidates
        .into_iter()
        .take(MAX_CANDIDATES)
        .filter(|name| name.as_ref().len().abs_diff(word.len()) <= tolerance)
        .map(|name| (strsim::osa_distance(&word, &name.as_ref().to_lowercase()), name))
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
}

/// Names the first character in the text that word processors and web pages put in place of ASCII,
/// and says how to mend it.
pub fn lookalike_hint(text: &str) -> Option<String> {
    text.chars().find_map(|character| {
        let (name, remedy) = match character {
            '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", "type a plain space"),
            '\u{2000}'..='\u{200a}' | '\u{205f}' | '\u{3000}' => {
                ("a typographic space", "type a plain space")
            }
            '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' => {
                ("an invisible character", "delete it")
            }
            '\u{feff}' => ("a stray byte-order mark", "delete it"),
            '\u{2018}'..='\u{201b}' => ("a curly quote", "type `'`"),
            '\u{201c}'..='\u{201f}' => ("a curly quote", "type `\"`"),
            '\u{2212}' => ("a Unicode minus sign", "type `-`"),
            '\u{2010}'..='\u{2015}' => ("a typographic dash", "type `-`"),
            '\u{2026}' => ("an ellipsis", "type dots"),
            '\u{d7}' => ("a multiplication sign", "type `x` or `*`"),
            _ => return None,
        };
        Some(format!("there is {name} (U+{:04X}) here; {remedy}", u32::from(character)))
    })
}
