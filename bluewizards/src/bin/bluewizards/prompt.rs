//! Reading the REPL's lines: with editing, history and completion on a terminal.

use std::io::{self, BufRead, IsTerminal, Read, Write};

use bluewizards::{Opcode, explain};
use common::MAX_SOURCE_BYTES;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor};

const GREETING: &str = "Blue Wizards. Try `6 7 ALCHEMY_MUL`, or `help`.";

pub(crate) enum Prompt {
    Terminal(Box<Editor<Vocabulary, DefaultHistory>>),
    Pipe,
}

impl Prompt {
    pub(crate) fn open() -> io::Result<Self> {
        if !io::stdin().is_terminal() {
            return Ok(Self::Pipe);
        }
        let config = Config::builder().auto_add_history(true).completion_type(CompletionType::List);
        let mut editor = Editor::with_config(config.build()).map_err(io::Error::other)?;
        editor.set_helper(Some(Vocabulary));
        writeln!(io::stdout(), "{GREETING}")?;
        Ok(Self::Terminal(Box::new(editor)))
    }

    /// The next line, or `None` at the end of the input.
    pub(crate) fn read(&mut self) -> io::Result<Option<String>> {
        match self {
            Self::Terminal(editor) => match editor.readline("> ") {
                Ok(line) => Ok(Some(line)),
                Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
                Err(ReadlineError::Eof) => Ok(None),
                Err(error) => Err(io::Error::other(error)),
            },
            Self::Pipe => {
                let mut line = Vec::new();
                io::stdin().lock().take(MAX_SOURCE_BYTES as u64).read_until(b'\n', &mut line)?;
                Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned()))
            }
        }
    }
}

/// Completes the names of opcodes and constants.
pub(crate) struct Vocabulary;

impl Completer for Vocabulary {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start =
            line[..cursor].trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').len();
        Ok((start, completions(&line[start..cursor])))
    }
}

impl rustyline::hint::Hinter for Vocabulary {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Vocabulary {}
impl rustyline::validate::Validator for Vocabulary {}
impl rustyline::Helper for Vocabulary {}

/// The names that start with what was typed, in any case, or failing that those that hold it.
fn completions(typed: &str) -> Vec<String> {
    let typed = typed.to_uppercase();
    let opcodes = Opcode::all().map(Opcode::name);
    let names = opcodes
        .chain(explain::constants().map(explain::Constant::name))
        .filter(|name| name.contains(&typed));
    let (starting, holding): (Vec<_>, Vec<_>) =
        names.map(str::to_owned).partition(|name| name.starts_with(&typed));
    if starting.is_empty() { holding } else { starting }
}

#[cfg(test)]
mod tests {
    use super::completions;

    #[test]
    fn a_name_completes_from_its_start_or_its_middle() {
        assert_eq!(completions("inv_cl"), ["INV_CLONE", "INV_CLONE2"]);
        assert_eq!(completions("swap"), ["INV_SWAP"]);
    }
}
