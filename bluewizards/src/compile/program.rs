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
    /// `(address, name)`, sorted.
    pub(crate) labels: Vec<(u32, String)>,
    /// The token that laid each cell, kept apart from what a run reads.
    pub(crate) origins: Paged<Span>,
}

/// How a wizard starts.
#[derive(Clone, Debug)]
pub(crate) struct Spawn {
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
}

impl Program {
    /// The world's layers, rows and columns.
    pub fn shape(&self) -> [u32; 3] {
        self.image.shape.sides()
    }

    /// The token that laid the cell at `[layer, row, column]`, if one did.
    pub fn location(&self, position: [u32; 3]) -> Option<Location> {
        let Image { source, shape, origins, .. } = &*self.image;
        let span = shape.contains(position).then(|| origins.get(shape.address(position)))?;
        (span != Span::default()).then(|| source.locate(span))
    }
}
