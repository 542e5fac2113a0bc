//! `evochora watch`.

mod draw;
mod panel;
mod screen;
#[cfg(test)]
mod tests;
mod world;

use std::path::PathBuf;

use clap::Args;
use common::cli::{Failure, interact, require_terminal};

use super::experiment::{Seed, World};
use super::session::Session;
use screen::Screen;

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
        let mut screen = Screen::new(machine);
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
