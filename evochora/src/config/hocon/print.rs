//! Writing resolved values back as HOCON.

use std::fmt::{self, Display};

use super::resolve::{Entry, Value};

/// A string in double quotes.
pub(in crate::config) fn quoted(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_control() => format!("\\u{:04x}", u32::from(character)),
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// Text with quotes only if it needs them. `signs` may stand among its letters and digits.
fn word(text: &str, signs: &str) -> String {
    let is_plain = text.chars().all(|one| one.is_ascii_alphanumeric() || signs.contains(one));
    if is_plain && !["", "null", "include"].contains(&text) {
        text.to_owned()
    } else {
        quoted(text)
    }
}

/// On one line.
impl Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => out.write_str("null"),
            Self::Text(text) => out.write_str(&word(text, "-_.")),
            Self::List(nodes) => {
                let items: Vec<_> = nodes.iter().map(|node| node.value.to_string()).collect();
                write!(out, "[{}]", items.join(", "))
            }
            Self::Object(entries) => {
                let fields: Vec<_> = entries.iter().map(Entry::to_string).collect();
                write!(out, "{{ {} }}", fields.join(", "))
            }
        }
    }
}

impl Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let key = word(&self.key, "-_");
        match &self.node.value {
            Value::Object(entries) if entries.len() == 1 => write!(out, "{key}.{}", entries[0]),
            value @ Value::Object(_) => write!(out, "{key} {value}"),
            value => write!(out, "{key} = {value}"),
        }
    }
}
