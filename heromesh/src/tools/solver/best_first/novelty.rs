//! Counting how often facts, and pairs of facts, have held in the states found so far.

/// The least staleness of a state that has neither a new atom nor a new pair.
pub(super) const NOTHING_NEW: u32 = 2;
/// A state with more atoms than this has too many pairs to count.
const MAX_PAIRED: usize = 24;
const MAX_COUNTERS: usize = 1 << 22;
/// The counters get at most one in this many of the bytes allowed.
const MEMORY_SHARE: usize = 16;

/// Counters by hash. Two facts may share one, which only makes them seem less novel.
pub(super) struct Novelty {
    counters: Vec<u8>,
}

impl Novelty {
    pub(super) fn new(max_memory: usize) -> Self {
        let most = (max_memory / MEMORY_SHARE).clamp(1, MAX_COUNTERS);
        Self { counters: vec![0; 1 << most.ilog2()] }
    }

    pub(super) fn bytes(&self) -> usize {
        self.counters.len()
    }

    /// Counts a state, and tells how stale it is within its group: 0 if it has a new atom, and otherwise
    /// 1 more than the count of its rarest pair.
    pub(super) fn count(&mut self, group: u64, atoms: &[u64]) -> u32 {
        let mask = self.counters.len() - 1;
        let mut count = |hash: u64| {
            let counter = &mut self.counters[hash.wrapping_add(group) as usize & mask];
            std::mem::replace(counter, counter.saturating_add(1))
        };
        let single = atoms.iter().map(|&atom| count(atom)).min().unwrap_or(u8::MAX);
        let mut rarest = single;
        for (index, &first) in atoms.iter().enumerate().filter(|_| atoms.len() <= MAX_PAIRED) {
            for &second in &atoms[..index] {
                rarest = rarest.min(count(first.wrapping_add(second)));
            }
        }
        if single == 0 { 0 } else { 1 + u32::from(rarest) }
    }
}
