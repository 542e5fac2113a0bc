//! The complete step: any instruction with all its consequences, and the ops that spare the next.

mod act;
mod decode;
mod follow;
mod seek;
pub(super) mod thread;
mod turn;

pub(super) use turn::Stop;
