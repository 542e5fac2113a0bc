//! The JSON that `run` and `disasm` print. Its keys are a promise, so it has types of its own.

use bluewizards::{Cell, Event, IMMORTAL, Machine, Program, Status};
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Run<'a> {
    end: &'static str,
    status: &'static str,
    tick: u64,
    output: &'a str,
    last_event: i64,
    night: bool,
    wizards: Vec<Wizard<'a>>,
    owls: Vec<Owl>,
    ground: Vec<(u32, u32, i64)>,
    cells: Vec<(u32, u32, u32, Contents)>,
}

#[derive(Serialize)]
struct Wizard<'a> {
    id: u64,
    parent: u64,
    status: i64,
    fate: Option<&'static str>,
    position: [u32; 3],
    direction: [i64; 3],
    stack: &'a [i64],
    apples: i64,
    role: i64,
    items: Vec<(i64, i64)>,
    queue: Vec<i64>,
    variables: Vec<(i64, i64)>,
    handlers: Vec<(i64, u32)>,
}

#[derive(Serialize)]
struct Owl {
    owner: u64,
    position: [u32; 3],
    direction: [i64; 3],
    lifetime: i64,
    signal: i64,
    radius: i64,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Contents {
    Number(i64),
    Name(&'static str),
}

impl<'a> Run<'a> {
    pub(crate) fn of(machine: &'a Machine) -> Self {
        Self {
            end: match machine.status() {
                Status::Running => "interrupted",
                Status::TickLimit => "tick-limit",
                status => status.name(),
            },
            status: machine.status().name(),
            tick: machine.tick(),
            output: machine.output(),
            last_event: machine.last_event().map_or(0, Event::id),
            night: machine.is_night(),
            wizards: machine.wizards().into_iter().map(Wizard::of).collect(),
            owls: machine.owls().iter().map(Owl::of).collect(),
            ground: machine.tiles().map(|([row, column], tile)| (row, column, tile)).collect(),
            cells: machine
                .changed_cells()
                .map(|([layer, row, column], cell)| (layer, row, column, Contents::of(cell)))
                .collect(),
        }
    }
}

impl<'a> Wizard<'a> {
    fn of(wizard: &'a bluewizards::Wizard) -> Self {
        Self {
            id: wizard.id(),
            parent: wizard.parent().unwrap_or(0),
            status: wizard.status_number(),
            fate: wizard.fate().map(bluewizards::Fate::name),
            position: wizard.position(),
            direction: wizard.direction(),
            stack: wizard.stack(),
            apples: wizard.apples().unwrap_or(IMMORTAL),
            role: wizard.role().id(),
            items: wizard.items().collect(),
            queue: wizard.queue().collect(),
            variables: wizard.variables().collect(),
            handlers: wizard.handlers().map(|(event, address)| (event.id(), address)).collect(),
        }
    }
}

impl Owl {
    fn of(owl: &bluewizards::Owl) -> Self {
        Self {
            owner: owl.owner(),
            position: owl.position(),
            direction: owl.direction(),
            lifetime: owl.lifetime(),
            signal: owl.signal(),
            radius: owl.radius(),
        }
    }
}

impl Contents {
    fn of(cell: Cell) -> Self {
        match cell {
            Cell::Number(value) => Self::Number(value),
            Cell::Opcode(opcode) => Self::Name(opcode.name()),
            _ => Self::Name("."),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct Listing<'a> {
    shape: [u32; 3],
    wizards: Vec<Spawn>,
    labels: Vec<Label<'a>>,
    cells: Vec<LaidCell>,
    ground: Vec<(u32, u32, i64)>,
    instructions: Vec<Instruction>,
}

#[derive(Serialize)]
struct Spawn {
    id: u64,
    position: [u32; 3],
    direction: [i64; 3],
    role: i64,
    apples: Option<i64>,
    items: Vec<i64>,
}

#[derive(Serialize)]
struct Label<'a> {
    name: &'a str,
    address: u32,
}

#[derive(Serialize)]
struct LaidCell {
    address: u32,
    position: [u32; 3],
    cell: Contents,
    line: Option<usize>,
}

/// A laid cell again, with the keys that the listings of all the languages have.
#[derive(Serialize)]
struct Instruction {
    address: u32,
    position: [u32; 3],
    line: Option<usize>,
    text: String,
}

impl<'a> Listing<'a> {
    pub(crate) fn of(program: &'a Program) -> Self {
        let spawns = (1..).zip(program.spawns()).map(|(id, spawn)| Spawn {
            id,
            position: spawn.position(),
            direction: spawn.direction(),
            role: spawn.role().id(),
            apples: spawn.apples(),
            items: spawn.items().collect(),
        });
        let (cells, instructions) = program
            .cells()
            .map(|(position, cell)| {
                let address = program.address(position);
                let line = program.location(position).map(|at| at.line());
                (
                    LaidCell { address, position, cell: Contents::of(cell), line },
                    Instruction { address, position, line, text: cell.to_string() },
                )
            })
            .unzip();
        Self {
            shape: program.shape(),
            wizards: spawns.collect(),
            labels: program.labels().map(|(address, name)| Label { name, address }).collect(),
            cells,
            ground: program.tiles().map(|([row, column], tile)| (row, column, tile)).collect(),
            instructions,
        }
    }
}
