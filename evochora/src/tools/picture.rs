//! A plane of the world as indexed colours, and as PNG and GIF.

use std::io::{self, Write};

use plotters::style::{Color, HSLColor};

use crate::{Cell, Machine, MoleculeType};

/// An index into the palette. Where one pixel covers several cells, the highest is shown.
pub(crate) type Ink = u8;

pub(crate) const EMPTY: Ink = 0;
const REMAINS: Ink = 1;
const LOOSE_STRUCTURE: Ink = 2;
const ENERGY: Ink = 3;
const FIRST_BODY: Ink = 4;
const HUES: u8 = 24;
/// The lightness of an owned STRUCTURE, DATA and CODE molecule.
const BODY_SHADES: [f64; 3] = [0.3, 0.46, 0.66];
pub(crate) const POINTER: Ink = FIRST_BODY + HUES * BODY_SHADES.len() as u8;

/// The most cells along a pixel's side that are looked at.
const MAX_SAMPLES: u32 = 8;

pub(crate) fn rgb(ink: Ink) -> [u8; 3] {
    match ink {
        EMPTY => [16, 18, 24],
        REMAINS => [64, 68, 78],
        LOOSE_STRUCTURE => [104, 110, 122],
        ENERGY => [255, 214, 64],
        POINTER.. => [255, 255, 255],
        _ => {
            let (shade, hue) = ((ink - FIRST_BODY) / HUES, (ink - FIRST_BODY) % HUES);
            // From green round to red, which leaves yellow to the energy.
            let turn = 0.27 + 0.76 * f64::from(hue) / f64::from(HUES);
            HSLColor(turn.fract(), 0.7, BODY_SHADES[usize::from(shade)]).rgb().into()
        }
    }
}

fn palette() -> Vec<u8> {
    (EMPTY..=POINTER).flat_map(rgb).collect()
}

/// An owned cell has the hue of its owner's genome.
pub(crate) fn ink(machine: &Machine, cell: Cell) -> Ink {
    let owner = cell.owner().and_then(|id| machine.organism(id));
    let hue = owner.map(|owner| FIRST_BODY + (owner.genome() % u64::from(HUES)) as u8);
    match (cell.molecule().kind(), hue) {
        _ if cell.molecule().is_empty() => EMPTY,
        (MoleculeType::Energy, _) => ENERGY,
        (MoleculeType::Structure, None) => LOOSE_STRUCTURE,
        (_, None) => REMAINS,
        (MoleculeType::Structure, Some(hue)) => hue,
        (MoleculeType::Code, Some(hue)) => hue + 2 * HUES,
        (_, Some(hue)) => hue + HUES,
    }
}

/// The extents of axes 0 and 1. A world of one dimension is one cell high.
pub(crate) fn plane_size(machine: &Machine) -> [u32; 2] {
    [0, 1].map(|axis| machine.shape().extents().get(axis).copied().unwrap_or(1))
}

/// A rectangle of the plane of axes 0 and 1.
#[derive(Clone, Debug)]
pub(crate) struct View {
    /// The cell at the top left, with a coordinate for every axis.
    pub(crate) corner: Vec<i64>,
    /// The width and the height in pixels.
    pub(crate) size: [u32; 2],
    pub(crate) cells_per_pixel: u32,
}

impl View {
    /// The cell that lies so far right and down from the corner.
    pub(crate) fn move_to(&self, offset: [u32; 2], at: &mut Vec<i64>) {
        at.clone_from(&self.corner);
        at.iter_mut().zip(offset).for_each(|(at, by)| *at += i64::from(by));
    }

    /// The pixel that shows a cell, if any does.
    pub(crate) fn pixel_of(&self, machine: &Machine, at: &[u32]) -> Option<[u32; 2]> {
        let mut pixel = [0; 2];
        let axes = at.iter().zip(&self.corner).zip(machine.shape().extents());
        for (axis, ((&at, corner), &extent)) in axes.enumerate() {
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
    pub(crate) fn paint(&self, machine: &Machine) -> Vec<Ink> {
        let ([width, height], extents) = (self.size, plane_size(machine));
        let stride = self.cells_per_pixel.div_ceil(MAX_SAMPLES) as usize;
        let covered = |pixel: u32, axis: usize| {
            let first = pixel * self.cells_per_pixel;
            (first..extents[axis].min(first + self.cells_per_pixel)).step_by(stride)
        };
        let mut at = Vec::new();
        let mut pixels = Vec::with_capacity((width * height) as usize);
        for (row, column) in (0..height).flat_map(|row| (0..width).map(move |x| (row, x))) {
            let offsets = covered(row, 1).flat_map(|y| covered(column, 0).map(move |x| [x, y]));
            let inks = offsets.filter_map(|offset| {
                self.move_to(offset, &mut at);
                machine.cell(&at).map(|cell| ink(machine, cell))
            });
            pixels.push(inks.max().unwrap_or(EMPTY));
        }
        for [x, y] in machine.organisms().filter_map(|one| self.pixel_of(machine, &one.ip())) {
            pixels[(y * width + x) as usize] = POINTER;
        }
        pixels
    }
}

/// Pictures of a whole plane.
#[derive(Clone, Debug)]
pub(crate) struct Camera {
    view: View,
    pixels_per_cell: u32,
}

impl Camera {
    /// `slice` has the coordinates on the axes after the first two. No side is longer than `fit`.
    pub(crate) fn new(machine: &Machine, slice: &[i64], fit: u16) -> Self {
        let (extents, fit) = (plane_size(machine), u32::from(fit));
        let longest = extents[0].max(extents[1]);
        let cells_per_pixel = longest.div_ceil(fit);
        let mut corner = vec![0; machine.shape().dimensions() - slice.len()];
        corner.extend(slice);
        let size = extents.map(|extent| extent.div_ceil(cells_per_pixel));
        Self {
            view: View { corner, size, cells_per_pixel },
            pixels_per_cell: (fit / longest).max(1),
        }
    }

    fn size(&self) -> [u16; 2] {
        self.view.size.map(|side| (side * self.pixels_per_cell) as u16)
    }

    fn shoot(&self, machine: &Machine) -> Vec<Ink> {
        let scale = self.pixels_per_cell as usize;
        let mut pixels = Vec::new();
        for row in self.view.paint(machine).chunks(self.view.size[0] as usize) {
            let wide = row.iter().flat_map(|&ink| std::iter::repeat_n(ink, scale));
            pixels.extend(wide.collect::<Vec<_>>().repeat(scale));
        }
        pixels
    }

    pub(crate) fn write_png(&self, machine: &Machine, out: &mut dyn Write) -> io::Result<()> {
        let [width, height] = self.size();
        let mut encoder = png::Encoder::new(out, width.into(), height.into());
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(palette());
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.shoot(machine))?;
        Ok(writer.finish()?)
    }
}

/// An animated GIF in the making.
pub(crate) struct Film {
    camera: Camera,
    encoder: gif::Encoder<Vec<u8>>,
}

impl Film {
    pub(crate) fn new(camera: Camera) -> io::Result<Self> {
        let [width, height] = camera.size();
        let encoder = gif::Encoder::new(Vec::new(), width, height, &palette());
        let mut encoder = encoder.map_err(io::Error::other)?;
        (encoder.set_repeat(gif::Repeat::Infinite)).map_err(io::Error::other)?;
        Ok(Self { camera, encoder })
    }

    pub(crate) fn add_frame(&mut self, machine: &Machine) -> io::Result<()> {
        const HUNDREDTHS_A_FRAME: u16 = 10;
        let [width, height] = self.camera.size();
        let frame = gif::Frame {
            width,
            height,
            delay: HUNDREDTHS_A_FRAME,
            buffer: self.camera.shoot(machine).into(),
            ..gif::Frame::default()
        };
        self.encoder.write_frame(&frame).map_err(io::Error::other)
    }

    pub(crate) fn finish(self) -> io::Result<Vec<u8>> {
        self.encoder.into_inner().map_err(io::Error::other)
    }
}
