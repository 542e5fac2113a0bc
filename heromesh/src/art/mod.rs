//! How a game looks: pictures, plain tiles, letters and text.

mod characters;
mod glyphs;
mod images;
pub(crate) mod pictures;
mod plain;
mod scene;
mod tiles;

pub(crate) use characters::{characters, plain_text};
pub(crate) use glyphs::Glyphs;
pub(crate) use images::{Film, MAX_TILE, fitting_side, write_png};
pub(crate) use scene::{Scene, Sprite};
pub(crate) use tiles::Tiles;

use crate::{Level, Object};

/// The objects of each cell, by rows and from the bottom of the cell.
pub(crate) fn stacks<'a>(
    level: &Level,
    objects: impl Iterator<Item = Object<'a>>,
) -> Vec<Vec<Object<'a>>> {
    let width = usize::from(level.width);
    let mut stacks = vec![Vec::new(); width * usize::from(level.height)];
    for object in objects {
        stacks[usize::from(object.y() - 1) * width + usize::from(object.x() - 1)].push(object);
    }
    stacks
}
