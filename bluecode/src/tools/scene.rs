//! The battlefield as a row of marks, which the terminal and the GIF both draw.

use crate::instructions::Mnemonic;
use crate::vm::Beam;
use crate::{Direction, Machine};

pub(crate) type Rgb = [u8; 3];

/// What there is to see at a spot. Where cells share one, the later kind shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    #[default]
    Empty,
    Data,
    Beam,
    Code,
    Wall,
    Hit,
    Backward,
    Forward,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mark {
    pub kind: Kind,
    pub warrior: Option<usize>,
}

/// A mark for each `cells_per_spot` cells of memory.
pub(crate) fn marks(
    machine: &Machine,
    beams: impl Iterator<Item = Beam>,
    cells_per_spot: usize,
) -> Vec<Mark> {
    let size = machine.cells().len();
    let mut spots = vec![Mark::default(); size.div_ceil(cells_per_spot)];
    let mut show = |address: usize, kind, warrior| {
        let spot = &mut spots[address / cells_per_spot];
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
        for address in (beam.first..beam.first + beam.length).step_by(cells_per_spot) {
            show(address % size, Kind::Beam, Some(beam.warrior));
        }
        if let Some(target) = beam.hit {
            show(target, Kind::Hit, Some(beam.warrior));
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
pub(crate) const COLOURS: [Rgb; 12] = [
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

/// The colour of a warrior, or of what nobody owns.
pub(crate) fn colour(warrior: Option<usize>) -> Rgb {
    const GREY: Rgb = [140, 140, 150];
    warrior.map_or(GREY, |warrior| COLOURS[warrior % COLOURS.len()])
}
