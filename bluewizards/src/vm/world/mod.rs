//! The layers and the ground.

mod pins;

use super::wizard::Wizard;
use crate::compile::Program;
use crate::instructions::constants::{DOOR, Item, STONE_TILE, TREE_VALUE, WALL, WATER};
use crate::instructions::{Event, Role};
use crate::space::{Cell, Paged, Position, Shape, Spot};
use pins::Pins;

/// The most apples that lie on one tile.
pub(super) const MAX_HEAP: i64 = TREE_VALUE - 1;

#[derive(Clone, Copy, Debug)]
enum Overwritten {
    Cell(u32, Cell),
    Tile(u32, i64),
}

#[derive(Clone, Debug)]
pub(super) struct World {
    pub(super) shape: Shape,
    pub(super) night: bool,
    cells: Paged<Cell>,
    tiles: Paged<i64>,
    /// How many tiles could bar a step, and how many are stone. Mostly there are none to look for.
    barriers: usize,
    stones: usize,
    cell_pins: Pins,
    tile_pins: Pins,
    /// Whether something that compiled code depends on has changed.
    pub(super) traces_are_stale: bool,
    /// While a checkpoint is open, what was overwritten, oldest first.
    journal: Option<Vec<Overwritten>>,
}

impl World {
    pub(super) fn new(program: &Program) -> Self {
        let image = &program.image;
        let count = |wanted: fn(i64) -> bool| {
            image.tiles.entries().filter(|&(_, tile)| wanted(tile)).count()
        };
        Self {
            shape: image.shape,
            night: false,
            cells: image.cells.clone(),
            tiles: image.tiles.clone(),
            barriers: count(is_barrier),
            stones: count(|tile| tile == STONE_TILE),
            cell_pins: Pins::default(),
            tile_pins: Pins::default(),
            traces_are_stale: false,
            journal: None,
        }
    }

    /// Lays another program's cells and tiles over these.
    pub(super) fn overlay(&mut self, program: &Program) {
        program.image.cells.entries().for_each(|(address, cell)| self.set_cell(address, cell));
        program.image.tiles.entries().for_each(|(index, tile)| self.set_tile(index, tile));
    }

    pub(super) fn erase(&mut self, program: &Program) {
        program.image.cells.entries().for_each(|(address, _)| self.set_cell(address, Cell::Void));
    }

    /// Takes a shape that differs at most in having more layers, which leaves every address as it is.
    pub(super) fn add_layers(&mut self, shape: Shape) {
        self.traces_are_stale |= shape != self.shape;
        self.shape = shape;
    }

    pub(super) fn clear_east(&mut self, [layer, row, first]: Position, cells: u32) {
        for column in (first..self.shape.sides()[2]).take(cells as usize) {
            self.set_cell(self.shape.address([layer, row, column]), Cell::Void);
        }
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = (u32, Cell)> {
        self.cells.entries()
    }

    pub(super) fn tiles(&self) -> impl Iterator<Item = (u32, i64)> {
        self.tiles.entries()
    }

    #[inline(always)]
    pub(super) fn cell(&self, position: Position) -> &Cell {
        self.cells.get_ref(self.shape.address(position))
    }

    #[inline]
    pub(super) fn underfoot(&self, position: Position) -> i64 {
        self.tiles.get(self.shape.tile(position))
    }

    pub(super) fn set_underfoot(&mut self, position: Position, tile: i64) {
        self.set_tile(self.shape.tile(position), tile);
    }

    #[inline(always)]
    pub(super) fn read(&self, spot: Spot) -> i64 {
        match spot {
            Spot::Cell(address) => self.cells.get_ref(address).value(),
            Spot::Tile(index) => self.tiles.get(index),
        }
    }

    pub(super) fn write(&mut self, spot: Spot, value: i64, writer: Role) {
        match spot {
            Spot::Cell(address) => {
                self.set_cell(address, Cell::written(value, writer == Role::Scribe))
            }
            Spot::Tile(index) => self.set_tile(index, value),
        }
    }

    /// Whether a write cannot matter to compiled code, to a step or to an omen.
    #[inline(always)]
    pub(super) fn is_quiet(&self, spot: Spot, value: i64) -> bool {
        match spot {
            Spot::Cell(address) => !self.cell_pins.is_pinned(address),
            Spot::Tile(_) => !is_barrier(value) && value != STONE_TILE,
        }
    }

    /// Makes a write that [is quiet](Self::is_quiet).
    #[inline(always)]
    pub(super) fn write_quietly(&mut self, spot: Spot, value: i64, writer: Role) {
        match spot {
            Spot::Cell(address) => {
                self.store_cell(address, Cell::written(value, writer == Role::Scribe))
            }
            Spot::Tile(index) => self.set_tile(index, value),
        }
    }

    fn set_cell(&mut self, address: u32, cell: Cell) {
        if self.cells.get(address) != cell {
            self.store_cell(address, cell);
            self.traces_are_stale |= self.cell_pins.disturb(address);
        }
    }

    #[inline(always)]
    fn store_cell(&mut self, address: u32, cell: Cell) {
        if let Some(journal) = &mut self.journal {
            journal.push(Overwritten::Cell(address, self.cells.get(address)));
        }
        self.cells.set(address, cell);
    }

    fn set_tile(&mut self, index: u32, tile: i64) {
        let old = self.tiles.get(index);
        if let Some(journal) = &mut self.journal {
            journal.push(Overwritten::Tile(index, old));
        }
        self.tiles.set(index, tile);
        self.barriers =
            self.barriers + usize::from(is_barrier(tile)) - usize::from(is_barrier(old));
        self.stones =
            self.stones + usize::from(tile == STONE_TILE) - usize::from(old == STONE_TILE);
        if is_barrier(tile) {
            self.traces_are_stale |= self.tile_pins.disturb(index);
        }
    }

    /// Starts to record writes, so that they can be [undone](Self::roll_back).
    pub(super) fn open_checkpoint(&mut self) {
        self.journal = Some(Vec::new());
    }

    pub(super) fn close_checkpoint(&mut self) {
        self.journal = None;
    }

    /// Returns to the checkpoint, which stays open.
    pub(super) fn roll_back(&mut self) {
        for overwritten in self.journal.take().into_iter().flatten().rev() {
            match overwritten {
                Overwritten::Cell(address, cell) => self.set_cell(address, cell),
                Overwritten::Tile(index, tile) => self.set_tile(index, tile),
            }
        }
        self.open_checkpoint();
    }

    /// Begins the night at dusk, and ends it at dawn.
    #[inline(always)]
    pub(super) fn set_hour(&mut self, event: Event) {
        self.night = (event == Event::Dusk) | (self.night & (event != Event::Dawn));
    }

    /// Whether the ground keeps a wizard from stepping to `to`.
    #[inline(always)]
    pub(super) fn bars(&self, wizard: &Wizard, to: Position) -> bool {
        if self.barriers == 0 || self.shape.tile(wizard.position) == self.shape.tile(to) {
            return false;
        }
        match self.underfoot(to) {
            WALL => true,
            WATER => !wizard.pack.has(Item::Boat),
            DOOR => self.night && wizard.role != Role::Guardian,
            _ => false,
        }
    }

    #[inline]
    pub(super) fn has_barriers(&self) -> bool {
        self.barriers > 0
    }

    pub(super) fn has_stones(&self) -> bool {
        self.stones > 0
    }

    /// Adds apples to the tile underfoot, as far as it can be a heap.
    pub(super) fn spill(&mut self, position: Position, apples: i64) {
        if let heap @ 0..=MAX_HEAP = self.underfoot(position) {
            self.set_underfoot(position, heap.saturating_add(apples).min(MAX_HEAP));
        }
    }

    /// Replaces one kind of tile by another in the 3 × 3 around a position.
    pub(super) fn transform_around(&mut self, centre: Position, from: i64, to: i64) {
        for rows in -1..=1 {
            for columns in -1..=1 {
                let position = self.shape.offset(centre, [0, rows, columns]);
                if self.underfoot(position) == from {
                    self.set_underfoot(position, to);
                }
            }
        }
    }

    /// Whether a cell stays as it is for as long as all writes are quiet.
    #[inline]
    pub(super) fn is_pinned(&self, position: Position) -> bool {
        self.cell_pins.is_pinned(self.shape.address(position))
    }

    /// The cell at a position, if compiled code may count on it. A change makes that code stale.
    pub(super) fn pin_cell(&mut self, position: Position) -> Option<Cell> {
        self.cell_pins.pin(self.shape.address(position)).then(|| *self.cell(position))
    }

    /// Whether compiled code may count on this step being open to any wizard at any hour.
    /// A barrier in its way makes that code stale.
    pub(super) fn pin_step(&mut self, from: Position, to: Position) -> bool {
        let tile = self.shape.tile(to);
        tile == self.shape.tile(from)
            || (!is_barrier(self.tiles.get(tile)) && self.tile_pins.pin(tile))
    }
}

#[inline]
fn is_barrier(tile: i64) -> bool {
    matches!(tile, WALL | WATER | DOOR)
}
