//! What one turn did.

use std::fmt;

use super::fault::Fault;
use super::thread::Thread;
use super::view::describe_at;
use super::world::World;
use crate::Molecule;
use crate::shape::joined;

/// One organism's turn. It displays as a line of `evochora run --trace`.
#[derive(Clone, Debug)]
pub struct Trace {
    tick: u64,
    organism: u64,
    at: Vec<u32>,
    instruction: String,
    energy_change: i64,
    entropy_change: i64,
    fault: Option<Fault>,
    lost_conflict: bool,
}

impl Trace {
    /// Half a trace, of the turn that an organism has planned for this opcode.
    #[cold]
    pub(super) fn before(world: &World, thread: &Thread, opcode: Molecule) -> Self {
        let (state, plan) = (&thread.state, &thread.plan);
        let at = state.memory.pool.coordinates(state.core.ip, &world.geometry);
        Self {
            tick: world.tick,
            organism: state.record.id,
            at: at[..world.geometry.dimensions()].iter().map(|&at| at as u32).collect(),
            instruction: describe_at(world, opcode, at, state.core.heading).0,
            energy_change: -state.core.energy,
            entropy_change: -state.core.entropy,
            fault: None,
            lost_conflict: plan.has_lost,
        }
    }

    /// Completes it once the turn is over.
    #[cold]
    pub(super) fn after(self, thread: &Thread) -> Self {
        let state = &thread.state;
        Self {
            energy_change: self.energy_change + state.core.energy,
            entropy_change: self.entropy_change + state.core.entropy,
            fault: state.faults.last().copied(),
            ..self
        }
    }

    /// The organism's id.
    pub fn organism(&self) -> u64 {
        self.organism
    }

    /// Where the instruction lies.
    pub fn at(&self) -> &[u32] {
        &self.at
    }

    /// The instruction, as in source.
    pub fn instruction(&self) -> &str {
        &self.instruction
    }

    /// What the turn added to the organism's energy.
    pub fn energy_change(&self) -> i64 {
        self.energy_change
    }

    /// What the turn added to the organism's entropy.
    pub fn entropy_change(&self) -> i64 {
        self.entropy_change
    }

    /// Why the instruction failed, if it did.
    pub fn fault(&self) -> Option<Fault> {
        self.fault
    }

    /// Whether the turn was lost to another organism that wanted the same cell.
    pub fn lost_conflict(&self) -> bool {
        self.lost_conflict
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { tick, organism, instruction, energy_change, entropy_change, .. } = self;
        write!(
            f,
            "{tick:>6}  #{organism:<3} {:>7}  {instruction:<26}",
            joined(self.at.iter().map(|&at| at as i32), "|")
        )?;
        write!(f, " energy {energy_change:<+7} entropy {entropy_change:+}")?;
        match self.fault {
            Some(fault) => write!(f, "  failed: {fault}"),
            None if self.lost_conflict => write!(f, "  lost the cell to a lower id"),
            None => Ok(()),
        }
    }
}
