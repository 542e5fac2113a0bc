//! A wizard's variables.

use rustc_hash::FxHashMap;

/// Names from 0 up to this are the usual ones, and need no hashing.
const SMALL_NAMES: usize = 256;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::vm) struct Variables {
    small: Vec<Option<i64>>,
    other: FxHashMap<i64, i64>,
    count: usize,
}

impl Variables {
    pub(in crate::vm) fn len(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub(in crate::vm) fn fetch(&self, name: i64) -> i64 {
        match usize::try_from(name).ok().and_then(|index| self.small.get(index)) {
            Some(value) => value.unwrap_or(0),
            None => self.fetch_other(name),
        }
    }

    #[inline(never)]
    fn fetch_other(&self, name: i64) -> i64 {
        self.other.get(&name).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub(in crate::vm) fn bind(&mut self, name: i64, value: i64) {
        match usize::try_from(name).ok().and_then(|index| self.small.get_mut(index)) {
            Some(Some(old)) => *old = value,
            _ => self.insert(name, value),
        }
    }

    #[inline(never)]
    fn insert(&mut self, name: i64, value: i64) {
        let old = match usize::try_from(name) {
            Ok(index) if index < SMALL_NAMES => {
                self.small.resize(self.small.len().max(index + 1), None);
                self.small[index].replace(value)
            }
            _ => self.other.insert(name, value),
        };
        self.count += usize::from(old.is_none());
    }

    pub(super) fn sorted(&self) -> Vec<(i64, i64)> {
        let small = (0..).zip(&self.small).filter_map(|(name, value)| Some((name, (*value)?)));
        let mut all: Vec<_> =
            small.chain(self.other.iter().map(|(&name, &value)| (name, value))).collect();
        all.sort_unstable();
        all
    }
}
