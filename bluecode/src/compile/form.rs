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

    /// `FORM` is the number of a form.
    fn run<const FORM: u8>(self) -> Self::Output;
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
        /// What the machine dispatches on.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        #[expect(dead_code, reason = "most forms are known only by their numbers")]
        pub(crate) enum Form {
            Data,
            /// Data of random memory whose number has not been needed yet.
            Undrawn,
            $($form,)*
        }

        /// The shapes of the forms of instruction, which follow those of data.
        pub(super) const SHAPES: &[Shape] = &[$($shape,)*];
    };
}

const PLAIN: Slot = Slot::Short(Mode::Number);
const VALUE: Slot = Slot::Short(Mode::Value);
const WHOLE: Slot = Slot::Short(Mode::Whole);
const LONG: Slot = Slot::Long;
const ONE: Slot = Slot::Exactly(1);

// A cell takes the first form that fits it, so equal cells are equal words. An instruction needs only
// its general form to run; packed ones make it quicker. The earlier a row, the sooner it is found.
forms! {
    Jump = packed(Mnemonic::Jump, &[PLAIN]),
    Add = update(Operator::Add, &[PLAIN, LONG]),
    CopyOneTo = packed(Mnemonic::Copy, &[VALUE, PLAIN, ONE]),
    CopyTo = packed(Mnemonic::Copy, &[VALUE, PLAIN, PLAIN]),
    CopyOne = packed(Mnemonic::Copy, &[PLAIN, PLAIN, ONE]),
    Beam = packed(Mnemonic::Beam, &[LONG]),
    Fork = packed(Mnemonic::Fork, &[PLAIN]),
    IfeqValue = packed(Mnemonic::Ifeq, &[VALUE, LONG]),
    Copy = packed(Mnemonic::Copy, &[PLAIN, PLAIN, PLAIN]),
    Wait = packed(Mnemonic::Wait, &[LONG]),
    Increment = update(Operator::Increment, &[PLAIN]),
    Assign = update(Operator::Assign, &[PLAIN, LONG]),
    Remainder = update(Operator::Remainder, &[PLAIN, LONG]),
    Spin = general(Mnemonic::Spin),
    BeamAimed = packed(Mnemonic::Beam, &[VALUE]),
    CopyOneFrom = packed(Mnemonic::Copy, &[PLAIN, VALUE, ONE]),
    IfeqCells = packed(Mnemonic::Ifeq, &[WHOLE, WHOLE]),
    Subtract = update(Operator::Subtract, &[PLAIN, LONG]),
    Decrement = update(Operator::Decrement, &[PLAIN]),
    AssignValue = update(Operator::Assign, &[PLAIN, VALUE]),
    AddValue = update(Operator::Add, &[PLAIN, VALUE]),
    IfeqValues = packed(Mnemonic::Ifeq, &[VALUE, VALUE]),
    IfeqCell = packed(Mnemonic::Ifeq, &[WHOLE, LONG]),
    JumpAimed = packed(Mnemonic::Jump, &[VALUE]),
    ForkAimed = packed(Mnemonic::Fork, &[VALUE]),
    CopyFrom = packed(Mnemonic::Copy, &[PLAIN, VALUE, PLAIN]),
    WaitAimed = packed(Mnemonic::Wait, &[VALUE]),
    AssignAimed = update(Operator::Assign, &[VALUE, LONG]),
    Multiply = update(Operator::Multiply, &[PLAIN, LONG]),
    Divide = update(Operator::Divide, &[PLAIN, LONG]),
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
    Wall = packed(Mnemonic::Wall, &[LONG]),
}

/// The number of the form that the first of [`SHAPES`] has.
pub(super) const FIRST_INSTRUCTION: u8 = Form::Undrawn as u8 + 1;

/// Picks among the forms from `$low` to before `$high`, with a comparison for each `_` at most.
macro_rules! search {
    ($form:ident, $handler:ident, $low:expr, $high:expr,) => {{
        const { assert!($high - $low <= 1, "the search for a form needs another level") };
        $handler.run::<{ $low }>()
    }};
    ($form:ident, $handler:ident, $low:expr, $high:expr, _ $($levels:tt)*) => {
        if const { $high - $low <= 1 } {
            $handler.run::<{ $low }>()
        } else if $form < const { split($low, $high) } {
            search!($form, $handler, $low, split($low, $high), $($levels)*)
        } else {
            search!($form, $handler, split($low, $high), $high, $($levels)*)
        }
    };
}

/// Calls the handler of a form. Both forms of data are handled as the second.
///
/// Processors predict a few comparisons better than one jump through a table.
#[inline(always)]
pub(crate) fn dispatch<H: Handler>(form: u8, handler: H) -> H::Output {
    search!(form, handler, Form::Undrawn as u8, FIRST_INSTRUCTION + SHAPES.len() as u8, _ _ _ _ _ _ _ _)
}

/// Where the search divides a range of forms. At the geometric mean, early forms are found soonest.
const fn split(low: u8, high: u8) -> u8 {
    // The root of four times the product, halved upwards, is the root rounded to the nearest.
    (4 * low as u32 * high as u32).isqrt().div_ceil(2) as u8
}

/// The shape of the form with this number, or `None` for data.
#[inline(always)]
pub(crate) const fn shape(form: u8) -> Option<&'static Shape> {
    let index = form.wrapping_sub(FIRST_INSTRUCTION) as usize;
    if index < SHAPES.len() { Some(&SHAPES[index]) } else { None }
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
