//! Dialect 2's genome hash.

use common::torus::wrap;
use sha2::{Digest, Sha256};

use crate::vm::state::State;
use crate::vm::world::World;
use crate::{Molecule, MoleculeType};

/// Where the original keeps the marker in a 32-bit molecule.
const MARKER_SHIFT: u32 = 28;

/// The first eight bytes of the SHA-256 of an organism's cells, or 0 if none counts.
///
/// It leaves out what is no part of the inheritance: DATA, where the body lies, and the mask with
/// which its labels were rewritten.
pub(in crate::vm) fn genome_hash(
    world: &World,
    organism: &State,
    cells: impl Iterator<Item = u32>,
) -> u64 {
    let (grid, geometry) = (&world.grid, &world.geometry);
    let (origin, extents) =
        (organism.memory.pool.coordinates(organism.origin, geometry), geometry.shape.extents());
    // Along each axis the offsets fill one extent, from this one up.
    let lowest = |axis: usize| match geometry.is_bounded() {
        true => -i64::from(origin[axis]),
        false => -i64::from((extents[axis] - 1) / 2),
    };
    // For each axis, how far a cell's offset is above the lowest.
    let heights = |cell| {
        let at = geometry.coordinates(cell);
        let plain = move |axis: usize| i64::from(at[axis]) - i64::from(origin[axis]);
        (0..extents.len()).map(move |axis| wrap(plain(axis) - lowest(axis), extents[axis]))
    };
    let counts = |&cell: &u32| grid.molecule(cell).kind() != MoleculeType::Data;
    let mut cells: Vec<u32> = cells.filter(counts).collect();
    if cells.is_empty() {
        return 0;
    }
    cells.sort_by_cached_key(|&cell| {
        heights(cell).zip(extents).fold(0, |rank, (height, extent)| rank * extent + height)
    });

    let mut molecules = cells.iter().map(|&cell| grid.molecule(cell));
    let mask = molecules.find(|one| one.kind() == MoleculeType::Label).map_or(0, Molecule::bits);
    let mut hasher = Sha256::new();
    for cell in cells {
        let (molecule, marker) = (grid.molecule(cell), grid.content(cell).marker());
        let word = molecule.word() ^ if molecule.is_label_value() { mask } else { 0 };
        let word = word | u32::from(marker) << MARKER_SHIFT;
        let offsets =
            heights(cell).enumerate().map(move |(axis, height)| lowest(axis) + i64::from(height));
        for number in offsets.chain([word.cast_signed().into()]) {
            hasher.update(number.to_be_bytes());
        }
    }
    let digest = hasher.finalize();
    u64::from_be_bytes(std::array::from_fn(|index| digest[index]))
}
