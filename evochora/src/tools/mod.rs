//! What is built on the compiler and the machine.

pub(crate) mod archive;
pub(crate) mod body;
pub(crate) mod census;
pub(crate) mod fingerprint;
pub(crate) mod layout;
pub(crate) mod picture;
pub(crate) mod plan;
pub(crate) mod report;
pub(crate) mod timeline;
