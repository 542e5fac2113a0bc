//! The complete step: any instruction with all its consequences, and the ops that spare the next.

mod act;
mod cache;
mod decode;
mod follow;
mod seek;

mod turn;

pub(super) use turn::Stop;
