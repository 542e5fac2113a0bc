//! Running programs: threads, the lists they share, and the order in which they take turns.

mod fast;
mod lists;
mod machine;
mod plain;
mod settings;
mod thread;

pub use lists::List;
pub(crate) use lists::MAX_LIST_LEN;
pub use machine::Machine;
pub use settings::Settings;
pub use thread::{Status, Thread};
