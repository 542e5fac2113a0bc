//! What words do, a file for each group or two. The fast loop and the complete step both call these.

mod actions;
pub(super) mod arithmetic;
pub(super) mod messages;
mod pattern;
mod popup;
pub(super) mod queries;
mod storage;
mod variables;
