//! What is built on the machine.

#[cfg(feature = "cli")]
pub(crate) mod debugger;
#[cfg(feature = "cli")]
pub(crate) mod optimize;
#[cfg(feature = "cli")]
pub(crate) mod profile;
pub(crate) mod puzzle;
