//! The ways in which objects get from one cell to another.

mod attempt;
mod bizarro;
mod collision;
mod connected;
mod deferred;
mod enter;
mod hit;
mod meet;
mod moves;

pub(super) use collision::Collision;
