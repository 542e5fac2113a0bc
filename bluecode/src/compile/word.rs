//! The bytecode: a cell in eight bytes.

use super::cell::{Cell, Operand};
use super::form::{self, FIRST_INSTRUCTION, Form, SHAPES, Shape, Slot};

/// A cell as the machine holds it. Two instructions of one codebook are equal just when their
/// words are.
///
/// The first two bytes are its kind and its form. The other six are three short operands, or one and
/// then a long number. The long number is also that of data, and the place of a general form in the
/// codebook. As bytes rather than bits, each part is one load from memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(8))]
pub(crate) struct Word([u8; 8]);

/// The bit in the kind of every instruction.
const INSTRUCTION: u8 = 1;
/// The bit in the kind of a wall, and of a cell that a process may be asleep on.
const GUARDED: u8 = 2;

const fn kind(form: u8) -> u8 {
    match form {
        ..FIRST_INSTRUCTION => 0,
        _ if form == Form::Wall as u8 || form == Form::Wait as u8 || form == Form::Beam as u8 => {
            INSTRUCTION | GUARDED
        }
        _ => INSTRUCTION,
    }
}

impl Word {
    #[inline(always)]
    pub(crate) const fn new(form: Form, long: i32) -> Self {
        Self::from_bits(form as u8, (long as u64) << u32::BITS)
    }

    #[inline(always)]
    pub(crate) const fn data(number: i32) -> Self {
        Self::new(Form::Data, number)
    }

    /// A word is always written whole. Reading all of one that was written in parts would stall.
    #[inline(always)]
    const fn from_bits(form: u8, operands: u64) -> Self {
        Self((operands | (form as u64) << u8::BITS | kind(form) as u64).to_le_bytes())
    }

    /// The word for a cell, which would have this place in the codebook if it needed one.
    pub(super) fn pack(cell: &Cell, place: usize) -> Self {
        let Some(index) = SHAPES.iter().position(|shape| shape.fits(cell)) else {
            return Self::data(cell.operand(0).number);
        };
        let field = |(index, slot): (usize, &Slot)| match (slot, cell.operand(index).number) {
            (Slot::Short(_), number) => {
                u64::from(number as u16) << ((index as u32 + 1) * i16::BITS)
            }
            (Slot::Long, number) => (number as u64) << u32::BITS,
            (Slot::Exactly(_), _) => 0,
        };
        let operands = match SHAPES[index].slots {
            Some(slots) => slots.iter().enumerate().map(field).sum(),
            None => (place as u64) << u32::BITS,
        };
        Self::from_bits(FIRST_INSTRUCTION + index as u8, operands)
    }

    /// An operand of a word that has these slots. Those that it lacks are a plain 0.
    #[inline(always)]
    pub(crate) fn operand(&self, slots: &[Slot], index: usize) -> Operand {
        match slots.get(index) {
            Some(&Slot::Short(mode)) => {
                Operand { mode, number: i16::from_le_bytes(self.0.as_chunks().0[index + 1]).into() }
            }
            Some(Slot::Long) => Operand::plain(self.long()),
            Some(&Slot::Exactly(number)) => Operand::plain(number),
            None => Operand::plain(0),
        }
    }

    #[inline(always)]
    pub(crate) fn long(&self) -> i32 {
        i32::from_le_bytes(self.0.as_chunks().0[1])
    }

    /// The shape of an instruction, or `None` for data.
    #[inline(always)]
    pub(crate) fn shape(&self) -> Option<&'static Shape> {
        form::shape(self.form())
    }

    /// The number of its form.
    #[inline(always)]
    pub(crate) fn form(&self) -> u8 {
        self.0[1]
    }

    /// Whether writing it over `old` asks for nothing but the write: both are data, or both are
    /// instructions and `old` is not guarded.
    #[inline(always)]
    pub(crate) fn simply_replaces(&self, old: &Self) -> bool {
        self.0[0] & INSTRUCTION == old.0[0]
    }

    #[inline(always)]
    pub(crate) fn is(&self, form: Form) -> bool {
        self.0[1] == form as u8
    }

    #[inline(always)]
    pub(crate) fn is_instruction(&self) -> bool {
        self.0[1] >= FIRST_INSTRUCTION
    }

    /// The steps that a `WAIT` or `BEAM` of a plain number takes, or else 0. All but the last of
    /// them do nothing, whatever else is in memory.
    #[inline(always)]
    pub(crate) fn fixed_duration(&self) -> u32 {
        match self {
            _ if self.is(Form::Beam) => self.long().unsigned_abs(),
            _ if self.is(Form::Wait) => self.long().max(0) as u32,
            _ => 0,
        }
    }
}
