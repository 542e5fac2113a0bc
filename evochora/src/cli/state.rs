//! Printing the state of a machine, for programs and for people.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::Path;

use common::cli::style::{FAINT, HEADING};
use common::cli::{print_json, stdout};
use common::text::{counted, grouped};
use serde::{Deserialize, Serialize, Serializer};

use crate::shape::joined;
use crate::tools::census::{Genomes, alive_by_founder};
use crate::{Cell, Death, Diagnostic, Fault, Machine, Molecule, Organism, Value};

/// The most organisms that are shown to people.
const MAX_ROWS: usize = 10;

/// A JSON array that is written as its items are made.
pub(super) struct Streamed<I>(RefCell<I>);

impl<I> Streamed<I> {
    pub(super) fn new(items: I) -> Self {
        Self(RefCell::new(items))
    }
}

impl<I: Iterator<Item: Serialize>> Serialize for Streamed<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&mut *self.0.borrow_mut())
    }
}

/// What is told of every organism, living or dead. Checkpoints store its fields by position.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Life {
    id: u64,
    parent: Option<u64>,
    born: u64,
    alive: bool,
    death: Option<CauseJson>,
    energy: i64,
    entropy: i64,
    failures: u64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum CauseJson {
    Energy,
    Entropy,
}

impl Life {
    pub(super) fn of(organism: Organism<'_>) -> Self {
        Self {
            id: organism.id(),
            parent: organism.parent(),
            born: organism.born(),
            alive: organism.death().is_none(),
            death: organism.death().map(|(_, cause)| match cause {
                Death::Energy => CauseJson::Energy,
                Death::Entropy => CauseJson::Entropy,
            }),
            energy: organism.energy(),
            entropy: organism.entropy(),
            failures: organism.failures(),
        }
    }
}

#[derive(Serialize)]
struct StateJson<'a, Organisms, Cells> {
    tick: u64,
    shape: &'a [u32],
    steps: u64,
    organisms: Organisms,
    #[serde(skip_serializing_if = "Option::is_none")]
    cells: Option<Cells>,
}

#[derive(Serialize)]
struct OrganismJson {
    #[serde(flatten)]
    life: Life,
    #[serde(flatten)]
    processor: Option<ProcessorJson>,
}

#[derive(Serialize)]
struct ProcessorJson {
    ip: Vec<u32>,
    dv: Vec<i32>,
    dps: Vec<Vec<u32>>,
    active_dp: usize,
    marker: u8,
    registers: serde_json::Map<String, serde_json::Value>,
    data_stack: Vec<serde_json::Value>,
    location_stack: Vec<Vec<u32>>,
    call_stack: Vec<Vec<u32>>,
}

fn value_json(value: Value) -> serde_json::Value {
    match value {
        Value::Scalar(molecule) => molecule.to_string().into(),
        Value::Vector(components) => components.into(),
    }
}

impl OrganismJson {
    fn living(organism: Organism<'_>) -> Self {
        let processor = ProcessorJson {
            ip: organism.ip(),
            dv: organism.dv(),
            dps: organism.dps().collect(),
            active_dp: organism.active_dp(),
            marker: organism.marker(),
            registers: organism
                .registers()
                .map(|(name, value)| (name, value_json(value)))
                .collect(),
            data_stack: organism.data_stack().map(value_json).collect(),
            location_stack: organism.location_stack().collect(),
            call_stack: organism.call_stack().collect(),
        };
        Self { life: Life::of(organism), processor: Some(processor) }
    }
}

#[derive(Serialize)]
struct CellJson {
    at: Vec<u32>,
    molecule: String,
    owner: u64,
    marker: u8,
}

impl CellJson {
    fn of(cell: Cell<'_>) -> Self {
        Self {
            at: cell.at(),
            molecule: cell.molecule().to_string(),
            owner: cell.owner().unwrap_or(0),
            marker: cell.marker(),
        }
    }
}

/// Prints the living and `dead`, which must come in the order of their ids.
pub(super) fn print_state_json(
    machine: &Machine,
    dead: impl Iterator<Item = Life>,
    with_cells: bool,
) -> io::Result<()> {
    let (mut dead, mut living) = (dead.peekable(), machine.organisms().peekable());
    let organisms = std::iter::from_fn(|| {
        let next_living = living.peek().map_or(u64::MAX, |organism| organism.id());
        match dead.next_if(|life| life.id < next_living) {
            Some(life) => Some(OrganismJson { life, processor: None }),
            None => living.next().map(OrganismJson::living),
        }
    });
    print_json(&StateJson {
        tick: machine.tick(),
        shape: machine.shape().extents(),
        steps: machine.totals().steps(),
        organisms: Streamed::new(organisms),
        cells: with_cells.then(|| Streamed::new(machine.cells().map(CellJson::of))),
    })
}

/// Adds the dead that a run's `organisms.csv` lists.
pub(super) fn read_dead(path: &Path, dead: &mut Vec<Life>) -> Result<(), Diagnostic> {
    #[derive(Deserialize)]
    struct Row {
        id: u64,
        parent: Option<u64>,
        born: u64,
        death: Option<CauseJson>,
        energy: i64,
        entropy: i64,
        failures: u64,
    }
    let unreadable = |cause| Diagnostic::unreadable(path.display(), cause);
    for row in csv::Reader::from_path(path).map_err(unreadable)?.deserialize() {
        let row: Row = row.map_err(unreadable)?;
        dead.extend(row.death.map(|cause| Life {
            id: row.id,
            parent: row.parent,
            born: row.born,
            alive: false,
            death: Some(cause),
            energy: row.energy,
            entropy: row.entropy,
            failures: row.failures,
        }));
    }
    Ok(())
}

pub(super) fn sort_by_id(dead: &mut [Life]) {
    dead.sort_unstable_by_key(|life| life.id);
}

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
        for CellJson { at, molecule, owner, marker } in machine.cells().map(CellJson::of) {
            writeln!(out, "{:>9}  {molecule:<17} {owner:>6} {marker:>6}", joined(at, "|"))?;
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
    let failures = Fault::ALL.map(|(fault, _)| (totals.failures(fault), fault));
    let mut title = "failures";
    for (count, fault) in failures.into_iter().filter(|&(count, _)| count > 0) {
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
    })
}

fn write_organism(out: &mut impl Write, organism: Organism<'_>) -> io::Result<()> {
    let point = |at: Vec<u32>| joined(at, "|");
    let registers = set_registers(organism);
    let pointers = organism.dps().enumerate().map(|(index, at)| {
        let note = if index == organism.active_dp() { " (active)" } else { "" };
        format!("DP{index} {}{note}", point(at))
    });
    let (ip, dv) = (point(organism.ip()), joined(organism.dv(), "|"));
    let rows = [
        ("energy", grouped(organism.energy().unsigned_abs())),
        ("entropy", grouped(organism.entropy().unsigned_abs())),
        ("pointers", format!("IP {ip}  DV {dv}  {}", joined(pointers, "  "))),
        ("registers", joined(registers.map(|(name, value)| format!("{name} {value}")), "  ")),
        ("stack", joined(organism.data_stack(), "  ")),
        ("locations", joined(organism.location_stack().map(point), "  ")),
        ("calls", joined(organism.call_stack().map(point), "  ")),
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
            joined(organism.origin(), "|"),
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
