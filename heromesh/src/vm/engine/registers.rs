//! The registers of the fast loop. The complete step uses only the three for the arguments.

use std::ops::{Index, IndexMut};

use super::calls::Arguments;
use crate::compile::registers::{Register, RegisterCode};
use crate::value::Value;

/// There is one for every byte, so no access needs a bounds check.
pub(in crate::vm) struct Registers([Value; 256]);

impl Registers {
    pub(super) fn new(code: &RegisterCode) -> Self {
        Self(*code.initial_values)
    }

    #[inline(always)]
    pub(in crate::vm) fn arguments(&self) -> Arguments {
        [self[Register::argument(0)], self[Register::argument(1)], self[Register::argument(2)]]
    }

    #[inline(always)]
    pub(in crate::vm) fn set_arguments(&mut self, [first, second, third]: Arguments) {
        self[Register::argument(0)] = first;
        self[Register::argument(1)] = second;
        self[Register::argument(2)] = third;
    }
}

impl Index<Register> for Registers {
    type Output = Value;

    #[inline(always)]
    fn index(&self, register: Register) -> &Value {
        &self.0[register.index()]
    }
}

impl IndexMut<Register> for Registers {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut Value {
        &mut self.0[register.index()]
    }
}
