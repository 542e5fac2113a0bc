//! Collecting the statements of a `.MACRO` or a `.REPEAT`, up to its end.

use crate::compile::files::Mistake;
use crate::syntax::{Name, Place, Statement, Term};

pub(super) struct Macro {
    /// Where its name is defined.
    pub(super) place: Place,
    pub(super) parameters: Vec<Name>,
    pub(super) body: Vec<Statement>,
}

pub(super) enum Opener {
    Macro { name: Term, parameters: Vec<Name> },
    Repeat { place: Place, count: u32 },
}

pub(super) struct Block {
    pub(super) opener: Opener,
    pub(super) body: Vec<Statement>,
    /// The number of blocks of the same kind that are open inside it.
    nested: usize,
}

impl Block {
    pub(super) fn new(opener: Opener) -> Self {
        Self { opener, body: Vec::new(), nested: 0 }
    }

    /// Adds a statement, and says whether it ends the block. Labels before the end are inside.
    pub(super) fn collect(&mut self, mut statement: Statement) -> bool {
        let terms = &mut statement.terms;
        let starts_with = |word| terms.first().is_some_and(|head| head.is(word));
        let (opens, closes) = match self.opener {
            Opener::Macro { .. } => (starts_with(".MACRO"), starts_with(".ENDM")),
            // A `.REPEAT` with more than its count has its body with it, and `.ENDR` may follow the
            // last statement directly.
            Opener::Repeat { .. } => (
                starts_with(".REPEAT") && terms.len() <= 2,
                terms.last().is_some_and(|last| last.is(".ENDR")),
            ),
        };
        let has_ended = closes && self.nested == 0;
        match self.opener {
            _ if !has_ended => self.nested = self.nested + usize::from(opens) - usize::from(closes),
            Opener::Macro { .. } => terms.clear(),
            Opener::Repeat { .. } => _ = terms.pop(),
        }
        self.body.push(statement);
        has_ended
    }

    /// The error for a block that its file or macro does not end.
    pub(super) fn unfinished(&self) -> Mistake {
        match &self.opener {
            Opener::Macro { name, .. } => Mistake::new(name.place, "this macro has no `.ENDM`"),
            Opener::Repeat { place, .. } => Mistake::new(*place, "this `.REPEAT` has no `.ENDR`"),
        }
    }
}
