//! Commands, operators and comparisons.

/// A word that starts a command or a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Set,
    Swp,
    Binary(Operator),
    Incr,
    Decr,
    Not,
    Pop,
    At,
    Noop,
    If,
    Ifn,
    Loop,
    Redo,
    Jump,
    Ret,
    Send,
    Lstn,
    Compare(Comparison),
}

impl Keyword {
    /// Whether it starts an op, which may share its line or stand as an operand.
    pub(crate) fn is_op(self) -> bool {
        use Keyword::*;
        match self {
            Set | Swp | Binary(_) | Incr | Decr | Not | Pop | At | Noop => true,
            If | Ifn | Loop | Redo | Jump | Ret | Send | Lstn | Compare(_) => false,
        }
    }
}

/// An operation on two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    And,
    Or,
    Xor,
}

impl Operator {
    pub(crate) const ALL: [Self; 7] =
        [Self::Add, Self::Sub, Self::Mul, Self::Div, Self::And, Self::Or, Self::Xor];

    #[inline(always)]
    pub(crate) fn apply(self, left: i32, right: i32) -> i32 {
        match self {
            Self::Add => left.wrapping_add(right),
            Self::Sub => left.wrapping_sub(right),
            Self::Mul => left.wrapping_mul(right),
            Self::Div if right == 0 => 0,
            Self::Div => left.wrapping_div(right),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
        }
    }

    pub(crate) fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Mul | Self::And | Self::Or | Self::Xor)
    }
}

/// A signed comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    Greater,
    Less,
}

impl Comparison {
    pub(crate) const ALL: [Self; 3] = [Self::Equal, Self::Greater, Self::Less];

    /// The comparison that says the same with its sides exchanged.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Equal => Self::Equal,
            Self::Greater => Self::Less,
            Self::Less => Self::Greater,
        }
    }

    #[inline(always)]
    pub(crate) fn holds(self, left: i32, right: i32) -> bool {
        match self {
            Self::Equal => left == right,
            Self::Greater => left > right,
            Self::Less => left < right,
        }
    }
}
