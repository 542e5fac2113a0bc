//! Tiles for a set that has no pictures: a colour, a shape and a letter.

use crate::compile::{Class, Flags};
use crate::formats::pictures::Bitmap;
use crate::formats::pictures::palette::{self, BLACK, CLEAR, WHITE};

/// The size that plain tiles are drawn in.
pub(super) const SIDE: u8 = 16;

const GREY: u8 = 0;
const BROWN: u8 = 1;
const RED: u8 = 5;
const BLUE: u8 = 9;
const CYAN: u8 = 11;
const GREEN: u8 = 12;
const YELLOW: u8 = 14;
/// Hues that are easy to tell apart, for classes whose names suggest none.
const OTHER_HUES: [u8; 9] = [GREEN, 6, 4, CYAN, RED, 8, 13, BLUE, 2];
const HUES_OF_NAMES: [(&str, u8); 11] = [
    ("wall", GREY),
    ("floor", GREY),
    ("box", BROWN),
    ("crate", BROWN),
    ("fire", RED),
    ("lava", RED),
    ("water", BLUE),
    ("ice", CYAN),
    ("grass", GREEN),
    ("goal", YELLOW),
    ("target", YELLOW),
];

/// The capitals, in five rows of three pixels: an octal digit to a row.
const LETTERS: [u16; 26] = [
    0o25755, 0o65656, 0o34443, 0o65556, 0o74647, 0o74644, 0o34553, 0o55755, 0o72227, 0o11152,
    0o55655, 0o44447, 0o57755, 0o65555, 0o25552, 0o65644, 0o25563, 0o65655, 0o34216, 0o72222,
    0o55557, 0o55552, 0o55775, 0o55255, 0o55222, 0o71247,
];
const LETTER_WIDTH: usize = 3;
const LETTER_HEIGHT: usize = 5;
const LETTER_SCALE: usize = 2;

/// What a class's traits suggest that it is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Ground,
    Block,
    Box,
    Disc,
    Diamond,
}

impl Shape {
    fn of(class: &Class, is_lowest: bool) -> Self {
        if class.flags.contains(Flags::PLAYER) {
            Self::Disc
        } else if class.traits.shovable != 0 {
            Self::Box
        } else if class.traits.height > 0 {
            Self::Block
        } else if is_lowest {
            Self::Ground
        } else {
            Self::Diamond
        }
    }

    fn covers(self, x: usize, y: usize) -> bool {
        // Distances from the middle, in half pixels.
        let side = usize::from(SIDE);
        let [across, down] = [x, y].map(|at| (2 * at + 1).abs_diff(side));
        match self {
            Self::Ground | Self::Block => x < side - 1 && y < side - 1,
            Self::Box => across.max(down) < side - 4,
            Self::Disc => across.pow(2) + down.pow(2) < (side - 2).pow(2),
            Self::Diamond => across + down <= side,
        }
    }
}

/// The tile for one image of the class that is `rank`th in its set.
pub(super) fn tile(class: &Class, rank: usize, image: u16, is_lowest: bool) -> Bitmap {
    let shape = Shape::of(class, is_lowest);
    let name = class.name.to_ascii_lowercase();
    let suggested = HUES_OF_NAMES.iter().find(|(word, _)| name == *word).filter(|_| image == 0);
    let hue = suggested
        .map_or(OTHER_HUES[(rank + usize::from(image)) % OTHER_HUES.len()], |named| named.1);
    let fill = palette::of_hue(hue, if shape == Shape::Ground { 2 } else { 7 });
    let ink = if palette::is_light(palette::rgb(fill)) { BLACK } else { WHITE };
    let initial = name.bytes().find(u8::is_ascii_lowercase);
    let letter = initial.filter(|_| !matches!(shape, Shape::Ground) && name != "wall");
    Bitmap::from_fn(SIDE, |x, y| match letter {
        _ if !shape.covers(x, y) => CLEAR,
        Some(letter) if is_inked(letter, x, y) => ink,
        _ => fill,
    })
}

/// Whether a pixel of the tile is part of a lower-case letter's capital, set in the middle.
fn is_inked(letter: u8, x: usize, y: usize) -> bool {
    let within = |at: usize, extent: usize| {
        let margin = (usize::from(SIDE) - extent * LETTER_SCALE) / 2;
        at.checked_sub(margin).map(|at| at / LETTER_SCALE).filter(|&at| at < extent)
    };
    within(x, LETTER_WIDTH).zip(within(y, LETTER_HEIGHT)).is_some_and(|(column, row)| {
        let bit = LETTER_WIDTH * LETTER_HEIGHT - 1 - (row * LETTER_WIDTH + column);
        LETTERS[usize::from(letter - b'a')] >> bit & 1 != 0
    })
}
