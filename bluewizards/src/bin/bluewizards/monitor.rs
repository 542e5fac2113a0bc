//! `--trace` and `--warn`.

use std::collections::HashSet;

use bluewizards::{
    Diagnostic, Diagnostics, Machine, Observation, Opcode, Program, Wizard, ending, render,
};
use common::text::counted;

/// How much of a stack a line of the trace shows.
const TRACED_VALUES: usize = 12;
const TRACE_HEADING: &str = "  tick  wizard  place       cell            stack\n";

/// Gathers the lines of a trace and the warnings, for the caller to show between ticks.
pub(crate) struct Monitor {
    trace: Option<String>,
    /// The program to place warnings in, if they are wanted.
    warned_program: Option<Program>,
    reported: HashSet<([u32; 3], Opcode)>,
    warnings: Diagnostics,
}

impl Monitor {
    pub(crate) fn new(traces: bool, warned_program: Option<&Program>) -> Self {
        Self {
            trace: traces.then(|| TRACE_HEADING.to_owned()),
            warned_program: warned_program.cloned(),
            reported: HashSet::new(),
            warnings: Diagnostics::new(),
        }
    }

    pub(crate) fn is_tracing(&self) -> bool {
        self.trace.is_some()
    }

    /// Runs a machine in the quickest way that shows all that is wanted.
    pub(crate) fn run(&mut self, machine: &mut Machine, ticks: u64) {
        if self.is_tracing() {
            machine.run_with(ticks, |tick, seen| self.observe(tick, seen));
        } else if self.warned_program.is_some() {
            machine.run_checked(ticks, |tick, wizard, opcode| self.warn(tick, wizard, opcode));
        } else {
            machine.run(ticks);
        }
    }

    pub(crate) fn take_trace(&mut self) -> String {
        self.trace.as_mut().map(std::mem::take).unwrap_or_default()
    }

    pub(crate) fn take_warnings(&mut self) -> Diagnostics {
        std::mem::take(&mut self.warnings)
    }

    fn observe(&mut self, tick: u64, seen: Observation) {
        let text = match seen {
            Observation::BeforeTurn(wizard, cell) => {
                let (id, place) = (wizard.id(), render::coordinate(wizard.position()));
                format!("{tick:>6}  {id:>6}  {place:<11} {cell:<15} ")
            }
            Observation::AfterTurn(wizard) => {
                let mut facts = vec![render::stack(wizard.stack(), TRACED_VALUES)];
                facts.extend(wizard.apples().map(|apples| counted(apples.unsigned_abs(), "apple")));
                facts.extend(wizard.fate().map(|fate| fate.name().to_owned()));
                facts.extend(wizard.awaiting().map(|event| format!("awaits {}", event.name())));
                facts.join("  ") + "\n"
            }
            Observation::Omen(event) => format!("{tick:>6}    omen  {}\n", event.name()),
            Observation::Underflow(wizard, opcode) => return self.warn(tick, wizard, opcode),
            _ => return,
        };
        self.trace.get_or_insert_default().push_str(&text);
    }

    #[cold]
    fn warn(&mut self, tick: u64, wizard: &Wizard, opcode: Opcode) {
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
            ending::underflow(program, tick, wizard, opcode)
        });
    }
}
