//! What the mutation operators have done to the children of the latest tick.

/// A way in which nature changes a child at its birth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Substitution,
    Insertion,
    Deletion,
    Duplication,
}

/// One operator's work on one child.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "records"), expect(dead_code))]
pub(crate) struct Edit {
    pub(crate) child: u64,
    pub(crate) operator: Operator,
    pub(crate) cells: Vec<u32>,
}

/// Observers read this in the tick of a birth, so no checkpoint needs it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Edits {
    tick: u64,
    pub(crate) done: Vec<Edit>,
    /// The cells that the operator at work has written.
    touched: Vec<u32>,
}

impl Edits {
    pub(crate) fn touch(&mut self, cell: u32) {
        self.touched.push(cell);
    }

    /// Puts the cells that were touched down to an operator.
    pub(crate) fn finish(&mut self, tick: u64, child: u64, operator: Operator) {
        if std::mem::replace(&mut self.tick, tick) != tick {
            self.done.clear();
        }
        self.done.push(Edit { child, operator, cells: std::mem::take(&mut self.touched) });
    }
}
