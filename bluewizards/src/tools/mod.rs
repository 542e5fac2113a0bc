//! What the learner's tools build on the machine.

mod session;

pub(crate) use session::Session;
