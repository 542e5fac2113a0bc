//! Replaying the recorded solutions of a set.
//!
//! ```
//! use heromesh::{FileLoader, PuzzleSet, Verdict, verify};
//!
//! let set = PuzzleSet::load(&FileLoader, "examples/sokoban")?;
//! let verdicts = verify::levels(&set, 1..=set.level_count(), || {});
//! assert!(verdicts.iter().all(|verdict| matches!(verdict, Verdict::Ok(_))));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use super::set::{PuzzleSet, Verdict};

/// The verdict on each of some levels, in their order. `on_level` is called as each is done. With the
/// feature `parallel` they are shared among the threads of rayon's current pool.
pub fn levels(
    set: &PuzzleSet,
    numbers: impl IntoIterator<Item = usize>,
    on_level: impl Fn() + Sync,
) -> Vec<Verdict> {
    common::parallel::map(numbers, |number| {
        let verdict = set.verify(number);
        on_level();
        verdict
    })
}
