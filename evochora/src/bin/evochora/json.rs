//! The state of a machine as JSON.

use std::cell::RefCell;
use std::io;

use common::cli::print_json;
use evochora::census::Life;
use evochora::{Cell, Dialect, Machine, Organism, Status, Value};
use serde::{Serialize, Serializer};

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

#[derive(Serialize)]
struct StateJson<'a, Organisms, Cells> {
    tick: u64,
    shape: &'a [u32],
    dialect: u8,
    status: &'static str,
    steps: u64,
    organisms: Organisms,
    #[serde(skip_serializing_if = "Option::is_none")]
    cells: Option<Cells>,
}

#[derive(Serialize)]
struct OrganismJson {
    id: u64,
    parent: Option<u64>,
    born: u64,
    alive: bool,
    death: Option<String>,
    energy: i64,
    entropy: i64,
    failures: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    genome_hash: Option<String>,
    #[serde(flatten)]
    processor: Option<ProcessorJson>,
}

#[derive(Serialize)]
struct ProcessorJson {
    ip: Vec<i32>,
    dv: Vec<i32>,
    dps: Vec<Vec<i32>>,
    active_dp: usize,
    marker: u8,
    registers: serde_json::Map<String, serde_json::Value>,
    data_stack: Vec<serde_json::Value>,
    location_stack: Vec<Vec<i32>>,
    call_stack: Vec<Vec<i32>>,
}

fn value_json(value: Value) -> serde_json::Value {
    match value {
        Value::Vector(components) => components.into(),
        scalar => scalar.to_string().into(),
    }
}

impl OrganismJson {
    fn of(life: &Life, dialect: Dialect) -> Self {
        Self {
            id: life.id(),
            parent: life.parent(),
            born: life.born(),
            alive: life.death().is_none(),
            death: life.death().map(|cause| cause.to_string()),
            energy: life.energy(),
            entropy: life.entropy(),
            failures: life.failures(),
            genome_hash: (life.genome().filter(|_| dialect != Dialect::One))
                .map(|hash| format!("{hash:016x}")),
            processor: None,
        }
    }

    fn living(organism: Organism<'_>, dialect: Dialect) -> Self {
        let processor = ProcessorJson {
            ip: organism.ip_position(),
            dv: organism.dv(),
            dps: organism.dp_positions().collect(),
            active_dp: organism.active_dp(),
            marker: organism.marker(),
            registers: organism
                .registers()
                .map(|(name, value)| (name, value_json(value)))
                .collect(),
            data_stack: organism.data_stack().map(value_json).collect(),
            location_stack: organism.location_positions().collect(),
            call_stack: organism.return_positions().collect(),
        };
        Self { processor: Some(processor), ..Self::of(&Life::of(organism), dialect) }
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

/// Prints the living and the dead, in the order of their ids.
pub(super) fn print_state_json(
    machine: &Machine,
    mut dead: Vec<Life>,
    with_cells: bool,
) -> io::Result<()> {
    dead.sort_unstable_by_key(Life::id);
    let (mut dead, mut living) = (dead.iter().peekable(), machine.organisms().peekable());
    let organisms = std::iter::from_fn(|| {
        let next_living = living.peek().map_or(u64::MAX, |organism| organism.id());
        match dead.next_if(|life| life.id() < next_living) {
            Some(life) => Some(OrganismJson::of(life, machine.dialect())),
            None => living.next().map(|one| OrganismJson::living(one, machine.dialect())),
        }
    });
    print_json(&StateJson {
        tick: machine.tick(),
        shape: machine.shape().extents(),
        dialect: machine.dialect().number(),
        status: if machine.status() == Status::Running { "running" } else { "extinct" },
        steps: machine.totals().steps(),
        organisms: Streamed::new(organisms),
        cells: with_cells.then(|| Streamed::new(machine.cells().map(CellJson::of))),
    })
}
