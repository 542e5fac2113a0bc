//! A round as an animated GIF.

use std::borrow::Cow;
use std::io::{self, Write};

use common::text::grouped;
use gif::{DisposalMethod, Encoder, Frame, Repeat};

use super::font;
use super::replay::Replay;
use super::scene::{self, COLOURS, Kind, Mark, Rgb};
use crate::{Machine, Status};

const MAX_FRAMES: u64 = 150;
/// In hundredths of a second.
const FRAME_DELAY: u16 = 8;
const LAST_FRAME_DELAY: u16 = 250;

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

/// The palette starts with these, and then has the [`Shade`]s of each colour.
const UNCHANGED: u8 = 0;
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

fn palette() -> Vec<u8> {
    let colours = COLOURS.into_iter().chain([scene::colour(None)]);
    let shades = colours.flat_map(|colour| Shade::ALL.map(|shade| shade.of(colour)));
    FIXED_COLOURS.into_iter().chain(shades).flatten().collect()
}

/// Plays the round that the machine is at the start of, and writes it.
pub(crate) fn write(machine: &Machine, out: &mut dyn Write) -> io::Result<()> {
    let mut rehearsal = machine.clone();
    rehearsal.run(u64::MAX);
    let cycles_per_frame = rehearsal.cycles().div_ceil(MAX_FRAMES);

    let mut canvas = Canvas::new(machine);
    let (width, height) = (canvas.width as u16, (canvas.pixels.len() / canvas.width) as u16);
    let mut encoder = Encoder::new(out, width, height, &palette()).map_err(io::Error::other)?;
    encoder.set_repeat(Repeat::Infinite).map_err(io::Error::other)?;

    let mut replay = Replay::new(machine.clone());
    let mut shown = vec![UNCHANGED; canvas.pixels.len()];
    loop {
        let cycle = replay.machine().cycles();
        canvas.draw(&replay, cycle.saturating_sub(cycles_per_frame - 1));
        let changes = canvas
            .pixels
            .iter()
            .zip(&shown)
            .map(|(&new, &old)| if new == old { UNCHANGED } else { new });
        let frame = Frame {
            width,
            height,
            delay: if replay.is_over() { LAST_FRAME_DELAY } else { FRAME_DELAY },
            dispose: DisposalMethod::Keep,
            transparent: Some(UNCHANGED),
            buffer: Cow::Owned(changes.collect()),
            ..Frame::default()
        };
        encoder.write_frame(&frame).map_err(io::Error::other)?;
        if replay.is_over() {
            return encoder.into_inner().map(drop).map_err(io::Error::other);
        }
        shown.copy_from_slice(&canvas.pixels);
        replay.finish_cycle(cycle + cycles_per_frame);
    }
}

/// One frame: the grid, and under it the cycle and a caption for each warrior.
struct Canvas {
    pixels: Vec<u8>,
    width: usize,
    cells_per_spot: usize,
    columns: usize,
    /// The pixels from one spot to the next.
    pitch: usize,
    captions_top: usize,
}

impl Canvas {
    fn new(machine: &Machine) -> Self {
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
            pixels: vec![BACKGROUND; width * height],
            width,
            cells_per_spot,
            columns,
            pitch,
            captions_top,
        }
    }

    fn draw(&mut self, replay: &Replay, beams_since: u64) {
        self.pixels.fill(BACKGROUND);
        let machine = replay.machine();
        let marks = scene::marks(machine, replay.beams_since(beams_since), self.cells_per_spot);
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

    fn spot(&mut self, left: usize, top: usize, Mark { kind, warrior }: Mark) {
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
            self.pixels[row * self.width + left..][..width].fill(ink);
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
