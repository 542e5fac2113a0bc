//! Counting where wizards come, and compiling traces from the busy places.

use rustc_hash::FxHashMap;

use super::code::{Key, Mode};
use super::compiler;
use super::table::{Table, Trace};
use crate::space::Place;
use crate::vm::wizard::Wizard;
use crate::vm::world::World;

/// A place is compiled when its arrivals weigh this much. Tests compile nearly all that they run.
const HOT: u16 = if cfg!(any(test, fuzzing)) { 17 } else { 256 };
const UNTRACEABLE: u16 = u16::MAX;
/// Past these, everything is forgotten, which bounds the memory of a wizard that roams.
const MAX_PLACES: usize = 1 << 17;
const MAX_OPS: usize = 1 << 17;

/// Why a wizard looks for a trace at a cell, and how much that weighs.
#[derive(Clone, Copy, Debug)]
pub(super) enum Arrival {
    /// A stretch begins there, which it can do anywhere.
    Chance = 1,
    /// It has jumped, turned or left a trace, as it is likely to do on each lap of a loop.
    Regular = 16,
}

pub(super) enum Lookup {
    Found(Trace),
    /// Not come to often enough yet.
    Warming,
    Untraceable,
}

#[derive(Debug, Default)]
pub(super) struct Traces {
    table: Table,
    /// For the places that have no trace.
    heat: FxHashMap<Key, u16>,
}

impl Traces {
    pub(super) fn table(&self) -> &Table {
        &self.table
    }

    fn is_full(&self) -> bool {
        self.heat.len() > MAX_PLACES || self.table.ops().len() > MAX_OPS
    }

    /// Forgets every trace if one is out of date, or if there are too many.
    pub(super) fn drop_if_stale(&mut self, world: &mut World) {
        if std::mem::take(&mut world.traces_are_stale) || self.is_full() {
            *self = Self::default();
        }
    }

    /// Finds the trace for a wizard as it stands, and compiles one if the place has become busy.
    #[inline]
    pub(super) fn visit(
        &mut self,
        wizard: &Wizard,
        world: &mut World,
        mode: Mode,
        arrival: Arrival,
    ) -> Lookup {
        let Some(place) = Place::new(world.shape.address(wizard.position), wizard.direction) else {
            return Lookup::Untraceable;
        };
        let key = Key::new(place, wizard.stack.len(), mode.bits());
        if let Some(trace) = self.table.find(key) {
            return Lookup::Found(trace);
        }
        if self.is_full() {
            return Lookup::Untraceable;
        }
        let heat = self.heat.entry(key).or_default();
        if *heat == UNTRACEABLE {
            return Lookup::Untraceable;
        }
        *heat += arrival as u16;
        if *heat < HOT {
            return Lookup::Warming;
        }
        *heat = UNTRACEABLE;
        match compiler::compile(world, &self.table, place, wizard.stack(), mode) {
            Some((ops, ticks)) => Lookup::Found(self.table.insert(key, ops, ticks)),
            None => Lookup::Untraceable,
        }
    }
}
