//! Cosmic rays, and the mutations of a newborn's body.

use crate::instructions::Instruction;
use crate::vm::space::grid::NOBODY;
use crate::vm::state::State;
use crate::vm::world::World;
use crate::vm::world::edits::Operator;
use crate::{Molecule, MoleculeType};

/// The longest stretch that a duplication copies.
const MAX_DUPLICATED: usize = 16;

impl World {
    fn vary_cell(&mut self, cell: u32) -> Option<()> {
        let old = self.grid.content(cell);
        let changed = self.mutator.vary(old.molecule())?;
        self.set(cell, changed, old.owner(), old.marker());
        Some(())
    }

    pub(super) fn irradiate(&mut self) {
        let mean = self.mutator.rates.cosmic_rays;
        let whole = mean as u64;
        for _ in 0..whole + u64::from(self.mutator.rng.chance(mean - whole as f64)) {
            let cell = self.mutator.rng.below(self.grid.cell_count().into()) as u32;
            self.totals.mutations += u64::from(self.vary_cell(cell).is_some());
        }
    }

    pub(super) fn mutate_newborn(&mut self, child: &mut State) {
        type Change = fn(&mut World, &mut State, &[u32]) -> Option<()>;
        let rates = self.mutator.rates;
        let changes: [(f64, Operator, Change); 4] = [
            (rates.substitution, Operator::Substitution, Self::substitute),
            (rates.deletion, Operator::Deletion, Self::delete),
            (rates.insertion, Operator::Insertion, Self::insert),
            (rates.duplication, Operator::Duplication, Self::duplicate),
        ];
        for (chance, operator, change) in changes {
            if chance > 0.0 && self.mutator.rng.chance(chance) {
                let body: Vec<u32> = child.body.cells(child.tag, &self.grid).collect();
                if change(self, child, &body).is_some() {
                    self.totals.mutations += 1;
                    self.edits.finish(self.tick, child.record.id, operator);
                }
            }
        }
    }

    fn pick_cell(&mut self, body: &[u32], suits: impl Fn(&Self, u32) -> bool) -> Option<u32> {
        let choices: Vec<u32> = body.iter().copied().filter(|&cell| suits(self, cell)).collect();
        self.mutator.rng.pick(&choices).copied()
    }

    fn pick_instruction(&mut self, body: &[u32]) -> Option<u32> {
        self.pick_cell(body, |world, cell| world.length_at(cell).is_some())
    }

    fn length_at(&self, cell: u32) -> Option<usize> {
        let instruction = Instruction::in_cell(self.grid.molecule(cell), self.dialect)?;
        Some(instruction.length(self.dialect, self.geometry.dimensions()))
    }

    /// The cells from `start` on, along the child's heading.
    fn row(&self, start: u32, child: &State) -> impl Iterator<Item = u32> + use<'_> {
        let heading = child.core.heading;
        let extent = self.geometry.shape.extents()[heading.axis()];
        self.geometry.line(start, heading).take(extent as usize)
    }

    fn substitute(&mut self, _: &mut State, body: &[u32]) -> Option<()> {
        let cell = self.pick_cell(body, |world, cell| {
            matches!(world.grid.molecule(cell).kind(), MoleculeType::Code | MoleculeType::Data)
        })?;
        self.vary_cell(cell).inspect(|()| self.edits.touch(cell))
    }

    fn delete(&mut self, child: &mut State, body: &[u32]) -> Option<()> {
        let start = self.pick_instruction(body)?;
        let instruction = self.row(start, child).take(self.length_at(start)?);
        let cells: Vec<u32> =
            instruction.filter(|&cell| self.grid.owner(cell) == child.tag).collect();
        for cell in cells {
            self.set(cell, Molecule::EMPTY, NOBODY, 0);
            self.edits.touch(cell);
        }
        Some(())
    }

    fn insert(&mut self, child: &mut State, body: &[u32]) -> Option<()> {
        let molecules = self.mutator.invent(self.geometry.dimensions())?;
        self.fill_gap(child, body, &molecules)
    }

    fn duplicate(&mut self, child: &mut State, body: &[u32]) -> Option<()> {
        let start = self.pick_instruction(body)?;
        let wanted = 1 + self.mutator.rng.index(MAX_DUPLICATED);
        let own = self.row(start, child).take_while(|&cell| self.grid.owner(cell) == child.tag);
        // The copy runs on to the end of an instruction, whose operands are DATA.
        let stretch = own
            .enumerate()
            .take_while(|&(index, cell)| index < wanted || self.length_at(cell).is_none());
        let molecules: Vec<Molecule> = stretch.map(|(_, cell)| self.grid.molecule(cell)).collect();
        self.fill_gap(child, body, &molecules)
    }

    /// Writes molecules into empty cells that follow one of the child's, if there is room anywhere.
    fn fill_gap(&mut self, child: &mut State, body: &[u32], molecules: &[Molecule]) -> Option<()> {
        let before = self.pick_cell(body, |world, cell| {
            let gap = world
                .row(cell, child)
                .skip(1)
                .take_while(|&cell| world.grid.molecule(cell).is_empty());
            gap.take(molecules.len()).count() == molecules.len()
        })?;
        let gap: Vec<u32> = self.row(before, child).skip(1).take(molecules.len()).collect();
        for (cell, &molecule) in gap.into_iter().zip(molecules) {
            self.set(cell, molecule, child.tag, 0);
            self.edits.touch(cell);
            child.body.add(cell, child.tag, &self.grid);
        }
        Some(())
    }
}
