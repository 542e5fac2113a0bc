//! Scenes as PNG and GIF files.

use std::io::{self, Write};
use std::ops::Range;

use super::{Scene, Tiles};
use crate::art::pictures::palette::{self, CLEAR};

/// The largest size of a cell, in pixels.
pub(crate) const MAX_TILE: u8 = 128;

/// A size of cell that enlarges the pictures evenly, to about 32 pixels if the level is not huge.
pub(crate) fn fitting_side(tiles: &Tiles<'_>, scene: &Scene) -> u8 {
    const COMFORTABLE_TILE: usize = 32;
    const COMFORTABLE_IMAGE: usize = 1280;
    let full = tiles.full_side().min(MAX_TILE);
    let room = COMFORTABLE_IMAGE / (scene.width.max(scene.height) * usize::from(full));
    full * COMFORTABLE_TILE.div_ceil(full.into()).min(room).max(1) as u8
}

/// A rectangle of cells.
struct Region {
    columns: Range<usize>,
    rows: Range<usize>,
}

impl Region {
    fn whole(scene: &Scene) -> Self {
        Self { columns: 0..scene.width, rows: 0..scene.height }
    }

    fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        self.rows.clone().flat_map(|y| self.columns.clone().map(move |x| (x, y)))
    }

    /// The smallest region that holds every difference. It is never empty, as a frame cannot be.
    fn changed(before: &Scene, after: &Scene) -> Self {
        let whole = Self::whole(after);
        let changes = whole.cells().filter(|&(x, y)| before.at(x, y) != after.at(x, y));
        let (columns, rows): (Vec<_>, Vec<_>) = changes.unzip();
        let extent =
            |all: &[usize]| *all.iter().min().unwrap_or(&0)..all.iter().max().unwrap_or(&0) + 1;
        Self { columns: extent(&columns), rows: extent(&rows) }
    }
}

/// The pixels of a region. Cells that are as they were `before` are left clear.
fn paint(
    tiles: &mut Tiles<'_>,
    scene: &Scene,
    before: Option<&Scene>,
    region: &Region,
    side: u8,
) -> Vec<u8> {
    let tile = usize::from(side);
    let width = region.columns.len() * tile;
    let mut pixels = vec![CLEAR; width * region.rows.len() * tile];
    for (x, y) in region.cells() {
        if before.is_some_and(|before| before.at(x, y) == scene.at(x, y)) {
            continue;
        }
        let corner = (y - region.rows.start) * tile * width + (x - region.columns.start) * tile;
        let cell = tiles.cell(scene.at(x, y), side);
        for (line, row) in pixels[corner..].chunks_mut(width).zip(cell.rows()) {
            line[..tile].copy_from_slice(row);
        }
    }
    pixels
}

/// A length in cells as one in pixels, which the limits on both keep small.
fn in_pixels(cells: usize, side: u8) -> u16 {
    cells as u16 * u16::from(side)
}

pub(crate) fn write_png(
    out: &mut dyn Write,
    tiles: &mut Tiles<'_>,
    scene: &Scene,
    side: u8,
) -> io::Result<()> {
    let [width, height] = [scene.width, scene.height].map(|cells| in_pixels(cells, side));
    let mut encoder = png::Encoder::new(out, width.into(), height.into());
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette::table());
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&paint(tiles, scene, None, &Region::whole(scene), side))?;
    Ok(writer.finish()?)
}

/// A looping GIF, written a frame at a time.
pub(crate) struct Film<W: Write> {
    encoder: gif::Encoder<W>,
    side: u8,
    shown: Option<Scene>,
}

impl<W: Write> Film<W> {
    /// Starts a film of scenes that are the size of this one.
    pub(crate) fn new(out: W, scene: &Scene, side: u8) -> io::Result<Self> {
        let [width, height] = [scene.width, scene.height].map(|cells| in_pixels(cells, side));
        let mut encoder =
            gif::Encoder::new(out, width, height, &palette::table()).map_err(io::Error::other)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
        Ok(Self { encoder, side, shown: None })
    }

    pub(crate) fn add(
        &mut self,
        tiles: &mut Tiles<'_>,
        scene: Scene,
        centiseconds: u16,
    ) -> io::Result<()> {
        let before = self.shown.as_ref();
        let region =
            before.map_or_else(|| Region::whole(&scene), |before| Region::changed(before, &scene));
        let frame = gif::Frame {
            delay: centiseconds,
            dispose: gif::DisposalMethod::Keep,
            transparent: Some(CLEAR),
            left: in_pixels(region.columns.start, self.side),
            top: in_pixels(region.rows.start, self.side),
            width: in_pixels(region.columns.len(), self.side),
            height: in_pixels(region.rows.len(), self.side),
            buffer: paint(tiles, &scene, before, &region, self.side).into(),
            ..gif::Frame::default()
        };
        self.shown = Some(scene);
        self.encoder.write_frame(&frame).map_err(io::Error::other)
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        self.encoder.into_inner().map(drop).map_err(io::Error::other)
    }
}
