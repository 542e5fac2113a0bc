//! What the learner's tools build on the machine.

mod session;
mod timeline;

pub(crate) use session::Session;
pub(crate) use timeline::Timeline;
