//! Looking a picture up by name, in the size that suits best.

use std::collections::BTreeSet;

use common::Diagnostic;
use common::text::quote;

use super::derived::{Filter, Recipe};
use super::{Bitmap, drawn};
use crate::formats::{PictureFile, PictureSource};

/// The pictures of a set, as [`SetFiles::pictures`](crate::SetFiles::pictures) reads them. The
/// default has none.
#[derive(Clone, Debug, Default)]
pub struct Pictures {
    file: Option<PictureFile>,
    sides: BTreeSet<u8>,
}

impl Pictures {
    pub(crate) fn new(file: Option<PictureFile>) -> Self {
        let lumps = file.iter().flat_map(|file| file.archive.lumps());
        let sides = lumps
            .filter(|lump| lump.stem(".IMG").is_some())
            .flat_map(|lump| drawn::sides(&lump.data));
        Self { sides: sides.copied().filter(|&side| side > 0).collect(), file }
    }

    /// Their names, in lower case.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.file.iter().flat_map(PictureFile::names)
    }

    /// Every size that some picture is drawn in.
    pub(crate) fn sides(&self) -> &BTreeSet<u8> {
        &self.sides
    }

    /// A picture, if there is one of that name: in the size wanted if it can be enlarged to that
    /// evenly, and else in the nearest size that it is drawn in.
    pub(crate) fn picture(&self, name: &[u8], side: u8) -> Result<Option<Bitmap>, Diagnostic> {
        let Some((file, source)) =
            self.file.as_ref().and_then(|file| Some((file, file.source(name)?)))
        else {
            return Ok(None);
        };
        let PictureSource::Recipe(recipe) = source else {
            return self.drawing(name, side).map(Some);
        };
        let recipe = Recipe::read(recipe).map_err(|(offset, cause)| {
            let name = quote(&String::from_utf8_lossy(name));
            Diagnostic::error(format!(
                "{}: in picture {name} at byte {offset} of its recipe: {cause}",
                file.archive.name
            ))
        })?;
        let mut picture = self.drawing(recipe.base, side)?;
        for filter in recipe.filters {
            match filter {
                Filter::Change(change) => picture = change.apply(&picture),
                Filter::Overlay(name) => {
                    picture.overlay(&self.drawing(name, picture.side())?.resized(picture.side()))
                }
            }
        }
        Ok(Some(picture))
    }

    /// A picture in each size that it has.
    pub(crate) fn every_size(&self, name: &[u8]) -> Result<Vec<Bitmap>, Diagnostic> {
        let mut sizes = self.drawings(name)?;
        if sizes.is_empty() {
            sizes.extend(self.picture(name, self.sides.last().copied().unwrap_or(1))?);
        }
        Ok(sizes)
    }

    /// Like the original, this takes a name that is not that of a drawn picture for a blank one.
    fn drawing(&self, name: &[u8], side: u8) -> Result<Bitmap, Diagnostic> {
        let unfitness = |drawing: &Bitmap| {
            (
                !side.is_multiple_of(drawing.side()),
                drawing.side() < side,
                drawing.side().abs_diff(side),
            )
        };
        Ok(match self.drawings(name)?.into_iter().min_by_key(unfitness) {
            Some(drawing) if side.is_multiple_of(drawing.side()) => drawing.resized(side),
            Some(drawing) => drawing,
            None => Bitmap::blank(side),
        })
    }

    fn drawings(&self, name: &[u8]) -> Result<Vec<Bitmap>, Diagnostic> {
        match self.file.as_ref().map(|file| (&file.archive, file.source(name))) {
            Some((archive, Some(&PictureSource::Pixels(index)))) => {
                drawn::decode(archive.read(&archive.lumps()[index]))
            }
            _ => Ok(Vec::new()),
        }
    }
}
