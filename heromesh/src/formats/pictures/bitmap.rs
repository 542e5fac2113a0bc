//! A square of palette colours.

use super::palette::CLEAR;

/// A picture's name, and the picture in each of its sizes.
pub(crate) type Picture = (Vec<u8>, Vec<Bitmap>);

/// A square picture in the colours of the [palette](super::palette), from 1 to 255 pixels a side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bitmap {
    side: u8,
    pixels: Vec<u8>,
}

/// One of the eight ways to lay a square on itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Orientation {
    mirrored: bool,
    flipped: bool,
    transposed: bool,
}

impl Orientation {
    /// The turns and reflections that a grid file can name.
    pub(crate) const NAMED: [(&str, Self); 5] = [
        ("left", Self { mirrored: false, flipped: true, transposed: true }),
        ("right", Self { mirrored: true, flipped: false, transposed: true }),
        ("around", Self { mirrored: true, flipped: true, transposed: false }),
        ("mirror", Self { mirrored: true, flipped: false, transposed: false }),
        ("flip", Self { mirrored: false, flipped: true, transposed: false }),
    ];

    /// The orientation that the low three bits of a byte stand for.
    pub(super) fn from_code(code: u8) -> Self {
        Self { mirrored: code & 1 != 0, flipped: code & 2 != 0, transposed: code & 4 != 0 }
    }

    pub(super) fn inverse(self) -> Self {
        if self.transposed {
            Self { mirrored: self.flipped, flipped: self.mirrored, ..self }
        } else {
            self
        }
    }
}

impl Bitmap {
    /// The picture whose colour at each column and row is given by a function.
    pub(crate) fn from_fn(side: u8, colour_at: impl Fn(usize, usize) -> u8) -> Self {
        let side = side.max(1);
        let width = usize::from(side);
        let pixels = (0..width * width).map(|at| colour_at(at % width, at / width));
        Self { side, pixels: pixels.collect() }
    }

    /// The picture with these pixels, row by row. Any that are missing are clear.
    pub(crate) fn from_pixels(side: u8, mut pixels: Vec<u8>) -> Self {
        let side = side.max(1);
        pixels.resize(usize::from(side).pow(2), CLEAR);
        Self { side, pixels }
    }

    pub(crate) fn blank(side: u8) -> Self {
        Self::from_pixels(side, Vec::new())
    }

    /// Its width and height.
    pub fn side(&self) -> u8 {
        self.side
    }

    /// Its colours, row by row.
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.pixels.chunks(self.side.into())
    }

    /// The colour at a column and a row, which count from 0 and must be inside it.
    pub fn at(&self, x: usize, y: usize) -> u8 {
        self.pixels[y * usize::from(self.side) + x]
    }

    /// The picture at another size, each pixel taken from the one under its middle.
    pub(crate) fn resized(&self, side: u8) -> Self {
        let (old, new) = (usize::from(self.side), usize::from(side.max(1)));
        let source = |at: usize| (2 * at + 1) * old / (2 * new);
        Self::from_fn(side, |x, y| self.at(source(x), source(y)))
    }

    /// Draws another picture of the same size over this one.
    pub(crate) fn overlay(&mut self, above: &Self) {
        for (pixel, &colour) in self.pixels.iter_mut().zip(&above.pixels) {
            if colour != CLEAR {
                *pixel = colour;
            }
        }
    }

    pub(crate) fn oriented(&self, orientation: Orientation) -> Self {
        let last = usize::from(self.side) - 1;
        Self::from_fn(self.side, |x, y| {
            let x = if orientation.mirrored { last - x } else { x };
            let y = if orientation.flipped { last - y } else { y };
            if orientation.transposed { self.at(y, x) } else { self.at(x, y) }
        })
    }

    /// The picture moved right and down, with what leaves one edge coming in at the other.
    pub(super) fn rolled(&self, right: isize, down: isize) -> Self {
        let back = |at: usize, by: isize| (at as isize - by).rem_euclid(self.side.into()) as usize;
        Self::from_fn(self.side, |x, y| self.at(back(x, right), back(y, down)))
    }

    pub(super) fn recoloured(&self, replacement: impl Fn(u8) -> u8) -> Self {
        let table: [u8; 256] = std::array::from_fn(|colour| replacement(colour as u8));
        Self::from_fn(self.side, |x, y| table[usize::from(self.at(x, y))])
    }
}
