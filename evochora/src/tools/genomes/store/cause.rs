//! What makes a child's genome differ from its parent's.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::vm::Operator;

/// Why a genome differs from its parent's. It displays as a few plain words.
// The store holds each by its position, so new ones go at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Cause {
    /// It was loaded as a program, and has no parent.
    Founder,
    /// It, or its parent, was born before the store began.
    Unknown,
    /// The parent's own cells had changed since its birth, by damage or by its own writing.
    ChangedParent,
    /// The parent's code did not make a true copy, or the copy was damaged before the birth.
    FaultyReplication,
    /// The mutation of molecules as they are written.
    CopyingError,
    /// The operator that changes one molecule at birth.
    Substitution,
    /// The operator that adds a random instruction or label at birth.
    Insertion,
    /// The operator that empties cells at birth.
    Deletion,
    /// The operator that copies a stretch of the body at birth.
    Duplication,
}

impl From<Operator> for Cause {
    fn from(operator: Operator) -> Self {
        match operator {
            Operator::Substitution => Self::Substitution,
            Operator::Insertion => Self::Insertion,
            Operator::Deletion => Self::Deletion,
            Operator::Duplication => Self::Duplication,
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Founder => "founder",
            Self::Unknown => "unknown",
            Self::ChangedParent => "changed parent",
            Self::FaultyReplication => "faulty replication",
            Self::CopyingError => "copying error",
            Self::Substitution => "substitution",
            Self::Insertion => "insertion",
            Self::Deletion => "deletion",
            Self::Duplication => "duplication",
        })
    }
}
