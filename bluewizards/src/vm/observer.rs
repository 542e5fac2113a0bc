//! How tools watch a run.

use super::wizard::Wizard;
use crate::instructions::{Event, Opcode};
use crate::space::Cell;

/// Something that happens during [`Machine::run_with`](crate::Machine::run_with).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Observation<'a> {
    /// The wizard is about to run this cell.
    BeforeTurn(&'a Wizard, Cell),
    /// The opcode that the wizard stands on found too few operands, and did nothing.
    Underflow(&'a Wizard, Opcode),
    /// The wizard has run its cell, eaten and moved.
    AfterTurn(&'a Wizard),
    /// This event is about to fire.
    Omen(Event),
}

/// Hears each observation with its tick. A closure that ignores them costs nothing.
pub(super) trait Observer: FnMut(u64, Observation<'_>) {}

impl<F: FnMut(u64, Observation<'_>)> Observer for F {}
