//! The battlefield in pixels.

use common::text::grouped;

use super::font;
use super::marks::{COLOURS, Kind, Mark, Rgb, colour, marks};
use crate::vm::{Beam, Machine, Status};

/// The width of the grid in pixels, and the most spots across it.
const GRID_WIDTH: usize = 600;
const MAX_COLUMNS: usize = 150;
const MARGIN: usize = 8;
/// The pixels across one dot of text.
const DOT: usize = 2;
const CHARACTER_WIDTH: usize = (font::WIDTH + 1) * DOT;
const LINE_HEIGHT: usize = (font::HEIGHT + 3) * DOT;
const CAPTIONS_IN_A_LINE: usize = 3;
const MAX_NAME_CHARS: usize = 14;

/// The palette starts with these, and then has the [`Shade`]s of each colour. No picture uses the
/// first ink, which an animation makes transparent.
#[cfg(feature = "images")]
pub(super) const UNCHANGED: u8 = 0;
const BACKGROUND: u8 = 1;
const EMPTY: u8 = 2;
const WHITE: u8 = 3;
const FIXED_COLOURS: [Rgb; 4] = [[0, 0, 0], [13, 15, 22], [26, 29, 40], [255, 255, 255]];

#[derive(Clone, Copy)]
enum Shade {
    Dark,
    Full,
    Light,
}

impl Shade {
    const ALL: [Self; 3] = [Self::Dark, Self::Full, Self::Light];

    fn of(self, colour: Rgb) -> Rgb {
        colour.map(|channel| match self {
            Self::Dark => channel / 3 + 10,
            Self::Full => channel,
            Self::Light => channel / 3 + 170,
        })
    }

    /// Its place in the palette.
    fn ink(self, warrior: Option<usize>) -> u8 {
        let colour = warrior.map_or(COLOURS.len(), |warrior| warrior % COLOURS.len());
        (FIXED_COLOURS.len() + colour * Self::ALL.len() + self as usize) as u8
    }
}

pub(super) fn palette() -> Vec<Rgb> {
    let colours = COLOURS.into_iter().chain([colour(None)]);
    let shades = colours.flat_map(|colour| Shade::ALL.map(|shade| shade.of(colour)));
    FIXED_COLOURS.into_iter().chain(shades).collect()
}

/// A picture of a battle: the grid of memory, and under it the cycle and a caption for each warrior.
#[derive(Clone, Debug)]
pub struct Picture {
    /// Places in the palette.
    inks: Vec<u8>,
    width: usize,
    cells_per_spot: usize,
    columns: usize,
    /// The pixels from one spot to the next.
    pitch: usize,
    captions_top: usize,
}

impl Picture {
    /// The machine as it is now, with these beams drawn in.
    pub fn new(machine: &Machine, beams: impl IntoIterator<Item = Beam>) -> Self {
        let mut picture = Self::blank(machine);
        picture.draw(machine, beams);
        picture
    }

    /// Its width in pixels.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Its height in pixels.
    pub fn height(&self) -> usize {
        self.inks.len() / self.width
    }

    /// The red, green and blue of each pixel, row by row from the top.
    pub fn pixels(&self) -> Vec<[u8; 3]> {
        let palette = palette();
        self.inks().iter().map(|&ink| palette[usize::from(ink)]).collect()
    }

    pub(super) fn inks(&self) -> &[u8] {
        &self.inks
    }

    fn blank(machine: &Machine) -> Self {
        let size = machine.cells().len();
        let cells_per_spot = size.div_ceil(MAX_COLUMNS * MAX_COLUMNS);
        let spots = size.div_ceil(cells_per_spot);
        // Half as wide again as it is high, where that fits.
        let columns = (spots * 3 / 2).isqrt().next_multiple_of(10).min(MAX_COLUMNS);
        let pitch = GRID_WIDTH / columns;
        let captions_top = 2 * MARGIN + spots.div_ceil(columns) * pitch;
        let lines = 1 + machine.warriors().len().div_ceil(CAPTIONS_IN_A_LINE);
        let (width, height) = (2 * MARGIN + columns * pitch, captions_top + lines * LINE_HEIGHT);
        Self {
            inks: vec![BACKGROUND; width * height],
            width,
            cells_per_spot,
            columns,
            pitch,
            captions_top,
        }
    }

    fn draw(&mut self, machine: &Machine, beams: impl IntoIterator<Item = Beam>) {
        let marks = marks(machine, beams, self.cells_per_spot);
        for (spot, &mark) in marks.iter().enumerate() {
            self.spot(
                MARGIN + spot % self.columns * self.pitch,
                MARGIN + spot / self.columns * self.pitch,
                mark,
            );
        }
        self.text(
            MARGIN,
            self.captions_top,
            &format!("cycle {}", grouped(machine.cycles())),
            WHITE,
        );
        for warrior in 0..machine.warriors().len() {
            let left = MARGIN + warrior % CAPTIONS_IN_A_LINE * (self.width / CAPTIONS_IN_A_LINE);
            let top = self.captions_top + (1 + warrior / CAPTIONS_IN_A_LINE) * LINE_HEIGHT;
            self.text(left, top, &caption(machine, warrior), Shade::Full.ink(Some(warrior)));
        }
    }

    fn spot(&mut self, left: usize, top: usize, mark: Mark) {
        let (kind, warrior) = (mark.kind(), mark.warrior());
        let ink = match kind {
            Kind::Empty | Kind::Beam => EMPTY,
            Kind::Data => Shade::Dark.ink(warrior),
            Kind::Code | Kind::Wall => Shade::Full.ink(warrior),
            Kind::Forward | Kind::Backward => Shade::Light.ink(warrior),
            Kind::Hit => WHITE,
        };
        // Walls have no gap between them.
        let side = if kind == Kind::Wall { self.pitch } else { self.pitch - 1 };
        self.fill(left, top, (side, side), ink);
        if kind == Kind::Beam {
            self.fill(left, top + side / 2, (self.pitch, 1), Shade::Dark.ink(warrior));
        }
    }

    fn text(&mut self, left: usize, top: usize, text: &str, ink: u8) {
        let room = (self.width - left) / CHARACTER_WIDTH;
        for (index, character) in text.chars().take(room).enumerate() {
            for (column, row) in font::dots(character) {
                self.fill(
                    left + index * CHARACTER_WIDTH + column * DOT,
                    top + row * DOT,
                    (DOT, DOT),
                    ink,
                );
            }
        }
    }

    fn fill(&mut self, left: usize, top: usize, (width, height): (usize, usize), ink: u8) {
        for row in top..top + height {
            self.inks[row * self.width + left..][..width].fill(ink);
        }
    }
}

/// A warrior's name, with its number of processes or its fate.
fn caption(machine: &Machine, warrior: usize) -> String {
    let name: String = machine.warriors()[warrior].name().chars().take(MAX_NAME_CHARS).collect();
    match machine.process_count(warrior) {
        _ if machine.status() == Status::Won(warrior) => format!("{name} wins"),
        0 => format!("{name} dead"),
        count => format!("{name} {}", grouped(count as u64)),
    }
}
