//! An organism's decoded instructions, linked to one another.

use super::hash::spread;
use super::kind::Kind;
use super::meter::Meter;
use super::space::geometry::Direction;
use crate::instructions::{Instruction, Operand};

/// The place of an [`Op`] in its [`Code`].
pub(super) type Link = u16;
/// No code is this long, so the bounds check on following a link also finds a missing one.
pub(super) const UNLINKED: Link = Link::MAX;
/// The link of a flow whose scan finds no instruction. It fails the same check.
pub(super) const STALLS: Link = UNLINKED - 1;
/// The places of an op's two links.
pub(super) const NEXT: usize = 0;
pub(super) const BRANCH: usize = 1;

/// Where an instruction that has run sends the instruction pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub(super) enum Flow {
    /// To the next instruction.
    Next,
    /// Likewise, but DV may have changed.
    Turn,
    /// One cell on, after a single `NOP` of a run.
    Creep,
    /// Past the next instruction.
    Skip,
    /// To the destination that its label operand always has.
    Jump,
    /// To where it has put IP.
    Moved,
    /// Likewise, and that is the cell after a `CALL`.
    Return,
}

/// What keeps an instruction out of the tuned loops, as a set of bits.
pub(super) mod quirk {
    /// An operand names no register that it may, so the instruction fails and does nothing.
    pub(crate) const BAD_REGISTER: u8 = 1;
    /// It pops, and then fails because its destination cannot take the value.
    pub(crate) const DISCARDS: u8 = 2;
    /// It reads a location register as a value.
    pub(crate) const READS_LOCATION: u8 = 4;
    /// It copies a vector that is too large to keep in an operand.
    pub(crate) const WIDE_VECTOR: u8 = 8;
    /// It seeks a label that can differ from one time to the next.
    pub(crate) const SEEKS_LABEL: u8 = 16;
    /// It writes a static register, which the organism has not done before.
    pub(crate) const FIRST_STATIC: u8 = 32;
}

/// An instruction as read from one cell along one heading.
#[derive(Clone, Copy, Debug)]
pub(super) struct Op {
    pub(super) kind: Kind,
    pub(super) quirks: u8,
    pub(super) heading: Direction,
    /// The first operand, if that is a register or one of three. See [`operand`](Self::operand).
    first: u8,
    pub(super) cost: Meter,
    pub(super) cell: u32,
    /// Where [`Flow::Next`] leads, and where its other flow led last time. After a `CALL` the first
    /// is where its `RET` leads.
    pub(super) links: [Link; 2],
    /// The other operands. A `NOP` keeps the length of its run in the first. In the second a `CALL`
    /// keeps the cell after it, and a jump that varies the cell that its branch is for.
    pub(super) rest: [u32; 2],
}

impl Op {
    pub(super) const fn new(kind: Kind, cell: u32, heading: Direction) -> Self {
        let (cost, links) = (Meter::PROHIBITIVE, [UNLINKED; 2]);
        Self { kind, quirks: 0, heading, first: 0, cost, cell, links, rest: [1, 0] }
    }

    #[inline(always)]
    pub(super) fn has(&self, quirk: u8) -> bool {
        self.quirks & quirk != 0
    }

    /// Whether it stands for several `NOP`s.
    #[inline(always)]
    pub(super) fn is_run(&self) -> bool {
        self.kind == Kind::NOP && self.rest[0] > 1
    }

    /// Operand number `index` of its instruction: a register's slot, or the bits of a word.
    #[inline(always)]
    pub(super) fn operand(&self, instruction: &Instruction, index: usize) -> u32 {
        match index.checked_sub(starts_with_byte(instruction).into()) {
            Some(index) => self.rest[index % 2],
            None => self.first.into(),
        }
    }

    pub(super) fn set_operand(&mut self, index: usize, value: u32) {
        match index.checked_sub(starts_with_byte(self.kind.instruction()).into()) {
            Some(index) => self.rest[index] = value,
            None => self.first = value as u8,
        }
    }

    /// The op that ran after this one when it last gave `flow`, if that holds again for an organism
    /// that is now at `ip` with this heading. `caller` is the `CALL` whose frame a `RET` has ended.
    #[inline(always)]
    pub(super) fn link(
        &self,
        flow: Flow,
        ops: &[Op],
        ip: u32,
        heading: Direction,
        caller: Link,
    ) -> Link {
        let at = |link: Link| ops.get(usize::from(link));
        let only_if = |holds: bool, link| if holds { link } else { UNLINKED };
        match flow {
            Flow::Next => self.links[NEXT],
            Flow::Skip | Flow::Jump | Flow::Creep => self.links[BRANCH],
            Flow::Turn => only_if(
                at(self.links[BRANCH]).is_some_and(|op| op.heading == heading),
                self.links[BRANCH],
            ),
            Flow::Moved => only_if(self.rest[1] == ip, self.links[BRANCH]),
            Flow::Return => at(caller)
                .map_or(UNLINKED, |op| only_if(op.is_call_before(ip, heading), op.links[NEXT])),
        }
    }

    /// Whether this is a `CALL` whose next instruction is sought from `cell` along `heading`.
    #[inline(always)]
    pub(super) fn is_call_before(&self, cell: u32, heading: Direction) -> bool {
        self.kind == Kind::CALL && self.rest[1] == cell && self.heading == heading
    }
}

/// Only `FRKI` has three operands and no register. Its first is kept as a direction's number.
#[inline(always)]
fn starts_with_byte(instruction: &Instruction) -> bool {
    use Operand::{Label, Literal, Vector};
    !matches!(instruction.operands, [Literal | Vector | Label])
}

/// The ops that an organism has run since its code last changed.
#[derive(Clone, Debug, Default)]
pub(super) struct Code {
    pub(super) ops: Vec<Op>,
    /// An open-addressed table of the ops by cell, at most three quarters full.
    index: Box<[Link]>,
}

impl Code {
    /// Code that has grown past this is dropped before it can run out of links.
    pub(super) const MAX_OPS: usize = 50_000;

    #[inline(always)]
    pub(super) fn get(&self, link: Link) -> Option<&Op> {
        self.ops.get(usize::from(link))
    }

    #[inline]
    pub(super) fn find(&self, cell: u32, heading: Direction) -> Option<Link> {
        let mask = self.index.len().checked_sub(1)?;
        let mut slot = spread(cell) & mask;
        loop {
            let op = self.get(self.index[slot])?;
            if (op.cell, op.heading) == (cell, heading) {
                return Some(self.index[slot]);
            }
            slot = (slot + 1) & mask;
        }
    }

    pub(super) fn add(&mut self, op: Op) -> Link {
        let link = self.ops.len() as Link;
        // Every organism has its own code, so this grows more gently than a `Vec` would.
        if self.ops.len() == self.ops.capacity() {
            self.ops.reserve_exact(8 + self.ops.len() / 8);
        }
        self.ops.push(op);
        if 4 * self.ops.len() > 3 * self.index.len() {
            self.index = vec![UNLINKED; (2 * self.index.len()).max(32)].into();
            (0..link).for_each(|earlier| self.enter(earlier));
        }
        self.enter(link);
        link
    }

    fn enter(&mut self, link: Link) {
        let mask = self.index.len() - 1;
        let mut slot = spread(self.ops[usize::from(link)].cell) & mask;
        while self.index[slot] != UNLINKED {
            slot = (slot + 1) & mask;
        }
        self.index[slot] = link;
    }

    pub(super) fn clear(&mut self) {
        self.ops.clear();
        self.index.fill(UNLINKED);
    }
}

const _: () = assert!(size_of::<Op>() == 24);
