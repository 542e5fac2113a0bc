//! The plugins that change a child's cells at its birth.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::opcodes::{self, Field};
use super::rows::{Axis, RowOrder, Rows};
use super::well::Well;
use crate::instructions::{
    Bank, Instruction, LOCATION_REGISTERS, LocationRegister, Operand, Register,
};
use crate::molecule::VALUE_MASK;
use crate::vm::settings::plugins::{Entry, LABEL_BITS, Operands, Weights};
use crate::vm::space::grid::{Content, NOBODY};
use crate::vm::state::State;
use crate::vm::world::World;
use crate::{Dialect, Molecule, MoleculeType};

/// A child that owns cells, as one plugin finds it. Its methods give `None` if they change nothing.
pub(super) struct Child<'a> {
    world: &'a mut World,
    state: &'a mut State,
    rng: &'a mut Well,
    /// In the order of their coordinates.
    cells: Vec<u32>,
    axis: Axis,
}

impl<'a> Child<'a> {
    pub(super) fn new(
        world: &'a mut World,
        state: &'a mut State,
        rng: &'a mut Well,
    ) -> Option<Self> {
        let shape = &world.geometry.shape;
        let mut cells: Vec<u32> = state.body.cells(state.tag, &world.grid).collect();
        cells.sort_by_cached_key(|&cell| shape.rank(cell));
        let heading = state.core.heading;
        let axis = Axis::new(shape, heading.axis(), heading.sign() > 0);
        (!cells.is_empty()).then_some(Self { world, state, rng, cells, axis })
    }

    fn molecule(&self, cell: u32) -> Molecule {
        self.world.grid.molecule(cell)
    }

    fn labels(&self) -> Vec<u32> {
        let is_label = |&cell: &u32| self.molecule(cell).kind() == MoleculeType::Label;
        self.cells.iter().copied().filter(is_label).collect()
    }

    /// Makes a cell the child's, even if the molecule is a `NOP`.
    fn write(&mut self, cell: u32, molecule: Molecule, marker: u8) {
        self.world.put(cell, Content::new(molecule, self.state.tag, marker));
        self.world.edits.touch(cell);
        self.state.body.add(cell, self.state.tag, &self.world.grid);
    }

    fn change(&mut self, cell: u32, value: u32) {
        let old = self.world.grid.content(cell);
        let molecule = old.molecule().with_value(value as i32);
        self.world.put(cell, Content::new(molecule, old.owner(), old.marker()));
    }

    fn clear(&mut self, cell: u32) {
        self.world.set(cell, Molecule::EMPTY, NOBODY, 0);
        self.world.edits.touch(cell);
    }

    pub(super) fn duplicate(mut self, min_run: u32, order: &mut RowOrder) -> Option<()> {
        let (axis, shape, grid) = (self.axis, &self.world.geometry.shape, &self.world.grid);
        let rows = Rows::of(&self.cells, axis, shape, order);
        let labels = self.labels();
        let label = self.rng.pick(labels)?;
        // Of equally long runs `max_by_key` takes the last, so they are turned round for the first.
        let longest = (rows.spans()).filter_map(|span| {
            span.runs(axis, grid).into_iter().rev().max_by_key(|run| run.length)
        });
        let run = self.rng.pick(longest.filter(|run| run.length >= min_run))?;
        let length = run.length.min(rows.around(label, axis, shape)?.rest(label, axis));
        for (target, step) in run.lowest(length, axis).zip(0..) {
            let source = axis.along(label, step);
            match self.molecule(source) {
                Molecule::EMPTY => self.clear(target),
                molecule => self.write(target, molecule, self.world.grid.content(source).marker()),
            }
        }
        Some(())
    }

    pub(super) fn delete(mut self, exponent: f64) -> Option<()> {
        let labels = self.labels();
        let grid = &self.world.grid;
        let mut counts: HashMap<Molecule, f64> = HashMap::new();
        for &label in &labels {
            *counts.entry(grid.molecule(label)).or_default() += 1.0;
        }
        let weighted = |label| (label, counts[&grid.molecule(label)].powf(exponent));
        let label = self.rng.weighted_pick(labels.into_iter().map(weighted))?;
        self.clear(label);

        let (axis, at) = (self.axis, self.axis.coordinate(label));
        let reach = match (self.world.geometry.is_bounded(), axis.is_forward) {
            (false, _) => axis.extent - 1,
            (true, true) => axis.extent - 1 - at,
            (true, false) => at,
        };
        for cell in (1..=reach).map(|step| axis.along(label, step)) {
            let (molecule, owner) = (self.molecule(cell), self.world.grid.owner(cell));
            if matches!(molecule.kind(), MoleculeType::Label | MoleculeType::Structure)
                || ![NOBODY, self.state.tag].contains(&owner)
            {
                break;
            }
            if !molecule.is_empty() {
                self.clear(cell);
            }
        }
        Some(())
    }

    pub(super) fn insert(mut self, entries: &[Entry], order: &mut RowOrder) -> Option<()> {
        let rows = Rows::of(&self.cells, self.axis, &self.world.geometry.shape, order);
        let labels = self.labels();
        let label = self.rng.pick(labels).map(|cell| self.molecule(cell).bits());
        let weights = entries.iter().map(|entry| entry.weight);
        let entry = entries.get(select(self.rng, weights))?;
        let chain = match entry.flips {
            Some(flips) => {
                let value = self.label_value(label);
                vec![Molecule::new(MoleculeType::Label, self.rng.flip(value, flips) as i32)]
            }
            None => self.instruction(entry, label)?,
        };
        let length = chain.len() as u32;
        let runs = rows.spans().flat_map(|span| span.runs(self.axis, &self.world.grid));
        let run = self.rng.pick(runs.filter(|run| run.length >= length))?;
        for (cell, molecule) in run.lowest(length, self.axis).zip(chain) {
            self.write(cell, molecule, 0);
        }
        Some(())
    }

    /// A child with no label gets a new random value each time that one is needed.
    fn label_value(&mut self, label: Option<u32>) -> u32 {
        label.unwrap_or_else(|| self.rng.below(1 << LABEL_BITS))
    }

    fn instruction(&mut self, entry: &Entry, label: Option<u32>) -> Option<Vec<Molecule>> {
        let instruction = match entry.mnemonics.len() {
            0 => self.rng.among(opcodes::in_order()),
            count => {
                let mnemonic = &entry.mnemonics[self.rng.below(count as u32) as usize];
                Instruction::named(mnemonic, Dialect::Two)?
            }
        };
        let Operands { registers, location_registers, literals, labels, vectors } = &entry.operands;
        let mut chain = vec![instruction.molecule(Dialect::Two)];
        for operand in instruction.written_operands() {
            match operand {
                Operand::Literal => chain.push(Molecule::data(self.within(literals.as_ref()?))),
                Operand::Label if *labels => {
                    let value = self.label_value(label);
                    chain.push(Molecule::new(MoleculeType::LabelRef, value as i32));
                }
                Operand::Vector if *vectors => {
                    let dimensions = self.world.geometry.dimensions() as u32;
                    let axis = self.rng.below(dimensions);
                    let sign = if self.rng.coin() { 1 } else { -1 };
                    let component = |other| Molecule::data(if other == axis { sign } else { 0 });
                    chain.extend((0..dimensions).map(component));
                }
                Operand::Label | Operand::Vector => return None,
                Operand::LocationRegister => {
                    let index = self.register_index(location_registers.as_ref()?);
                    chain.push(LocationRegister::new(Bank::Data, index)?.molecule(Dialect::Two));
                }
                _ => {
                    let index = self.register_index(registers.as_ref()?);
                    chain.push(Register::new(Bank::Data, index)?.molecule(Dialect::Two));
                }
            }
        }
        Some(chain)
    }

    fn register_index(&mut self, range: &RangeInclusive<i32>) -> usize {
        // The original first draws a bank, from a list that has only one.
        self.rng.below(1);
        self.within(range) as usize
    }

    fn within(&mut self, range: &RangeInclusive<i32>) -> i32 {
        match range.end().abs_diff(*range.start()) {
            0 => *range.start(),
            width => range.start() + self.rng.below(width + 1) as i32,
        }
    }

    pub(super) fn substitute(mut self, weights: &Weights) -> Option<()> {
        let grid = &self.world.grid;
        let weighted = self.cells.iter().map(|&cell| {
            let weight = match grid.molecule(cell).kind() {
                _ if grid.molecule(cell).is_empty() => 0.0,
                MoleculeType::Code => weights.code,
                MoleculeType::Register => weights.register,
                MoleculeType::Data => weights.data,
                MoleculeType::Label => weights.label.0,
                MoleculeType::LabelRef => weights.label_ref.0,
                MoleculeType::Energy | MoleculeType::Structure => 0.0,
            };
            (cell, weight)
        });
        let cell = self.rng.weighted_pick(weighted.filter(|&(_, weight)| weight > 0.0))?;
        let molecule = self.molecule(cell);
        let old = molecule.bits();
        let new = match molecule.kind() {
            MoleculeType::Code => {
                let fields = [Field::Operation, Field::Family, Field::Variant];
                let field = fields[select(self.rng, weights.fields.into_iter())];
                let others = opcodes::neighbours(molecule, field);
                (!others.is_empty()).then(|| self.rng.among(&others))?
            }
            MoleculeType::Register => next_register(old, self.rng.coin())?,
            MoleculeType::Label => self.rng.flip(old, weights.label.1),
            MoleculeType::LabelRef => self.rng.flip(old, weights.label_ref.1),
            _ => {
                // The cap keeps the range of the draw within 31 bits at any exponent.
                let reach =
                    (f64::from(old).powf(weights.exponent).round() as u32).clamp(1, 1 << 29);
                (old + self.rng.below(2 * reach + 1)).saturating_sub(reach).min(VALUE_MASK)
            }
        };
        (new != old).then(|| {
            self.change(cell, new);
            self.world.edits.touch(cell);
        })
    }

    pub(super) fn rewrite_labels(mut self) {
        let mask = self.rng.below((1 << LABEL_BITS) - 1) + 1;
        for cell in std::mem::take(&mut self.cells) {
            let molecule = self.molecule(cell);
            if molecule.is_label_value() {
                self.change(cell, molecule.bits() ^ mask);
            }
        }
    }
}

/// The index of the first weight at which the running sum passes a random share of the whole, or
/// else of the last.
fn select(rng: &mut Well, weights: impl ExactSizeIterator<Item = f64> + Clone) -> usize {
    let (last, mut sum) = (weights.len().saturating_sub(1), 0.0);
    let threshold = rng.real() * weights.clone().sum::<f64>();
    let mut sums = weights.map(|weight| {
        sum += weight;
        sum
    });
    sums.position(|sum| sum > threshold).unwrap_or(last)
}

/// The number of the next register up or down in the same bank, if there is one.
fn next_register(number: u32, is_up: bool) -> Option<u32> {
    let (index, size) = match Register::in_word(number, Dialect::Two) {
        Some(register) => (register.index(), Bank::SIZE),
        None => (LocationRegister::in_word(number, Dialect::Two)?.index(), LOCATION_REGISTERS),
    };
    match is_up {
        true => (index + 1 < size).then_some(number + 1),
        false => (index > 0).then(|| number - 1),
    }
}
