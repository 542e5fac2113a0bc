//! The built-in puzzles, and a player's progress through them.
//!
//! ```
//! use conch::Source;
//! use conch::campaign::{Level, Progress};
//!
//! let level = Level::named("swap").unwrap();
//! let programs = level.puzzle().compile(&[Source::new("mine.conch", "SET X Y\nSET Y XC")])?;
//!
//! let mut progress = Progress::default();
//! let entry = progress.record(&level, &programs)?;
//! assert!(entry.is_new_best() && entry.cycles() == level.par());
//!
//! let reread = Progress::parse(&Source::new("progress.json", progress.to_json()))?;
//! assert_eq!(reread.best(&level).unwrap().fastest().sources(), ["SET X Y\nSET Y XC"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod level;
mod progress;

pub use level::Level;
pub use progress::{Best, Entry, Progress, Solution};
