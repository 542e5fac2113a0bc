//! The battlefield as a row of marks, from which both text and pictures are drawn.

use crate::instructions::Mnemonic;
use crate::vm::{Beam, Direction, Machine};

pub(super) type Rgb = [u8; 3];

/// What there is to see at a spot. Where cells share one, the later kind shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// Data that no warrior has written.
    #[default]
    Empty,
    /// Data that a warrior has loaded or written.
    Data,
    /// The path of a beam.
    Beam,
    /// An instruction.
    Code,
    /// A wall with some thickness.
    Wall,
    /// The cell that a beam hit.
    Hit,
    /// A process that runs backward.
    Backward,
    /// A process that runs forward.
    Forward,
}

impl Kind {
    /// The character that stands for it in text.
    pub fn symbol(self) -> char {
        match self {
            Self::Empty => '·',
            Self::Data => '░',
            Self::Beam => '─',
            Self::Code => '▒',
            Self::Wall => '█',
            Self::Hit => '*',
            Self::Backward => '<',
            Self::Forward => '>',
        }
    }
}

/// One spot of the battlefield.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark {
    kind: Kind,
    warrior: Option<usize>,
}

impl Mark {
    /// What is there.
    pub fn kind(self) -> Kind {
        self.kind
    }

    /// Whose it is.
    pub fn warrior(self) -> Option<usize> {
        self.warrior
    }
}

/// Memory as lines of so many [symbols](Kind::symbol), one for each cell.
pub fn text(machine: &Machine, beams: impl IntoIterator<Item = Beam>, columns: usize) -> String {
    let marks = marks(machine, beams, 1);
    let rows = marks.chunks(columns.max(1));
    rows.flat_map(|row| row.iter().map(|mark| mark.kind.symbol()).chain(['\n'])).collect()
}

/// A mark for each `cells_per_spot` cells of memory, with these beams drawn in.
pub fn marks(
    machine: &Machine,
    beams: impl IntoIterator<Item = Beam>,
    cells_per_spot: usize,
) -> Vec<Mark> {
    let cells_per_spot = cells_per_spot.max(1);
    let size = machine.cells().len();
    let mut spots = vec![Mark::default(); size.div_ceil(cells_per_spot)];
    let mut show = |address: usize, kind, warrior| {
        let spot = &mut spots[address % size / cells_per_spot];
        *spot = Mark { kind, warrior }.max(*spot);
    };
    for (address, cell) in machine.cells().enumerate() {
        let owner = machine.owner(address as u32);
        match cell.mnemonic() {
            None if owner.is_none() => {}
            None => show(address, Kind::Data, owner),
            Some(Mnemonic::Wall) if cell.operand(0).number > 0 => show(address, Kind::Wall, owner),
            Some(_) => show(address, Kind::Code, owner),
        }
    }
    for beam in beams {
        for address in (beam.first()..beam.first() + beam.length()).step_by(cells_per_spot) {
            show(address as usize, Kind::Beam, Some(beam.warrior()));
        }
        if let Some(target) = beam.hit() {
            show(target as usize, Kind::Hit, Some(beam.warrior()));
        }
    }
    for process in (0..machine.warriors().len()).flat_map(|warrior| machine.processes(warrior)) {
        let kind = match process.direction() {
            Direction::Forward => Kind::Forward,
            Direction::Backward => Kind::Backward,
        };
        show(process.address() as usize, kind, Some(process.warrior()));
    }
    spots
}

/// The colours of the warriors, which repeat after these. The first two suit colour-blind eyes.
pub(super) const COLOURS: [Rgb; 12] = [
    [66, 165, 255],
    [255, 152, 48],
    [80, 210, 120],
    [240, 90, 200],
    [240, 225, 70],
    [160, 120, 255],
    [60, 220, 220],
    [250, 80, 80],
    [170, 220, 70],
    [255, 170, 190],
    [190, 140, 90],
    [150, 190, 220],
];

/// The red, green and blue of a warrior, or of what nobody owns.
pub fn colour(warrior: Option<usize>) -> [u8; 3] {
    const GREY: Rgb = [140, 140, 150];
    warrior.map_or(GREY, |warrior| COLOURS[warrior % COLOURS.len()])
}
