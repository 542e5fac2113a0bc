//! `evochora watch`.

mod draw;
mod panel;
mod screen;
#[cfg(test)]
mod tests;
mod world;

use std::path::PathBuf;

use clap::Args;
use common::cli::{ColourDepth, Failure, interact, require_terminal};
use evochora::FileLoader;
use evochora::checkpoint::Checkpoint;

use crate::world::{Seed, World, start};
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
            Some(path) => Checkpoint::load(&FileLoader, path)?.into_machine(),
            None => start(&self.world.config(&FileLoader)?.with_seed(self.seed.seed), &FileLoader)?
                .1
                .into_machine(),
        };
        let mut screen = Screen::new(machine, ColourDepth::of_terminal());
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
