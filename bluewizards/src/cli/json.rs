//! The JSON that `run` and `disasm` print. Its keys are a promise, so it has types of its own.

use serde::Serialize;

use super::words;
use crate::instructions::constants::IMMORTAL;
use crate::{Cell, Event, Machine, Program};

#[derive(Serialize)]
pub(super) struct Run<'a> {
    end: &'static str,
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
    pub(super) fn of(machine: &'a Machine) -> Self {
        Self {
            end: words::end(machine.status()),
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
    fn of(wizard: &'a crate::Wizard) -> Self {
        Self {
            id: wizard.id(),
            parent: wizard.parent().unwrap_or(0),
            status: wizard.status_number(),
            fate: wizard.fate().map(words::fate),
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
    fn of(owl: &crate::Owl) -> Self {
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
            Cell::Blank | Cell::Void => Self::Name("."),
        }
    }
}

#[derive(Serialize)]
pub(super) struct Listing<'a> {
    shape: [u32; 3],
    wizards: Vec<Spawn>,
    labels: Vec<Label<'a>>,
    cells: Vec<LaidCell>,
    ground: Vec<(u32, u32, i64)>,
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

impl<'a> Listing<'a> {
    pub(super) fn of(program: &'a Program) -> Self {
        let image = &program.image;
        let spawns = (1..).zip(&image.spawns).map(|(id, spawn)| Spawn {
            id,
            position: spawn.position,
            direction: spawn.direction,
            role: spawn.role.id(),
            apples: spawn.apples,
            items: spawn.items.iter().map(|item| item.id()).collect(),
        });
        let cells = image.cells.entries().map(|(address, cell)| {
            let position = image.shape.position(address.into());
            let line = program.location(position).map(|at| at.line());
            LaidCell { address, position, cell: Contents::of(cell), line }
        });
        let ground = image.tiles.entries().map(|(index, tile)| {
            let [_, row, column] = image.shape.position(index.into());
            (row, column, tile)
        });
        Self {
            shape: program.shape(),
            wizards: spawns.collect(),
            labels: image
                .labels
                .iter()
                .map(|(address, name)| Label { name, address: *address })
                .collect(),
            cells: cells.collect(),
            ground: ground.collect(),
        }
    }
}
