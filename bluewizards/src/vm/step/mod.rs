//! The complete step: one tick at a time, and in it one cell for each wizard awake.

mod control;
mod dispatch;
mod flow;
mod heading;
mod land;
mod messages;
mod omens;
mod peers;
mod tick;
mod work;

pub(super) use control::topmost_frame;
pub(super) use dispatch::CHAOS_RANGE;
pub(super) use flow::Flow;
pub(super) use heading::heading;
pub(super) use land::{scan, terrain};
pub(super) use tick::{MAX_ENTRIES, TICKS_BETWEEN_CHECKS};
pub(super) use work::{PLANTING_PRICE, Worker};
