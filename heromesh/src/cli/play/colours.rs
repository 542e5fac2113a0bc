//! The game's colours, as near as the terminal can show them.

use ratatui::style::Color;

use crate::art::pictures::palette::{self, Rgb};

/// How many colours a terminal has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Depth {
    /// The user asked for none.
    None,
    Indexed,
    True,
}

/// The levels of each channel in the colour cube of a 256-colour terminal.
const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
const FIRST_OF_CUBE: u8 = 16;
const FIRST_GREY: u8 = 232;
const GREYS: u8 = 24;

impl Depth {
    pub(super) fn of_terminal() -> Self {
        let setting = |name| std::env::var(name).unwrap_or_default();
        match setting("COLORTERM").as_str() {
            _ if !setting("NO_COLOR").is_empty() => Self::None,
            "truecolor" | "24bit" => Self::True,
            _ => Self::Indexed,
        }
    }

    pub(super) fn colour(self, rgb @ [red, green, blue]: Rgb) -> Color {
        match self {
            Self::None => Color::Reset,
            Self::Indexed => Color::Indexed(nearest_index(rgb)),
            Self::True => Color::Rgb(red, green, blue),
        }
    }
}

fn nearest_index(wanted: Rgb) -> u8 {
    let nearest_level = |channel: u8| {
        (0..6).min_by_key(|&level| CUBE_LEVELS[usize::from(level)].abs_diff(channel)).unwrap_or(0)
    };
    let levels @ [red, green, blue]: [u8; 3] = wanted.map(nearest_level);
    let in_cube = (
        FIRST_OF_CUBE + 36 * red + 6 * green + blue,
        levels.map(|level| CUBE_LEVELS[usize::from(level)]),
    );
    let greys = (0..GREYS).map(|step| (FIRST_GREY + step, [8 + 10 * step; 3]));
    let distance = |&(_, shown): &(u8, Rgb)| palette::distance(shown, wanted);
    greys.chain([in_cube]).min_by_key(distance).unwrap_or(in_cube).0
}
