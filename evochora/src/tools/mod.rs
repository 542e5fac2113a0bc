//! What is built on the compiler and the machine.

pub(crate) mod layout;
