//! Small pieces of the command's output.

use std::io::{self, Write};
use std::path::Path;

use common::cli::{Failure, replace_file, stdout};

/// Writes to the file of `--out`, or else to standard output.
pub(super) fn write_out(
    file: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    if let Some(path) = file {
        return Ok(replace_file(path, |out| write(out))?);
    }
    let mut out = stdout();
    write(&mut out)?;
    Ok(out.flush()?)
}

pub(super) fn usage<T>(message: &str) -> Result<T, Failure> {
    Err(Failure::Usage(message.to_owned()))
}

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
