//! `run --trace-messages`.

use std::io::{self, Write};

use common::cli::style::HEADING;
use common::cli::{Failure, stderr};
use common::text::{closest, printable, quote};
use heromesh::{Delivery, Program};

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
        let admits = |names: &[String], name| names.is_empty() || names.contains(name);
        admits(&self.classes, &delivery.class) && admits(&self.messages, &delivery.message)
    }

    pub(crate) fn print(&self, heading: &str, deliveries: &[Delivery]) -> io::Result<()> {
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
