//! A rectangle of pixels.

use crate::formats::pictures::Bitmap;
use crate::formats::pictures::palette::{self, CLEAR};

/// A drawn scene, in the colours of the [palette](super::palette).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    width: usize,
    pixels: Vec<u8>,
}

impl Image {
    pub(super) fn blank(width: usize, height: usize) -> Self {
        Self { width, pixels: vec![CLEAR; width * height] }
    }

    /// Copies a tile in, with its top left corner at a pixel.
    pub(super) fn paste(&mut self, tile: &Bitmap, x: usize, y: usize) {
        for (line, row) in self.pixels[y * self.width + x..].chunks_mut(self.width).zip(tile.rows())
        {
            line[..row.len()].copy_from_slice(row);
        }
    }

    /// Its width in pixels.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Its height in pixels.
    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    /// Its colours, row by row.
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    /// Its pixels as red, green, blue and an opaque alpha, as a canvas takes them.
    pub fn rgba(&self) -> Vec<u8> {
        let opaque = |[red, green, blue]: [u8; 3]| [red, green, blue, u8::MAX];
        self.pixels.iter().flat_map(|&colour| opaque(palette::rgb(colour))).collect()
    }
}
