//! A layer of the grid, and who is on it.

use std::collections::BTreeMap;

use bluewizards::render::{self, GLYPH_WIDTH, Terrain};
use bluewizards::{Cell, Machine, Timeline, Wizard};
use serde::{Deserialize, Serialize};
use tsify::Tsify;

/// The most cells, and the most tiles, that one view holds.
const MAX_SQUARES: usize = 20_000;
const SHOWN_STACK: usize = 12;

#[derive(Debug, Deserialize, Tsify)]
pub(crate) struct KingdomFocus {
    /// Without one, the view follows the chosen wizard from layer to layer.
    pub layer: Option<u32>,
    pub wizard: Option<u64>,
    /// The row and column to inspect.
    pub square: Option<[u32; 2]>,
}

impl KingdomFocus {
    /// The wizard asked for, or else the first who is living.
    pub(super) fn chosen<'a>(&self, timeline: &'a Timeline) -> Option<&'a Wizard> {
        let wizards = timeline.wizards();
        let asked = wizards.iter().copied().find(|wizard| Some(wizard.id()) == self.wizard);
        asked.or(timeline.machine().living().first()).or(wizards.first().copied())
    }

    pub(super) fn shown_layer(&self, timeline: &Timeline) -> u32 {
        let followed = || self.chosen(timeline).map_or(0, |wizard| wizard.position()[0]);
        self.layer.unwrap_or_else(followed).min(timeline.machine().program().shape()[0] - 1)
    }
}

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct KingdomView {
    shape: [u32; 3],
    layer: u32,
    /// The layers that hold code.
    layers: Vec<u32>,
    /// The rows and columns within which all the code and the ground lie.
    extent: [u32; 2],
    cells: Vec<KingdomCell>,
    tiles: Vec<KingdomTile>,
    wizards: Vec<KingdomWizard>,
    chosen: Option<u64>,
    owls: Vec<KingdomOwl>,
    is_night: bool,
    output: String,
}

#[derive(Debug, Serialize, Tsify)]
struct KingdomCell {
    row: u32,
    column: u32,
    glyph: String,
    is_opcode: bool,
}

#[derive(Debug, Serialize, Tsify)]
struct KingdomTile {
    row: u32,
    column: u32,
    terrain: String,
}

#[derive(Debug, Serialize, Tsify)]
struct KingdomWizard {
    id: u64,
    tone: usize,
    position: [u32; 3],
    /// The signs of its direction's rows and columns.
    heading: [i64; 2],
    role: String,
    is_asleep: bool,
    fate: Option<String>,
    apples: Option<String>,
    /// The top of its stack, bottom first.
    stack: Vec<String>,
    depth: usize,
}

#[derive(Debug, Serialize, Tsify)]
struct KingdomOwl {
    position: [u32; 3],
    is_hostile: bool,
}

pub(super) fn tone(id: u64) -> usize {
    (id - 1) as usize
}

impl KingdomView {
    pub(super) fn new(timeline: &Timeline, focus: &KingdomFocus) -> Self {
        let machine = timeline.machine();
        let layer = focus.shown_layer(timeline);
        let mut code: BTreeMap<_, _> = machine.program().cells().collect();
        code.extend(machine.changed_cells());
        code.retain(|_, cell| *cell != Cell::Void);
        let mut layers: Vec<_> = code.keys().map(|position| position[0]).collect();
        layers.dedup();
        let tiles = tiles(machine);
        let squares = code.keys().map(|&[_, row, column]| (row, column));
        let squares = squares.chain(tiles.iter().map(|tile| (tile.row, tile.column)));
        let extent = squares.fold([1, 1], |[rows, columns], (row, column)| {
            [u32::max(rows, row + 1), u32::max(columns, column + 1)]
        });
        let cell = |(&[_, row, column], &cell): (&[u32; 3], &Cell)| KingdomCell {
            row,
            column,
            glyph: render::glyph(cell, 0, GLYPH_WIDTH),
            is_opcode: matches!(cell, Cell::Opcode(_)),
        };
        let owls = machine.owls().iter().take(MAX_SQUARES);
        Self {
            shape: machine.program().shape(),
            layer,
            layers,
            extent,
            cells: code
                .range([layer, 0, 0]..[layer + 1, 0, 0])
                .take(MAX_SQUARES)
                .map(cell)
                .collect(),
            tiles,
            wizards: timeline.wizards().into_iter().map(KingdomWizard::new).collect(),
            chosen: focus.chosen(timeline).map(Wizard::id),
            owls: owls
                .map(|owl| KingdomOwl { position: owl.position(), is_hostile: owl.signal() < 0 })
                .collect(),
            is_night: machine.is_night(),
            output: timeline.output().to_owned(),
        }
    }
}

fn tiles(machine: &Machine) -> Vec<KingdomTile> {
    let tile = |([row, column], tile): ([u32; 2], i64)| KingdomTile {
        row,
        column,
        terrain: format!("{:?}", Terrain::of(tile)).to_lowercase(),
    };
    machine.tiles().take(MAX_SQUARES).map(tile).collect()
}

impl KingdomWizard {
    fn new(wizard: &Wizard) -> Self {
        let [_, rows, columns] = wizard.direction();
        let stack = wizard.stack();
        Self {
            id: wizard.id(),
            tone: tone(wizard.id()),
            position: wizard.position(),
            heading: [rows.signum(), columns.signum()],
            role: render::role(wizard.role()),
            is_asleep: wizard.awaiting().is_some(),
            fate: wizard.fate().map(|fate| fate.name().to_owned()),
            apples: wizard.apples().map(|apples| apples.to_string()),
            stack: stack[stack.len().saturating_sub(SHOWN_STACK)..]
                .iter()
                .map(i64::to_string)
                .collect(),
            depth: stack.len(),
        }
    }
}
