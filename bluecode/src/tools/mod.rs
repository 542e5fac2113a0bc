//! What is built on the machine.
