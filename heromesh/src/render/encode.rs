//! PNG and GIF files.

use std::fmt;
use std::io::{self, Write};
use std::ops::Range;

use super::image::Image;
use super::scene::Scene;
use super::tiles::Tiles;
use crate::formats::pictures::palette::{self, CLEAR};

fn colour_table() -> Vec<u8> {
    (0..=u8::MAX).flat_map(palette::rgb).collect()
}

impl Image {
    /// Writes it as a PNG file.
    pub fn write_png(&self, out: impl Write) -> io::Result<()> {
        let mut encoder = png::Encoder::new(out, self.width() as u32, self.height() as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(colour_table());
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels())?;
        Ok(writer.finish()?)
    }
}

/// Writes a looping GIF, a scene at a time.
pub struct GifWriter<W: Write> {
    encoder: gif::Encoder<W>,
    /// The columns and rows of every frame.
    size: [usize; 2],
    side: u8,
    shown: Option<Scene>,
}

impl<W: Write> GifWriter<W> {
    /// Starts a GIF of scenes that are the size of this one, with cells of `side` pixels.
    pub fn new(out: W, scene: &Scene, side: u8) -> io::Result<Self> {
        let (size, side) = ([scene.width(), scene.height()], side.max(1));
        let [width, height] = size.map(|cells| in_pixels(cells, side));
        let mut encoder =
            gif::Encoder::new(out, width, height, &colour_table()).map_err(io::Error::other)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
        Ok(Self { encoder, size, side, shown: None })
    }

    /// Adds a frame, which stays for so many hundredths of a second.
    pub fn add(&mut self, tiles: &mut Tiles, scene: Scene, centiseconds: u16) -> io::Result<()> {
        // A frame covers only the cells that changed. The rest of its rectangle is transparent.
        let [width, height] = self.size;
        let changes: Vec<_> = (0..height)
            .flat_map(|y| (0..width).map(move |x| (x, y)))
            .filter(|&(x, y)| self.shown.as_ref().is_none_or(|old| old.at(x, y) != scene.at(x, y)))
            .collect();
        let columns = extent(changes.iter().map(|&(x, _)| x));
        let rows = extent(changes.iter().map(|&(_, y)| y));
        let tile = usize::from(self.side);
        let mut image = Image::blank(columns.len() * tile, rows.len() * tile);
        for (x, y) in changes {
            let cell = tiles.cell(scene.at(x, y), self.side);
            image.paste(&cell, (x - columns.start) * tile, (y - rows.start) * tile);
        }
        let frame = gif::Frame {
            delay: centiseconds,
            dispose: gif::DisposalMethod::Keep,
            transparent: Some(CLEAR),
            left: in_pixels(columns.start, self.side),
            top: in_pixels(rows.start, self.side),
            width: in_pixels(columns.len(), self.side),
            height: in_pixels(rows.len(), self.side),
            buffer: image.pixels().into(),
            ..gif::Frame::default()
        };
        self.shown = Some(scene);
        self.encoder.write_frame(&frame).map_err(io::Error::other)
    }

    /// Ends the file.
    pub fn finish(self) -> io::Result<()> {
        self.encoder.into_inner().map(drop).map_err(io::Error::other)
    }
}

impl<W: Write> fmt::Debug for GifWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GifWriter").field("side", &self.side).finish_non_exhaustive()
    }
}

/// The smallest range that holds these numbers. It is never empty, as a frame cannot be.
fn extent(numbers: impl Iterator<Item = usize> + Clone) -> Range<usize> {
    numbers.clone().min().unwrap_or(0)..numbers.max().unwrap_or(0) + 1
}

/// A length in cells as one in pixels. At most 64 cells of 255 pixels fit in 16 bits.
fn in_pixels(cells: usize, side: u8) -> u16 {
    cells as u16 * u16::from(side)
}
