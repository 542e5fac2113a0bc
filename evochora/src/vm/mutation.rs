//! Random changes to molecules and bodies, and the decay of the dead.

use std::collections::VecDeque;

use common::Rng;

use super::grid::NOBODY;
use super::settings::{SetupError, check_range};
use super::state::State;
use super::world::World;
use crate::Dialect;
use crate::instructions::{Bank, Group, Instruction, LOCATION_REGISTERS, Operand, Register};
use crate::molecule::{Molecule, MoleculeType, VALUE_BITS};

/// The longest stretch that a duplication copies.
const MAX_DUPLICATED: usize = 16;

/// The rates of mutation. All are 0 by default, and the dead do not decay.
///
/// Code holds positions in the body, so nothing is shifted: a deletion leaves empty cells, which
/// are `NOP`s, and insertions and duplications go into such gaps or onto the end of a row.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mutation {
    pub(crate) write_rate: f64,
    pub(crate) substitution: f64,
    pub(crate) insertion: f64,
    pub(crate) deletion: f64,
    pub(crate) duplication: f64,
    pub(crate) cosmic_rays: f64,
    pub(crate) decay: Option<u32>,
}

impl Mutation {
    /// Sets the chance that a CODE or DATA molecule is changed as an organism writes it.
    #[must_use]
    pub fn with_write_rate(self, write_rate: f64) -> Self {
        Self { write_rate, ..self }
    }

    /// Sets the chance that one of a newborn's CODE or DATA molecules is changed.
    #[must_use]
    pub fn with_substitution(self, substitution: f64) -> Self {
        Self { substitution, ..self }
    }

    /// Sets the chance that a newborn gains a random instruction.
    #[must_use]
    pub fn with_insertion(self, insertion: f64) -> Self {
        Self { insertion, ..self }
    }

    /// Sets the chance that a newborn loses an instruction.
    #[must_use]
    pub fn with_deletion(self, deletion: f64) -> Self {
        Self { deletion, ..self }
    }

    /// Sets the chance that a newborn gains a copy of some of its instructions.
    #[must_use]
    pub fn with_duplication(self, duplication: f64) -> Self {
        Self { duplication, ..self }
    }

    /// Sets the mean number of rays in a tick. Each hits a random cell, and changes CODE or DATA.
    #[must_use]
    pub fn with_cosmic_rays(self, cosmic_rays: f64) -> Self {
        Self { cosmic_rays, ..self }
    }

    /// Makes what is left of a body vanish this many ticks after its death.
    #[must_use]
    pub fn with_decay(self, ticks: u32) -> Self {
        Self { decay: Some(ticks), ..self }
    }

    pub(super) fn check(self) -> Result<(), SetupError> {
        let chances =
            [self.write_rate, self.substitution, self.insertion, self.deletion, self.duplication];
        for chance in chances {
            check_range("a chance of mutation", chance, 0.0..=1.0)?;
        }
        check_range("the number of cosmic rays in a tick", self.cosmic_rays, 0.0..=1e6)
    }
}

/// A dead body that will vanish at the start of tick `due`.
#[derive(Clone, Debug)]
pub(super) struct Remains {
    pub(super) due: u64,
    pub(super) cells: Vec<(u32, Molecule)>,
}

#[derive(Clone, Debug)]
pub(super) struct Mutator {
    pub(super) rates: Mutation,
    pub(super) rng: Rng,
    pub(super) remains: VecDeque<Remains>,
}

impl Mutator {
    /// Draws for a write if that leaves it unchanged, and else leaves the draw to `miswrite`.
    #[inline(always)]
    pub(super) fn write_faithfully(&mut self) -> Option<()> {
        if self.rates.write_rate > 0.0 {
            let mut rng = self.rng.clone();
            if rng.chance(self.rates.write_rate) {
                return None;
            }
            self.rng = rng;
        }
        Some(())
    }

    /// A different molecule of the same type, or `None` for one that does not mutate.
    fn vary(&mut self, molecule: Molecule) -> Option<Molecule> {
        let rng = &mut self.rng;
        let is_small_change = rng.chance(0.5);
        match molecule.kind() {
            MoleculeType::Code if !molecule.is_empty() => {
                let original =
                    Instruction::in_cell(molecule, Dialect::One).filter(|_| is_small_change);
                let alike = |other: &Instruction| {
                    original.is_none_or(|one| {
                        one.operands == other.operands || one.operation == other.operation
                    })
                };
                let others = |other: &&Instruction| {
                    other.molecule(Dialect::One) != molecule && other.mnemonic != "NOP"
                };
                let choices: Vec<_> = Instruction::all(Dialect::One)
                    .filter(others)
                    .filter(|other| alike(other))
                    .collect();
                rng.pick(&choices).map(|instruction| instruction.molecule(Dialect::One))
            }
            MoleculeType::Data if is_small_change => {
                Some(molecule.with_value(molecule.value() + if rng.chance(0.5) { 1 } else { -1 }))
            }
            MoleculeType::Data => {
                Some(molecule.with_value(molecule.value() ^ 1 << rng.below(VALUE_BITS.into())))
            }
            _ => None,
        }
    }

    /// The cells of a random instruction with sound operands.
    fn invent(&mut self, dimensions: usize) -> Option<Vec<Molecule>> {
        let rng = &mut self.rng;
        let group = *rng.pick(&Group::all(Dialect::One).collect::<Vec<_>>())?;
        let instruction = rng.pick(group.forms)?;
        let mut cells = vec![instruction.molecule(Dialect::One)];
        for operand in instruction.written_operands() {
            match operand {
                Operand::Literal => cells.push(Molecule::data(rng.between(-16, 16) as i32)),
                Operand::LocationRegister => {
                    cells.push(Molecule::data(rng.index(LOCATION_REGISTERS) as i32))
                }
                Operand::Vector | Operand::Label => {
                    let (axis, sign) = (rng.index(dimensions), *rng.pick(&[1, -1])?);
                    cells.extend(
                        (0..dimensions).map(|at| Molecule::data(if at == axis { sign } else { 0 })),
                    );
                }
                _ => cells
                    .push(Register::new(Bank::Data, rng.index(Bank::SIZE))?.molecule(Dialect::One)),
            }
        }
        Some(cells)
    }
}

impl World {
    /// What lands in the cell when an organism writes this molecule.
    #[inline(never)]
    pub(super) fn miswrite(&mut self, molecule: Molecule) -> Molecule {
        let mutator = &mut self.mutator;
        let changed = (mutator.rng.chance(mutator.rates.write_rate))
            .then(|| mutator.vary(molecule))
            .flatten();
        self.totals.mutations += u64::from(changed.is_some());
        changed.unwrap_or(molecule)
    }

    fn vary_cell(&mut self, cell: u32) -> Option<()> {
        let changed = self.mutator.vary(self.grid.molecule(cell))?;
        self.grid.set(cell, changed, self.grid.owner(cell), self.grid.marker(cell));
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

    /// Clears the remains that are due, but for cells that have changed since.
    pub(super) fn decay(&mut self) {
        let tick = self.tick;
        while let Some(remains) = self.mutator.remains.pop_front_if(|remains| remains.due <= tick) {
            for (cell, molecule) in remains.cells {
                // A cosmic ray changes the value but not the type.
                if self.grid.owner(cell) == NOBODY && self.grid.molecule(cell).same_type(molecule) {
                    self.grid.set(cell, Molecule::EMPTY, NOBODY, 0);
                }
            }
        }
    }

    pub(super) fn mutate_newborn(&mut self, child: &mut State) {
        type Change = fn(&mut World, &mut State, &[u32]) -> Option<()>;
        let rates = self.mutator.rates;
        let changes: [(f64, Change); 4] = [
            (rates.substitution, Self::substitute),
            (rates.deletion, Self::delete),
            (rates.insertion, Self::insert),
            (rates.duplication, Self::duplicate),
        ];
        for (chance, change) in changes {
            if chance > 0.0 && self.mutator.rng.chance(chance) {
                let body: Vec<u32> = child.body.cells(child.tag, &self.grid).collect();
                self.totals.mutations += u64::from(change(self, child, &body).is_some());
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
        let instruction = Instruction::in_cell(self.grid.molecule(cell), Dialect::One)?;
        Some(instruction.length(Dialect::One, self.geometry.dimensions()))
    }

    /// The cells from `start` on, along the child's heading.
    fn row(&self, start: u32, child: &State) -> impl Iterator<Item = u32> + use<'_> {
        let heading = child.heading;
        let extent = self.geometry.shape.extents()[heading.axis()];
        let next = move |&cell: &u32| Some(self.geometry.neighbour(cell, heading));
        std::iter::successors(Some(start), next).take(extent as usize)
    }

    fn substitute(&mut self, _: &mut State, body: &[u32]) -> Option<()> {
        let cell = self.pick_cell(body, |world, cell| {
            matches!(world.grid.molecule(cell).kind(), MoleculeType::Code | MoleculeType::Data)
        })?;
        self.vary_cell(cell)
    }

    fn delete(&mut self, child: &mut State, body: &[u32]) -> Option<()> {
        let start = self.pick_instruction(body)?;
        let instruction = self.row(start, child).take(self.length_at(start)?);
        let cells: Vec<u32> =
            instruction.filter(|&cell| self.grid.owner(cell) == child.tag).collect();
        for cell in cells {
            self.grid.set(cell, Molecule::EMPTY, NOBODY, 0);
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
            self.grid.set(cell, molecule, child.tag, 0);
            child.body.add(cell, child.tag, &self.grid);
        }
        Some(())
    }
}
