//! `run`.

use std::io::{self, Write};

use common::cli::style::{BAD, FAINT, GOOD, HEADING};
use common::cli::{Failure, print_json, report, stderr, stdout};
use common::text::{counted, printable, quote};
use serde::Serialize;
use serde_json::Value;

use super::{Keys, LevelChoice, SetPath, board};
use crate::art::plain_text;
use crate::value::Message;
use crate::vm::Delivery;
use crate::{Level, Machine, Object, Settings, Status, Traced};

/// Play some keys on a level and show what comes of it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  heromesh run examples/sokoban --level 1 --keys 'RIGHT RIGHT'
  heromesh run examples/sokoban --level-file draft.txt --json
  heromesh run examples/frostkeep --level 1 --keys UP --trace-messages=Hero,HITBY")]
pub(super) struct Run {
    #[command(flatten)]
    set: SetPath,
    #[command(flatten)]
    level: LevelChoice,
    /// Key names such as RIGHT, SPACE or A, and cells to click such as 3,4
    #[arg(long, default_value = "", hide_default_value = true)]
    keys: Keys,
    /// List each turn's messages on standard error; only those of some classes or messages, if named
    #[arg(long, visible_alias = "trace", value_name = "NAMES", num_args = 0..=1, require_equals = true, value_delimiter = ',')]
    trace_messages: Option<Vec<String>>,
    /// Roughly how many instructions one key may cost before it is taken for an endless loop
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    max_steps: u64,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Run {
    pub(super) fn run(self) -> Result<(), Failure> {
        let level = self.level.load(&self.set)?;
        let filter =
            self.trace_messages.as_deref().map(|names| Filter::new(names, &level)).transpose()?;
        let settings = Settings::default()
            .with_trace(true)
            .with_max_steps(self.max_steps)
            .with_messages(filter.is_some());
        let mut game = Machine::new(&level, &settings);
        if let Some(filter) = filter {
            filter.print("start", &game.take_deliveries())?;
            for (number, &input) in (1..).zip(&self.keys.0) {
                if game.status() == Status::Running {
                    game.step(input);
                    filter.print(&format!("key {number}: {input}"), &game.take_deliveries())?;
                }
            }
        } else {
            game.run(&self.keys.0);
        }
        if self.json {
            print_json(&Report::of(&game))?
        } else {
            print_game(&game)?
        }
        game.error().cloned().into_iter().for_each(report);
        Ok(())
    }
}

fn outcome(status: Status) -> &'static str {
    match status {
        Status::Running => "playing",
        Status::Won => "won",
        Status::Lost => "lost",
        Status::Error => "error",
    }
}

fn print_game(game: &Machine) -> io::Result<()> {
    let mut out = stdout();
    for [a, b, c] in game.trace() {
        writeln!(out, "{FAINT}trace{FAINT:#} {}", printable(&format!("{a} {b} {c}")))?;
    }
    if !game.level().title.is_empty() {
        writeln!(
            out,
            "{HEADING}{}{HEADING:#}",
            plain_text(&game.level().title, game.level().program.rules())
        )?;
    }
    board::print(&mut out, game)?;
    for item in game.inventory() {
        writeln!(
            out,
            "inventory: {} (image {}): {}",
            printable(item.class()),
            item.image(),
            item.value()
        )?;
    }
    if let Some(popup) = game.popup_bytes() {
        writeln!(out, "popup: {}", plain_text(popup, game.level().program.rules()))?;
    }
    let style = match game.status() {
        Status::Running => HEADING,
        Status::Won => GOOD,
        Status::Lost | Status::Error => BAD,
    };
    let score = game.score().map(|score| format!(", with a score of {score}")).unwrap_or_default();
    writeln!(
        out,
        "{style}{}{style:#} after {}{score}",
        outcome(game.status()),
        counted(game.inputs_used() as u64, "key")
    )?;
    out.flush()
}

/// Which messages `--trace-messages` shows. An empty list lets everything through.
#[derive(Default)]
struct Filter {
    classes: Vec<String>,
    messages: Vec<String>,
}

impl Filter {
    fn new(names: &[String], level: &Level) -> Result<Self, Failure> {
        let (mut filter, rules) = (Self::default(), level.program.rules());
        for name in names {
            let class = name.strip_prefix('$').unwrap_or(name);
            let is_user_message = name
                .strip_prefix('#')
                .is_some_and(|name| rules.messages.iter().any(|known| known == name));
            if is_user_message || Message::standard().any(|(_, known)| known == name) {
                filter.messages.push(name.clone());
            } else if level.program.classes().any(|known| known == class) {
                filter.classes.push(class.to_owned());
            } else {
                return Err(Failure::Usage(format!(
                    "{} is neither a class nor a message of this set",
                    quote(name)
                )));
            }
        }
        Ok(filter)
    }

    fn admits(&self, delivery: &Delivery) -> bool {
        let admits = |names: &[String], name| names.is_empty() || names.contains(name);
        admits(&self.classes, &delivery.class) && admits(&self.messages, &delivery.message)
    }

    fn print(&self, heading: &str, deliveries: &[Delivery]) -> io::Result<()> {
        const MAX_INDENT: usize = 40;
        let mut out = stderr();
        writeln!(out, "{HEADING}{heading}{HEADING:#}")?;
        // The depths of the messages in progress that have been shown.
        let mut shown = Vec::new();
        for delivery in deliveries {
            while shown.pop_if(|depth| *depth >= delivery.depth).is_some() {}
            if self.admits(delivery) {
                shown.push(delivery.depth);
                writeln!(
                    out,
                    "{}{}",
                    "  ".repeat(shown.len().min(MAX_INDENT)),
                    printable(&describe(delivery))
                )?;
            }
        }
        out.flush()
    }
}

fn describe(Delivery { message, to, from, arguments: [a, b, c], answer, .. }: &Delivery) -> String {
    let from = from.as_ref().map(|from| format!(" from {from}")).unwrap_or_default();
    let answer = answer.as_ref().map(|answer| format!(" -> {answer}")).unwrap_or_default();
    format!("{message}({a} {b} {c}) to {to}{from}{answer}")
}

#[derive(Serialize)]
struct Report<'a> {
    outcome: &'static str,
    error: Option<&'a str>,
    move_number: u32,
    keys_used: usize,
    score: Option<i32>,
    trace: Vec<[Value; 3]>,
    inventory: Vec<ItemReport<'a>>,
    popup: Option<String>,
    objects: Vec<ObjectReport<'a>>,
    bizarro: Vec<ObjectReport<'a>>,
}

#[derive(Serialize)]
struct ItemReport<'a> {
    class: &'a str,
    image: u16,
    value: u16,
}

#[derive(Serialize)]
struct ObjectReport<'a> {
    class: &'a str,
    x: u8,
    y: u8,
    image: u16,
    dir: u8,
}

impl<'a> Report<'a> {
    fn of(game: &'a Machine) -> Self {
        let traced = |value: &Traced| match value {
            Traced::Number(number) => Value::from(*number),
            Traced::Other(text) => Value::from(text.as_str()),
        };
        let object = |object: Object<'a>| ObjectReport {
            class: object.class(),
            x: object.x(),
            y: object.y(),
            image: object.image(),
            dir: object.dir(),
        };
        Self {
            outcome: outcome(game.status()),
            error: game.error().map(|error| error.message()),
            move_number: game.move_number(),
            keys_used: game.inputs_used(),
            score: game.score(),
            trace: game.trace().iter().map(|values| values.each_ref().map(traced)).collect(),
            inventory: game
                .inventory()
                .iter()
                .map(|item| ItemReport {
                    class: item.class(),
                    image: item.image(),
                    value: item.value(),
                })
                .collect(),
            popup: game.popup(),
            objects: game.objects().map(object).collect(),
            bizarro: game.bizarro_objects().map(object).collect(),
        }
    }
}
