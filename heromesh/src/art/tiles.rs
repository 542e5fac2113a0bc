//! The picture for each sprite, and for each cell.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use common::Diagnostic;

use super::{Sprite, plain};
use crate::art::pictures::palette::{self, CLEAR};
use crate::art::pictures::{Bitmap, Gallery};
use crate::compile::Rules;

/// A set's pictures, decoded as they are first needed.
pub(crate) struct Tiles<'a> {
    pub rules: &'a Rules,
    gallery: Gallery<'a>,
    decoded: HashMap<(Sprite, u8), Rc<Bitmap>>,
    /// The first picture found to be damaged. A plain tile stands in for it.
    pub damage: Option<Diagnostic>,
}

impl<'a> Tiles<'a> {
    pub(crate) fn new(rules: &'a Rules, gallery: Gallery<'a>) -> Self {
        Self { rules, gallery, decoded: HashMap::new(), damage: None }
    }

    /// The sizes that the set's pictures are drawn in. Without pictures there are none.
    pub(crate) fn drawn_sides(&self) -> &BTreeSet<u8> {
        self.gallery.sides()
    }

    /// The size in which the tiles show all their detail.
    pub(crate) fn full_side(&self) -> u8 {
        self.drawn_sides().last().copied().unwrap_or(plain::SIDE)
    }

    /// The colour behind the objects.
    pub(crate) fn background(&self) -> u8 {
        match self.rules.options.background {
            CLEAR => palette::nearest(palette::rgb(CLEAR)),
            colour => colour,
        }
    }

    /// A sprite's picture: of the size wanted if it scales to that exactly, and else of the nearest.
    pub(crate) fn picture(&mut self, sprite: Sprite, side: u8) -> Rc<Bitmap> {
        if let Some(known) = self.decoded.get(&(sprite, side)) {
            return Rc::clone(known);
        }
        let picture = Rc::new(self.decode(sprite, side));
        self.decoded.insert((sprite, side), Rc::clone(&picture));
        picture
    }

    fn decode(&mut self, sprite: Sprite, side: u8) -> Bitmap {
        let class = self.rules.class(sprite.class);
        match class.images.get(usize::from(sprite.image)) {
            Some((name, _)) => match self.gallery.picture(name.as_bytes(), side) {
                Ok(Some(picture)) => return picture,
                Ok(None) => {}
                Err(damage) => _ = self.damage.get_or_insert(damage),
            },
            // The original draws nothing for an image that the class does not have.
            None if !self.drawn_sides().is_empty() => return Bitmap::blank(side),
            None => {}
        }
        let rank = self.rules.concrete_classes().take_while(|&(id, _)| id != sprite.class).count();
        plain::tile(class, rank, sprite.image, sprite.is_lowest)
    }

    /// Sprites laid on the background, at exactly this size.
    pub(crate) fn cell(&mut self, sprites: &[Sprite], side: u8) -> Bitmap {
        let background = self.background();
        let mut cell = Bitmap::from_fn(side, |_, _| background);
        for &sprite in sprites {
            match self.picture(sprite, side) {
                picture if picture.side() == side => cell.overlay(&picture),
                picture => cell.overlay(&picture.resized(side)),
            }
        }
        cell
    }
}
