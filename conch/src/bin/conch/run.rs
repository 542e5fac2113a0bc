//! `conch run`.

use std::io::{self, Write};
use std::path::PathBuf;

use common::Diagnostics;
use common::cli::style::{BAD, FAINT, GOOD, HEADING};
use common::cli::{Failure, print_json, stdout};
use conch::render::{self, Tone};
use conch::{Machine, Status, Thread};
use serde::Serialize;

use super::inputs::{Inputs, load_programs};
use super::json::RunJson;
use super::observe::Observers;
use super::profile;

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
    render::machine(machine).pieces().try_for_each(|(tone, text)| {
        let style = match tone {
            Tone::Heading => HEADING,
            Tone::Faint => FAINT,
            Tone::Good => GOOD,
            Tone::Bad => BAD,
            _ => Default::default(),
        };
        write!(out, "{style}{text}{style:#}")
    })
}
