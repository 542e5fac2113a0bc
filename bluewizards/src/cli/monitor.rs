//! `--trace` and `--warn`.

use std::collections::HashSet;
use std::fmt::{self, Write};

use common::text::{counted, grouped};
use common::{Diagnostic, Diagnostics};

use super::ending::at_wizard;
use super::words;
use crate::space::{Coordinate, Position};
use crate::vm::Observer;
use crate::{Cell, Event, Opcode, Program, Wizard};

/// How much of a stack a line of the trace shows.
const TRACED_VALUES: usize = 12;
const TRACE_HEADING: &str = "  tick  wizard  place       cell            stack\n";

/// Gathers the lines of a trace and the warnings, for the caller to show between ticks.
pub(super) struct Monitor {
    trace: Option<String>,
    /// The program to place warnings in, if they are wanted.
    warned_program: Option<Program>,
    reported: HashSet<(Position, Opcode)>,
    warnings: Diagnostics,
}

impl Monitor {
    pub(super) fn new(traces: bool, warned_program: Option<&Program>) -> Self {
        Self {
            trace: traces.then(|| TRACE_HEADING.to_owned()),
            warned_program: warned_program.cloned(),
            reported: HashSet::new(),
            warnings: Diagnostics::new(),
        }
    }

    pub(super) fn is_idle(&self) -> bool {
        self.trace.is_none() && self.warned_program.is_none()
    }

    pub(super) fn take_trace(&mut self) -> String {
        self.trace.as_mut().map(std::mem::take).unwrap_or_default()
    }

    pub(super) fn take_warnings(&mut self) -> Diagnostics {
        std::mem::take(&mut self.warnings)
    }

    #[cold]
    fn warn(&mut self, tick: u64, opcode: Opcode, wizard: &Wizard) {
        let Some(program) = &self.warned_program else {
            return;
        };
        if self.reported.len() > Diagnostics::LIMIT
            || !self.reported.insert((wizard.position(), opcode))
        {
            return;
        }
        self.warnings.push(if self.reported.len() > Diagnostics::LIMIT {
            Diagnostic::warning("more opcodes found too few operands; they are not shown")
        } else {
            underflow_warning(program, tick, opcode, wizard)
        });
    }

    fn add_to_trace(&mut self, text: fmt::Arguments) {
        if let Some(trace) = &mut self.trace {
            // Writing to a string cannot fail.
            _ = trace.write_fmt(text);
        }
    }
}

impl Observer for Monitor {
    #[inline]
    fn needs_every_turn(&self) -> bool {
        self.trace.is_some()
    }

    #[cold]
    fn before_turn(&mut self, tick: u64, wizard: &Wizard, cell: Cell) {
        let (id, place) = (wizard.id(), Coordinate(wizard.position()));
        self.add_to_trace(format_args!("{tick:>6}  {id:>6}  {place:<11} {cell:<15} "));
    }

    #[cold]
    fn after_turn(&mut self, wizard: &Wizard) {
        let mut facts = vec![words::stack(wizard.stack(), TRACED_VALUES)];
        facts.extend(wizard.apples().map(|apples| counted(apples.unsigned_abs(), "apple")));
        facts.extend(wizard.fate().map(|fate| words::fate(fate).to_owned()));
        facts.extend(wizard.awaiting().map(|event| format!("awaits {}", event.name())));
        self.add_to_trace(format_args!("{}\n", facts.join("  ")));
    }

    #[inline]
    fn underflow(&mut self, tick: u64, opcode: Opcode, wizard: &Wizard) {
        self.warn(tick, opcode, wizard);
    }

    fn omen(&mut self, tick: u64, event: Event) {
        self.add_to_trace(format_args!("{tick:>6}    omen  {}\n", event.name()));
    }
}

fn underflow_warning(program: &Program, tick: u64, opcode: Opcode, wizard: &Wizard) -> Diagnostic {
    let (position, stack) = (wizard.position(), words::stack(wizard.stack(), TRACED_VALUES));
    let warning =
        Diagnostic::warning(format!("`{opcode}` found too few operands, and did nothing"))
            .with_hint(format!("its effect is `{}`, but the stack was {stack}", opcode.effect()))
            .with_note(
                format!(
                    "first for wizard {} at {}, in tick {}",
                    wizard.id(),
                    Coordinate(position),
                    grouped(tick)
                ),
                None,
            );
    at_wizard(warning, program, wizard)
}
