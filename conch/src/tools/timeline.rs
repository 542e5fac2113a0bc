//! Stepping through a run in both directions, with breakpoints.

use std::collections::BTreeSet;

use common::{History, Rewind};

use crate::vm::{Machine, Status};

const SNAPSHOT_SPACING: u64 = 16_384;
/// Each snapshot has a copy of every list.
const SNAPSHOTS: usize = 12;

#[derive(Clone, Debug)]
struct Replay(Machine);

impl Rewind for Replay {
    type Saved = Machine;

    fn position(&self) -> u64 {
        self.0.position()
    }

    fn run_to(&mut self, position: u64) {
        self.0.run(position.saturating_sub(self.0.position()));
    }

    fn save(&self) -> Machine {
        self.0.clone()
    }

    fn restore(&mut self, saved: &Machine) {
        self.0 = saved.clone();
    }
}

/// A run that can go back as well as forward.
///
/// ```
/// use conch::{Machine, Register, Settings, Source, Timeline};
///
/// let program = conch::compile(&Source::new("p.conch", "LOOP\n  ADD Z 5\nREDO"))?;
/// let mut timeline = Timeline::new(Machine::new(&[program], &Settings::default()));
/// let z = |timeline: &Timeline| timeline.machine().threads()[0].register(Register::Z);
///
/// timeline.seek(3002);
/// assert_eq!(z(&timeline), 5005);
/// assert!(timeline.step_back());
/// assert_eq!(z(&timeline), 5000);
/// # Ok::<(), conch::Diagnostics>(())
/// ```
#[derive(Clone, Debug)]
pub struct Timeline {
    history: History<Replay>,
    /// Pairs of a thread and an address.
    breakpoints: BTreeSet<(usize, usize)>,
}

impl Timeline {
    /// Starts where the machine stands.
    pub fn new(machine: Machine) -> Self {
        let history = History::new(Replay(machine), SNAPSHOT_SPACING, SNAPSHOTS);
        Self { history, breakpoints: BTreeSet::new() }
    }

    /// The present.
    pub fn machine(&self) -> &Machine {
        &self.history.now().0
    }

    /// The machine's [position](Machine::position).
    pub fn position(&self) -> u64 {
        self.machine().position()
    }

    /// Takes one step.
    pub fn step(&mut self) -> Status {
        self.run(1)
    }

    /// Takes up to `budget` steps, and stops when it comes to a breakpoint.
    pub fn run(&mut self, budget: u64) -> Status {
        self.history.advance(|Replay(machine)| {
            if self.breakpoints.is_empty() {
                return machine.run(budget);
            }
            for _ in 0..budget {
                if machine.step() != Status::Running || is_at(&self.breakpoints, machine) {
                    break;
                }
            }
            machine.status()
        })
    }

    /// Undoes one step, and says whether there was one.
    pub fn step_back(&mut self) -> bool {
        self.history.step_back()
    }

    /// Goes to a position, or as near as the start and the end allow. It passes over breakpoints.
    pub fn seek(&mut self, position: u64) {
        self.history.seek(position);
    }

    /// Returns to the start.
    pub fn restart(&mut self) {
        self.history.restart();
    }

    /// Returns to the last time that it was at a breakpoint, or to the start.
    pub fn back_to_breakpoint(&mut self) {
        let start = self.history.start();
        let (mut end, mut window, mut last_hit) = (self.position(), SNAPSHOT_SPACING, None);
        // The past is searched in windows that double, so a recent hit is found at once.
        while end > start && last_hit.is_none() && !self.breakpoints.is_empty() {
            let from = end.saturating_sub(window).max(start);
            self.seek(from);
            while self.position() < end {
                if self.is_at_breakpoint() {
                    last_hit = Some(self.position());
                }
                self.run(end - self.position());
            }
            (end, window) = (from, window.saturating_mul(2));
        }
        self.seek(last_hit.unwrap_or(start));
    }

    /// Sets or clears a breakpoint on the line of a thread at an address.
    pub fn toggle_breakpoint(&mut self, thread: usize, address: usize) {
        if !self.breakpoints.remove(&(thread, address)) {
            self.breakpoints.insert((thread, address));
        }
    }

    /// Whether that line has one.
    pub fn has_breakpoint(&self, thread: usize, address: usize) -> bool {
        self.breakpoints.contains(&(thread, address))
    }

    /// Whether the line that runs next has one.
    pub fn is_at_breakpoint(&self) -> bool {
        is_at(&self.breakpoints, self.machine())
    }
}

fn is_at(breakpoints: &BTreeSet<(usize, usize)>, machine: &Machine) -> bool {
    let next = machine.next_thread().map(|thread| (thread, machine.threads()[thread].address()));
    next.is_some_and(|next| breakpoints.contains(&next))
}
