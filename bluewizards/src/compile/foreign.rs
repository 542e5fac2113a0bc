//! Recognising a file that is not Blue Wizards source at all.

use common::{Diagnostic, Source};

/// The one error for a script of the original engine, whose every line would otherwise be several.
/// No line of valid source starts with a name and `=:`, or with `load '`.
pub(super) fn j_script(source: &Source) -> Option<Diagnostic> {
    let is_name = |text: &str| {
        !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    let assigns = |line: &str, sign| {
        line.split_once(sign)
            .is_some_and(|(name, _)| is_name(name.trim_end()) && name.trim_end() != "NB")
    };
    let is_j =
        |line: &&str| line.starts_with("load '") || assigns(line, "=:") || assigns(line, "=.");
    let line = source.text().lines().map(str::trim).find(is_j)?;
    let error =
        Diagnostic::error("this is a J script for the original engine, not Blue Wizards source")
            .at(source.locate(source.span_of(line)))
            .with_hint("write just the cells that it lists, without the commas: `6 7 ALCHEMY_MUL`")
            .with_hint("\"Bringing a script over\" in docs/differences.md has the rest");
    Some(error)
}
