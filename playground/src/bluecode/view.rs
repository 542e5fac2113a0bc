//! The battlefield, the warriors, and the cells around one address.

use bluecode::render::{self, Kind};
use bluecode::{Machine, Timeline};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use tsify::Tsify;

/// In a larger memory, neighbouring cells share a spot.
const MAX_SPOTS: usize = 20_000;
/// A beam lasts one step, so it is left to fade for this many cycles.
const BEAM_CYCLES: u64 = 24;
const LISTED_EITHER_SIDE: i64 = 3;

#[derive(Debug, Deserialize, Tsify)]
pub(crate) struct BattleFocus {
    /// Without one, the listing follows the process that runs next.
    pub address: Option<u32>,
}

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct BattleView {
    cells_per_spot: usize,
    /// For each spot: 0 empty, 1 data, 2 code, 3 wall, 4 a backward process, 5 a forward one.
    kinds: ByteBuf,
    /// For each spot, its warrior, or 255.
    owners: ByteBuf,
    beams: Vec<BattleBeam>,
    warriors: Vec<BattleWarrior>,
    listing: Vec<BattleCell>,
}

#[derive(Debug, Serialize, Tsify)]
struct BattleBeam {
    warrior: usize,
    first: u32,
    length: u32,
    hit: Option<u32>,
    /// It falls from 1 to 0 as the beam fades.
    strength: f64,
}

#[derive(Debug, Serialize, Tsify)]
struct BattleWarrior {
    name: String,
    file: String,
    processes: usize,
    /// The part of the spots that are its own.
    share: f64,
    died: Option<u64>,
}

#[derive(Debug, Serialize, Tsify)]
struct BattleCell {
    address: u32,
    text: String,
    owner: Option<usize>,
    processes: usize,
}

impl BattleView {
    pub(super) fn new(timeline: &Timeline, focus: &BattleFocus) -> Self {
        let machine = timeline.machine();
        let cells_per_spot = machine.cells().len().div_ceil(MAX_SPOTS);
        let marks = render::marks(machine, [], cells_per_spot);
        let kinds = marks.iter().map(|mark| match mark.kind() {
            Kind::Empty => 0,
            Kind::Code => 2,
            Kind::Wall => 3,
            Kind::Backward => 4,
            Kind::Forward => 5,
            _ => 1,
        });
        let owners = marks.iter().map(|mark| mark.warrior().map_or(u8::MAX, |it| it as u8));
        let now = machine.cycles();
        let beams =
            timeline.beams_since(now.saturating_sub(BEAM_CYCLES - 1)).map(|beam| BattleBeam {
                warrior: beam.warrior(),
                first: beam.first(),
                length: beam.length(),
                hit: beam.hit(),
                strength: 1.0 - now.saturating_sub(beam.cycle()) as f64 / BEAM_CYCLES as f64,
            });
        let warriors = machine.warriors().iter().enumerate().map(|(index, warrior)| {
            let owned = marks.iter().filter(|mark| mark.warrior() == Some(index)).count();
            BattleWarrior {
                name: warrior.name().to_owned(),
                file: warrior.file().to_owned(),
                processes: machine.process_count(index),
                share: owned as f64 / marks.len() as f64,
                died: machine.died(index),
            }
        });
        Self {
            cells_per_spot,
            kinds: ByteBuf::from(kinds.collect::<Vec<_>>()),
            owners: ByteBuf::from(owners.collect::<Vec<_>>()),
            beams: beams.collect(),
            warriors: warriors.collect(),
            listing: listing(machine, focus),
        }
    }
}

fn listing(machine: &Machine, focus: &BattleFocus) -> Vec<BattleCell> {
    let processes = || (0..machine.warriors().len()).flat_map(|warrior| machine.processes(warrior));
    let followed = machine.next_process().or_else(|| processes().next());
    let centre = focus.address.or(followed.map(|process| process.address())).unwrap_or(0);
    let cell = |offset| {
        let address =
            common::torus::wrap(i64::from(centre) + offset, machine.settings().battle_size());
        BattleCell {
            address,
            text: machine.cell(address).to_string(),
            owner: machine.owner(address),
            processes: processes().filter(|process| process.address() == address).count(),
        }
    };
    (-LISTED_EITHER_SIDE..=LISTED_EITHER_SIDE).map(cell).collect()
}
