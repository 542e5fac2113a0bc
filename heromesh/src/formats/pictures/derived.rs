//! `.DEP` lumps: a picture made by putting another through filters.

use super::bitmap::{Bitmap, Orientation};
use super::palette;

/// Four times what the original's editor allows, which leaves room for a family's three chains.
const MAX_FILTERS: usize = 256;

/// A drawn picture, or a blank one if the name is empty, and what to do to it.
#[derive(Debug)]
pub(super) struct Recipe<'a> {
    pub base: &'a [u8],
    pub filters: Vec<Filter<'a>>,
}

#[derive(Debug)]
pub(super) enum Filter<'a> {
    Overlay(&'a [u8]),
    Change(Change<'a>),
}

/// A filter that needs no other picture.
#[derive(Debug)]
pub(super) enum Change<'a> {
    Orient(Orientation),
    /// In each pair of colours, the first becomes the second.
    Replace(&'a [u8]),
    /// Each colour becomes the next in the list.
    Advance(&'a [u8]),
    /// The colours of each pair change places.
    Exchange(&'a [u8]),
    /// One step as columns and rows, and pairs of a distance and the size that it is meant for.
    Roll([isize; 2], &'a [u8]),
    Retint {
        hues: u8,
        shades: i8,
    },
}

/// Marks the last distance of a roll.
const LAST_DISTANCE: u8 = 0x80;
const UP_DOWN_RIGHT_LEFT: [[isize; 2]; 4] = [[0, -1], [0, 1], [1, 0], [-1, 0]];

impl<'a> Recipe<'a> {
    /// Reads a recipe. An error is an offset and a cause.
    pub(super) fn read(whole: &'a [u8]) -> Result<Self, (usize, &'static str)> {
        let mut data = whole;
        let mut recipe = Self { base: picture_name(&mut data), filters: Vec::new() };
        while let (offset, Some(&code)) = (whole.len() - data.len(), data.split_off_first()) {
            if recipe.filters.len() == MAX_FILTERS {
                return Err((offset, "there are more than 256 filters"));
            }
            recipe.filters.push(
                filter(code, &mut data).ok_or((offset, "this filter is unknown or cut short"))?,
            );
        }
        Ok(recipe)
    }
}

/// A name runs up to the code of the next filter.
fn picture_name<'a>(data: &mut &'a [u8]) -> &'a [u8] {
    let length = data.iter().take_while(|&&byte| byte >= b' ').count();
    data.split_off(..length).unwrap_or_default()
}

fn filter<'a>(code: u8, data: &mut &'a [u8]) -> Option<Filter<'a>> {
    Some(Filter::Change(match code {
        0..=7 => Change::Orient(Orientation::from_code(code)),
        8 => Change::Replace(colour_list(data)?),
        9 => Change::Advance(colour_list(data)?),
        10 => Change::Exchange(colour_list(data)?),
        11 => return Some(Filter::Overlay(picture_name(data))),
        12..=15 => {
            let is_last = |pair: &[u8]| pair[0] & LAST_DISTANCE != 0;
            let pairs = data.chunks(2).position(is_last).map_or(data.len() / 2, |last| last + 1);
            Change::Roll(UP_DOWN_RIGHT_LEFT[usize::from(code - 12)], data.split_off(..2 * pairs)?)
        }
        16 => Change::Retint {
            hues: *data.split_off_first()?,
            shades: data.split_off_first()?.cast_signed(),
        },
        _ => return None,
    }))
}

fn colour_list<'a>(data: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = *data.split_off_first()?;
    data.split_off(..usize::from(length))
}

impl Change<'_> {
    pub(super) fn apply(&self, picture: &Bitmap) -> Bitmap {
        match *self {
            Self::Orient(orientation) => picture.oriented(orientation),
            Self::Replace(colours) => substitute(picture, pairs(colours)),
            Self::Advance(colours) => substitute(picture, colours.array_windows().copied()),
            Self::Exchange(colours) => {
                substitute(picture, pairs(colours).flat_map(|[a, b]| [[a, b], [b, a]]))
            }
            Self::Roll([right, down], distances) => {
                let distance = roll_distance(distances, picture.side());
                picture.rolled(right * distance, down * distance)
            }
            Self::Retint { hues, shades } => {
                picture.recoloured(|colour| palette::retinted(colour, hues, shades))
            }
        }
    }
}

fn pairs(bytes: &[u8]) -> impl Iterator<Item = [u8; 2]> + Clone {
    bytes.as_chunks().0.iter().copied()
}

/// Changes each colour by the first rule that names it.
fn substitute(picture: &Bitmap, rules: impl Iterator<Item = [u8; 2]> + Clone) -> Bitmap {
    picture.recoloured(|colour| {
        rules.clone().find(|&[from, _]| from == colour).map_or(colour, |[_, to]| to)
    })
}

/// The first distance that scales exactly to this size, or failing that the first, rounded down.
fn roll_distance(distances: &[u8], side: u8) -> isize {
    let usable = || pairs(distances).filter(|&[_, meant_for]| meant_for != 0);
    let exact = usable().find(|&[_, meant_for]| side.is_multiple_of(meant_for));
    exact.or_else(|| usable().next()).map_or(0, |[distance, meant_for]| {
        isize::from(distance & !LAST_DISTANCE) * isize::from(side) / isize::from(meant_for)
    })
}
