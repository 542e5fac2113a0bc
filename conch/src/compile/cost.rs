//! The cost model.

use std::fmt;

use crate::instructions::{MAX_OPS_PER_LINE, Operand, Register, VARIABLE_CYCLES};
use crate::syntax::{Command, Condition, Op};

/// The price of the dearest line: each op touching all three variables.
pub(crate) const MAX_LINE_CYCLES: u64 = MAX_OPS_PER_LINE as u64 * (1 + 3 * VARIABLE_CYCLES as u64);

/// What an op or a lone command costs, and why.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Price {
    base: u8,
    compares: bool,
    /// A bit for each variable touched, at its place in [`Register::ALL`].
    variables: u8,
}

impl Price {
    const ONE: Self = Self { base: 1, compares: false, variables: 0 };

    pub(crate) fn of_op(mut op: Op) -> Self {
        let mut price = Self::ONE;
        // A POP or an AT without a destination costs 1, whatever its index is.
        if let Some(destination) = op.destination {
            price.touch(destination);
            op.value.for_each_operand(&mut |operand| price.touch(*operand));
        }
        price
    }

    /// The price of a command that is not ops. `is_hidden` picks the closing line of a `REDO IF`.
    pub(super) fn of_command(mut command: Command, is_hidden: bool) -> Self {
        let compares = matches!(command.condition_mut(), Some(Condition::Compare(..)));
        let mut price = match command {
            Command::Return(_) | Command::Listen(..) => return Self::ONE,
            Command::Loop(_) | Command::While(_) if !is_hidden => {
                Self { compares, ..Self::default() }
            }
            Command::If(_) | Command::Jump(..) => Self { compares, ..Self::ONE },
            _ => Self::ONE,
        };
        command.for_each_operand(&mut |operand| price.touch(*operand));
        price
    }

    fn touch(&mut self, operand: Operand) {
        if let Operand::Register(register) = operand {
            self.variables |= 1 << register.variable() as u8;
        }
    }

    pub(crate) fn cycles(self) -> u32 {
        u32::from(self.base)
            + u32::from(self.compares)
            + VARIABLE_CYCLES * self.variables.count_ones()
    }
}

/// As a sum, such as `1 base + 1 compare + 3 X`.
impl fmt::Display for Price {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut terms = Vec::new();
        if self.base > 0 {
            terms.push(format!("{} base", self.base));
        }
        if self.compares {
            terms.push("1 compare".to_owned());
        }
        let touched = Register::ALL
            .into_iter()
            .filter(|&variable| self.variables & (1 << variable as u8) != 0);
        terms.extend(touched.map(|variable| format!("{VARIABLE_CYCLES} {variable}")));
        f.write_str(&if terms.is_empty() { "free".to_owned() } else { terms.join(" + ") })
    }
}
