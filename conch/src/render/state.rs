//! The state of a run, and the lines of a trace.

use std::fmt;

use common::text::{counted, grouped, printable};

use crate::instructions::Register;
use crate::vm::{Event, Machine, Status, Thread};

/// The most values of a list that are shown.
const SHOWN_VALUES: usize = 16;

/// How a piece of [`Text`] should stand out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tone {
    /// Not at all.
    Plain,
    /// As a heading or a result.
    Heading,
    /// Less than the rest.
    Faint,
    /// As a success.
    Good,
    /// As a failure.
    Bad,
}

/// Lines of text in pieces that a caller may colour. It displays without colour.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(Vec<(Tone, String)>);

impl Text {
    /// The pieces in order, line breaks included.
    pub fn pieces(&self) -> impl Iterator<Item = (Tone, &str)> {
        self.0.iter().map(|(tone, text)| (*tone, &**text))
    }

    fn push(&mut self, tone: Tone, text: impl Into<String>) {
        self.0.push((tone, text.into()));
    }

    fn push_outcome(&mut self, status: Status, cycles: u64, steps: u64) {
        let (tone, verdict) = match status {
            Status::Running => (Tone::Plain, "running after"),
            Status::Finished => (Tone::Good, "finished in"),
            Status::Deadlock => (Tone::Bad, "deadlocked after"),
            Status::Limit => (Tone::Bad, "passed the limit after"),
            Status::Error => (Tone::Bad, "failed after"),
        };
        self.push(tone, format!("{verdict} {}", counted(cycles, "cycle")));
        self.push(Tone::Plain, format!(", {}", counted(steps, "step")));
    }

    fn push_numbers(&mut self, thread: &Thread) {
        if let Some(result) = thread.result() {
            self.push(Tone::Heading, format!("  result {result}\n"));
        }
        let variables = [Register::X, Register::Y, Register::Z];
        let widths = variables.map(|variable| thread.register(variable).to_string().len());
        let width = widths.into_iter().fold(0, usize::max);
        for variable in variables {
            let (value, cache) = (thread.register(variable), variable.cache());
            self.push(Tone::Plain, format!("  {variable:<6} {value:<width$}  "));
            self.push(Tone::Faint, format!("{cache} {}\n", thread.register(cache)));
        }
        for (index, value) in thread.args() {
            self.push(Tone::Plain, format!("  ARG{index:<3} {value}\n"));
        }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces().try_for_each(|(_, text)| f.write_str(text))
    }
}

/// How a run stands, with each thread's numbers and the start of each list.
pub fn machine(machine: &Machine) -> Text {
    let (mut text, has_threads) = (Text::default(), machine.threads().len() > 1);
    text.push_outcome(machine.status(), machine.cycles(), machine.steps());
    text.push(Tone::Plain, "\n");
    for (number, thread) in machine.threads().iter().enumerate() {
        if has_threads {
            text.push(Tone::Heading, format!("\nthread {number}"));
            text.push(Tone::Plain, format!(" ({}): ", printable(thread.program().source().name())));
            text.push_outcome(thread.status(), thread.cycles(), thread.steps());
            text.push(Tone::Plain, format!(", {} waited\n", grouped(thread.waited())));
        }
        text.push_numbers(thread);
    }
    if has_threads && !machine.lists().is_empty() {
        text.push(Tone::Plain, "\n");
    }
    for list in machine.lists() {
        text.push(Tone::Plain, format!("  {:<6} {}\n", list.name(), show_values(list.values(), 0)));
    }
    text
}

/// One line of a trace: what has just run, with its thread's clock and numbers after it.
///
/// # Panics
///
/// If the event is of a machine with more threads.
pub fn event(machine: &Machine, event: Event) -> impl fmt::Display {
    let thread = &machine.threads()[event.thread()];
    fmt::from_fn(move |f| {
        if machine.threads().len() > 1 {
            write!(f, "thread {}  ", event.thread())?;
        }
        if let Some(line) = thread.program().instruction(event.address()) {
            let (number, command) = (line.location().line(), line.command());
            write!(f, "{:>6}  line {number:<3} {:<24}", thread.cycles(), printable(&command))?;
        }
        for register in Register::ALL {
            write!(f, " {register}={}", thread.register(register))?;
        }
        thread.args().try_for_each(|(index, value)| write!(f, " ARG{index}={value}"))
    })
}

/// A list in brackets. A long one is cut to the part around the index `focus`.
pub(crate) fn show_values(values: &[i32], focus: usize) -> String {
    let start = if focus < SHOWN_VALUES { 0 } else { focus - SHOWN_VALUES / 2 };
    let mut parts: Vec<String> =
        values.iter().skip(start).take(SHOWN_VALUES).map(i32::to_string).collect();
    let hidden_after = values.len().saturating_sub(start + SHOWN_VALUES);
    let gap =
        |count: usize| (count > 0).then(|| format!("({})", counted(count as u64, "more value")));
    parts.splice(..0, gap(start));
    parts.extend(gap(hidden_after));
    format!("[{}]", parts.join(", "))
}
