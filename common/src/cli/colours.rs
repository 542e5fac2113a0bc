//! Colours, as near as the terminal can show them.

/// How many colours a terminal has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColourDepth {
    /// The user asked for none.
    None,
    /// 256.
    Indexed,
    /// 24 bits.
    True,
}

impl ColourDepth {
    /// What `NO_COLOR` and `COLORTERM` say.
    pub fn of_terminal() -> Self {
        let setting = |name| std::env::var(name).unwrap_or_default();
        match setting("COLORTERM").as_str() {
            _ if !setting("NO_COLOR").is_empty() => Self::None,
            "truecolor" | "24bit" => Self::True,
            _ => Self::Indexed,
        }
    }

    /// The nearest colour, built by the screen's own constructors:
    /// `depth.colour(rgb, Color::Indexed, Color::Rgb)`. With no colours it is the default one.
    pub fn colour<C: Default>(
        self,
        rgb @ [red, green, blue]: [u8; 3],
        indexed: fn(u8) -> C,
        exact: fn(u8, u8, u8) -> C,
    ) -> C {
        match self {
            Self::None => C::default(),
            Self::Indexed => indexed(nearest_index(rgb)),
            Self::True => exact(red, green, blue),
        }
    }
}

/// The 256 colours are 16 that themes change, a cube of six levels a channel, and 24 greys.
fn nearest_index(wanted: [u8; 3]) -> u8 {
    const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    let level = |step: u8| LEVELS[usize::from(step)];
    let nearest = |channel: u8| (0..6).min_by_key(|&step| level(step).abs_diff(channel));
    let steps @ [red, green, blue] = wanted.map(|channel| nearest(channel).unwrap_or(0));
    let in_cube = (16 + 36 * red + 6 * green + blue, steps.map(level));
    let greys = (0..24).map(|step| (232 + step, [8 + 10 * step; 3]));
    let distance = |(_, shown): &(u8, [u8; 3])| -> u32 {
        shown.iter().zip(wanted).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    greys.chain([in_cube]).min_by_key(distance).unwrap_or(in_cube).0
}
