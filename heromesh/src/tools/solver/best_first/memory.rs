//! The memory that the search has to estimate: what hash maps take, and what the allocator keeps.

/// How much of a limit the search may count on. It grows and drops many tables on two threads, and the
/// allocator holds on to freed memory, which has been seen to add a third.
pub(in crate::tools::solver) fn usable_memory(max_memory: usize) -> usize {
    max_memory / 3 * 2
}

/// A table is at most seven eighths full, and has a control byte for each slot.
pub(super) fn map_bytes<Entry>(capacity: usize) -> usize {
    capacity / 7 * 8 * (size_of::<Entry>() + 1)
}

/// The most that a map takes while it next grows, when it has its old table and one twice as large.
pub(super) fn peak_map_bytes<Entry>(capacity: usize) -> usize {
    3 * map_bytes::<Entry>(capacity)
}
