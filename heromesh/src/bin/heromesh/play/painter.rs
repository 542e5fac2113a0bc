//! Cells of the field as cells of a terminal: pictures in half blocks, or coloured letters.

use std::collections::HashMap;

use common::cli::ColourDepth;
use heromesh::render::palette::{self, BLACK, CLEAR, Rgb, WHITE};
use heromesh::render::{Bitmap, Glyphs, Scene, Sprite, Tiles};
use ratatui::layout::Size;
use ratatui::style::{Color, Style, Stylize};
use ratatui::text::{Line, Span};

/// How large a cell of the field is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Zoom {
    Letters,
    /// A picture of this many pixels a side. A character holds two, one above the other.
    Pixels(u8),
}

impl Zoom {
    pub(super) fn size(self) -> Size {
        match self {
            Self::Letters => Size::new(2, 1),
            Self::Pixels(side) => Size::new(side.into(), (side / 2).into()),
        }
    }
}

const PICTURE_SIDES: [u8; 6] = [4, 6, 8, 12, 16, 24];

pub(super) struct Painter {
    pub tiles: Tiles,
    pub depth: ColourDepth,
    glyphs: Glyphs,
    painted: HashMap<(Vec<Sprite>, Zoom), Vec<Line<'static>>>,
}

impl Painter {
    pub(super) fn new(tiles: Tiles, depth: ColourDepth) -> Self {
        Self { glyphs: Glyphs::new(tiles.program()), tiles, depth, painted: HashMap::new() }
    }

    /// A colour, as near as the terminal can show it.
    pub(super) fn colour(&self, rgb: Rgb) -> Color {
        self.depth.colour(rgb, Color::Indexed, Color::Rgb)
    }

    /// The zooms that suit the set, from the smallest. None enlarges a picture unevenly.
    pub(super) fn zooms(&self) -> Vec<Zoom> {
        let full = self.tiles.full_side();
        let drawn = self.tiles.drawn_sides();
        let suits = |&side: &u8| match drawn.range(..=side).next_back() {
            _ if self.depth == ColourDepth::None => false,
            Some(&smaller) => side.is_multiple_of(smaller),
            None => side <= full,
        };
        let pictures = PICTURE_SIDES.into_iter().filter(suits).map(Zoom::Pixels);
        std::iter::once(Zoom::Letters).chain(pictures).collect()
    }

    /// The zooms that are chosen unasked. Plain tiles say no more than letters, so they are not.
    fn picture_zooms(&self) -> impl DoubleEndedIterator<Item = Zoom> {
        let has_pictures = !self.tiles.drawn_sides().is_empty();
        self.zooms().into_iter().filter(move |&zoom| has_pictures && zoom != Zoom::Letters)
    }

    /// The largest zoom at which a whole scene fits, or failing that letters.
    pub(super) fn fitting_zoom(&self, scene: &Scene, room: Size) -> Zoom {
        let fits = |zoom: &Zoom| {
            let cell = zoom.size();
            scene.width() <= usize::from(room.width / cell.width)
                && scene.height() <= usize::from(room.height / cell.height)
        };
        self.picture_zooms().rfind(fits).unwrap_or(Zoom::Letters)
    }

    /// The zoom for icons that stand beside a board of this zoom.
    pub(super) fn icon_zoom(&self, board: Zoom) -> Zoom {
        self.picture_zooms().next().map_or(board, |smallest| smallest.min(board))
    }

    /// The lines that show some sprites, one on top of the other.
    pub(super) fn cell(&mut self, sprites: &[Sprite], zoom: Zoom) -> &[Line<'static>] {
        let key = (sprites.to_vec(), zoom);
        if !self.painted.contains_key(&key) {
            let lines = match zoom {
                Zoom::Letters => vec![self.letters(sprites).into()],
                Zoom::Pixels(side) => self.half_blocks(sprites, side),
            };
            self.painted.insert(key.clone(), lines);
        }
        &self.painted[&key]
    }

    fn half_blocks(&mut self, sprites: &[Sprite], side: u8) -> Vec<Line<'static>> {
        let sides = sprites.iter().map(|&sprite| self.tiles.picture(sprite, side).side());
        let detailed_side = sides.fold(side, u8::max);
        let picture = self.tiles.cell(sprites, detailed_side);
        let colour = |x, y| self.colour(blend(&picture, side.into(), x, y));
        let block = |x, row: usize| "▀".fg(colour(x, 2 * row)).bg(colour(x, 2 * row + 1));
        let side = usize::from(side);
        (0..side / 2).map(|row| (0..side).map(|x| block(x, row)).collect()).collect()
    }

    /// The top sprite's initial on its own colour, then what it hides or its image number.
    fn letters(&mut self, sprites: &[Sprite]) -> Span<'static> {
        let mut text = self.glyphs.pair(sprites);
        if let (Some(top), [_, ' ']) = (sprites.last().filter(|top| top.image() != 0), text) {
            text[1] = char::from_digit(top.image().into(), 36).unwrap_or('+');
        }
        let background = palette::rgb(self.tiles.background());
        let side = self.tiles.full_side();
        let colour = sprites.last().and_then(|&top| main_colour(self.tiles.picture(top, side)));
        let paper = colour.map_or(background, palette::rgb);
        let ink = palette::rgb(if palette::is_light(paper) { BLACK } else { WHITE });
        Span::styled(
            String::from_iter(text),
            Style::new().fg(self.colour(ink)).bg(self.colour(paper)),
        )
    }
}

/// The colour that most of a picture has.
fn main_colour(picture: &Bitmap) -> Option<u8> {
    let mut counts = [0_usize; 256];
    for &colour in picture.pixels().iter().filter(|&&colour| colour != CLEAR) {
        counts[usize::from(colour)] += 1;
    }
    (0..=u8::MAX)
        .zip(counts)
        .filter(|&(_, count)| count > 0)
        .max_by_key(|&(_, count)| count)
        .map(|(colour, _)| colour)
}

/// One pixel of a picture shrunk to `side`. Light is averaged, so that thin bright lines survive.
fn blend(picture: &Bitmap, side: usize, x: usize, y: usize) -> Rgb {
    let covered = |at: usize| {
        let scaled = |at| at * usize::from(picture.side()) / side;
        scaled(at)..scaled(at + 1)
    };
    let pixels: Vec<Rgb> =
        covered(y).flat_map(|y| covered(x).map(move |x| palette::rgb(picture.at(x, y)))).collect();
    std::array::from_fn(|channel| {
        let light: usize = pixels.iter().map(|pixel| usize::from(pixel[channel]).pow(2)).sum();
        (light / pixels.len()).isqrt() as u8
    })
}
