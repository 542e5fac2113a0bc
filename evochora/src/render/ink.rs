//! The colours of cells.

use crate::{Cell, Machine, MoleculeType};

const FIRST_BODY: u8 = 4;
const HUES: u8 = 24;
/// The lightness of an owned STRUCTURE, operand and CODE molecule.
const BODY_SHADES: [f64; 3] = [0.3, 0.46, 0.66];
const SATURATION: f64 = 0.7;

/// A colour of the palette. Where one pixel covers several cells, the greatest is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ink(pub(super) u8);

impl Ink {
    /// An empty cell.
    pub const EMPTY: Self = Self(0);
    const REMAINS: Self = Self(1);
    const LOOSE_STRUCTURE: Self = Self(2);
    /// An ENERGY molecule.
    pub const ENERGY: Self = Self(3);
    /// An instruction pointer.
    pub const POINTER: Self = Self(FIRST_BODY + HUES * BODY_SHADES.len() as u8);

    /// The colour of a machine's cell. An owned one has the hue of its owner's genome.
    pub fn of(machine: &Machine, cell: Cell<'_>) -> Self {
        let owner = cell.owner().and_then(|id| machine.organism(id));
        let hue = owner.map(|owner| FIRST_BODY + (owner.genome() % u64::from(HUES)) as u8);
        match (cell.molecule().kind(), hue) {
            _ if cell.molecule().is_empty() => Self::EMPTY,
            (MoleculeType::Energy, _) => Self::ENERGY,
            (MoleculeType::Structure, None) => Self::LOOSE_STRUCTURE,
            (_, None) => Self::REMAINS,
            (MoleculeType::Structure, Some(hue)) => Self(hue),
            (MoleculeType::Code, Some(hue)) => Self(hue + 2 * HUES),
            (_, Some(hue)) => Self(hue + HUES),
        }
    }

    /// Red, green and blue.
    pub fn rgb(self) -> [u8; 3] {
        match self {
            Self::EMPTY => [16, 18, 24],
            Self::REMAINS => [64, 68, 78],
            Self::LOOSE_STRUCTURE => [104, 110, 122],
            Self::ENERGY => [255, 214, 64],
            Self::POINTER => [255, 255, 255],
            Self(index) => {
                let (shade, hue) = ((index - FIRST_BODY) / HUES, (index - FIRST_BODY) % HUES);
                // From green round to red, which leaves yellow to the energy.
                let turn = 0.27 + 0.76 * f64::from(hue) / f64::from(HUES);
                from_hsl(turn, BODY_SHADES[usize::from(shade)])
            }
        }
    }
}

/// The usual conversion from HSL, with the hue as a share of the full circle.
fn from_hsl(turn: f64, lightness: f64) -> [u8; 3] {
    let reach = SATURATION * lightness.min(1.0 - lightness);
    [0.0, 8.0, 4.0].map(|phase| {
        let twelfths = (phase + 12.0 * turn) % 12.0;
        let level = lightness - reach * (twelfths - 3.0).min(9.0 - twelfths).clamp(-1.0, 1.0);
        (255.0 * level).round() as u8
    })
}
