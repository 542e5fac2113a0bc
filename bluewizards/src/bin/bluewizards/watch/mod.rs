//! `bluewizards watch`.

mod draw;
mod grid;
mod screen;
#[cfg(test)]
mod tests;

use common::cli::{Failure, interact, require_terminal};

use crate::options::{Input, Limited};
use screen::Screen;

/// Watch a program run, and step through it either way
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  bluewizards watch examples/maze.bw
  bluewizards watch examples/kingdom.bw --seed 3

Space runs or pauses, `.` steps, `,` steps back, and `?` lists the other keys.")]
pub(crate) struct Watch {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    conditions: Limited,
}

impl Watch {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let mut screen = Screen::new(&self.input.compile()?, &self.conditions.settings());
        require_terminal("watch")?;
        let shown = ratatui::try_init().and_then(|mut terminal| {
            interact(&mut screen, |screen| {
                terminal.draw(|frame| draw::draw(frame, screen)).map(drop)
            })
        });
        ratatui::restore();
        Ok(shown?)
    }
}
