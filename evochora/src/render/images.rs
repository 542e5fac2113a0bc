//! Pictures as PNG, and films as GIF.

use std::fmt;
use std::io::{self, Write};

use super::ink::Ink;
use super::view::Camera;
use crate::Machine;

fn palette() -> Vec<u8> {
    (0..=Ink::POINTER.0).flat_map(|index| Ink(index).rgb()).collect()
}

impl Camera {
    fn indices(&self, machine: &Machine) -> Vec<u8> {
        self.pixels(machine).into_iter().map(|ink| ink.0).collect()
    }

    /// Writes a picture of the machine as PNG.
    pub fn write_png(&self, machine: &Machine, out: impl Write) -> io::Result<()> {
        let [width, height] = self.size();
        let mut encoder = png::Encoder::new(out, width.into(), height.into());
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(palette());
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.indices(machine))?;
        Ok(writer.finish()?)
    }
}

/// An animated GIF in the making.
pub struct Film {
    camera: Camera,
    encoder: gif::Encoder<Vec<u8>>,
}

impl Film {
    /// A film with no frames yet.
    pub fn new(camera: Camera) -> io::Result<Self> {
        let [width, height] = camera.size();
        let encoder = gif::Encoder::new(Vec::new(), width, height, &palette());
        let mut encoder = encoder.map_err(io::Error::other)?;
        (encoder.set_repeat(gif::Repeat::Infinite)).map_err(io::Error::other)?;
        Ok(Self { camera, encoder })
    }

    /// Adds a picture of the machine, shown for a tenth of a second.
    pub fn add_frame(&mut self, machine: &Machine) -> io::Result<()> {
        const HUNDREDTHS_A_FRAME: u16 = 10;
        let [width, height] = self.camera.size();
        let frame = gif::Frame {
            width,
            height,
            delay: HUNDREDTHS_A_FRAME,
            buffer: self.camera.indices(machine).into(),
            ..gif::Frame::default()
        };
        self.encoder.write_frame(&frame).map_err(io::Error::other)
    }

    /// The bytes of the file.
    pub fn finish(self) -> io::Result<Vec<u8>> {
        self.encoder.into_inner().map_err(io::Error::other)
    }
}

impl fmt::Debug for Film {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Film").field("camera", &self.camera).finish_non_exhaustive()
    }
}
