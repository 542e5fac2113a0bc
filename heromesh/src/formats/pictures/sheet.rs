//! PNG files that hold one tile or a grid of them.

use std::collections::HashMap;
use std::path::Path;

use common::Loader;
use common::text::counted;

use super::Bitmap;
use super::palette::{self, CLEAR};

const MAX_FILE_BYTES: usize = 64 << 20;
/// The size in which the original shows pictures, unless it is set up otherwise.
const ORIGINAL_SIDE: u8 = 24;

/// A decoded file. Its errors are causes, which the caller puts after the file's name.
pub(crate) struct Sheet {
    width: usize,
    height: usize,
    rgba: Vec<[u8; 4]>,
}

impl Sheet {
    pub(crate) const SIGNATURE: &[u8] = b"\x89PNG";

    pub(crate) fn load(loader: &dyn Loader, path: &Path) -> Result<Self, String> {
        Self::decode(&loader.read(path, MAX_FILE_BYTES).map_err(|cause| cause.to_string())?)
    }

    #[cfg(not(feature = "images"))]
    pub(crate) fn decode(_: &[u8]) -> Result<Self, String> {
        Err("PNG needs the feature `images`".to_owned())
    }

    #[cfg(feature = "images")]
    pub(crate) fn decode(bytes: &[u8]) -> Result<Self, String> {
        const MAX_SIDE: usize = 4096;
        let damaged = |cause: png::DecodingError| format!("it is not a sound PNG file: {cause}");
        let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().map_err(damaged)?;
        let (width, height) = (reader.info().width as usize, reader.info().height as usize);
        if width.max(height) > MAX_SIDE {
            return Err(format!("it is {width} by {height} pixels, but the most is 4096 by 4096"));
        }
        let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
        let frame = reader.next_frame(&mut samples).map_err(damaged)?;
        let pixel = |samples: &[u8]| match *samples {
            [grey] => [grey, grey, grey, u8::MAX],
            [grey, alpha] => [grey, grey, grey, alpha],
            [red, green, blue] => [red, green, blue, u8::MAX],
            _ => std::array::from_fn(|channel| samples[channel]),
        };
        let pixels = samples[..frame.buffer_size()].chunks_exact(frame.color_type.samples());
        let (width, height) = (frame.width as usize, frame.height as usize);
        Ok(Self { width, height, rgba: pixels.map(pixel).collect() })
    }

    /// The whole file as one picture.
    pub(crate) fn tile(&self) -> Result<Bitmap, String> {
        let Self { width, height, .. } = *self;
        match u8::try_from(width) {
            Ok(side) if width == height => Ok(self.cut(0, side, &mut HashMap::new())),
            _ => Err(format!(
                "it is {width} by {height} pixels, but a picture is a square of at most 255"
            )),
        }
    }

    /// The tiles of a sheet, with the names that are given to them row by row. `_` skips a tile.
    pub(crate) fn tiles(
        &self,
        side: u8,
        names: &[Vec<u8>],
    ) -> Result<Vec<(Vec<u8>, Bitmap)>, String> {
        let (width, height, step) = (self.width, self.height, usize::from(side));
        if !width.is_multiple_of(step) || !height.is_multiple_of(step) {
            return Err(format!(
                "it is {width} by {height} pixels, which tiles of {side} do not fill"
            ));
        }
        let count = width / step * (height / step);
        if names.len() > count {
            let tiles = counted(count as u64, "tile");
            return Err(format!("it has {tiles}, but there are {} names", names.len()));
        }
        let mut colours = HashMap::new();
        let named = names.iter().enumerate().filter(|(_, name)| *name != b"_");
        Ok(named.map(|(index, name)| (name.clone(), self.cut(index, side, &mut colours))).collect())
    }

    /// `colours` remembers the palette's nearest to each colour, which is slow to find.
    fn cut(&self, index: usize, side: u8, colours: &mut HashMap<[u8; 3], u8>) -> Bitmap {
        let step = usize::from(side);
        let (left, top) = (index % (self.width / step) * step, index / (self.width / step) * step);
        let rows = self.rgba.chunks(self.width).skip(top).take(step);
        let pixels = rows.flat_map(|row| &row[left..left + step]).map(|&[rgb @ .., alpha]| {
            if alpha < 128 {
                CLEAR
            } else {
                *colours.entry(rgb).or_insert_with(|| palette::nearest(rgb))
            }
        });
        Bitmap::from_pixels(side, pixels.collect())
    }
}

/// The original enlarges pictures only by whole factors, so a picture that has no size which divides
/// its own gains one. It is smaller, so that the true size stays the most detailed.
pub(crate) fn add_size_for_original(sizes: &mut Vec<Bitmap>) {
    let fits = |side: u8| ORIGINAL_SIDE.is_multiple_of(side);
    if let Some(largest) = sizes.iter().max_by_key(|size| size.side())
        && !sizes.iter().any(|size| fits(size.side()))
        && sizes.len() < super::MAX_SIZES
    {
        sizes.push(largest.resized((1..largest.side()).rfind(|&side| fits(side)).unwrap_or(1)));
    }
}
