//! The forms that a cell can take in memory: the one list from which packing, unpacking and the
//! machine's dispatch are all made.

use super::cell::{Cell, Mode, Operand};
use crate::instructions::{Mnemonic, Operator};

/// What an operand must be to be packed in a word.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Slot {
    /// Any number of 16 bits, in this mode.
    Short(Mode),
    /// Any number without a mark. It takes the room of the second and third operands.
    Long,
    /// This number, which takes no room.
    Exactly(i32),
}

/// The instructions that have some form.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub mnemonic: Mnemonic,
    pub operator: Operator,
    /// Without slots the form is general: any operands will do, since the codebook holds them.
    pub slots: Option<&'static [Slot]>,
}

impl Shape {
    pub(crate) const fn copies_one_cell(&self) -> bool {
        matches!((self.mnemonic, self.slots), (Mnemonic::Copy, Some([_, _, Slot::Exactly(1)])))
    }

    pub(super) fn fits(&self, cell: &Cell) -> bool {
        let fits = |(slot, operand): (&Slot, &Operand)| match *slot {
            Slot::Short(mode) => operand.mode == mode && i16::try_from(operand.number).is_ok(),
            Slot::Long => operand.mode == Mode::Number,
            Slot::Exactly(number) => *operand == Operand::plain(number),
        };
        cell.mnemonic() == Some(self.mnemonic)
            && self.slots.is_none_or(|slots| {
                cell.operator() == self.operator && slots.iter().zip(cell.operands()).all(fits)
            })
    }
}

/// Code that is compiled once for each form, and so knows the modes of its operands.
pub(crate) trait Handler {
    type Output;

    fn data(self) -> Self::Output;

    /// `FORM` is the number of a form of instruction.
    fn instruction<const FORM: u8>(self) -> Self::Output;
}

const fn packed(mnemonic: Mnemonic, slots: &'static [Slot]) -> Shape {
    Shape { mnemonic, operator: Operator::Assign, slots: Some(slots) }
}

const fn update(operator: Operator, slots: &'static [Slot]) -> Shape {
    Shape { mnemonic: Mnemonic::Mset, operator, slots: Some(slots) }
}

const fn general(mnemonic: Mnemonic) -> Shape {
    Shape { mnemonic, operator: Operator::Assign, slots: None }
}

macro_rules! forms {
    ($($form:ident = $shape:expr,)*) => {
        /// What the machine dispatches on. There is room for 256.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        pub(crate) enum Form {
            Data,
            /// Data of random memory whose number has not been needed yet.
            Undrawn,
            $($form,)*
        }

        /// The shapes of the forms of instruction, which follow those of data.
        pub(super) const SHAPES: &[Shape] = &[$($shape,)*];

        /// Calls the handler of the form in the tag of a word.
        #[inline(always)]
        pub(crate) fn dispatch<H: Handler>(tag: u16, handler: H) -> H::Output {
            let flags = tag as u8;
            if flags & LOW_FLAGS != 0 {
                $(if const { flag(Form::$form as u8) & LOW_FLAGS != 0 } && is_flagged(Form::$form, flags) {
                    return handler.instruction::<{ Form::$form as u8 }>();
                })*
            } else if flags != 0 {
                $(if const { flag(Form::$form as u8) > LOW_FLAGS } && is_flagged(Form::$form, flags) {
                    return handler.instruction::<{ Form::$form as u8 }>();
                })*
            }
            match (tag >> u8::BITS) as u8 {
                $(form if const { flag(Form::$form as u8) == 0 } && form == Form::$form as u8 => {
                    handler.instruction::<{ Form::$form as u8 }>()
                })*
                _ => handler.data(),
            }
        }
    };
}

const PLAIN: Slot = Slot::Short(Mode::Number);
const VALUE: Slot = Slot::Short(Mode::Value);
const WHOLE: Slot = Slot::Short(Mode::Whole);
const LONG: Slot = Slot::Long;
const ONE: Slot = Slot::Exactly(1);

// A cell takes the first form that fits it, so equal cells are equal words. Only the last rows are
// needed for an instruction to run; the others make it quicker. The first eight are found soonest.
forms! {
    Jump = packed(Mnemonic::Jump, &[PLAIN]),
    Add = update(Operator::Add, &[PLAIN, LONG]),
    CopyOneTo = packed(Mnemonic::Copy, &[VALUE, PLAIN, ONE]),
    CopyTo = packed(Mnemonic::Copy, &[VALUE, PLAIN, PLAIN]),
    Beam = packed(Mnemonic::Beam, &[LONG]),
    CopyOne = packed(Mnemonic::Copy, &[PLAIN, PLAIN, ONE]),
    Fork = packed(Mnemonic::Fork, &[PLAIN]),
    IfeqValue = packed(Mnemonic::Ifeq, &[VALUE, LONG]),

    Copy = packed(Mnemonic::Copy, &[PLAIN, PLAIN, PLAIN]),
    JumpAimed = packed(Mnemonic::Jump, &[VALUE]),
    CopyFrom = packed(Mnemonic::Copy, &[PLAIN, VALUE, PLAIN]),
    BeamAimed = packed(Mnemonic::Beam, &[VALUE]),
    Wait = packed(Mnemonic::Wait, &[LONG]),
    Assign = update(Operator::Assign, &[PLAIN, LONG]),
    Subtract = update(Operator::Subtract, &[PLAIN, LONG]),
    Multiply = update(Operator::Multiply, &[PLAIN, LONG]),
    Divide = update(Operator::Divide, &[PLAIN, LONG]),
    Remainder = update(Operator::Remainder, &[PLAIN, LONG]),
    Increment = update(Operator::Increment, &[PLAIN]),
    Decrement = update(Operator::Decrement, &[PLAIN]),
    AssignValue = update(Operator::Assign, &[PLAIN, VALUE]),
    AddValue = update(Operator::Add, &[PLAIN, VALUE]),
    IfeqValues = packed(Mnemonic::Ifeq, &[VALUE, VALUE]),
    IfeqCell = packed(Mnemonic::Ifeq, &[WHOLE, LONG]),
    IfeqCells = packed(Mnemonic::Ifeq, &[WHOLE, WHOLE]),
    Flip = packed(Mnemonic::Flip, &[PLAIN]),
    FlipAimed = packed(Mnemonic::Flip, &[VALUE]),

    AnyJump = general(Mnemonic::Jump),
    AnyFork = general(Mnemonic::Fork),
    AnyCopy = general(Mnemonic::Copy),
    AnyBeam = general(Mnemonic::Beam),
    AnyWait = general(Mnemonic::Wait),
    AnyMset = general(Mnemonic::Mset),
    AnyIfeq = general(Mnemonic::Ifeq),
    AnyFlip = general(Mnemonic::Flip),
    Spin = general(Mnemonic::Spin),
    Wall = packed(Mnemonic::Wall, &[LONG]),
}

/// The number of the form that the first of [`SHAPES`] has.
pub(super) const FIRST_INSTRUCTION: u8 = Form::Undrawn as u8 + 1;

/// The bit that a word of this form has beside its number, if it is one of the first eight.
///
/// Processors predict a few tests of a bit better, and take them sooner, than one jump through a
/// table. Tests of the number itself would be compiled to such a jump.
pub(super) const fn flag(form: u8) -> u8 {
    match form.checked_sub(FIRST_INSTRUCTION) {
        Some(index @ 0..8) => 1 << index,
        _ => 0,
    }
}

/// The flags are tested in two halves.
const LOW_FLAGS: u8 = 0x0F;

/// Whether the flags are those of a form, when those before it in its half have been ruled out. The
/// last of a half then needs no test.
#[inline(always)]
fn is_flagged(form: Form, flags: u8) -> bool {
    matches!(flag(form as u8), 0x08 | 0x80) || flags & flag(form as u8) != 0
}

/// The shape of the form of instruction with this number.
#[inline(always)]
pub(crate) const fn shape(form: u8) -> Shape {
    SHAPES[(form - FIRST_INSTRUCTION) as usize]
}

// An instruction without a general form fails to compile here. A wall needs none, since its one
// operand is always a plain number.
const _: () = {
    let mut covered = 1u64 << Mnemonic::Wall as u8;
    let mut index = 0;
    while index < SHAPES.len() {
        covered |= (SHAPES[index].slots.is_none() as u64) << SHAPES[index].mnemonic as u8;
        index += 1;
    }
    assert!(covered.count_ones() as usize == Mnemonic::ALL.len(), "a general form is missing");
};
