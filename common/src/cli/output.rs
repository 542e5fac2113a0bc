//! Results on standard output; diagnostics and progress on standard error.

use std::io::{self, BufWriter, Write};

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use serde_json::{Value, json};

use super::Failure;
use crate::{Diagnostic, Diagnostics};

/// Buffered standard output, which drops styles unless it is a terminal. Flush it to see errors.
pub fn stdout() -> impl Write {
    BufWriter::new(anstream::stdout())
}

/// Like [`stdout`], but drops what it is given once its pipe or terminal has closed. It is for a
/// command that still has files to save then.
pub fn stdout_if_open() -> impl Write {
    BufWriter::new(IfOpen(anstream::stdout()))
}

struct IfOpen<W>(W);

impl<W: Write> Write for IfOpen<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush())
    }
}

fn unless_closed(result: io::Result<()>) -> io::Result<()> {
    // A terminal that has hung up gives this code, which has no `ErrorKind`.
    const EIO: i32 = 5;
    result.or_else(|error| match (error.kind(), error.raw_os_error()) {
        (io::ErrorKind::BrokenPipe, _) | (_, Some(EIO)) => Ok(()),
        _ => Err(error),
    })
}

/// Buffered standard error, likewise.
pub fn stderr() -> impl Write {
    BufWriter::new(anstream::stderr())
}

/// Prints one JSON value on a line.
pub fn print_json(value: &impl Serialize) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    serde_json::to_writer(&mut out, value)?;
    writeln!(out)?;
    out.flush()
}

/// Shows diagnostics on standard error.
pub fn report(diagnostics: impl Into<Diagnostics>) {
    let diagnostics = diagnostics.into();
    if !diagnostics.is_empty() {
        // There is nowhere left to report a failure of standard error.
        _ = writeln!(stderr(), "{}", diagnostics.render(true));
    }
}

/// Ends `check --json`: prints `ok` and `errors`, then the keys of the object that describes sound
/// input.
pub fn print_check(outcome: Result<Value, Diagnostics>) -> Result<(), Failure> {
    let errors: Vec<Value> = outcome.as_ref().err().into_iter().flatten().map(error_json).collect();
    let mut object = json!({ "ok": outcome.is_ok(), "errors": errors });
    if let (Some(object), Ok(Value::Object(facts))) = (object.as_object_mut(), &outcome) {
        object.extend(facts.clone());
    }
    let printed = print_json(&object);
    outcome?;
    Ok(printed?)
}

fn error_json(error: &Diagnostic) -> Value {
    let at = error.location();
    json!({
        "file": at.map(|at| at.source().name()),
        "line": at.map(|at| at.line()),
        "col": at.map(|at| at.column()),
        "message": error.message(),
        "hints": error.hints(),
    })
}

/// A progress bar over `total` of some `unit`, such as "ticks". It hides itself off a terminal.
pub fn progress(total: u64, unit: &str) -> ProgressBar {
    let template =
        format!("{{bar:24}} {{human_pos}}/{{human_len}} {unit}, {{eta}} left  {{wide_msg}}");
    let style =
        ProgressStyle::with_template(&template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(total).with_style(style)
}
