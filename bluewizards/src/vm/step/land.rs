//! Reading and writing the world. `None` means too few operands.

use crate::instructions::constants::{GRASS, ORE_TILE, STONE_TILE, WATER};
use crate::space::{Position, Vector};
use crate::vm::wizard::Wizard;
use crate::vm::world::World;

const SIGNATURE_REACH: i64 = 2;
const SIGNATURE_FACTOR: i64 = 31;
const SIGNATURE_MODULUS: i64 = (1 << 31) - 1;

pub(super) fn mark(wizard: &mut Wizard, world: &mut World) -> Option<()> {
    let [layer, row, column, value] = wizard.stack.pop()?;
    world.write(world.shape.spot_at([layer, row, column]), value, wizard.role);
    Some(())
}

/// The tile under a position or, if that is 0, the cell.
#[inline]
pub(in crate::vm) fn scan(world: &World, position: Position) -> i64 {
    match world.underfoot(position) {
        0 => world.cell(position).value(),
        tile => tile,
    }
}

pub(super) fn signature(world: &World, centre: Vector) -> i64 {
    let offsets = || -SIGNATURE_REACH..=SIGNATURE_REACH;
    let reduced = world.shape.reduce(centre);
    let mut hash = 0;
    for layers in offsets() {
        let is_ground = centre[0].saturating_add(layers) < 0;
        for (rows, columns) in
            offsets().flat_map(|rows| offsets().map(move |columns| (rows, columns)))
        {
            let position = world.shape.offset(reduced, [layers, rows, columns]);
            let value =
                if is_ground { world.underfoot(position) } else { world.cell(position).value() };
            hash =
                (SIGNATURE_FACTOR * hash + value.rem_euclid(SIGNATURE_MODULUS)) % SIGNATURE_MODULUS;
        }
    }
    hash
}

pub(in crate::vm) fn terrain(tile: i64) -> i64 {
    if matches!(tile, WATER | STONE_TILE | ORE_TILE | GRASS) { tile } else { 0 }
}
