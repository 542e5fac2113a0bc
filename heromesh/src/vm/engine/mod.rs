//! What class code runs on: the world, and the parts that last only while inputs are being played.
//!
//! The rest of `vm` adds the methods, each file for one job.

mod calls;
mod fuel;
mod pause;
mod registers;
mod stack;
mod turn;

pub(super) use calls::{Arguments, Call, Envelope, NO_ARGUMENTS, just_arg3, place_and};
pub(super) use pause::{Pause, Reason};
pub(super) use stack::Stack;

use super::effects::Effects;
use super::object::Id;
use super::recording::Recording;
use super::watcher::{Clues, Watcher};
use super::world::World;
use crate::compile::Rules;
use crate::compile::registers::{Instruction, RegisterCode};
use crate::level::Level;

pub(crate) struct Engine<'a> {
    pub(super) rules: &'a Rules,
    pub(super) code: &'a RegisterCode,
    pub(super) threaded: &'a [Threaded],
    pub(super) level: &'a Level,
    pub world: World,
    pub(super) stack: Stack,
    pub(super) registers: registers::Registers,
    pub(super) calls: calls::Calls,
    pub(super) fuel: fuel::Fuel,
    pub(super) turn: turn::Turn,
    pub effects: Effects,
    pub(super) recording: Recording,
    pub watcher: Option<Box<dyn Watcher>>,
    pub clues: Clues,
    /// Whether `WinLevel` only leaves a clue, so that a tool can see what lies beyond a win.
    pub plays_past_wins: bool,
    #[cfg(test)]
    pub(super) mode: Mode,
}

/// An instruction of the register code, with the function that runs it.
pub(crate) struct Threaded {
    pub(super) function: Function,
    pub(super) instruction: Instruction,
    pub(super) position: u32,
}

/// Runs instructions for an object, from the first of a window on the code.
pub(super) type Function = fn(&mut Engine<'_>, &[Threaded], Id) -> Pause;

/// The slower ways to play that tests compare the real one with.
#[cfg(test)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Fast,
    /// Every instruction goes through the complete step.
    Step,
    /// So it does here, and every walk visits every object.
    Oracle,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(
        level: &'a Level,
        code: &'a RegisterCode,
        threaded: &'a [Threaded],
        world: World,
        max_steps: u64,
    ) -> Self {
        Self {
            rules: level.program.rules(),
            code,
            threaded,
            level,
            world,
            stack: Stack::default(),
            registers: registers::Registers::new(code),
            calls: calls::Calls::default(),
            fuel: fuel::Fuel::new(max_steps),
            turn: turn::Turn::default(),
            effects: Effects::empty(),
            recording: Recording::default(),
            watcher: None,
            clues: Clues::default(),
            plays_past_wins: false,
            #[cfg(test)]
            mode: Mode::Fast,
        }
    }

    /// Whether to pass over objects that would do nothing.
    #[inline(always)]
    pub(super) fn takes_shortcuts(&self) -> bool {
        #[cfg(test)]
        return self.mode != Mode::Oracle;
        #[cfg(not(test))]
        true
    }

    #[inline(always)]
    pub(super) fn uses_fast_loop(&self) -> bool {
        #[cfg(test)]
        return self.mode == Mode::Fast;
        #[cfg(not(test))]
        true
    }
}
