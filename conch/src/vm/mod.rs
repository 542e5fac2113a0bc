//! Running programs: threads, the lists they share, and the order in which they take turns.

#[cfg(test)]
mod agreement;
mod fast;
mod fault;
mod lists;
mod machine;
mod run;
mod settings;
mod step;
mod thread;
mod time;

pub use lists::List;
pub(crate) use lists::MAX_LIST_LEN;
pub use machine::{Event, Machine};
pub use settings::Settings;
pub use thread::{Status, Thread};
pub use time::MAX_THREADS;
