//! The plugins that put energy into a world.

use super::well::Well;
use crate::vm::nature::geysers::Geysers;
use crate::vm::space::grid::NOBODY;
use crate::vm::world::World;
use crate::{Molecule, MoleculeType};

const GEYSER_MARK: Molecule = Molecule::new(MoleculeType::Structure, -1);
/// How many random cells a geyser tries before it is dropped.
const GEYSER_TRIES: usize = 1000;

fn energy(amount: u32) -> Molecule {
    Molecule::new(MoleculeType::Energy, amount as i32)
}

/// Shuffles all the empty cells, in the order of their coordinates, and fills the first ones.
pub(super) fn seed(world: &mut World, rng: &mut Well, fraction: f64, amount: u32, variance: f64) {
    let (shape, cells) = (world.geometry.shape.clone(), world.grid.cell_count());
    let occupied = world.grid.used().filter(|(_, content)| !content.molecule().is_empty());
    let mut occupied: Vec<u32> = occupied.map(|(cell, _)| shape.rank(cell)).collect();
    occupied.sort_unstable();
    // Listing ranks, and not cells, spares a walk across the grain of the grid.
    let mut occupied = occupied.into_iter().peekable();
    let mut empty = Vec::with_capacity(cells as usize - occupied.len());
    empty.extend((0..cells).filter(|rank| occupied.next_if_eq(rank).is_none()));
    rng.shuffle(&mut empty);

    for &rank in &empty[..(empty.len() as f64 * fraction) as usize] {
        let factor = if variance > 0.0 { 1.0 + (2.0 * rng.real() - 1.0) * variance } else { 1.0 };
        match (f64::from(amount) * factor) as u32 {
            0 => {}
            amount => world.set(shape.cell_of_rank(rank), energy(amount), NOBODY, 0),
        }
    }
}

/// A random cell, if it is empty and clear.
fn try_cell(world: &mut World, rng: &mut Well, radius: u32) -> Option<u32> {
    let shape = &world.geometry.shape;
    let rank = shape.extents().iter().fold(0, |rank, &extent| rank * extent + rng.below(extent));
    let cell = shape.cell_of_rank(rank);
    world.is_clear(cell, radius).then_some(cell)
}

pub(super) fn drill(world: &mut World, rng: &mut Well, fraction: f64, radius: u32) -> Geysers {
    let mut geysers = Geysers::default();
    for _ in 0..((fraction * f64::from(world.grid.cell_count())) as u32).max(1) {
        if let Some(cell) = (0..GEYSER_TRIES).find_map(|_| try_cell(world, rng, radius)) {
            world.set(cell, GEYSER_MARK, NOBODY, 0);
            geysers.add(cell, world);
        }
    }
    geysers
}

pub(super) fn erupt(
    geysers: &mut Geysers,
    world: &mut World,
    rng: &mut Well,
    amount: u32,
    radius: u32,
) {
    geysers.erupt(world, radius, energy(amount), |neighbours| {
        rng.shuffle(neighbours);
        neighbours[0]
    });
}

/// One of the sun's tries.
pub(super) fn shine(world: &mut World, rng: &mut Well, probability: f64, amount: u32, radius: u32) {
    if rng.real() < probability
        && let Some(cell) = try_cell(world, rng, radius)
    {
        world.shine_on(cell, energy(amount));
    }
}
