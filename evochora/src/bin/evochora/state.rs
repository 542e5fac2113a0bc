//! The state of a machine, for people.

use std::io::{self, Write};

use common::cli::stdout;
use common::cli::style::{FAINT, HEADING};
use common::text::{counted, grouped};
use evochora::census::{Genomes, alive_by_founder};
use evochora::{Death, Fault, Machine, Molecule, Organism, Value};

use crate::text::joined;

/// The most organisms that are shown.
const MAX_ROWS: usize = 10;

pub(super) fn print_state(machine: &Machine, with_cells: bool) -> io::Result<()> {
    let mut out = stdout();
    write_totals(&mut out, machine)?;
    match machine.organisms().next() {
        Some(only) if machine.population() == 1 => write_organism(&mut out, only)?,
        Some(_) => write_table(&mut out, machine)?,
        None => {}
    }
    if with_cells {
        writeln!(
            out,
            "\n{HEADING}{:>9}  {:<17} {:>6} {:>6}{HEADING:#}",
            "cell", "molecule", "owner", "marker"
        )?;
        for cell in machine.cells() {
            let (at, molecule) = (joined(cell.at(), "|"), cell.molecule().to_string());
            let (owner, marker) = (cell.owner().unwrap_or(0), cell.marker());
            writeln!(out, "{at:>9}  {molecule:<17} {owner:>6} {marker:>6}")?;
        }
    }
    out.flush()
}

fn write_totals(out: &mut impl Write, machine: &Machine) -> io::Result<()> {
    let totals = machine.totals();
    let (ticks, shape) = (counted(machine.tick(), "tick"), machine.shape());
    let steps = counted(totals.steps(), "instruction");
    writeln!(out, "{HEADING}After {ticks}{HEADING:#} in a world of {shape}: {steps}")?;
    let (born, alive) = (grouped(totals.births()), grouped(machine.population() as u64));
    write!(out, "  organisms  {born} ever born, {alive} alive")?;
    for cause in [Death::Energy, Death::Entropy] {
        if totals.deaths(cause) > 0 {
            write!(out, ", {} died of {cause}", grouped(totals.deaths(cause)))?;
        }
    }
    writeln!(out)?;
    write_descent(out, machine)?;
    let failures = Fault::all(machine.dialect()).map(|fault| (totals.failures(fault), fault));
    let mut title = "failures";
    for (count, fault) in failures.filter(|&(count, _)| count > 0) {
        writeln!(out, "  {:<9}  {} × {fault}", std::mem::take(&mut title), grouped(count))?;
    }
    Ok(())
}

/// What has come of breeding, if anything has.
fn write_descent(out: &mut impl Write, machine: &Machine) -> io::Result<()> {
    let Some(deepest @ 1..) = machine.organisms().map(Organism::generation).max() else {
        return Ok(());
    };
    let genomes = counted(Genomes::of(machine).count() as u64, "genome");
    write!(out, "  descent    {genomes} alive, up to generation {}", grouped(deepest))?;
    match machine.totals().mutations() {
        0 => writeln!(out)?,
        count => writeln!(out, ", after {}", counted(count, "mutation"))?,
    }
    let families = alive_by_founder(machine);
    if families.keys().any(|&founder| founder > 1) {
        let shown = families.iter().take(MAX_ROWS);
        let shown = shown.map(|(founder, &alive)| format!("{} from {founder}", grouped(alive)));
        let more = if families.len() > MAX_ROWS { ", ..." } else { "" };
        writeln!(out, "  founders   {}{more}", joined(shown, ", "))?;
    }
    Ok(())
}

/// The registers that are not as they were at birth.
pub(super) fn set_registers(organism: Organism<'_>) -> impl Iterator<Item = (String, Value)> {
    organism.registers().filter(|(_, value)| match value {
        Value::Scalar(molecule) => *molecule != Molecule::EMPTY,
        Value::Vector(components) => components.iter().any(|&component| component != 0),
        _ => true,
    })
}

fn write_organism(out: &mut impl Write, organism: Organism<'_>) -> io::Result<()> {
    let point = |at: Vec<i32>| joined(at, "|");
    let registers = set_registers(organism);
    let pointers = organism.dp_positions().enumerate().map(|(index, at)| {
        let note = if index == organism.active_dp() { " (active)" } else { "" };
        format!("DP{index} {}{note}", point(at))
    });
    let (ip, dv) = (point(organism.ip_position()), joined(organism.dv(), "|"));
    let rows = [
        ("energy", grouped(organism.energy().unsigned_abs())),
        ("entropy", grouped(organism.entropy().unsigned_abs())),
        ("pointers", format!("IP {ip}  DV {dv}  {}", joined(pointers, "  "))),
        ("registers", joined(registers.map(|(name, value)| format!("{name} {value}")), "  ")),
        ("stack", joined(organism.data_stack(), "  ")),
        ("locations", joined(organism.location_positions().map(point), "  ")),
        ("calls", joined(organism.return_positions().map(point), "  ")),
    ];
    writeln!(out, "\n{HEADING}Organism {}{HEADING:#}", organism.id())?;
    for (title, text) in rows.iter().filter(|(_, text)| !text.is_empty()) {
        writeln!(out, "  {title:<9}  {text}")?;
    }
    Ok(())
}

fn write_table(out: &mut impl Write, machine: &Machine) -> io::Result<()> {
    let row = |[id, parent, born, energy, entropy, children, origin]: [String; 7]| {
        format!("{id:>8} {parent:>8} {born:>12} {energy:>9} {entropy:>8} {children:>9}  {origin}")
    };
    let titles = ["id", "parent", "born", "energy", "entropy", "children", "origin"];
    writeln!(out, "\n{HEADING}{}{HEADING:#}", row(titles.map(String::from)))?;
    for organism in machine.organisms().take(MAX_ROWS) {
        let columns = [
            organism.id().to_string(),
            organism.parent().map_or("-".to_owned(), |id| id.to_string()),
            grouped(organism.born()),
            grouped(organism.energy().unsigned_abs()),
            grouped(organism.entropy().unsigned_abs()),
            grouped(organism.children()),
            joined(organism.origin_position(), "|"),
        ];
        writeln!(out, "{}", row(columns))?;
    }
    match machine.population().saturating_sub(MAX_ROWS) {
        0 => Ok(()),
        more => {
            writeln!(out, "{FAINT}  and {} more; --json lists all{FAINT:#}", grouped(more as u64))
        }
    }
}
