//! `bluewizards repl`.

use std::io::{self, Write};

use bluewizards::ending::Ending;
use bluewizards::repl::Session;
use bluewizards::{Diagnostic, Fate, Settings, Source, explain, render};
use common::cli::style::FAINT;
use common::cli::{Failure, report, stdout};
use common::text::{grouped, quote};

use crate::driver::Driver;
use crate::explain::write_matches;
use crate::monitor::Monitor;
use crate::options::Conditions;
use crate::prompt::Prompt;

const SHOWN_VALUES: usize = 32;
const HELP: &str = "\
Type words, and wizard 1 runs them. Its stack and all that it holds last from line to line,
and so do labels: `@100 twice: INV_ROT 2 ALCHEMY_MUL INV_ROT INV_ROT RITUAL_RETURN`.
Tab completes a name, and Ctrl-C stops a line that runs on.

  :explain WORD  describe an opcode or a constant
  :state         show the apples, pack, variables and queue
  :reset         start again in an empty world
  :help          show this
  :quit          leave, as Ctrl-D does
";

/// Type words and see the stack
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  bluewizards repl
  bluewizards repl --apples 100
  echo '6 7 ALCHEMY_MUL' | bluewizards repl")]
pub(crate) struct Repl {
    #[command(flatten)]
    conditions: Conditions,
}

impl Repl {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let settings = self.conditions.settings();
        let mut session = Session::new(&settings);
        let mut prompt = Prompt::open()?;
        while let Some(line) = prompt.read()? {
            let outcome = match line.trim().strip_prefix(':') {
                Some("quit" | "q") => break,
                Some(command) => obey(command, &mut session, &settings),
                None if line.trim().is_empty() => continue,
                None => run_line(&line, &mut session),
            };
            match outcome {
                Err(Failure::Input(errors)) => report(errors),
                other => other?,
            }
        }
        Ok(())
    }
}

fn obey(command: &str, session: &mut Session, settings: &Settings) -> Result<(), Failure> {
    let mut out = stdout();
    match command.split_whitespace().collect::<Vec<_>>()[..] {
        ["help" | "h" | "?"] => out.write_all(HELP.as_bytes())?,
        ["explain" | "e", word] => write_matches(&mut out, &explain::search(word)?)?,
        ["state" | "s"] => write_state(&mut out, session)?,
        ["reset"] => *session = Session::new(settings),
        _ => {
            let error =
                Diagnostic::error(format!("unknown command {}", quote(&format!(":{command}"))));
            return Err(error.with_hint("`:help` lists the commands").into());
        }
    }
    Ok(out.flush()?)
}

fn write_state(out: &mut impl Write, session: &mut Session) -> io::Result<()> {
    let machine = session.machine();
    let Some(&wizard) = machine.wizards().first() else {
        return Ok(());
    };
    let mut facts = vec![
        ("tick", machine.tick().to_string()),
        ("stack", render::stack(wizard.stack(), SHOWN_VALUES)),
        ("role", render::role(wizard.role())),
        (
            "apples",
            wizard.apples().map_or("immortal".to_owned(), |count| grouped(count.unsigned_abs())),
        ),
    ];
    facts.extend(render::holdings(wizard));
    facts
        .iter()
        .try_for_each(|(heading, fact)| writeln!(out, "{FAINT}{heading:<7}{FAINT:#} {fact}"))
}

fn run_line(line: &str, session: &mut Session) -> Result<(), Failure> {
    session.enter(&Source::new("input", line))?;
    let machine = session.machine_mut();
    let mut driver = Driver::new(Monitor::new(false, Some(machine.program())));
    while driver.advance(machine)? {
        driver.console.print(&machine.take_output())?;
    }
    driver.console.end_line(io::stdout())?;
    let mut warnings = Ending::default().warnings(machine);
    let Some(&wizard) = machine.wizards().first() else {
        return Ok(());
    };
    if let Some(fate @ (Fate::Starved | Fate::Slain)) = wizard.fate() {
        warnings.push(Diagnostic::warning(format!(
            "wizard 1 has gone ({}), and comes back immortal",
            fate.name()
        )));
    }
    report(warnings);
    Ok(writeln!(io::stdout(), "{}", render::stack(wizard.stack(), SHOWN_VALUES))?)
}
