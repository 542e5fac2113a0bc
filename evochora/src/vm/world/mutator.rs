//! Random changes to single molecules.

use common::Rng;

use crate::Dialect;
use crate::instructions::{
    Bank, Group, Instruction, LOCATION_REGISTERS, LocationRegister, Operand, Register,
};
use crate::molecule::{Molecule, MoleculeType, VALUE_BITS};
use crate::vm::settings::mutation::Mutation;

#[derive(Clone, Debug)]
pub(crate) struct Mutator {
    pub(crate) rates: Mutation,
    pub(crate) dialect: Dialect,
    pub(crate) rng: Rng,
    /// Whether a miswrite was due while the organisms ran apart, and so has not been made.
    pub(crate) has_held_back: bool,
}

impl Mutator {
    /// Whether the molecule that an organism now writes is to be changed.
    #[inline(always)]
    pub(crate) fn strikes(&mut self) -> bool {
        self.rates.write_rate > 0.0 && self.rng.chance(self.rates.write_rate)
    }

    /// A different molecule of the same type, or `None` for one that does not mutate.
    pub(crate) fn vary(&mut self, molecule: Molecule) -> Option<Molecule> {
        let (rng, dialect) = (&mut self.rng, self.dialect);
        let is_small_change = rng.chance(0.5);
        match molecule.kind() {
            MoleculeType::Code if !molecule.is_empty() => {
                let original = Instruction::in_cell(molecule, dialect).filter(|_| is_small_change);
                let alike = |other: &Instruction| {
                    original.is_none_or(|one| {
                        one.operands == other.operands || one.operation == other.operation
                    })
                };
                let others = |other: &&Instruction| {
                    other.molecule(dialect) != molecule && other.mnemonic != "NOP"
                };
                let choices: Vec<_> =
                    Instruction::all(dialect).filter(others).filter(|other| alike(other)).collect();
                rng.pick(&choices).map(|instruction| instruction.molecule(dialect))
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
    pub(crate) fn invent(&mut self, dimensions: usize) -> Option<Vec<Molecule>> {
        let (rng, dialect) = (&mut self.rng, self.dialect);
        let group = *rng.pick(&Group::all(dialect).collect::<Vec<_>>())?;
        let instruction = rng.pick(group.forms)?;
        let mut cells = vec![instruction.molecule(dialect)];
        for operand in instruction.written_operands() {
            match operand {
                Operand::Literal => cells.push(Molecule::data(rng.between(-16, 16) as i32)),
                Operand::LocationRegister => {
                    let register =
                        LocationRegister::new(Bank::Data, rng.index(LOCATION_REGISTERS))?;
                    cells.push(register.molecule(dialect));
                }
                Operand::Label if dialect == Dialect::Two => {
                    let key = rng.index(Molecule::MAX_VALUE as usize) as i32;
                    cells.push(Molecule::new(MoleculeType::LabelRef, key));
                }
                Operand::Vector | Operand::Label => {
                    let (axis, sign) = (rng.index(dimensions), *rng.pick(&[1, -1])?);
                    cells.extend(
                        (0..dimensions).map(|at| Molecule::data(if at == axis { sign } else { 0 })),
                    );
                }
                _ => {
                    cells.push(Register::new(Bank::Data, rng.index(Bank::SIZE))?.molecule(dialect))
                }
            }
        }
        Some(cells)
    }
}
