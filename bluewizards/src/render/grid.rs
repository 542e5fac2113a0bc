//! The grid, with the ground showing through it.

use std::collections::HashMap;
use std::ops::Range;

use crate::instructions::constants::{
    DOOR, FARMLAND, GRASS, ORE_TILE, SHOP, STONE_TILE, TREE_VALUE, WALL, WATER,
};
use crate::space::{Cell, Position};
use crate::vm::Machine;

/// The characters that an opcode's glyph needs.
pub const GLYPH_WIDTH: usize = 4;

/// What a tile is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Terrain {
    /// 0.
    Bare,
    /// 1 to 999 apples.
    Heap,
    /// Any number from 1000 up that is none of the others.
    Tree,
    /// `WATER`.
    Water,
    /// `STONE_TILE`.
    Stone,
    /// `ORE_TILE`.
    Ore,
    /// `GRASS`.
    Grass,
    /// `WALL`.
    Wall,
    /// `DOOR`.
    Door,
    /// `FARMLAND`.
    Farmland,
    /// `SHOP`.
    Shop,
    /// A negative number, which means nothing to the language.
    Other,
}

impl Terrain {
    /// What a tile of this value is.
    pub fn of(tile: i64) -> Self {
        match tile {
            0 => Self::Bare,
            WATER => Self::Water,
            STONE_TILE => Self::Stone,
            ORE_TILE => Self::Ore,
            GRASS => Self::Grass,
            WALL => Self::Wall,
            DOOR => Self::Door,
            FARMLAND => Self::Farmland,
            SHOP => Self::Shop,
            TREE_VALUE.. => Self::Tree,
            1.. => Self::Heap,
            ..0 => Self::Other,
        }
    }
}

/// Who stands on a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Marker {
    /// The wizard with this id, awake.
    Wizard(u64),
    /// The wizard with this id, asleep.
    Sleeper(u64),
    /// An owl with this signal.
    Owl(i64),
}

impl Marker {
    /// The character that it is drawn as.
    pub fn symbol(self) -> char {
        match self {
            Self::Wizard(_) => '@',
            Self::Sleeper(_) => '☾',
            Self::Owl(_) => '^',
        }
    }
}

/// The owls and then the living wizards, each with its position. Later ones are drawn on top.
pub fn markers(machine: &Machine) -> impl Iterator<Item = ([u32; 3], Marker)> {
    let owls = machine.owls().iter().map(|owl| (owl.position(), Marker::Owl(owl.signal())));
    owls.chain(machine.living().iter().map(|wizard| {
        let marker = if wizard.awaiting().is_some() { Marker::Sleeper } else { Marker::Wizard };
        (wizard.position(), marker(wizard.id()))
    }))
}

/// A cell in at most `width` characters. Where there is no code, the tile under it shows.
pub fn glyph(cell: Cell, tile: i64, width: usize) -> String {
    let whole = match (cell, Terrain::of(tile)) {
        (Cell::Opcode(opcode), _) => opcode.glyph(),
        (Cell::Number(value), _) => &value.to_string(),
        (Cell::Void, Terrain::Bare) => "",
        (Cell::Blank, Terrain::Bare) => "·",
        (_, Terrain::Heap) => &format!("o{tile}"),
        (_, Terrain::Other) => &tile.to_string(),
        (_, Terrain::Tree) => "Tree",
        (_, Terrain::Water) => "~~~~",
        (_, Terrain::Stone) => "::::",
        (_, Terrain::Ore) => "*::*",
        (_, Terrain::Grass) => "\"\"\"\"",
        (_, Terrain::Wall) => "####",
        (_, Terrain::Door) => "Door",
        (_, Terrain::Farmland) => "====",
        (_, Terrain::Shop) => "$hop",
    };
    // An ellipsis shows that a number goes on.
    if whole.chars().count() > width && width > 1 {
        whole.chars().take(width - 1).chain(['…']).collect()
    } else {
        whole.chars().take(width).collect()
    }
}

/// Part of a layer, a line for each row. A cell is a [`Marker`] or a space, and then its [`glyph`].
pub fn layer(machine: &Machine, layer: u32, rows: Range<u32>, columns: Range<u32>) -> String {
    let [_, row_count, column_count] = machine.program().shape();
    let markers: HashMap<Position, Marker> = markers(machine).collect();
    let mut text = String::new();
    for row in rows.start..rows.end.min(row_count) {
        let mut line = String::new();
        for column in columns.start..columns.end.min(column_count) {
            let position = [layer, row, column];
            let glyph = glyph(machine.cell(position), machine.tile([row, column]), GLYPH_WIDTH);
            line.push(markers.get(&position).map_or(' ', |marker| marker.symbol()));
            line += &format!("{glyph:GLYPH_WIDTH$}");
        }
        text += line.trim_end();
        text.push('\n');
    }
    text
}
