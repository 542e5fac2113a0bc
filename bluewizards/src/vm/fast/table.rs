//! The compiled code, and how a trace is found in it.

use rustc_hash::FxHashMap;

use super::code::{Key, Op};

const CACHE_BITS: u32 = 9;

/// One compiled trace.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trace {
    /// The index of its first op.
    pub(super) start: u32,
    /// The ticks of its longest path.
    pub(super) ticks: u32,
}

#[derive(Debug, Default)]
pub(super) struct Table {
    ops: Vec<Op>,
    traces: FxHashMap<Key, Trace>,
    /// A copy of most of `traces`, one to a bucket, as every jump between traces looks one up.
    /// It is empty until there is a trace, which keeps a short run quick to start.
    cache: Vec<(Key, Trace)>,
}

#[inline(always)]
fn bucket(Key(key): Key) -> usize {
    (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - CACHE_BITS)) as usize
}

impl Table {
    #[inline(always)]
    pub(super) fn ops(&self) -> &[Op] {
        &self.ops
    }

    #[inline(always)]
    pub(super) fn find(&self, key: Key) -> Option<Trace> {
        match self.cache.get(bucket(key)) {
            Some(&(cached, trace)) if cached == key => Some(trace),
            _ => self.find_uncached(key),
        }
    }

    #[inline(never)]
    fn find_uncached(&self, key: Key) -> Option<Trace> {
        self.traces.get(&key).copied()
    }

    pub(super) fn insert(&mut self, key: Key, ops: Vec<Op>, ticks: u8) -> Trace {
        let trace = Trace { start: self.ops.len() as u32, ticks: ticks.into() };
        self.ops.extend(ops);
        self.traces.insert(key, trace);
        self.cache.resize(1 << CACHE_BITS, (key, trace));
        self.cache[bucket(key)] = (key, trace);
        trace
    }
}
