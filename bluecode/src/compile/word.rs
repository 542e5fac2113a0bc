//! The bytecode: a cell in eight bytes, which the machine fetches, copies and compares in a register.

use super::{Cell, Mode, Operand};
use crate::instructions::{Mnemonic, Operator};

/// What the hot loop dispatches on.
///
/// The common shapes of instruction hold their operands in the word. For the rest, each mnemonic has
/// a general form, whose word holds the index of the cell in a [`Codebook`](super::Codebook).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Data,

    JumpNear,
    JumpAimed,
    ForkFixed,
    CopyNear,
    CopyAimed,
    BeamFixed,
    WaitFixed,
    Assign,
    Add,
    AddValue,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Increment,
    Decrement,
    IfeqValue,
    IfeqCell,
    IfeqCells,
    FlipSelf,
    Wall,

    Jump,
    Fork,
    Copy,
    /// A `COPY` of any size without a `*`.
    CopyFixed,
    Beam,
    Wait,
    Mset,
    Ifeq,
    Spin,
    Flip,
}

/// What an operand must be for an instruction to have some form.
#[derive(Clone, Copy, Debug)]
enum Slot {
    /// Any number without a mark.
    Any,
    /// An offset so short that it seldom wraps.
    Near(Mode),
    /// This number. The word has no room for a third operand, so that can only be 1.
    Exactly(i32),
}

/// The longest offset that is near.
const NEAR: u32 = 255;

struct Shape {
    form: Form,
    mnemonic: Mnemonic,
    operator: Operator,
    slots: &'static [Slot],
}

/// The forms that hold their own operands.
const SHAPES: [Shape; 21] = {
    use Slot::{Any, Exactly};
    const OFFSET: Slot = Slot::Near(Mode::Number);
    const VALUE: Slot = Slot::Near(Mode::Value);
    const WHOLE: Slot = Slot::Near(Mode::Whole);
    [
        Shape::new(Form::JumpNear, Mnemonic::Jump, &[OFFSET]),
        Shape::new(Form::JumpAimed, Mnemonic::Jump, &[VALUE]),
        Shape::new(Form::ForkFixed, Mnemonic::Fork, &[Any]),
        Shape::new(Form::CopyNear, Mnemonic::Copy, &[OFFSET, OFFSET, Exactly(1)]),
        Shape::new(Form::CopyAimed, Mnemonic::Copy, &[VALUE, OFFSET, Exactly(1)]),
        Shape::new(Form::BeamFixed, Mnemonic::Beam, &[Any]),
        Shape::new(Form::WaitFixed, Mnemonic::Wait, &[Any]),
        Shape::update(Form::Assign, Operator::Assign, &[OFFSET, Any]),
        Shape::update(Form::Add, Operator::Add, &[OFFSET, Any]),
        Shape::update(Form::AddValue, Operator::Add, &[OFFSET, VALUE]),
        Shape::update(Form::Subtract, Operator::Subtract, &[OFFSET, Any]),
        Shape::update(Form::Multiply, Operator::Multiply, &[OFFSET, Any]),
        Shape::update(Form::Divide, Operator::Divide, &[OFFSET, Any]),
        Shape::update(Form::Remainder, Operator::Remainder, &[OFFSET, Any]),
        Shape::update(Form::Increment, Operator::Increment, &[OFFSET]),
        Shape::update(Form::Decrement, Operator::Decrement, &[OFFSET]),
        Shape::new(Form::IfeqValue, Mnemonic::Ifeq, &[VALUE, Any]),
        Shape::new(Form::IfeqCell, Mnemonic::Ifeq, &[WHOLE, Any]),
        Shape::new(Form::IfeqCells, Mnemonic::Ifeq, &[WHOLE, WHOLE]),
        Shape::new(Form::FlipSelf, Mnemonic::Flip, &[Exactly(0)]),
        Shape::new(Form::Wall, Mnemonic::Wall, &[Any]),
    ]
};

impl Shape {
    const fn new(form: Form, mnemonic: Mnemonic, slots: &'static [Slot]) -> Self {
        Self { form, mnemonic, operator: Operator::Assign, slots }
    }

    const fn update(form: Form, operator: Operator, slots: &'static [Slot]) -> Self {
        Self { form, mnemonic: Mnemonic::Mset, operator, slots }
    }

    fn fits(&self, cell: &Cell) -> bool {
        let fits = |(slot, operand): (&Slot, &Operand)| match *slot {
            Slot::Any => operand.mode == Mode::Number,
            Slot::Near(mode) => operand.mode == mode && operand.number.unsigned_abs() <= NEAR,
            Slot::Exactly(number) => *operand == Operand::plain(number),
        };
        (cell.mnemonic(), cell.operator()) == (Some(self.mnemonic), self.operator)
            && self.slots.iter().zip(cell.operands()).all(fits)
    }

    /// The shape of a form, if it holds its own operands.
    #[inline(always)]
    fn of(form: Form) -> Option<&'static Self> {
        SHAPES.get((form as usize).wrapping_sub(Form::JumpNear as usize))
    }
}

/// A cell as the machine holds it. Two words of one codebook are equal just when their cells are.
///
/// From the lowest bit: 8 for the form, 24 for the first of two operands, and 32 for the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Word(u64);

impl Word {
    const FORM_BITS: u32 = u8::BITS;

    #[inline(always)]
    pub(crate) const fn new(form: Form, first: i32, last: i32) -> Self {
        let low = (first as u32) << Self::FORM_BITS | form as u32;
        Self((last as u64) << u32::BITS | low as u64)
    }

    #[inline(always)]
    pub(crate) const fn data(number: i32) -> Self {
        Self::new(Form::Data, 0, number)
    }

    /// The word for a cell, unless it needs a codebook.
    pub(super) fn pack(cell: &Cell) -> Option<Self> {
        if let Some(number) = cell.number() {
            return Some(Self::data(number));
        }
        let form = SHAPES.iter().find(|shape| shape.fits(cell))?.form;
        Some(match cell.operands() {
            [first, last, ..] => Self::new(form, first.number, last.number),
            _ => Self::new(form, 0, cell.operand(0).number),
        })
    }

    /// The cell in a word, unless it is in a codebook.
    pub(super) fn unpack(self) -> Option<Cell> {
        if self.is_data() {
            return Some(Cell::data(self.last()));
        }
        let shape = Shape::of(self.form())?;
        let numbers = match shape.slots {
            [_] => [self.last(), 0, 0],
            _ => [self.first(), self.last(), 1],
        };
        let mut operands = numbers.map(Operand::plain);
        for (operand, slot) in operands.iter_mut().zip(shape.slots) {
            if let Slot::Near(mode) = *slot {
                operand.mode = mode;
            }
        }
        Some(Cell::instruction(shape.mnemonic, shape.operator, &operands[..shape.slots.len()]))
    }

    /// The mnemonic, unless this is data or is in a codebook.
    #[inline(always)]
    pub(super) fn mnemonic(self) -> Option<Mnemonic> {
        Shape::of(self.form()).map(|shape| shape.mnemonic)
    }

    #[inline(always)]
    pub(crate) fn form(self) -> Form {
        // Each number maps to itself and five bits hold just these, so this compiles to one mask.
        match self.0 & 31 {
            0 => Form::Data,
            1 => Form::JumpNear,
            2 => Form::JumpAimed,
            3 => Form::ForkFixed,
            4 => Form::CopyNear,
            5 => Form::CopyAimed,
            6 => Form::BeamFixed,
            7 => Form::WaitFixed,
            8 => Form::Assign,
            9 => Form::Add,
            10 => Form::AddValue,
            11 => Form::Subtract,
            12 => Form::Multiply,
            13 => Form::Divide,
            14 => Form::Remainder,
            15 => Form::Increment,
            16 => Form::Decrement,
            17 => Form::IfeqValue,
            18 => Form::IfeqCell,
            19 => Form::IfeqCells,
            20 => Form::FlipSelf,
            21 => Form::Wall,
            22 => Form::Jump,
            23 => Form::Fork,
            24 => Form::Copy,
            25 => Form::CopyFixed,
            26 => Form::Beam,
            27 => Form::Wait,
            28 => Form::Mset,
            29 => Form::Ifeq,
            30 => Form::Spin,
            _ => Form::Flip,
        }
    }

    #[inline(always)]
    pub(crate) fn is_data(self) -> bool {
        self.0 as u32 == Form::Data as u32
    }

    #[inline(always)]
    pub(crate) fn is(self, form: Form) -> bool {
        self.0 as u8 == form as u8
    }

    #[inline(always)]
    pub(crate) fn has_form_of(self, other: Self) -> bool {
        self.0 as u8 == other.0 as u8
    }

    #[inline(always)]
    pub(crate) fn first(self) -> i32 {
        self.0 as i32 >> Self::FORM_BITS
    }

    #[inline(always)]
    pub(crate) fn last(self) -> i32 {
        (self.0 as i64 >> u32::BITS) as i32
    }
}
