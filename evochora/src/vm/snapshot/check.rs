//! Why stored data makes no machine.

use crate::molecule::VALUE_BITS;
use crate::vm::settings::error::SetupError;
use crate::vm::world::World;
use crate::{Molecule, MoleculeType, ShapeError};

/// No run counts this far, and counting on from below it cannot overflow.
pub(super) const MAX_COUNT: u64 = 1 << 62;

#[derive(Debug, thiserror::Error)]
pub(crate) enum RestoreError {
    #[error(transparent)]
    Shape(#[from] ShapeError),
    #[error(transparent)]
    Setup(#[from] SetupError),
    #[error("it has an impossible {0}")]
    Impossible(&'static str),
}

pub(super) fn ensure(holds: bool, what: &'static str) -> Result<(), RestoreError> {
    holds.then_some(()).ok_or(RestoreError::Impossible(what))
}

pub(super) fn checked_cell(cell: u32, world: &World) -> Result<u32, RestoreError> {
    ensure(cell < world.grid.cell_count(), "position").map(|()| cell)
}

pub(super) fn checked_molecule(word: u32, world: &World) -> Result<Molecule, RestoreError> {
    let types = MoleculeType::all(world.dialect).len() as u32;
    ensure(word >> VALUE_BITS < types, "molecule").map(|()| Molecule::from_word(word))
}
