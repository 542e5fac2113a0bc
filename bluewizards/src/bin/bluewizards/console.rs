//! Passing a program's own output on.

use std::io::{self, IsTerminal, Write};

use common::text::printable;

/// Standard output for a program. A pipe gets every byte; a terminal is given no commands.
pub(crate) struct Console {
    is_terminal: bool,
    is_mid_line: bool,
}

impl Console {
    pub(crate) fn new() -> Self {
        Self { is_terminal: io::stdout().is_terminal(), is_mid_line: false }
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub(crate) fn print(&mut self, text: &str) -> io::Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        self.is_mid_line = !text.ends_with('\n');
        let mut out = io::stdout().lock();
        if self.is_terminal {
            out.write_all(defused(text).as_bytes())?;
        } else {
            out.write_all(text.as_bytes())?;
        }
        out.flush()
    }

    /// A terminal shows Ctrl-C as `^C`, in the middle of a line.
    pub(crate) fn note_interrupt(&mut self) {
        self.is_mid_line |= self.is_terminal;
    }

    /// Ends an unfinished line on another stream, so that what follows there starts a line.
    pub(crate) fn end_line(&mut self, mut stream: impl Write) -> io::Result<()> {
        if std::mem::take(&mut self.is_mid_line) { writeln!(stream) } else { Ok(()) }
    }
}

/// The text with control characters, other than line breaks and tabs, spelled out.
pub(crate) fn defused(text: &str) -> String {
    const LAYOUT: [char; 2] = ['\n', '\t'];
    let mut shown = String::with_capacity(text.len());
    for piece in text.split_inclusive(LAYOUT) {
        let (body, end) = piece.split_at(piece.trim_end_matches(LAYOUT).len());
        shown += &printable(body);
        shown += end;
    }
    shown
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_line_breaks_and_tabs_reach_a_terminal() {
        assert_eq!(super::defused("a\tb\n\x1b[2J\ré\n"), "a\tb\n\\u{1b}[2J\\ré\n");
    }
}
