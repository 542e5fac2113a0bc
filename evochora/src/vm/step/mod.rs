//! The complete step: any instruction with all its consequences, and the decoding and linking of ops.

mod act;
mod cache;
mod decode;
mod follow;
mod ready;
mod seek;
mod turn;

pub(super) use turn::Stop;
