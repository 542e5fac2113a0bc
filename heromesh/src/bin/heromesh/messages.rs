//! `run --trace-messages`.

use std::io::{self, Write};

use common::cli::style::HEADING;
use common::cli::{Failure, stderr};
use common::text::{closest, printable, quote};
use heromesh::{Delivery, Event, Input, Level, Machine, Program, Settings, Status};

/// Which messages `--trace-messages` shows. An empty list lets everything through.
#[derive(Default)]
pub(crate) struct Filter {
    classes: Vec<String>,
    messages: Vec<String>,
}

impl Filter {
    pub(crate) fn new(names: &[String], program: &Program) -> Result<Self, Failure> {
        let mut filter = Self::default();
        for name in names {
            let class = name.strip_prefix('$').unwrap_or(name);
            if program.messages().any(|known| known == *name) {
                filter.messages.push(name.clone());
            } else if program.classes().any(|known| known == class) {
                filter.classes.push(class.to_owned());
            } else {
                let known = program.classes().map(str::to_owned).chain(program.messages());
                let hint = closest(class, known).map(|meant| format!("; did you mean `{meant}`?"));
                return Err(Failure::Usage(format!(
                    "{} is neither a class nor a message of this set{}",
                    quote(name),
                    hint.unwrap_or_default()
                )));
            }
        }
        Ok(filter)
    }

    fn admits(&self, delivery: &Delivery) -> bool {
        let admits = |names: &[String], name| names.is_empty() || names.iter().any(|it| it == name);
        admits(&self.classes, delivery.class()) && admits(&self.messages, delivery.message())
    }

    /// Plays a level, and prints the messages of its start and of each input.
    pub(crate) fn play(
        &self,
        level: &Level,
        settings: &Settings,
        inputs: &[Input],
    ) -> io::Result<Machine> {
        let mut deliveries = Vec::new();
        let mut game = Machine::new_with(level, settings, keep_in(&mut deliveries));
        self.print("start", &deliveries)?;
        for (number, &input) in (1..).zip(inputs) {
            if game.status() != Status::Running {
                break;
            }
            deliveries.clear();
            game.run_with(&[input], keep_in(&mut deliveries));
            self.print(&format!("key {number}: {input}"), &deliveries)?;
        }
        Ok(game)
    }

    fn print(&self, heading: &str, deliveries: &[Delivery]) -> io::Result<()> {
        const MAX_INDENT: usize = 40;
        let mut out = stderr();
        writeln!(out, "{HEADING}{heading}{HEADING:#}")?;
        // The depths of the messages in progress that have been shown.
        let mut shown = Vec::new();
        for delivery in deliveries {
            while shown.pop_if(|depth| *depth >= delivery.depth()).is_some() {}
            if self.admits(delivery) {
                shown.push(delivery.depth());
                writeln!(
                    out,
                    "{}{}",
                    "  ".repeat(shown.len().min(MAX_INDENT)),
                    printable(&delivery.to_string())
                )?;
            }
        }
        out.flush()
    }
}

fn keep_in(deliveries: &mut Vec<Delivery>) -> impl FnMut(Event<'_>) {
    |event| {
        if let Event::Message(delivery) = event {
            deliveries.push(delivery.clone());
        }
    }
}
