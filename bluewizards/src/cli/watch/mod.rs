//! `bluewizards watch`.

mod grid;
mod screen;
mod state;
#[cfg(test)]
mod tests;

use std::io;
use std::sync::atomic::Ordering;
use std::time::Instant;

use common::cli::{Control, Failure, Pace, catch_interrupts, require_terminal};
use ratatui::DefaultTerminal;

use super::options::{Input, Limited};
use state::State;

/// Watch a program run, and step through it either way
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  bluewizards watch examples/maze.bw
  bluewizards watch examples/kingdom.bw --seed 3

Space runs or pauses, `.` steps, `,` steps back, and `?` lists the other keys.")]
pub(super) struct Watch {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    conditions: Limited,
}

impl Watch {
    pub(super) fn run(self) -> Result<(), Failure> {
        let state = State::new(self.input.compile()?, &self.conditions.settings());
        require_terminal("watch")?;
        let outcome = show(&mut ratatui::try_init()?, state);
        ratatui::restore();
        Ok(outcome?)
    }
}

fn show(terminal: &mut DefaultTerminal, mut state: State) -> io::Result<()> {
    let interrupted = catch_interrupts();
    let mut last_frame = Instant::now();
    while !interrupted.load(Ordering::Relaxed) {
        terminal.draw(|frame| screen::draw(frame, &mut state))?;
        match Control::read(Pace::FRAME)? {
            Some(Control::Quit) if !state.shows_help => break,
            Some(control) => state.apply(control),
            None => {}
        }
        let now = Instant::now();
        let due = state.pace.steps_due(now - last_frame);
        last_frame = now;
        state.play(due, || now.elapsed() < Pace::FRAME);
    }
    Ok(())
}
