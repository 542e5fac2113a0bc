//! How a game looks: pictures, plain tiles, letters and text.

mod characters;
mod glyphs;

pub(crate) use characters::plain_text;
pub(crate) use glyphs::Glyphs;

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
