//! How much memory a hash map takes, which it does not tell.

/// A table is at most seven eighths full, and has a control byte for each slot.
pub(super) fn map_bytes<Entry>(capacity: usize) -> usize {
    capacity / 7 * 8 * (size_of::<Entry>() + 1)
}

/// The most that a map takes while it next grows, when it has its old table and one twice as large.
pub(super) fn peak_map_bytes<Entry>(capacity: usize) -> usize {
    3 * map_bytes::<Entry>(capacity)
}
