//! Emitting instructions, and moving values between the registers, the stack and the variables.

use super::code::{Exit, Instruction, Opcode, Site};
use super::combine::{count_and_jump, index_arithmetic, test_and_jump};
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
    /// The first instruction after the last label or jump. Those before it cannot be revised.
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
        let mut after = self.frame;
        let deepest = (0..count).fold(None, |_, _| Some(after.pop()));
        for index in 0..instruction.opcode.outputs() {
            // A value that is updated stays in its register, where the head of a loop expects it.
            let reused = deepest.filter(|&register| after.is_dead(register));
            instruction.outputs[index] = reused.unwrap_or_else(|| after.vacancy(&[]));
            after.push(instruction.outputs[index]);
        }
        self.emit(instruction);
        self.frame = after;
        self.combine(|frame, first, second| {
            let result = first.outputs[0];
            let is_used_up = frame.is_dead(result) || result == second.outputs[0];
            index_arithmetic(first, second).filter(|_| is_used_up)
        });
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
    pub(super) fn jump_if(&mut self, truth: bool, keeps_value: bool) {
        let jump = Instruction::new(Opcode::JumpIfTrue(truth), self.top(1));
        self.emit(jump);
        if !keeps_value {
            self.frame.pop();
        }
        while self.combine(|frame, test, jump| match (jump.opcode, jump.inputs[0]) {
            (Opcode::JumpIfTrue(truth), value)
                if value == test.outputs[0] && frame.is_dead(value) =>
            {
                test_and_jump(test, truth)
            }
            _ => None,
        }) {}
        self.combine(|_, count, jump| count_and_jump(count, jump));
        self.barrier = self.instructions.len();
    }

    /// Makes the last two instructions one, if a rule can. It keeps the exit of the first, since it does
    /// nothing unless it does both.
    fn combine(
        &mut self,
        rule: impl FnOnce(&Frame, Instruction, Instruction) -> Option<Instruction>,
    ) -> bool {
        let [.., first, second] = &mut self.instructions[self.barrier..] else { return false };
        let Some(both) = rule(&self.frame, *first, *second) else { return false };
        *first = both;
        self.instructions.pop();
        self.exits.pop();
        true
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
