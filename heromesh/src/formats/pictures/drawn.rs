//! `.IMG` lumps: one picture, drawn in up to fifteen sizes.

use common::Diagnostic;

use super::bitmap::{Bitmap, Orientation};
use super::palette::CLEAR;
use crate::formats::Reader;

/// The most sizes that a picture can be drawn in.
pub(crate) const MAX_SIZES: usize = 15;

const UNCOMPRESSED: u8 = 15;
/// The command bytes fall into three groups of this many.
const COMMANDS: usize = 85;

/// The pixels that the last command of a compressed picture gave.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Run {
    Repeated(u8),
    Listed,
    CopiedFromAbove,
}

const PIXELS: &str = "the last pixel";

/// The sizes that a lump says it holds.
pub(super) fn sides(data: &[u8]) -> &[u8] {
    let listed = data.split_first().and_then(|(first, rest)| rest.get(..usize::from(first & 15)));
    listed.unwrap_or_default()
}

/// Every size of a picture.
pub(super) fn decode(mut reader: Reader<'_>) -> Result<Vec<Bitmap>, Diagnostic> {
    // The original's editor leaves an empty lump for a picture that has not been drawn yet.
    let Ok(first) = reader.u8("the number of sizes") else {
        return Ok(Vec::new());
    };
    let count = usize::from(first & 15);
    let sides = reader.bytes(count, "the sizes")?;
    let later_formats = reader.bytes(count / 2, "the formats")?;
    let later_formats = later_formats.iter().flat_map(|pair| [pair & 15, pair >> 4]);
    let formats = std::iter::once(first >> 4).chain(later_formats);
    sides
        .iter()
        .zip(formats)
        .map(|(&side, format)| decode_size(&mut reader, side, format))
        .collect()
}

fn decode_size(reader: &mut Reader<'_>, side: u8, format: u8) -> Result<Bitmap, Diagnostic> {
    if format == UNCOMPRESSED {
        let pixels = reader.bytes(usize::from(side).pow(2), PIXELS)?;
        return Ok(Bitmap::from_pixels(side, pixels.to_vec()));
    }
    let stored = Bitmap::from_pixels(side, decompress(reader, side.into())?);
    Ok(stored.oriented(Orientation::from_code(format).inverse()))
}

fn decompress(reader: &mut Reader<'_>, side: usize) -> Result<Vec<u8>, Diagnostic> {
    let total = side * side;
    let mut pixels = Vec::with_capacity(total);
    let mut previous = Run::Listed;
    while pixels.len() < total {
        let command = usize::from(reader.u8(PIXELS)?);
        let (run, length) = match command / COMMANDS {
            0 => (Run::Repeated(reader.u8(PIXELS)?), command + 1),
            1 => (Run::Listed, command - COMMANDS + 1),
            _ => (Run::CopiedFromAbove, command - 2 * COMMANDS + 1),
        };
        // A run that goes on with the last one counts in larger units.
        let length = match run {
            Run::Repeated(_) | Run::CopiedFromAbove if run == previous => length * COMMANDS,
            Run::Repeated(_) => length + 1,
            _ => length,
        };
        for at in pixels.len()..total.min(pixels.len() + length) {
            pixels.push(match run {
                Run::Repeated(colour) => colour,
                Run::Listed => reader.u8(PIXELS)?,
                Run::CopiedFromAbove => at.checked_sub(side).map_or(CLEAR, |above| pixels[above]),
            });
        }
        previous = run;
    }
    Ok(pixels)
}

/// Whether a picture can have this name, which becomes that of a lump.
pub(crate) fn check_name(name: &[u8]) -> Result<(), &'static str> {
    if name.is_empty() || name.len() > 100 || name.iter().any(u8::is_ascii_control) {
        return Err("the name of this picture must be from 1 to 100 plain characters");
    }
    Ok(())
}

/// The lump for a picture, given in at most [`MAX_SIZES`] sizes.
pub(crate) fn encode(sizes: &[Bitmap]) -> Vec<u8> {
    let mut data = vec![UNCOMPRESSED << 4 | sizes.len() as u8];
    data.extend(sizes.iter().map(Bitmap::side));
    data.extend(std::iter::repeat_n(UNCOMPRESSED << 4 | UNCOMPRESSED, sizes.len() / 2));
    data.extend(sizes.iter().flat_map(Bitmap::pixels));
    data
}
