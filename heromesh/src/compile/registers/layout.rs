//! What each of the 256 registers is for.

use foldhash::HashMap;

use crate::compile::op::Op;
use crate::compile::rules::Rules;
use crate::value::Value;

/// All code shares one file of registers, so only the arguments and constants outlast a call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Register(u8);

/// Enough for the operands of two frames, and one more to exchange values through.
const TEMPORARIES: std::ops::Range<u8> = 6..39;
const FIRST_VARIABLE: u8 = TEMPORARIES.end;
/// So many locals have registers, and as many globals, so that a `u64` has a bit for each.
const VARIABLES_OF_A_KIND: u8 = 32;
const FIRST_CONSTANT: u8 = FIRST_VARIABLE + 2 * VARIABLES_OF_A_KIND;

impl Register {
    /// Stands for Self as an operand, and fills the operands that an instruction does not have. Its
    /// value is always 0.
    pub(crate) const THIS: Self = Self(0);

    /// Arg1, Arg2 or Arg3, from 0. They are kept nowhere else.
    #[inline(always)]
    pub(crate) const fn argument(index: u8) -> Self {
        // They are apart so that they are copied singly. One wide load would wait for two stores.
        Self(2 * index + 1)
    }

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }

    pub(super) fn temporaries() -> impl Iterator<Item = Self> {
        TEMPORARIES.map(Self)
    }

    pub(super) fn is_temporary(self) -> bool {
        TEMPORARIES.contains(&self.0)
    }

    /// Its bit in a set of variables, or 0 if it is not a variable's.
    pub(super) fn bit(self) -> u64 {
        1_u64.unbounded_shl(u32::from(self.0).wrapping_sub(FIRST_VARIABLE.into()))
    }
}

/// Where a variable lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    Local(u16),
    Global(u16),
}

/// The globals and constants of one program that have registers of their own.
#[derive(Debug, Default)]
pub(crate) struct Layout {
    globals: Vec<u16>,
    constants: HashMap<Value, Register>,
    /// The same constants, in the order of their registers.
    values: Vec<Value>,
    is_written: Vec<bool>,
}

impl Layout {
    /// Gives out registers in the order of these instructions, while they last.
    pub(super) fn new(rules: &Rules, by_priority: impl Iterator<Item = Op>) -> Self {
        let mut layout = Self { is_written: vec![false; rules.globals.len()], ..Self::default() };
        for op in &rules.code {
            if let Op::SetGlobal(global) = *op {
                layout.is_written[usize::from(global)] = true;
            }
        }
        for op in by_priority {
            match layout.folded(rules, op) {
                Op::Push(value) => {
                    let next = u8::try_from(usize::from(FIRST_CONSTANT) + layout.constants.len());
                    if let Ok(next) = next {
                        layout.constants.entry(value).or_insert_with(|| {
                            layout.values.push(value);
                            Register(next)
                        });
                    }
                }
                Op::Global(global) | Op::SetGlobal(global)
                    if layout.globals.len() < VARIABLES_OF_A_KIND.into()
                        && !layout.globals.contains(&global) =>
                {
                    layout.globals.push(global);
                }
                _ => {}
            }
        }
        layout
    }

    /// The instruction, with a global that no code writes replaced by its value.
    pub(super) fn folded(&self, rules: &Rules, op: Op) -> Op {
        match op {
            Op::Global(global) if !self.is_written[usize::from(global)] => {
                Op::Push(rules.globals[usize::from(global)])
            }
            _ => op,
        }
    }

    pub(super) fn constant(&self, value: Value) -> Option<Register> {
        self.constants.get(&value).copied()
    }

    /// The constant that a register always has.
    pub(super) fn value(&self, register: Register) -> Option<Value> {
        self.values.get(register.index().checked_sub(FIRST_CONSTANT.into())?).copied()
    }

    pub(super) fn variable(&self, slot: Slot) -> Option<Register> {
        let number = match slot {
            Slot::Local(local) => u8::try_from(local).ok().filter(|&n| n < VARIABLES_OF_A_KIND)?,
            Slot::Global(global) => {
                VARIABLES_OF_A_KIND + self.globals.iter().position(|&other| other == global)? as u8
            }
        };
        Some(Register(FIRST_VARIABLE + number))
    }

    /// The variables of a set.
    pub(crate) fn variables(&self, mut set: u64) -> impl Iterator<Item = (Register, Slot)> {
        std::iter::from_fn(move || {
            let number = (set != 0).then(|| set.trailing_zeros() as u8)?;
            set &= set - 1;
            let slot = match number.checked_sub(VARIABLES_OF_A_KIND) {
                Some(index) => Slot::Global(self.globals[usize::from(index)]),
                None => Slot::Local(number.into()),
            };
            Some((Register(FIRST_VARIABLE + number), slot))
        })
    }

    /// The registers before any code has run.
    pub(super) fn initial_values(&self) -> Box<[Value; 256]> {
        let mut values = Box::new([Value::ZERO; 256]);
        values[FIRST_CONSTANT.into()..][..self.values.len()].copy_from_slice(&self.values);
        values
    }
}
