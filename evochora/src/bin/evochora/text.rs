//! Small pieces of the command's output.

use std::path::Path;

/// Components with a separator between them, as in `3|0`.
pub(super) fn joined(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    let texts: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(separator)
}

/// A path as it can be typed into a shell.
pub(super) fn shell_word(path: &Path) -> String {
    let text = path.display().to_string();
    let text = common::text::printable(&text);
    if text.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c)) {
        text.into_owned()
    } else {
        format!("'{}'", text.replace('\'', "'\\''"))
    }
}
