//! `bluecode watch`.

mod draw;
mod screen;
#[cfg(test)]
mod tests;

use common::cli::{ColourDepth, Failure, FileGuard, interact, require_terminal};

use super::battle::Battle;
use screen::Screen;

const EXAMPLES: &str = "\
Examples:
  bluecode watch examples/replicator.blue examples/scanner.blue
  bluecode watch mine.blue examples/beamer.blue --seed 7 --round 12

Press ? on the screen for the keys.";

/// Watch a round in the terminal, and step through it
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Watch {
    /// The round to show, counting from 0
    #[arg(long, value_name = "N", default_value_t = 0)]
    round: u64,
    #[command(flatten)]
    battle: Battle,
}

impl Watch {
    pub(super) fn run(self) -> Result<(), Failure> {
        let mut machine = self.battle.machine(&FileGuard::default())?;
        machine.start_round(self.round);
        let mut screen = Screen::new(machine, ColourDepth::of_terminal());
        require_terminal("watch")?;
        let shown = ratatui::try_init().and_then(|mut terminal| {
            interact(&mut screen, |screen| {
                let area = terminal.draw(|frame| draw::draw(frame, screen))?.area;
                screen.grid = draw::grid_in(area, screen);
                Ok(())
            })
        });
        ratatui::restore();
        Ok(shown?)
    }
}
