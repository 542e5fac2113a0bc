//! The two tuned loops: one organism for many ticks, and one tick for many organisms.

pub(super) mod chain;
pub(super) mod round;
mod table;
