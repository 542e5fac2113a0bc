//! `bluewizards repl`.

use std::io::{self, Write};

use bluewizards::ending::Ending;
use bluewizards::repl::Session;
use bluewizards::{
    Diagnostic, Diagnostics, Fate, FileLoader, Machine, Source, Token, Wizard, explain, render,
    tokens,
};
use common::cli::style::FAINT;
use common::cli::{Failure, report, stdout};
use common::text::{grouped, quote};

use crate::driver::Driver;
use crate::explain::{write_index, write_matches};
use crate::monitor::Monitor;
use crate::options::Conditions;
use crate::prompt::Prompt;

const SHOWN_VALUES: usize = 32;
const HELP: &str = "\
Type words, and wizard 1 runs them. Its stack and all that it holds last from line to line,
and so do labels: `@100 twice: INV_ROT 2 ALCHEMY_MUL INV_ROT INV_ROT RITUAL_RETURN`.
Tab completes a name, and Ctrl-C stops a line that runs on.

  :explain WORD  describe an opcode or a constant, or find one by what it does
  :load FILE     run a file, and keep its labels
  :undo          take back the last line
  :clear         empty the stack
  :state         show the apples, pack, variables and queue
  :reset         start again in an empty world
  help           show this
  exit           leave, as Ctrl-D does
";
const COMMANDS: [&str; 9] =
    [":explain", ":load", ":undo", ":clear", ":state", ":reset", ":help", ":exit", ":quit"];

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
        let mut session = Session::new(&self.conditions.settings());
        let mut prompt = Prompt::open()?;
        while let Some(line) = prompt.read()? {
            let outcome = match as_command(line.trim(), &session) {
                Some(("quit" | "q" | "exit", _)) => break,
                Some((command, argument)) => obey(command, argument, &mut session),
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

/// A command and its argument. Those that a stranger tries first need no colon, unless a label has
/// taken the name.
fn as_command<'a>(line: &'a str, session: &Session) -> Option<(&'a str, &'a str)> {
    let (word, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let is_label = || session.machine().program().labels().any(|(_, name)| name == word);
    let bare =
        ["help", "?", "exit", "quit"].contains(&word).then_some(word).filter(|_| !is_label());
    Some((word.strip_prefix(':').or(bare)?, argument.trim()))
}

fn obey(command: &str, argument: &str, session: &mut Session) -> Result<(), Failure> {
    let mut out = stdout();
    match (command, argument) {
        ("help" | "h" | "?", "") => out.write_all(HELP.as_bytes())?,
        ("explain" | "e", "") => write_index(&mut out, &explain::search("")?)?,
        ("explain" | "e" | "help" | "?", word) => {
            let matches = explain::search(word)
                .map_err(|error| error.with_hint("`:explain` lists them all"))?;
            write_matches(&mut out, &matches)?;
        }
        ("load" | "l", "") => {
            return Err(Diagnostic::error("`:load` needs a file")
                .with_hint("as in `:load maze.bw`")
                .into());
        }
        ("load" | "l", path) => {
            session.load(&Source::load(&FileLoader, path.trim_matches(['"', '\'']))?)?;
            return run_on(session);
        }
        ("undo" | "u", "") if !session.undo() => {
            return Err(Diagnostic::error("there is nothing to undo").into());
        }
        ("undo" | "u", "") => write_stack(&mut out, session)?,
        ("clear", "") => {
            session.clear_stack();
            write_stack(&mut out, session)?;
        }
        ("state" | "s", "") => write_state(&mut out, session)?,
        ("reset", "") => session.reset(),
        _ => return Err(unknown_command(&format!(":{command}")).into()),
    }
    Ok(out.flush()?)
}

fn unknown_command(command: &str) -> Diagnostic {
    if COMMANDS.contains(&command) {
        return Diagnostic::error(format!("{} takes nothing after it", quote(command)));
    }
    Diagnostic::error(format!("unknown command {}", quote(command)))
        .with_suggestion(command, COMMANDS)
        .with_hint("`help` lists the commands")
}

fn write_stack(out: &mut impl Write, session: &Session) -> io::Result<()> {
    let wizards = session.machine().wizards();
    let stack = wizards.first().map_or(&[][..], |wizard| wizard.stack());
    writeln!(out, "{}", render::stack(stack, SHOWN_VALUES))
}

fn write_state(out: &mut impl Write, session: &Session) -> io::Result<()> {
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
    let source = Source::new("input", line);
    session.enter(&source)?;
    let is_wizard = |token: &Token| source.text()[token.span().range()].starts_with("[wizard");
    if let Some(token) = tokens(&source).into_iter().find(is_wizard) {
        let warning = Diagnostic::warning("`[wizard]` does nothing in a line")
            .at(source.locate(token.span()))
            .with_hint("FORK makes another wizard, and `:load` runs a file that has several");
        report(warning);
    }
    run_on(session)
}

/// Runs until nobody is left to take a turn, or until Ctrl-C.
fn run_on(session: &mut Session) -> Result<(), Failure> {
    let machine = session.machine_mut();
    let start = machine.living().first().map(Wizard::position);
    let mut driver = Driver::new(Monitor::new(false, Some(machine.program())));
    while driver.advance(machine)? {
        driver.console.print(&machine.take_output())?;
    }
    driver.console.end_line(io::stdout())?;
    let mut warnings = Ending::default().warnings(machine);
    if let Some(wizard) = machine.wizards().first() {
        warnings.append(parting_word(machine, wizard, start));
    }
    report(warnings);
    let mut out = stdout();
    write_stack(&mut out, session)?;
    Ok(out.flush()?)
}

/// How wizard 1 went, without the advice that is meant for a file.
fn parting_word(machine: &Machine, wizard: &Wizard, start: Option<[u32; 3]>) -> Diagnostics {
    let mut ending = Ending::default();
    ending.note(machine, [wizard]);
    let hint = match wizard.fate() {
        Some(Fate::Starved | Fate::Slain) => "it comes back immortal, unless you `:undo`",
        // A line that lays nothing leaves the wizard in the void, and is no mistake.
        _ if Some(wizard.position()) == start => return Diagnostics::new(),
        _ => "it goes on with the next line",
    };
    let mishaps = ending.mishaps(machine);
    mishaps.iter().map(|mishap| Diagnostic::warning(mishap.message()).with_hint(hint)).collect()
}
