//! `evochora watch`.

mod draw;
mod panel;
mod state;
#[cfg(test)]
mod tests;
mod world;

use std::io;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use common::cli::{Control, Failure, Pace, require_terminal};

use super::experiment::{Seed, World};
use super::session::Session;
use state::Screen;

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora watch examples/ancestor.evo --sources seed,geyser,solar
  evochora watch --config evochora.conf
  evochora watch --resume run.ckpt")]
pub(super) struct Watch {
    /// Start from a checkpoint, which is left as it is
    #[arg(long, value_name = "FILE", conflicts_with_all = ["World", "Seed"])]
    resume: Option<PathBuf>,
    #[command(flatten)]
    world: World,
    #[command(flatten)]
    seed: Seed,
}

impl Watch {
    pub(super) fn run(self) -> Result<(), Failure> {
        let machine = match &self.resume {
            Some(path) => Session::load(path)?.machine,
            None => self.world.seeded(&self.seed)?.machine()?,
        };
        require_terminal("watch")?;
        let mut screen = Screen::new(machine);
        let outcome = ratatui::try_init().and_then(|mut terminal| show(&mut terminal, &mut screen));
        ratatui::restore();
        Ok(outcome?)
    }
}

fn show(terminal: &mut ratatui::DefaultTerminal, screen: &mut Screen) -> io::Result<()> {
    const IDLE: Duration = Duration::from_secs(1);
    loop {
        let started = Instant::now();
        terminal.draw(|frame| draw::draw(frame, screen))?;
        screen.play(started);
        let frame = if screen.pace.is_running() {
            Pace::FRAME
        } else {
            IDLE
        };
        let mut wait = frame.saturating_sub(started.elapsed());
        while let Some(control) = Control::read(std::mem::take(&mut wait))? {
            if !screen.apply(control) {
                return Ok(());
            }
        }
    }
}
