//! What a run's records read from a machine, where the public views would be too slow or too narrow.

use super::machine::Machine;
use super::nature::hash_cells;
use super::space::grid::NOBODY;
use super::view::Organism;
use super::world::edits::Operator;
use crate::instructions::Instruction;
use crate::{Molecule, MoleculeType};

/// Cells are numbered here as they would be on a torus whose cell 0 is the organism's origin.
impl<'a> Organism<'a> {
    fn relative_to_origin(self) -> impl Fn(u32) -> u32 + use<'a> {
        let geometry = &self.world.geometry;
        let origin = geometry.shape.cell(&self.origin_position());
        move |cell| geometry.relative(cell, origin)
    }

    /// Its own cells, without those that it has marked for a child.
    fn unmarked(self) -> impl Iterator<Item = u32> + use<'a> {
        let grid = &self.world.grid;
        let cells = self.state.body.cells(self.state.tag, grid);
        cells.filter(|&cell| grid.content(cell).marker() == 0)
    }

    /// Its unmarked cells, in order. A newborn has no others.
    pub(crate) fn unmarked_cells(self) -> Vec<(u32, Molecule)> {
        let relative = self.relative_to_origin();
        let cells = self.unmarked().map(|cell| (relative(cell), self.world.grid.molecule(cell)));
        let mut cells: Vec<_> = cells.collect();
        cells.sort_unstable_by_key(|&(cell, _)| cell);
        cells
    }

    /// Whether its unmarked cells still have the hash and the number that it was born with.
    pub(crate) fn is_intact(self) -> bool {
        hash_cells(self.world, self.state, self.unmarked()) == self.genome()
            && self.unmarked().count() == self.genome_size() as usize
    }

    /// The operators that changed a newborn, each with the cells that it wrote.
    pub(crate) fn edits(self) -> impl Iterator<Item = (Operator, Vec<u32>)> + use<'a> {
        let own = self.world.edits.done.iter().filter(move |edit| edit.child == self.id());
        own.map(move |edit| {
            (edit.operator, edit.cells.iter().copied().map(self.relative_to_origin()).collect())
        })
    }

    /// What its parent, whose origin is this cell of the world, now owns in a cell of its body.
    pub(crate) fn parents_molecule(self, origin: u32, cell: u32) -> Molecule {
        let (shape, grid) = (&self.world.geometry.shape, &self.world.grid);
        let axes = shape.coordinates(origin).into_iter().zip(shape.coordinates(cell));
        let content = grid.content(shape.cell(&axes.map(|(at, by)| at + by).collect::<Vec<_>>()));
        let is_parents = self.parent() == Some(self.world.ids[content.owner() as usize]);
        if is_parents { content.molecule() } else { Molecule::EMPTY }
    }

    /// Whether the mutation of written molecules is on, and can turn the one into the other.
    pub(crate) fn could_be_miswritten(self, old: Molecule, new: Molecule) -> bool {
        let is_step = |by| old.with_value(old.value() + by) == new;
        let is_variant = match old.kind() {
            MoleculeType::Code => !old.is_empty() && !new.is_empty(),
            MoleculeType::Data => {
                is_step(1) || is_step(-1) || (old.word() ^ new.word()).is_power_of_two()
            }
            _ => false,
        };
        self.world.mutator.rates.write_rate > 0.0 && old.same_type(new) && is_variant
    }

    /// The instruction under its IP.
    pub(crate) fn next_instruction(self) -> Option<&'static Instruction> {
        Instruction::in_cell(self.world.grid.molecule(self.state.core.ip), self.world.dialect)
    }
}

/// The cells of a world that are not empty, counted.
#[derive(Default)]
pub(crate) struct Composition {
    by_type: [u64; MoleculeType::Register as usize + 1],
    pub(crate) owned: u64,
}

impl Composition {
    /// Reads every cell.
    pub(crate) fn of(machine: &Machine) -> Self {
        let mut counts = Self::default();
        machine.engine.world.grid.used().for_each(|(_, content)| {
            if !content.molecule().is_empty() {
                counts.by_type[content.molecule().kind() as usize] += 1;
                counts.owned += u64::from(content.owner() != NOBODY);
            }
        });
        counts
    }

    pub(crate) fn count(&self, kind: MoleculeType) -> u64 {
        self.by_type[kind as usize]
    }
}
