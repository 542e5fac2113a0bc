//! The walk over the stack code, and its jumps.

use std::collections::BTreeMap;

use super::builder::Builder;
use super::code::{Entry, Exit, Instruction, Opcode, RegisterCode, Site};
use super::control::{Join, find_joins};
use super::frame::Frame;
use super::inline::{Node, inline_calls};
use super::layout::{Layout, Register, Slot};
use super::select::calls_out;
use crate::compile::op::{Address, Op};
use crate::compile::rules::Rules;
use crate::instructions::{Variable, Word};
use crate::value::{ClassId, Kind, Message, Value};

/// This bounds the table of handlers.
const TABLED_CLASSES: usize = 1024;

/// Whether the code must notice that it reads a variable whose value is unknown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reads {
    Unchecked,
    Checked,
}

/// Compiles a whole program.
pub(crate) fn lower(rules: &Rules, reads: Reads) -> RegisterCode {
    let nodes = inline_calls(rules);
    let (mut joins, nodes) = (find_joins(rules, &nodes), &nodes.nodes);
    let loops = joins.iter().flat_map(|(&head, join)| join.body(nodes, head));
    let layout = Layout::new(rules, loops.chain(nodes).map(|node| node.op));
    // A forward jump must know what all the other ways to its target agree on. The first pass finds
    // that out, and its code is thrown away.
    Pass::run(rules, nodes, &layout, &mut joins, reads);
    let (instructions, exits, entries) = Pass::run(rules, nodes, &layout, &mut joins, reads);
    let row = |class| {
        std::array::from_fn(|message| {
            let address = rules.handler(ClassId(class as u16), Message(message as u16));
            address.map_or_else(Entry::default, |address| entries[address as usize])
        })
    };
    let handlers = (0..rules.classes.len().min(TABLED_CLASSES)).map(row).collect();
    RegisterCode {
        instructions,
        exits,
        entries,
        handlers,
        initial_values: layout.initial_values(),
        layout,
    }
}

/// Where a jump leads.
#[derive(Clone, Copy)]
enum Target {
    Node(usize),
    /// The end of the call, by this word.
    Return(Site),
}

/// What needs the position of a target.
#[derive(Clone, Copy)]
enum Origin {
    Instruction(usize),
    Entry(Address),
}

struct Pass<'a> {
    rules: &'a Rules,
    nodes: &'a [Node],
    joins: &'a mut BTreeMap<usize, Join>,
    reads: Reads,
    builder: Builder<'a>,
    is_reachable: bool,
    /// The jumps whose positions are yet to be filled in, each with the frame that it brings.
    edges: Vec<(Origin, Frame, Target)>,
}

impl<'a> Pass<'a> {
    fn run(
        rules: &'a Rules,
        nodes: &'a [Node],
        layout: &'a Layout,
        joins: &'a mut BTreeMap<usize, Join>,
        reads: Reads,
    ) -> (Vec<Instruction>, Vec<Exit>, Vec<Entry>) {
        let builder = Builder::new(layout);
        let mut pass =
            Self { rules, nodes, joins, reads, builder, is_reachable: false, edges: Vec::new() };
        let mut positions = vec![0; nodes.len()];
        for (index, node) in nodes.iter().enumerate() {
            pass.builder.site = node.site;
            if let Some(frame) = pass.enter_join(index) {
                positions[index] = pass.builder.start(node.site, frame);
                pass.is_reachable = true;
            }
            if pass.is_reachable {
                // No word leaves more than two values beyond those that it takes.
                pass.builder.spill(Frame::MAX_OPERANDS - 2);
                pass.node(node);
            }
        }
        let entries = pass.link(&positions);
        (pass.builder.instructions, pass.builder.exits, entries)
    }

    /// If other code leads to a node, gives the frame that it has.
    fn enter_join(&mut self, index: usize) -> Option<Frame> {
        let join = self.joins.get_mut(&index)?;
        if self.is_reachable {
            join.reach(&self.builder.frame);
        }
        if let Some(address) = join.entry {
            join.reach(&Frame::default());
            self.edges.push((Origin::Entry(address), Frame::default(), Target::Node(index)));
        }
        let frame = join.settle(self.rules, self.builder.layout, join.body(self.nodes, index));
        if self.is_reachable {
            self.builder.conform(&frame);
        }
        Some(frame)
    }

    fn node(&mut self, node: &Node) {
        let op = self.builder.layout.folded(self.rules, node.op);
        let (builder, calls_out) = (&mut self.builder, calls_out(self.rules, op));
        match op {
            Op::Push(value) => builder.constant(value),
            Op::Word(Word::Mark, _) => builder.constant(Value::MARK),
            Op::Link(address) => builder.constant(Value::new(Kind::Link, address)),
            Op::Local(local) => self.read(Slot::Local(local)),
            Op::Global(global) => self.read(Slot::Global(global)),
            Op::SetLocal(local) => builder.write(Slot::Local(local)),
            Op::SetGlobal(global) => builder.write(Slot::Global(global)),
            Op::Argument(index) => builder.frame.push(Register::argument(index)),
            Op::SetArgument(index) => builder.assign(Register::argument(index)),
            Op::Get { variable, other } if !variable.is_sided() && variable != Variable::ThisR => {
                builder.get(variable, other);
            }
            Op::Set { variable, other, narrow } if !variable.is_sided() && !calls_out => {
                builder.set(variable, other, narrow);
            }
            Op::TestBit(bit) => builder.apply(Opcode::TestBit(bit), 1),
            Op::SetBit(bit) => builder.apply(Opcode::SetBit(bit), 2),
            Op::Identical(outcome) => builder.apply(Opcode::Identical(outcome), 2),
            Op::Case(index) if !calls_out => {
                builder.apply(Opcode::Case, 1);
                builder.set_index(index);
            }
            Op::Word(word, form) if builder.word(word, form) => {}
            Op::Call(address) => {
                builder.prepare_call(0);
                let call = Instruction::new(Opcode::Call, &[]).with_index(address);
                builder.emit(Instruction { cost: builder.site.address + 1, ..call });
            }

            Op::Jump(_) => self.jump(node.to, node.cost),
            Op::Return => self.leave_call(),
            Op::JumpIf(_) | Op::JumpUnless(_) => {
                builder.jump_if(matches!(op, Op::JumpIf(_)), false);
                self.branch(self.builder.frame, node);
            }
            Op::KeepOrJump(_) => {
                builder.jump_if(false, true);
                let mut frame = builder.frame;
                frame.pop();
                self.branch(frame, node);
            }
            Op::ShortCircuit(truth, _) => {
                builder.jump_if(truth, true);
                self.branch(self.builder.frame, node);
                self.builder.frame.pop();
            }
            Op::ReturnIf(truth) => {
                builder.jump_if(truth, true);
                self.add_edge(self.builder.frame, Target::Return(node.site));
                self.builder.frame.pop();
            }
            _ => builder.step(calls_out),
        }
    }

    fn read(&mut self, slot: Slot) {
        let register = self.builder.read(slot);
        if self.reads == Reads::Checked {
            self.builder.emit(Instruction::new(Opcode::CheckKnown, &[register]));
        }
        self.builder.frame.push(register);
    }

    fn frame_at(&mut self, to: usize, from: &Frame) -> Frame {
        self.joins.entry(to).or_default().reach(from)
    }

    fn jump(&mut self, to: usize, cost: u32) {
        let from = self.builder.frame;
        let frame = self.frame_at(to, &from);
        self.builder.conform(&frame);
        self.builder.emit(Instruction { cost, ..Instruction::new(Opcode::Jump, &[]) });
        self.add_edge(frame, Target::Node(to));
        self.is_reachable = false;
    }

    fn leave_call(&mut self) {
        let builder = &mut self.builder;
        builder.save(0);
        builder.spill(1);
        let opcode = Opcode::Return(builder.frame.height() == 1);
        let cost = self.rules.steps[builder.site.address as usize] + 1;
        builder.emit(Instruction { cost, ..Instruction::new(opcode, builder.frame.operands()) });
        self.is_reachable = false;
    }

    /// Gives the conditional jump that has just been emitted its target.
    fn branch(&mut self, frame: Frame, node: &Node) {
        self.frame_at(node.to, &frame);
        let last = self.builder.instructions.len() - 1;
        self.builder.instructions[last].cost = node.cost;
        self.add_edge(frame, Target::Node(node.to));
    }

    fn add_edge(&mut self, frame: Frame, target: Target) {
        self.edges.push((Origin::Instruction(self.builder.instructions.len() - 1), frame, target));
    }

    /// Fills in the jumps, and gives the entries. A jump whose frame does not suit its target goes by
    /// way of some code that is put after all the rest.
    fn link(&mut self, positions: &[u32]) -> Vec<Entry> {
        let mut entries = vec![Entry::default(); self.rules.code.len()];
        while let Some((origin, frame, target)) = self.edges.pop() {
            let position = match target {
                Target::Node(to) if frame.conforms_to(&self.frame_at(to, &frame)) => positions[to],
                Target::Node(to) => {
                    let position = self.builder.start(self.nodes[to].site, frame);
                    self.jump(to, 0);
                    position
                }
                Target::Return(site) => {
                    let position = self.builder.start(site, frame);
                    self.leave_call();
                    position
                }
            };
            match origin {
                Origin::Instruction(jump) => self.builder.instructions[jump].index = position,
                Origin::Entry(address) => {
                    let step = self.rules.steps[address as usize];
                    entries[address as usize] = Entry { address, position, step };
                }
            }
        }
        entries
    }
}
