//! The result of `run`, for people.

use std::io::{self, Write};

use bluecode::Machine;
use common::cli::stdout;
use common::cli::style::HEADING;
use common::text::{counted, grouped, printable};

use super::report::{Report, Totals, shown_cells};
use crate::table::Table;
use crate::wording::{arrow, outcome};

pub(super) struct Text {
    state: bool,
}

impl Text {
    pub(super) fn new(state: bool) -> Self {
        Self { state }
    }
}

impl Report for Text {
    fn round(&mut self, machine: &Machine) -> io::Result<()> {
        if !self.state {
            return Ok(());
        }
        let mut out = stdout();
        writeln!(out, "{HEADING}Processes after round {}{HEADING:#}", machine.round())?;
        for (index, warrior) in machine.warriors().iter().enumerate() {
            write!(out, "{}:", printable(warrior.name()))?;
            for process in machine.processes(index) {
                write!(out, " {}{}", process.address(), arrow(process.direction()))?;
            }
            writeln!(out)?;
        }
        writeln!(out, "\n{HEADING}Cells{HEADING:#}")?;
        for (address, cell) in shown_cells(machine) {
            writeln!(out, "{address:5}  {cell}")?;
        }
        writeln!(out)?;
        out.flush()
    }

    fn finish(self, machine: &Machine, totals: &Totals) -> io::Result<()> {
        let steps = counted(totals.steps, "step");
        let (title, table) = if totals.rounds == 1 {
            let cycles = counted(machine.cycles(), "cycle");
            (format!("{} after {cycles} and {steps}", outcome(machine)), fates(machine))
        } else {
            (format!("{}, {steps}", counted(totals.rounds, "round")), scores(machine, totals))
        };
        let mut out = stdout();
        writeln!(out, "{HEADING}{title}{HEADING:#}\n")?;
        table.write(&mut out)?;
        out.flush()
    }
}

fn fates(machine: &Machine) -> Table {
    let mut table = Table::new(["warrior", "place", "processes", "died in cycle", "points"], 0);
    for (index, (warrior, place)) in machine.warriors().iter().zip(machine.places()).enumerate() {
        table.push([
            warrior.name().to_owned(),
            place.to_string(),
            grouped(machine.process_count(index) as u64),
            machine.died(index).map_or("-".to_owned(), grouped),
            grouped(machine.score(index).points()),
        ]);
    }
    table
}

fn scores(machine: &Machine, totals: &Totals) -> Table {
    let mut table = Table::new(["warrior", "wins", "draws", "losses", "points"], 0);
    for (warrior, score) in machine.warriors().iter().zip(&totals.scores) {
        let figures = [score.wins(), score.draws(), score.losses(), score.points()];
        table.push([warrior.name().to_owned()].into_iter().chain(figures.map(grouped)));
    }
    table
}
