//! What the compiler knows about the registers at one point of the code.

use super::layout::Register;

/// The registers that stand for the top of the stack and for variables.
///
/// A variable's register is among the operands only while it is loaded and has not been written since.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Frame {
    /// The values that are above those on the real stack, deepest first. The rest are the default.
    operands: [Register; Self::MAX_OPERANDS],
    height: u8,
    /// The variables whose registers have their values.
    pub(super) loaded: u64,
    /// Those of them that have yet to be stored.
    pub(crate) unsaved: u64,
    /// Whether this call has surely written a variable. Storing one counts as a change of state, so
    /// none is unsaved until then.
    pub(super) has_written: bool,
}

impl Frame {
    /// The fast loop runs only while the stack has room for this many, so they can never overflow it.
    pub(crate) const MAX_OPERANDS: usize = 16;

    pub(crate) fn operands(&self) -> &[Register] {
        &self.operands[..self.height.into()]
    }

    pub(super) fn operands_mut(&mut self) -> &mut [Register] {
        &mut self.operands[..self.height.into()]
    }

    pub(super) fn height(&self) -> usize {
        self.height.into()
    }

    pub(super) fn holds(&self, register: Register) -> bool {
        self.operands().contains(&register)
    }

    /// Whether no later code can want a register's value.
    pub(super) fn is_dead(&self, register: Register) -> bool {
        register.is_temporary() && !self.holds(register)
    }

    pub(super) fn push(&mut self, register: Register) {
        self.operands[self.height()] = register;
        self.height += 1;
    }

    pub(super) fn pop(&mut self) -> Register {
        self.height -= 1;
        std::mem::take(&mut self.operands[usize::from(self.height)])
    }

    pub(super) fn push_bottom(&mut self, register: Register) {
        self.push(register);
        self.operands_mut().rotate_right(1);
    }

    pub(super) fn pop_bottom(&mut self) -> Register {
        self.operands_mut().rotate_left(1);
        self.pop()
    }

    pub(super) fn rename(&mut self, old: Register, new: Register) {
        self.operands_mut().iter_mut().filter(|operand| **operand == old).for_each(|at| *at = new);
    }

    /// A temporary that is neither an operand nor otherwise in use.
    pub(super) fn vacancy(&self, in_use: &[Register]) -> Register {
        let is_free = |&register: &Register| !self.holds(register) && !in_use.contains(&register);
        // There are more temporaries than two frames can hold.
        Register::temporaries().find(is_free).unwrap_or_default()
    }

    /// Whether the registers are already as some code expects them.
    pub(super) fn conforms_to(&self, other: &Self) -> bool {
        self.operands() == other.operands()
            && self.unsaved & !other.unsaved == 0
            && other.loaded & !self.loaded == 0
            && (self.has_written || !other.has_written)
    }

    /// Keeps only what also holds on another path to the same place.
    pub(super) fn merge(&mut self, other: &Self) {
        while self.height > other.height {
            self.pop_bottom();
        }
        let theirs = &other.operands()[other.height() - self.height()..];
        for (index, &register) in theirs.iter().enumerate() {
            if self.operands[index] != register {
                self.isolate(index);
            }
        }
        self.has_written &= other.has_written;
        self.loaded &= other.loaded;
        self.unsaved =
            if self.has_written { (self.unsaved | other.unsaved) & self.loaded } else { 0 };
    }

    /// Gives an operand a temporary to itself, so that each path can bring a value of its own.
    pub(super) fn isolate(&mut self, index: usize) {
        let register = self.operands[index];
        let uses = self.operands().iter().filter(|&&other| other == register).count();
        if uses > 1 || !register.is_temporary() {
            self.operands[index] = self.vacancy(&[]);
        }
    }
}
