//! Cells to register code. `tracer` follows every way that a wizard can go from one place, `cells`
//! gives each cell's effect, and `builder` and `exits` turn the values on the stack into ops.

mod builder;
mod cells;
mod exits;
mod expression;
mod path;
mod tracer;
mod variables;

pub(super) use tracer::compile;
