//! What the compiler makes.

use std::sync::Arc;

use common::{Location, Source, Span};

use crate::instructions::Role;
use crate::instructions::constants::Item;
use crate::space::{Cell, EAST, Paged, Position, Shape, Vector};

/// A compiled program. It is immutable, and cheap to clone.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) image: Arc<Image>,
}

#[derive(Debug)]
pub(crate) struct Image {
    pub(crate) source: Source,
    pub(crate) shape: Shape,
    pub(crate) cells: Paged<Cell>,
    pub(crate) tiles: Paged<i64>,
    pub(crate) spawns: Vec<Spawn>,
    /// Whether the source has a `[wizard]`.
    pub(crate) declares_wizards: bool,
    /// `(address, name)`, sorted.
    pub(crate) labels: Vec<(u32, String)>,
    /// The token that laid each cell, kept apart from what a run reads.
    pub(crate) origins: Paged<Span>,
}

/// How a wizard starts.
#[derive(Clone, Debug)]
pub struct Spawn {
    pub(crate) position: Position,
    pub(crate) direction: Vector,
    pub(crate) role: Role,
    /// A count or `IMMORTAL`; `None` leaves it to the run's settings.
    pub(crate) apples: Option<i64>,
    pub(crate) items: Vec<Item>,
}

impl Spawn {
    pub(crate) fn at(position: Position) -> Self {
        Self { position, direction: EAST, role: Role::Wizard, apples: None, items: Vec::new() }
    }

    /// The cell that it runs first.
    pub fn position(&self) -> [u32; 3] {
        self.position
    }

    /// The way that it faces.
    pub fn direction(&self) -> [i64; 3] {
        self.direction
    }

    /// Its role.
    pub fn role(&self) -> Role {
        self.role
    }

    /// A count or [`IMMORTAL`](crate::IMMORTAL), or `None` if that is left to the run's settings.
    pub fn apples(&self) -> Option<i64> {
        self.apples
    }

    /// The id of each unit in its pack.
    pub fn items(&self) -> impl Iterator<Item = i64> {
        self.items.iter().map(|item| item.id())
    }
}

impl Program {
    /// The world's layers, rows and columns.
    pub fn shape(&self) -> [u32; 3] {
        self.image.shape.sides()
    }

    pub(crate) fn geometry(&self) -> Shape {
        self.image.shape
    }

    /// The text that it was compiled from.
    pub fn source(&self) -> &Source {
        &self.image.source
    }

    /// The wizards that a run starts with, by id.
    pub fn spawns(&self) -> &[Spawn] {
        &self.image.spawns
    }

    /// The labels, as `(address, name)`, sorted.
    pub fn labels(&self) -> impl Iterator<Item = (u32, &str)> {
        self.image.labels.iter().map(|(address, name)| (*address, name.as_str()))
    }

    pub(crate) fn has_label_at(&self, position: Position) -> bool {
        self.image.labels.binary_search_by_key(&self.address(position), |label| label.0).is_ok()
    }

    /// The cells that the source lays, sorted by position.
    pub fn cells(&self) -> impl Iterator<Item = ([u32; 3], Cell)> {
        self.image.cells.entries().map(|(address, cell)| (self.position(address.into()), cell))
    }

    /// The tiles that are not 0 at the start, as `([row, column], value)`, sorted.
    pub fn tiles(&self) -> impl Iterator<Item = ([u32; 2], i64)> {
        self.image.tiles.entries().map(|(index, tile)| {
            let [_, row, column] = self.position(index.into());
            ([row, column], tile)
        })
    }

    /// The address of `[layer, row, column]`, each reduced into the world.
    pub fn address(&self, position: [u32; 3]) -> u32 {
        self.image.shape.address(self.image.shape.reduce(position.map(i64::from)))
    }

    /// Where a jump to an address leads.
    pub fn position(&self, address: i64) -> [u32; 3] {
        self.image.shape.position(address)
    }

    /// The token that laid the cell at `[layer, row, column]`, if one did.
    pub fn location(&self, position: [u32; 3]) -> Option<Location> {
        let Image { source, shape, origins, .. } = &*self.image;
        let span = shape.contains(position).then(|| origins.get(shape.address(position)))?;
        (span != Span::default()).then(|| source.locate(span))
    }
}
