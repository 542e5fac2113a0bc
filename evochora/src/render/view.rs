//! A plane of the world as pixels.

use super::ink::Ink;
use crate::{Machine, Shape};

/// The most cells along a pixel's side that are looked at.
const MAX_SAMPLES: u32 = 8;

/// The extents of axes 0 and 1. A world of one dimension is one cell high.
pub fn plane_size(shape: &Shape) -> [u32; 2] {
    [0, 1].map(|axis| shape.extents().get(axis).copied().unwrap_or(1))
}

/// A rectangle of the plane of axes 0 and 1, which may wrap around the world's edges.
#[derive(Clone, Debug)]
pub struct View {
    corner: Vec<i64>,
    size: [u32; 2],
    cells_per_pixel: u32,
}

impl View {
    /// `corner` is the cell at the top left, with a coordinate for every axis. `size` is the width
    /// and the height in pixels, each of which covers a square of `cells_per_pixel` cells a side.
    pub fn new(corner: &[i64], size: [u32; 2], cells_per_pixel: u32) -> Self {
        Self { corner: corner.to_vec(), size, cells_per_pixel: cells_per_pixel.max(1) }
    }

    /// The width and the height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// The coordinates of the cell at the top left of a pixel.
    pub fn cell_of(&self, pixel: [u32; 2]) -> Vec<i64> {
        let mut at = Vec::new();
        self.move_to(pixel.map(|at| at.saturating_mul(self.cells_per_pixel)), &mut at);
        at
    }

    /// The cell that lies so far right and down from the corner.
    fn move_to(&self, offset: [u32; 2], at: &mut Vec<i64>) {
        at.clone_from(&self.corner);
        at.iter_mut().zip(offset).for_each(|(at, by)| *at += i64::from(by));
    }

    /// The pixel that shows a cell, if any does. None shows one outside a bounded world.
    pub fn pixel_of(&self, shape: &Shape, at: &[i32]) -> Option<[u32; 2]> {
        let mut pixel = [0; 2];
        let axes = at.iter().zip(&self.corner).zip(shape.extents());
        for (axis, ((&at, corner), &extent)) in axes.enumerate() {
            let at = u32::try_from(at).ok().filter(|&at| at < extent)?;
            let offset = common::torus::wrap(i64::from(at) - corner, extent);
            match pixel.get_mut(axis) {
                Some(pixel) => *pixel = offset / self.cells_per_pixel,
                None if offset == 0 => {}
                None => return None,
            }
        }
        (pixel[0] < self.size[0] && pixel[1] < self.size[1]).then_some(pixel)
    }

    /// The pixels row by row, with each organism's instruction pointer marked.
    pub fn pixels(&self, machine: &Machine) -> Vec<Ink> {
        let ([width, height], extents) = (self.size, plane_size(machine.shape()));
        let stride = self.cells_per_pixel.div_ceil(MAX_SAMPLES) as usize;
        let covered = |pixel: u32, axis: usize| {
            let first = pixel.saturating_mul(self.cells_per_pixel);
            (first..extents[axis].min(first.saturating_add(self.cells_per_pixel))).step_by(stride)
        };
        let mut at = Vec::new();
        let mut pixels = Vec::with_capacity(width as usize * height as usize);
        for (row, column) in (0..height).flat_map(|row| (0..width).map(move |x| (row, x))) {
            let offsets = covered(row, 1).flat_map(|y| covered(column, 0).map(move |x| [x, y]));
            let inks = offsets.filter_map(|offset| {
                self.move_to(offset, &mut at);
                machine.cell(&at).map(|cell| Ink::of(machine, cell))
            });
            pixels.push(inks.max().unwrap_or(Ink::EMPTY));
        }
        for [x, y] in
            machine.organisms().filter_map(|one| self.pixel_of(machine.shape(), &one.ip_position()))
        {
            pixels[y as usize * width as usize + x as usize] = Ink::POINTER;
        }
        pixels
    }
}

/// Pictures of a whole plane.
#[derive(Clone, Debug)]
pub struct Camera {
    view: View,
    pixels_per_cell: u32,
}

impl Camera {
    /// A camera whose pictures have no side longer than `fit`, if `slice` has a coordinate for each
    /// axis after the first two. A small world is enlarged by a whole factor.
    pub fn new(shape: &Shape, slice: &[i64], fit: u16) -> Option<Self> {
        let (extents, fit) = (plane_size(shape), u32::from(fit.max(1)));
        let longest = extents[0].max(extents[1]);
        let cells_per_pixel = longest.div_ceil(fit);
        let corner = [&[0; 2][..shape.dimensions().min(2)], slice].concat();
        let size = extents.map(|extent| extent.div_ceil(cells_per_pixel));
        (corner.len() == shape.dimensions()).then(|| Self {
            view: View { corner, size, cells_per_pixel },
            pixels_per_cell: (fit / longest).max(1),
        })
    }

    /// The width and the height of its pictures.
    pub fn size(&self) -> [u16; 2] {
        self.view.size.map(|side| (side * self.pixels_per_cell) as u16)
    }

    /// A picture of the machine, row by row.
    pub fn pixels(&self, machine: &Machine) -> Vec<Ink> {
        let scale = self.pixels_per_cell as usize;
        let mut pixels = Vec::new();
        for row in self.view.pixels(machine).chunks(self.view.size[0] as usize) {
            let wide = row.iter().flat_map(|&ink| std::iter::repeat_n(ink, scale));
            pixels.extend(wide.collect::<Vec<_>>().repeat(scale));
        }
        pixels
    }
}
