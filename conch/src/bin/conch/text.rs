//! Prose for the terminal.

use common::text::printable;

const TEXT_WIDTH: usize = 78;

/// The text in lines that fit a small terminal.
pub(super) fn wrapped(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for paragraph in text.lines() {
        let mut line = String::new();
        for word in paragraph.split_whitespace().map(printable) {
            if line.is_empty() {
                line = word.into_owned();
            } else if line.chars().count() + word.chars().count() < TEXT_WIDTH {
                line = format!("{line} {word}");
            } else {
                lines.push(std::mem::replace(&mut line, word.into_owned()));
            }
        }
        lines.push(line);
    }
    lines.join("\n")
}
