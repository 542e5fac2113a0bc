//! Emitting instructions, and moving values between the registers, the stack and the variables.

use std::cmp::Ordering;

use super::code::{Exit, Instruction, Opcode, Orders, Site};
use super::frame::Frame;
use super::layout::{Layout, Register, Slot};
use crate::value::Value;

/// The code so far, and the state at its end.
///
/// The frame changes only after the instruction that changes it, so that each exit describes the
/// moment before its instruction.
pub(super) struct Builder<'a> {
    pub layout: &'a Layout,
    pub instructions: Vec<Instruction>,
    pub exits: Vec<Exit>,
    /// The word being compiled.
    pub site: Site,
    pub frame: Frame,
    /// The first instruction after the last label. Those before it cannot be revised.
    barrier: usize,
}

impl<'a> Builder<'a> {
    pub(super) fn new(layout: &'a Layout) -> Self {
        let (instructions, exits) = (Vec::new(), Vec::new());
        Self {
            layout,
            instructions,
            exits,
            site: Site::default(),
            frame: Frame::default(),
            barrier: 0,
        }
    }

    /// Starts code that is jumped to, and gives its position.
    pub(super) fn start(&mut self, site: Site, frame: Frame) -> u32 {
        (self.site, self.frame, self.barrier) = (site, frame, self.instructions.len());
        self.barrier as u32
    }

    pub(super) fn emit(&mut self, instruction: Instruction) {
        self.instructions.push(instruction);
        self.exits.push(Exit { site: self.site, frame: self.frame });
    }

    /// Emits an instruction that takes some operands and leaves its outputs in their place.
    pub(super) fn replace_top(&mut self, count: usize, mut instruction: Instruction) {
        let outputs = instruction.opcode.outputs();
        for index in 0..outputs {
            instruction.outputs[index] = self.frame.vacancy(&instruction.outputs);
        }
        self.emit(instruction);
        (0..count).for_each(|_| _ = self.frame.pop());
        instruction.outputs[..outputs].iter().for_each(|&output| self.frame.push(output));
    }

    /// Brings the top values into registers, and gives them deepest first.
    pub(super) fn top(&mut self, count: usize) -> &[Register] {
        while self.frame.height() < count {
            let register = self.frame.vacancy(&[]);
            self.emit(Instruction::new(Opcode::Pop, &[]).with_output(register));
            self.frame.push_bottom(register);
        }
        &self.frame.operands()[self.frame.height() - count..]
    }

    /// Rearranges the top values, which takes no instruction.
    pub(super) fn shuffle(&mut self, count: usize, order: &[usize]) {
        let top = self.top(count).to_vec();
        (0..count).for_each(|_| _ = self.frame.pop());
        order.iter().for_each(|&index| self.frame.push(top[index]));
    }

    /// Moves all operands but the top few to the real stack.
    pub(super) fn spill(&mut self, kept: usize) {
        while self.frame.height() > kept {
            let count = (self.frame.height() - kept).min(4);
            self.emit(Instruction::new(Opcode::Push(count as u8), &self.frame.operands()[..count]));
            (0..count).for_each(|_| _ = self.frame.pop_bottom());
        }
    }

    pub(super) fn constant(&mut self, value: Value) {
        match self.layout.constant(value) {
            Some(register) => self.frame.push(register),
            None => {
                let instruction = Instruction::new(Opcode::Constant, &[]).with_index(value.bits());
                self.replace_top(0, Instruction { cost: value.kind() as u32, ..instruction });
            }
        }
    }

    /// Gives a register that has a variable's value.
    pub(super) fn read(&mut self, slot: Slot) -> Register {
        let register = self.layout.variable(slot).unwrap_or_else(|| self.frame.vacancy(&[]));
        if self.frame.loaded & register.bit() == 0 {
            let (opcode, index) = match slot {
                Slot::Local(local) => (Opcode::LoadLocal, local),
                Slot::Global(global) => (Opcode::LoadGlobal, global),
            };
            self.emit(Instruction::new(opcode, &[]).with_index(index).with_output(register));
            self.frame.loaded |= register.bit();
        }
        register
    }

    /// Moves the top value into a variable.
    pub(super) fn write(&mut self, slot: Slot) {
        if let Some(register) = self.layout.variable(slot) {
            self.assign(register);
            self.frame.loaded |= register.bit();
            self.frame.unsaved |= register.bit();
        } else {
            let value = self.top(1)[0];
            self.store(value, slot);
            self.frame.pop();
        }
        self.frame.has_written = true;
    }

    /// Moves the top value into the register of a variable or an argument.
    pub(super) fn assign(&mut self, register: Register) {
        let value = self.top(1)[0];
        if value != register && self.frame.holds(register) {
            let old = self.frame.vacancy(&[]);
            self.copy(register, old);
            self.frame.rename(register, old);
        }
        if value != register && !self.redirect(value, register) {
            self.copy(value, register);
        }
        self.frame.pop();
    }

    fn copy(&mut self, from: Register, to: Register) {
        self.emit(Instruction::new(Opcode::Copy, &[from]).with_output(to));
    }

    /// Makes the last instruction put a temporary's value in another register, if it made that value.
    /// No operand may be in the other register.
    fn redirect(&mut self, temporary: Register, to: Register) -> bool {
        let last = self.instructions[self.barrier..].last_mut();
        let outputs = last.map(|last| &mut last.outputs).filter(|outputs| !outputs.contains(&to));
        let output = outputs.and_then(|all| all.iter_mut().find(|output| **output == temporary));
        let Some(output) = output.filter(|_| temporary.is_temporary()) else {
            return false;
        };
        *output = to;
        self.frame.rename(temporary, to);
        true
    }

    fn store(&mut self, value: Register, slot: Slot) {
        let (opcode, index) = match slot {
            Slot::Local(local) => (Opcode::StoreLocal, local),
            Slot::Global(global) => (Opcode::StoreGlobal, global),
        };
        self.emit(Instruction::new(opcode, &[value]).with_index(index));
    }

    /// Stores the unsaved variables, except those of a set.
    pub(super) fn save(&mut self, except: u64) {
        for (register, slot) in self.layout.variables(self.frame.unsaved & !except) {
            self.store(register, slot);
            self.frame.unsaved &= !register.bit();
        }
    }

    /// Leaves nothing in the registers but the operands of an instruction that will run other code.
    pub(super) fn prepare_call(&mut self, operands: usize) {
        self.top(operands);
        self.save(0);
        self.spill(operands);
        self.frame.loaded = 0;
    }

    /// Emits a jump that is taken if the top value has some truth, and leaves its target to the caller.
    /// If the value is dropped, the tests that made it become part of the jump.
    pub(super) fn jump_if(&mut self, mut truth: bool, keeps_value: bool) {
        let mut jump = Instruction::new(Opcode::JumpIfTrue(truth), self.top(1));
        let mut exit = Exit { site: self.site, frame: self.frame };
        if !keeps_value {
            self.frame.pop();
        }
        while let (Opcode::JumpIfTrue(_), [value, ..]) = (jump.opcode, jump.inputs)
            && let Some(&last) = self.instructions[self.barrier..].last()
            && last.outputs[0] == value
            && value.is_temporary()
            && !self.frame.holds(value)
            && let Some(opcode) = last.opcode.as_jump(truth)
        {
            (jump, truth) = (Instruction::new(opcode, &last.inputs), !truth);
            self.instructions.pop();
            exit = self.exits.pop().unwrap_or(exit);
        }
        if let Some(&last) = self.instructions[self.barrier..].last()
            && let Some(both) = counting_jump(last, jump)
        {
            self.instructions.pop();
            (jump, exit) = (both, self.exits.pop().unwrap_or(exit));
        }
        self.instructions.push(jump);
        self.exits.push(exit);
    }

    /// Arranges the registers as some code expects them.
    pub(super) fn conform(&mut self, to: &Frame) {
        if to.has_written && !self.frame.has_written {
            // Only a jump into the middle of a loop can bring this about.
            self.emit(Instruction::new(Opcode::Leave, &[]));
        }
        self.save(to.unsaved);
        self.spill(to.height());
        self.top(to.height());
        self.move_operands(to.operands());
        for (_, slot) in self.layout.variables(to.loaded) {
            self.read(slot);
        }
        self.frame = *to;
    }

    /// Puts each operand in the register that is wanted for it.
    fn move_operands(&mut self, wanted: &[Register]) {
        for (index, &to) in wanted.iter().enumerate() {
            let from = self.frame.operands()[index];
            if from == to {
                continue;
            }
            // A register that several operands share has one value, so it is filled only once.
            if !wanted[..index].contains(&to) {
                if self.frame.holds(to) {
                    let aside = self.frame.vacancy(wanted);
                    self.copy(to, aside);
                    self.frame.rename(to, aside);
                }
                let is_placed = wanted[..index].contains(&from);
                if is_placed || !self.redirect(from, to) {
                    self.copy(from, to);
                }
            }
            self.frame.operands_mut()[index] = to;
        }
    }
}

/// One instruction for a sum or a difference, and a jump that compares it with something else.
fn counting_jump(count: Instruction, jump: Instruction) -> Option<Instruction> {
    let ([a, b, ..], result) = (count.inputs, count.outputs[0]);
    let (limit, less) = match jump.inputs {
        [first, second, ..] if first == result && second != result => (second, Ordering::Less),
        [first, second, ..] if second == result && first != result => (first, Ordering::Greater),
        _ => return None,
    };
    let orders = match jump.opcode {
        Opcode::JumpIfLess(outcome) => Orders::new(less, outcome),
        Opcode::JumpIfEqual(outcome) | Opcode::JumpIfIdentical(outcome) => {
            Orders::new(Ordering::Equal, outcome)
        }
        // The input that it lacks is 0.
        Opcode::JumpIfTrue(truth) => Orders::new(Ordering::Equal, !truth),
        _ => return None,
    };
    let opcode = match count.opcode {
        Opcode::Add => Opcode::AddAndJump(orders),
        Opcode::Subtract => Opcode::SubtractAndJump(orders),
        _ => return None,
    };
    Some(Instruction::new(opcode, &[a, b, limit]).with_output(result))
}
