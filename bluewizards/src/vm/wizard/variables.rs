//! A wizard's variables.

use rustc_hash::FxHashMap;

/// The least name that is kept in the array, at index 0.
const FIRST_NAME: i64 = -8;
/// The array grows this far for any name. Beyond that it grows only if it will be half full.
const ALWAYS_DENSE: usize = 512;
const UNBOUND: u64 = 0;
const FIRST_ERA: u64 = 1;

#[derive(Clone, Copy, Debug, Default)]
struct Variable {
    /// 0 while it is unbound.
    value: i64,
    /// The era in which it was last set. One comparison thus tells that it is bound, and that the
    /// journal has its old value.
    era: u64,
}

/// Names that lie close together index an array, and the others are hashed.
#[derive(Clone, Debug)]
pub(in crate::vm) struct Variables {
    dense: Vec<Variable>,
    /// It holds no name that `dense` has room for.
    sparse: FxHashMap<i64, i64>,
    count: usize,
    era: u64,
    /// While a checkpoint is open, the values that names had before they were set, oldest first.
    journal: Option<Vec<(i64, Option<i64>)>>,
}

impl Default for Variables {
    fn default() -> Self {
        Self { dense: vec![], sparse: <_>::default(), count: 0, era: FIRST_ERA, journal: None }
    }
}

/// Names below the first give an index that no array reaches.
#[inline(always)]
fn index(name: i64) -> usize {
    usize::try_from(name.wrapping_sub(FIRST_NAME) as u64).unwrap_or(usize::MAX)
}

impl Variables {
    pub(in crate::vm) fn len(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub(in crate::vm) fn fetch(&self, name: i64) -> i64 {
        match self.dense.get(index(name)) {
            Some(variable) => variable.value,
            None => self.sparse.get(&name).copied().unwrap_or(0),
        }
    }

    #[inline(always)]
    pub(in crate::vm) fn bind(&mut self, name: i64, value: i64) {
        let known = match self.dense.get_mut(index(name)) {
            Some(variable) if variable.era == self.era => Some(&mut variable.value),
            None if self.journal.is_none() => self.sparse.get_mut(&name),
            _ => None,
        };
        match known {
            Some(known) => *known = value,
            None => self.bind_and_record(name, value),
        }
    }

    #[inline(never)]
    fn bind_and_record(&mut self, name: i64, value: i64) {
        self.make_room(index(name));
        let old = match self.dense.get_mut(index(name)) {
            Some(variable) => {
                let old = std::mem::replace(variable, Variable { value, era: self.era });
                (old.era != UNBOUND).then_some(old.value)
            }
            None => self.sparse.insert(name, value),
        };
        self.count += usize::from(old.is_none());
        if let Some(journal) = &mut self.journal {
            journal.push((name, old));
        }
    }

    fn make_room(&mut self, index: usize) {
        if (self.dense.len()..ALWAYS_DENSE).contains(&index) {
            self.dense.resize(index + 1, Variable::default());
        } else if index >= self.dense.len() && self.sparse.len() == self.sparse.capacity() {
            self.rebalance();
        }
    }

    /// Grows the array to the greatest power of two that the names would half fill, as Lua's tables
    /// do. It is called when the hash table is full, so its cost is spread over the insertions.
    #[cold]
    fn rebalance(&mut self) {
        let mut with_bits = [0; usize::BITS as usize + 1];
        for &name in self.sparse.keys() {
            with_bits[(usize::BITS - index(name).leading_zeros()) as usize] += 1;
        }
        let (mut held, mut len) = (self.count - self.sparse.len(), 0);
        for (bits, names) in with_bits.into_iter().enumerate().take(usize::BITS as usize) {
            held += names;
            if names > 0 && held >= (1_usize << bits) / 2 {
                len = 1 << bits;
            }
        }
        if len > self.dense.len() {
            self.dense.reserve_exact(len - self.dense.len());
            self.dense.resize(len, Variable::default());
            for (name, value) in self.sparse.extract_if(|&name, _| index(name) < len) {
                self.dense[index(name)] = Variable { value, era: FIRST_ERA };
            }
            // The spare room puts off the next call.
            self.sparse.shrink_to(2 * self.sparse.len());
        }
    }

    /// Starts to record changes, so that they can be [undone](Self::roll_back).
    pub(in crate::vm) fn open_checkpoint(&mut self) {
        self.era += 1;
        self.journal = Some(Vec::new());
    }

    pub(in crate::vm) fn close_checkpoint(&mut self) {
        self.journal = None;
    }

    /// Returns to the checkpoint, which stays open.
    pub(in crate::vm) fn roll_back(&mut self) {
        for (name, old) in self.journal.take().into_iter().flatten().rev() {
            match (old, self.dense.get_mut(index(name))) {
                (Some(value), _) => self.bind(name, value),
                (None, Some(variable)) => *variable = Variable::default(),
                (None, None) => _ = self.sparse.remove(&name),
            }
            self.count -= usize::from(old.is_none());
        }
        self.open_checkpoint();
    }

    pub(super) fn sorted(&self) -> Vec<(i64, i64)> {
        let bound = (FIRST_NAME..).zip(&self.dense).filter(|(_, variable)| variable.era != UNBOUND);
        let mut all: Vec<_> = bound.map(|(name, variable)| (name, variable.value)).collect();
        all.extend(self.sparse.iter().map(|(&name, &value)| (name, value)));
        all.sort_unstable();
        all
    }
}

impl PartialEq for Variables {
    fn eq(&self, other: &Self) -> bool {
        self.count == other.count && self.sorted() == other.sorted()
    }
}

impl Eq for Variables {}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;

    use super::*;

    /// Names in steps from a first one, as a program keeps a table.
    fn table() -> impl Strategy<Value = Vec<i64>> {
        let first = prop_oneof![-20..20_i64, 400..1100_i64, any::<i64>()];
        (first, prop::sample::select(vec![1, 1, -1, 2, 7919]), 0..1500_i64)
            .prop_map(|(first, step, len)| (0..len).map(|n| first.wrapping_add(n * step)).collect())
    }

    proptest! {
        #![proptest_config(xtask::seeded(60))]

        #[test]
        fn they_are_a_map_that_can_be_rolled_back(
            tables in prop::collection::vec((table(), any::<bool>()), 1..5),
        ) {
            let (mut variables, mut model) = (Variables::default(), BTreeMap::new());
            for (value, (names, is_undone)) in (1..).zip(tables) {
                variables.open_checkpoint();
                names.iter().for_each(|&name| variables.bind(name, value));
                if is_undone {
                    variables.roll_back();
                } else {
                    model.extend(names.iter().map(|&name| (name, value)));
                }
                variables.close_checkpoint();
                for name in names {
                    prop_assert_eq!(variables.fetch(name), model.get(&name).copied().unwrap_or(0));
                }
                prop_assert_eq!(variables.len(), model.len());
                prop_assert_eq!(variables.sorted(), Vec::from_iter(model.clone()));
            }
        }
    }
}
