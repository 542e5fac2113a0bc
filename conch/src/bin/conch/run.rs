//! `conch run`.

use std::io::{self, Write};
use std::path::PathBuf;

use common::Diagnostics;
use common::cli::style::{BAD, FAINT, GOOD, HEADING};
use common::cli::{Failure, print_json, stdout};
use common::text::{counted, grouped, printable};
use serde::Serialize;

use super::inputs::{Inputs, load_programs};
use super::json::RunJson;
use super::observe::Observers;
use super::profile;
use crate::tools::puzzle::show_values;
use crate::{Machine, Register, Status, Thread};

/// Run a program, with a thread for each file
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  conch run gcd.conch --arg 0=84 --arg 1=36
  conch run sum.conch --list DAT0=1,2,3 --profile
  conch run producer.conch consumer.conch --set 1.X=5 --json")]
pub(super) struct Run {
    /// The source of each thread
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    inputs: Inputs,
    /// Make each comment an error, as the game does
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    observers: Observers,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Output {
    #[serde(flatten)]
    run: RunJson,
    #[serde(skip_serializing_if = "Option::is_none")]
    profile: Option<Vec<profile::Row>>,
}

impl Run {
    pub(super) fn run(self) -> Result<(), Failure> {
        let settings = self.inputs.into_settings(self.files.len())?;
        let programs = load_programs(&self.files, self.strict)?;
        let mut machine = Machine::new(&programs, &settings);
        let mut profile = self.observers.new_profile(&programs);
        self.observers.run(&mut machine, &mut profile)?;

        let printed = if self.json {
            print_json(&Output {
                run: RunJson::new(&machine),
                profile: profile.as_ref().map(profile::rows),
            })
        } else {
            let mut out = stdout();
            write_state(&mut out, &machine)
                .and_then(|()| profile.map_or(Ok(()), |profile| profile::write(&mut out, &profile)))
                .and_then(|()| out.flush())
        };
        errors(&machine).into_result(())?;
        Ok(printed?)
    }
}

/// Why each thread that did not finish stopped.
pub(super) fn errors(machine: &Machine) -> Diagnostics {
    let with_advice = |thread: &Thread| match thread.status() {
        Status::Limit => Some(
            thread
                .error()?
                .with_hint("the limit is `--max-cycles`, or a puzzle's `maxCycles`; 0 lifts it"),
        ),
        _ => thread.error(),
    };
    machine.threads().iter().filter_map(with_advice).collect()
}

fn write_state(out: &mut impl Write, machine: &Machine) -> io::Result<()> {
    writeln!(out, "{}", outcome(machine.status(), machine.cycles(), machine.steps()))?;
    for (number, thread) in machine.threads().iter().enumerate() {
        if machine.threads().len() > 1 {
            let name = printable(thread.program().source().name());
            let outcome = outcome(thread.status(), thread.cycles(), thread.steps());
            writeln!(
                out,
                "\n{HEADING}thread {number}{HEADING:#} ({name}): {outcome}, {} waited",
                grouped(thread.waited())
            )?;
        }
        write_thread(out, thread)?;
    }
    if machine.threads().len() > 1 && !machine.lists().is_empty() {
        writeln!(out)?;
    }
    for list in machine.lists() {
        writeln!(out, "  {:<6} {}", list.name(), show_values(list.values(), 0))?;
    }
    Ok(())
}

fn outcome(status: Status, cycles: u64, steps: u64) -> String {
    let (style, verdict) = match status {
        Status::Finished | Status::Running => (GOOD, "finished in"),
        Status::Deadlock => (BAD, "deadlocked after"),
        Status::Limit => (BAD, "passed the limit after"),
        Status::Error => (BAD, "failed after"),
    };
    format!("{style}{verdict} {}{style:#}, {}", counted(cycles, "cycle"), counted(steps, "step"))
}

fn write_thread(out: &mut impl Write, thread: &Thread) -> io::Result<()> {
    if let Some(result) = thread.result() {
        writeln!(out, "  {HEADING}result {result}{HEADING:#}")?;
    }
    let variables = [Register::X, Register::Y, Register::Z];
    let width = variables
        .map(|variable| thread.register(variable).to_string().len())
        .into_iter()
        .fold(0, usize::max);
    for variable in variables {
        let (value, cache) = (thread.register(variable), variable.cache());
        writeln!(
            out,
            "  {variable:<6} {value:<width$}  {FAINT}{cache} {}{FAINT:#}",
            thread.register(cache)
        )?;
    }
    thread.args().try_for_each(|(index, value)| writeln!(out, "  ARG{index:<3} {value}"))
}
