//! Why instructions fail and organisms die, and how often they have.

use std::fmt;

use crate::Dialect;

/// Why an instruction failed. The organism pays a penalty and goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
// As wide as the words that it shares a `Result` with, which then stays in two registers.
#[repr(u32)]
pub enum Fault {
    /// The cell at IP is not CODE, or has no known opcode.
    #[error("not an instruction")]
    UnknownOpcode,
    /// An operand names no register.
    #[error("no such register")]
    BadRegister,
    /// A stack has too few values.
    #[error("stack underflow")]
    StackUnderflow,
    /// A stack is full.
    #[error("stack overflow")]
    StackOverflow,
    /// A scalar stands for a vector or the reverse, or a scalar has the wrong type.
    #[error("wrong type")]
    WrongType,
    /// A direction is not a unit vector.
    #[error("not a unit vector")]
    NotUnitVector,
    /// The divisor is 0.
    #[error("division by zero")]
    DivisionByZero,
    /// There is no such axis, bit or pointer, or a number is too small.
    #[error("out of range")]
    OutOfRange,
    /// There is nothing to take.
    #[error("the cell is empty")]
    EmptyCell,
    /// The cell to write is not empty.
    #[error("the cell is occupied")]
    OccupiedCell,
    /// The cell to move to is neither empty nor the organism's own.
    #[error("the way is blocked")]
    Blocked,
    /// The child's energy is not positive or is more than the parent has, or the world is full.
    #[error("cannot fork")]
    CannotFork,
    /// No label is close enough to the key. Only dialect 2 has this.
    #[error("no label matches")]
    NoLabel,
    /// The scan found no instruction to go on with. Only dialect 2 has this.
    #[error("stalled")]
    Stall,
    /// Another organism won the cell. In dialect 1 that is no failure.
    #[error("lost the cell to another organism")]
    LostConflict,
}

impl Fault {
    /// In the order declared, each with its name in tables. Dialect 2's own come last.
    pub(crate) const ALL: [(Self, &str); 15] = [
        (Self::UnknownOpcode, "unknown_opcode"),
        (Self::BadRegister, "bad_register"),
        (Self::StackUnderflow, "stack_underflow"),
        (Self::StackOverflow, "stack_overflow"),
        (Self::WrongType, "wrong_type"),
        (Self::NotUnitVector, "not_unit_vector"),
        (Self::DivisionByZero, "division_by_zero"),
        (Self::OutOfRange, "out_of_range"),
        (Self::EmptyCell, "empty_cell"),
        (Self::OccupiedCell, "occupied_cell"),
        (Self::Blocked, "blocked"),
        (Self::CannotFork, "cannot_fork"),
        (Self::NoLabel, "no_label"),
        (Self::Stall, "stall"),
        (Self::LostConflict, "lost_conflict"),
    ];

    /// The faults that a dialect has.
    pub fn all(dialect: Dialect) -> impl Iterator<Item = Self> {
        let count = if dialect == Dialect::One { Self::NoLabel as usize } else { Self::ALL.len() };
        Self::ALL.into_iter().take(count).map(|(fault, _)| fault)
    }

    /// Its name in tables, such as `stack_underflow`.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}

/// What an organism died of. It displays as `energy` or `entropy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Death {
    /// Its energy fell to 0 or less.
    Energy,
    /// Its entropy passed the limit, or in dialect 2 reached it.
    Entropy,
}

impl fmt::Display for Death {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Energy => "energy",
            Self::Entropy => "entropy",
        })
    }
}

/// Counts since the start of a run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    pub(super) turns: u64,
    pub(super) conflicts: u64,
    pub(super) births: u64,
    pub(super) mutations: u64,
    pub(super) deaths: [u64; 2],
    pub(super) failures: [u64; Fault::ALL.len()],
}

impl Totals {
    /// The instructions executed, those that failed included. A lost conflict is a failure in
    /// dialect 2, and no instruction at all in dialect 1.
    pub fn steps(&self) -> u64 {
        (self.turns + self.failures(Fault::LostConflict)).saturating_sub(self.conflicts)
    }

    /// The turns lost to another organism that wanted the same cell.
    pub fn conflicts(&self) -> u64 {
        self.conflicts
    }

    /// The organisms ever born, founders included. This is also the highest id.
    pub fn births(&self) -> u64 {
        self.births
    }

    /// The mutations of every kind.
    pub fn mutations(&self) -> u64 {
        self.mutations
    }

    /// The deaths with this cause.
    pub fn deaths(&self, cause: Death) -> u64 {
        self.deaths[cause as usize]
    }

    /// The failed instructions with this cause.
    pub fn failures(&self, cause: Fault) -> u64 {
        self.failures[cause as usize]
    }
}
