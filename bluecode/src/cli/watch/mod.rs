//! `bluecode watch`.

mod draw;
mod session;
#[cfg(test)]
mod tests;

use std::io;
use std::time::Instant;

use common::cli::{Control, Failure, Pace, require_terminal};
use ratatui::DefaultTerminal;

use super::battle::Battle;
use session::Session;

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
        let mut machine = self.battle.machine()?;
        machine.start_round(self.round);
        require_terminal("watch")?;
        let shown =
            ratatui::try_init().and_then(|mut terminal| show(&mut terminal, Session::new(machine)));
        ratatui::restore();
        Ok(shown?)
    }
}

fn show(terminal: &mut DefaultTerminal, mut session: Session) -> io::Result<()> {
    loop {
        let started = Instant::now();
        let area = terminal.draw(|frame| draw::screen(frame, &session))?.area;
        let patience = if session.pace.is_running() {
            Pace::FRAME
        } else {
            30 * Pace::FRAME
        };
        match Control::read(patience)? {
            Some(Control::Quit) if !session.shows_help => return Ok(()),
            Some(control) => session.apply(control, draw::grid_in(area, &session)),
            None => {}
        }
        session.play(started.elapsed());
    }
}
