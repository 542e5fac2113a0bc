//! How a solution did on one test.

use std::io::{self, Write};

use common::Diagnostics;
use common::cli::style::{BAD, FAINT, GOOD};
use common::text::{grouped, printable};
use conch::puzzle::Input;
use conch::{Machine, Mismatch, Test};
use serde::Serialize;
use serde_json::{Map, Value};

use super::json::RunJson;
use super::run;

/// Longer test names push their figures to the right, and do not widen the column.
const MAX_NAME_WIDTH: usize = 40;

#[derive(Serialize)]
pub(super) struct Verdict<'a> {
    name: &'a str,
    pub(super) passed: bool,
    /// Only for `--json`, since it keeps every list.
    #[serde(flatten)]
    run: Option<RunJson>,
    inputs: Map<String, Value>,
    failures: Vec<String>,
    #[serde(skip)]
    pub(super) cycles: u64,
    #[serde(skip)]
    test: &'a Test,
    #[serde(skip)]
    errors: Diagnostics,
    #[serde(skip)]
    mismatches: Vec<Mismatch>,
}

impl<'a> Verdict<'a> {
    pub(super) fn new(test: &'a Test, machine: &Machine, keep_run: bool) -> Self {
        let (errors, mismatches) = (run::errors(machine), test.mismatches(machine));
        let stops = errors.iter().map(|error| {
            let place =
                error.location().map(|at| format!("[line {}, col {}] ", at.line(), at.column()));
            place.unwrap_or_default() + error.message()
        });
        let json = |input: Input<'_>| match input.values() {
            &[number] if !input.is_list() => (input.name(), number.into()),
            values => (input.name(), values.into()),
        };
        Self {
            test,
            inputs: test.inputs().filter(|_| keep_run).map(json).collect(),
            name: test.name(),
            passed: test.is_passed_by(machine),
            run: keep_run.then(|| RunJson::new(machine)),
            failures: stops.chain(mismatches.iter().map(Mismatch::to_string)).collect(),
            cycles: machine.cycles(),
            errors,
            mismatches,
        }
    }

    fn write(
        &self,
        out: &mut impl Write,
        name_width: usize,
        cycles_width: usize,
    ) -> io::Result<()> {
        let (style, mark) = if self.passed { (GOOD, "pass") } else { (BAD, "FAIL") };
        let unit = if self.cycles == 1 { "cycle" } else { "cycles" };
        let (name, cycles) = (printable(self.name), grouped(self.cycles));
        writeln!(
            out,
            "  {style}{mark}{style:#}  {name:<name_width$}  {cycles:>cycles_width$} {unit}"
        )?;
        for input in self.test.inputs().filter(|_| !self.passed) {
            writeln!(out, "        {FAINT}given{FAINT:#} {input}")?;
        }
        for stop in self.failures.iter().take(self.errors.len()) {
            writeln!(out, "        {stop}")?;
        }
        for mismatch in &self.mismatches {
            let subject = mismatch.subject();
            writeln!(out, "        {subject}  expected {}", mismatch.expected())?;
            writeln!(
                out,
                "        {:1$}  actual   {BAD}{2}{BAD:#}",
                "",
                subject.len(),
                mismatch.actual()
            )?;
        }
        Ok(())
    }
}

/// A row for each verdict, in columns.
pub(super) fn write_all(out: &mut impl Write, verdicts: &[&Verdict<'_>]) -> io::Result<()> {
    let names = verdicts.iter().map(|verdict| verdict.name.chars().count());
    let name_width = names.fold(0, usize::max).min(MAX_NAME_WIDTH);
    let cycles_width =
        verdicts.iter().map(|verdict| grouped(verdict.cycles).len()).fold(0, usize::max);
    for verdict in verdicts {
        verdict.write(out, name_width, cycles_width)?;
    }
    Ok(())
}

/// Tests often fail in the same way, which is shown once.
pub(super) fn distinct_errors<'a>(tests: impl Iterator<Item = &'a Verdict<'a>>) -> Diagnostics {
    let mut distinct = Diagnostics::new();
    for error in tests.flat_map(|verdict| &verdict.errors) {
        if !distinct.contains(error) {
            distinct.push(error.clone());
        }
    }
    distinct
}
