//! The picture for each sprite, each cell and each scene.

use std::collections::{BTreeSet, HashMap};

use common::Diagnostic;

use super::image::Image;
use super::plain;
use super::scene::{Scene, Sprite};
use crate::compile::Program;
use crate::formats::pictures::palette::{self, CLEAR};
use crate::formats::pictures::{Bitmap, Pictures};

/// Draws the sprites of one program. Pictures are decoded as they are first needed, and a sprite that
/// has none gets a plain shape with a letter.
#[derive(Clone, Debug)]
pub struct Tiles {
    program: Program,
    pictures: Pictures,
    decoded: HashMap<(Sprite, u8), Bitmap>,
    damage: Option<Diagnostic>,
}

impl Tiles {
    /// Tiles for a program, from its set's pictures.
    pub fn new(program: &Program, pictures: Pictures) -> Self {
        Self { program: program.clone(), pictures, decoded: HashMap::new(), damage: None }
    }

    /// The program whose sprites it draws.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The first picture found to be damaged. A plain tile has stood in for it.
    pub fn damage(&self) -> Option<&Diagnostic> {
        self.damage.as_ref()
    }

    /// The sizes that the set's pictures are drawn in. Without pictures there are none.
    pub fn drawn_sides(&self) -> &BTreeSet<u8> {
        self.pictures.sides()
    }

    /// The size in which the tiles show all their detail.
    pub fn full_side(&self) -> u8 {
        self.drawn_sides().last().copied().unwrap_or(plain::SIDE)
    }

    /// A size of cell that enlarges the pictures evenly, to about 32 pixels if the scene is not huge.
    pub fn fitting_side(&self, scene: &Scene) -> u8 {
        const LARGEST_TILE: u8 = 128;
        const COMFORTABLE_TILE: usize = 32;
        const COMFORTABLE_IMAGE: usize = 1280;
        let full = self.full_side().min(LARGEST_TILE);
        let room = COMFORTABLE_IMAGE / (scene.width().max(scene.height()) * usize::from(full));
        full * COMFORTABLE_TILE.div_ceil(full.into()).min(room).max(1) as u8
    }

    /// The palette colour behind the objects.
    pub fn background(&self) -> u8 {
        match self.program.rules().options.background {
            CLEAR => palette::nearest(palette::rgb(CLEAR)),
            colour => colour,
        }
    }

    /// A sprite's picture: of the size wanted if it scales to that exactly, and else of the nearest.
    pub fn picture(&mut self, sprite: Sprite, side: u8) -> &Bitmap {
        let key = (sprite, side.max(1));
        if !self.decoded.contains_key(&key) {
            let picture = self.decode(sprite, key.1);
            self.decoded.insert(key, picture);
        }
        &self.decoded[&key]
    }

    fn decode(&mut self, sprite: Sprite, side: u8) -> Bitmap {
        let rules = self.program.rules();
        let Some(class) = rules.classes.get(sprite.class.index()) else {
            return Bitmap::blank(side);
        };
        match class.images.get(usize::from(sprite.image())) {
            Some((name, _)) => match self.pictures.picture(name.as_bytes(), side) {
                Ok(Some(picture)) => return picture,
                Ok(None) => {}
                Err(damage) => _ = self.damage.get_or_insert(damage),
            },
            // The original draws nothing for an image that the class does not have.
            None if !self.drawn_sides().is_empty() => return Bitmap::blank(side),
            None => {}
        }
        let rank = rules.concrete_classes().take_while(|&(id, _)| id != sprite.class).count();
        plain::tile(class, rank, sprite.image(), sprite.is_lowest)
    }

    /// Sprites laid on the background, at exactly this size.
    pub fn cell(&mut self, sprites: &[Sprite], side: u8) -> Bitmap {
        let background = self.background();
        let mut cell = Bitmap::from_fn(side, |_, _| background);
        for &sprite in sprites {
            match self.picture(sprite, side) {
                picture if picture.side() == side => cell.overlay(picture),
                picture => cell.overlay(&picture.resized(side)),
            }
        }
        cell
    }

    /// A whole scene, with cells of this many pixels a side.
    pub fn draw(&mut self, scene: &Scene, side: u8) -> Image {
        let tile = usize::from(side.max(1));
        let mut image = Image::blank(scene.width() * tile, scene.height() * tile);
        for (x, y) in (0..scene.height()).flat_map(|y| (0..scene.width()).map(move |x| (x, y))) {
            image.paste(&self.cell(scene.at(x, y), side), x * tile, y * tile);
        }
        image
    }
}
