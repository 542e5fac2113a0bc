//! The cells of a world and the ways between them. Nothing here knows what an organism does.

pub(super) mod body;
pub(super) mod geometry;
pub(super) mod grid;
pub(super) mod radius;
