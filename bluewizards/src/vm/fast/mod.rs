//! Many ticks at once. `docs/internals.md` explains the design.
//!
//! Time is cut into *stretches*, in which nobody is born, goes, is moved or is sent anything. Within
//! one, each wizard runs ahead by itself in compiled *traces*, and waits for its turn only to touch
//! what all share. Meals, owls and harmless omens are settled in bulk at the end. The tick between
//! two stretches is left to the complete step.

mod access;
mod checkpoint;
mod code;
mod compiler;
mod engine;
mod horizon;
mod runner;
mod stretch;
mod table;
mod traces;
mod work;

pub(super) use engine::Engine;
