//! The pictures of a grid file: drawn in rows, cut from PNG files, or turned from others.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use common::Diagnostic;
use common::text::quote;

use super::line::{Line, symbols};
use crate::formats::Glossary;
use crate::formats::pictures::palette::{self, CLEAR};
use crate::formats::pictures::{
    Bitmap, MAX_SIZES, Orientation, Picture, Sheet, add_size_for_original, check_name,
};

const MAX_PICTURES: usize = 32768;
/// A short line can stand for a large picture, so their sum is bounded.
const MAX_PIXELS: usize = 64 << 20;

#[derive(Default)]
pub(super) struct Album {
    colours: HashMap<char, u8>,
    pictures: Vec<Picture>,
    /// Where each picture is, by its name in lower case.
    indexes: HashMap<Vec<u8>, usize>,
    /// The pictures that were not drawn in rows.
    imported: BTreeSet<usize>,
    pixels: usize,
}

impl Album {
    pub(super) fn finish(mut self) -> Vec<Picture> {
        for index in self.imported {
            add_size_for_original(&mut self.pictures[index].1);
        }
        self.pictures
    }

    /// Reads what follows `colour x`.
    pub(super) fn colour(&mut self, symbol: char, line: &mut Line<'_>) -> Result<(), Diagnostic> {
        let word = line.word();
        let digits = word.strip_prefix('#').filter(|digits| digits.len() == 6);
        let number = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        let colour = match number.map(u32::to_be_bytes) {
            Some([_, rgb @ ..]) => Some(palette::nearest(rgb)),
            None if word == "clear" => Some(CLEAR),
            None => word.parse().ok(),
        };
        let expected = "expected `#RRGGBB`, `clear`, or a number of the palette from 0 to 255";
        self.colours.insert(symbol, colour.ok_or_else(|| line.glossary.error(word, expected))?);
        Ok(())
    }

    /// Takes in the rows of a picture, which are equally long.
    pub(super) fn draw(
        &mut self,
        name: Vec<u8>,
        rows: &[&str],
        glossary: &Glossary<'_>,
    ) -> Result<(), Diagnostic> {
        let (width, height) = (rows[0].chars().count(), rows.len());
        let side = u8::try_from(width).ok().filter(|_| height == width).ok_or_else(|| {
            let rule = "a picture is a square of at most 255";
            glossary.error(rows[0], format!("{rule}, but this is {width} by {height}"))
        })?;
        let pixels = rows.iter().flat_map(|row| symbols(row)).map(|(symbol, at)| {
            self.colours.get(&symbol).copied().ok_or_else(|| {
                glossary
                    .error(at, format!("{} has no colour", quote(at)))
                    .with_hint("give it one before this, as in `colour r #FF0000`")
            })
        });
        let bitmap = Bitmap::from_pixels(side, pixels.collect::<Result<_, _>>()?);
        self.add(name, bitmap).map(drop).map_err(|cause| glossary.error(rows[0], cause))
    }

    /// Reads what follows `picture NAME from`: a file or a picture, and how to turn it.
    pub(super) fn derive(&mut self, name: &[u8], line: &mut Line<'_>) -> Result<(), Diagnostic> {
        let (glossary, at) = (line.glossary, line.rest.trim_ascii());
        let mut sizes = if line.has_string() {
            vec![read_sheet(line, |sheet, _| Ok(sheet.tile()))?]
        } else {
            self.sizes_of(line.word(), glossary)?
        };
        while !line.is_done() {
            let word = line.word();
            let Some(&(_, turn)) = Orientation::NAMED.iter().find(|named| named.0 == word) else {
                let names = Orientation::NAMED.map(|named| named.0).join(", ");
                return Err(glossary.error(word, format!("expected one of {names}")));
            };
            sizes.iter_mut().for_each(|size| *size = size.oriented(turn));
        }
        let pictures = sizes.into_iter().map(|size| (name.to_vec(), size));
        self.import(pictures).map_err(|cause| glossary.error(at, cause))
    }

    /// Reads what follows `sheet`: a file, the size of its tiles, and their names.
    pub(super) fn cut(&mut self, line: &mut Line<'_>) -> Result<(), Diagnostic> {
        let (glossary, at) = (line.glossary, line.rest.trim_ascii());
        let tiles = read_sheet(line, |sheet, line| {
            let side = glossary.number(line.word(), 1..=255)? as u8;
            let mut names = Vec::new();
            while !line.is_done() {
                names.push(line.name()?);
            }
            if names.is_empty() {
                return Err(glossary.error(at, "expected the names of the tiles after their size"));
            }
            Ok(sheet.tiles(side, &names))
        })?;
        self.import(tiles).map_err(|cause| glossary.error(at, cause))
    }

    fn sizes_of(&self, name: &str, glossary: &Glossary<'_>) -> Result<Vec<Bitmap>, Diagnostic> {
        let index = self.indexes.get(&glossary.file.bytes_of(name).to_ascii_lowercase());
        index.map(|&index| self.pictures[index].1.clone()).ok_or_else(|| {
            let names = self.pictures.iter().map(|(name, _)| String::from_utf8_lossy(name));
            glossary
                .error(name, format!("there is no picture {} earlier in this file", quote(name)))
                .with_suggestion(name, names)
                .with_hint("the name of a PNG file goes in double quotes")
        })
    }

    fn import(
        &mut self,
        pictures: impl IntoIterator<Item = (Vec<u8>, Bitmap)>,
    ) -> Result<(), &'static str> {
        for (name, bitmap) in pictures {
            let index = self.add(name, bitmap)?;
            self.imported.insert(index);
        }
        Ok(())
    }

    /// Adds one size of a picture, and gives the picture's index.
    fn add(&mut self, name: Vec<u8>, bitmap: Bitmap) -> Result<usize, &'static str> {
        check_name(&name)?;
        let index = *self.indexes.entry(name.to_ascii_lowercase()).or_insert_with(|| {
            self.pictures.push((name, Vec::new()));
            self.pictures.len() - 1
        });
        self.pixels += bitmap.pixels().len();
        if index == MAX_PICTURES || self.pictures[index].1.len() == MAX_SIZES {
            return Err("there can be at most 32,768 pictures, each in 15 sizes");
        } else if self.pixels > MAX_PIXELS {
            return Err("the pictures up to here have more than 64 million pixels");
        }
        self.pictures[index].1.push(bitmap);
        Ok(index)
    }
}

/// Reads the PNG file that a line names next, from the folder of the grid file. `take` reads the rest
/// of the line; its inner error is a fault of the file.
fn read_sheet<'a, T>(
    line: &mut Line<'a>,
    take: impl FnOnce(&Sheet, &mut Line<'a>) -> Result<Result<T, String>, Diagnostic>,
) -> Result<T, Diagnostic> {
    let (glossary, start) = (line.glossary, line.rest.trim_ascii_start());
    let name = String::from_utf8_lossy(&line.string()?).into_owned();
    let at = &start[..start.len().saturating_sub(line.rest.len())];
    let path = Path::new(glossary.file.source.name()).with_file_name(name);
    let error = |cause| glossary.error(at, format!("cannot read {}: {cause}", path.display()));
    let loader = glossary.loader.ok_or_else(|| error("this text is not a file".to_owned()))?;
    take(&Sheet::load(loader, &path).map_err(error)?, line)?.map_err(error)
}
