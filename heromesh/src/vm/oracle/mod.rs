//! The engine without its shortcuts, for tests to hold the real one against.
//!
//! It runs the stack code, walks the whole execution list, and looks at every object in every round.

use super::engine::{Engine, Mode};
use super::machine::{Machine, Settings, Status};
use super::object::Id;
use crate::compile::Flags;
use crate::input::Input;
use crate::level::Level;

impl Engine<'_> {
    pub(super) fn wake_all_for_oracle(&mut self) {
        for id in (1..self.world.objects.len()).filter_map(Id::new) {
            if self.mode == Mode::Oracle && !self.world[id].has(Flags::FREED) {
                self.world.wake(id);
            }
        }
    }
}

impl Machine {
    pub(super) fn new_in(mode: Mode, level: &Level, settings: Settings) -> Self {
        let mut machine = Self::unstarted(level, settings);
        machine.drive(|engine| {
            engine.mode = mode;
            engine.start()
        });
        machine
    }

    pub(super) fn step_in(&mut self, mode: Mode, input: Input) {
        if self.status() == Status::Running {
            self.drive(|engine| {
                engine.mode = mode;
                engine.play(input.0)
            });
        }
    }
}
