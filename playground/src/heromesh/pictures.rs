//! Sprites and game text, in the forms that the page draws.

use heromesh::render::{Bitmap, Piece, Sprite, Text, Tiles, palette};
use serde::Serialize;
use serde_bytes::ByteBuf;
use tsify::Tsify;

const MAX_SIDE: u8 = 48;
const MAX_PIECES: usize = 1024;

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct PuzzlePicture {
    width: usize,
    rgba: ByteBuf,
}

impl PuzzlePicture {
    fn new(width: usize, colours: &[u8]) -> Self {
        let rgba = |&colour: &u8| {
            let [red, green, blue] = palette::rgb(colour);
            [red, green, blue, if colour == palette::CLEAR { 0 } else { u8::MAX }]
        };
        Self { width, rgba: ByteBuf::from(colours.iter().flat_map(rgba).collect::<Vec<_>>()) }
    }

    fn of_bitmap(bitmap: &Bitmap) -> Self {
        Self::new(bitmap.side().into(), bitmap.pixels())
    }

    pub(super) fn of_sprite(tiles: &mut Tiles, sprite: Sprite) -> Self {
        Self::of_bitmap(tiles.picture(sprite, side(tiles)))
    }

    /// A field of so many columns and rows, with the sprites that a function gives for each cell.
    pub(super) fn of_field(
        tiles: &mut Tiles,
        [columns, rows]: [usize; 2],
        sprites: impl Fn(usize, usize) -> Vec<Sprite>,
    ) -> Self {
        let side = side(tiles);
        let mut colours = Vec::new();
        for y in 0..rows {
            let cells: Vec<_> = (0..columns).map(|x| tiles.cell(&sprites(x, y), side)).collect();
            for line in 0..side.into() {
                let lines = cells.iter().filter_map(|it| it.pixels().chunks(side.into()).nth(line));
                colours.extend(lines.flatten());
            }
        }
        Self::new(columns * usize::from(side), &colours)
    }
}

fn side(tiles: &Tiles) -> u8 {
    tiles.full_side().min(MAX_SIDE)
}

/// A title, a popup or an object's help.
#[derive(Debug, Serialize, Tsify)]
pub(crate) struct PuzzleText {
    paper: String,
    lines: Vec<PuzzleLine>,
}

#[derive(Debug, Default, Serialize, Tsify)]
struct PuzzleLine {
    is_centred: bool,
    is_ruled: bool,
    pieces: Vec<PuzzlePiece>,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum PuzzlePiece {
    Words { text: String, colour: String },
    Button { label: String, input: String },
    Picture { picture: PuzzlePicture },
}

impl PuzzleText {
    pub(super) fn new(text: &Text, tiles: &mut Tiles) -> Self {
        let (mut lines, mut line, mut ink) = (Vec::new(), PuzzleLine::default(), Text::INK);
        for piece in text.pieces().iter().take(MAX_PIECES) {
            match piece {
                Piece::Words(text) => {
                    line.pieces.push(PuzzlePiece::Words { text: text.clone(), colour: css(ink) });
                }
                Piece::Button(label, input) => {
                    let (label, input) = (label.clone(), input.to_string());
                    line.pieces.push(PuzzlePiece::Button { label, input });
                }
                Piece::Picture(sprite) => {
                    let picture = PuzzlePicture::of_sprite(tiles, *sprite);
                    line.pieces.push(PuzzlePiece::Picture { picture });
                }
                Piece::Colour(colour) => ink = *colour,
                Piece::Left | Piece::Centre => line.is_centred = *piece == Piece::Centre,
                Piece::Break | Piece::Rule => {
                    line.is_ruled = *piece == Piece::Rule;
                    let next = PuzzleLine { is_centred: line.is_centred, ..PuzzleLine::default() };
                    lines.push(std::mem::replace(&mut line, next));
                }
                _ => {}
            }
        }
        lines.push(line);
        Self { paper: css(Text::PAPER), lines }
    }
}

fn css(colour: u8) -> String {
    let [red, green, blue] = palette::rgb(colour);
    format!("#{red:02x}{green:02x}{blue:02x}")
}
