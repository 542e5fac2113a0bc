//! The part of the world that is in view, as pixels and as words.

use evochora::Machine;
use evochora::render::{self, Ink, View};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use tsify::Tsify;

const MAX_SIDE: u32 = 4096;
const MAX_WORDS: usize = 20_000;

/// A rectangle of the plane of axes 0 and 1, in cells.
#[derive(Clone, Copy, Debug, Deserialize, Serialize, Tsify)]
pub(crate) struct WorldWindow {
    pub x: u32,
    pub y: u32,
    width: u32,
    height: u32,
    cells_per_pixel: u32,
    /// Whether cells are large enough to be read.
    has_words: bool,
}

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct WorldPicture {
    window: WorldWindow,
    size: [u32; 2],
    /// A column and a row of the window, and what that cell holds.
    words: Vec<(u32, u32, String)>,
}

/// The picture and its pixels, in which empty cells are clear. `corner` is the window's first cell.
pub(super) fn take(
    machine: &Machine,
    window: WorldWindow,
    corner: &[i64],
) -> (WorldPicture, ByteBuf) {
    let step = window.cells_per_pixel.max(1);
    let size = [window.width, window.height].map(|side| side.div_ceil(step).clamp(1, MAX_SIDE));
    let view = View::new(corner, size, step);
    let inks = view.pixels(machine);
    let mut rgba = vec![0; inks.len() * 4];
    let mut words = Vec::new();
    for (index, ink) in inks.into_iter().enumerate().filter(|&(_, ink)| ink != Ink::EMPTY) {
        let [red, green, blue] = ink.rgb();
        rgba[index * 4..][..4].copy_from_slice(&[red, green, blue, u8::MAX]);
        let [x, y] = [index as u32 % size[0], index as u32 / size[0]];
        if window.has_words
            && words.len() < MAX_WORDS
            && let Some(cell) = machine.cell(&view.cell_of([x, y]))
        {
            words.push((x, y, render::word(cell.molecule(), machine.dialect())));
        }
    }
    (WorldPicture { window, size, words }, ByteBuf::from(rgba))
}
