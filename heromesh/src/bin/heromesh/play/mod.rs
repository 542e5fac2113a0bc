//! `play`.

mod board;
mod hints;
mod inspector;
mod keys;
mod painter;
mod panel;
mod picker;
mod popup;
mod screen;
mod session;
mod storage;
#[cfg(test)]
mod tests;
mod view;

use std::io;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use common::cli::{ColourDepth, Failure, Pace, catch_screen_interrupts, report, require_terminal};
use ratatui::DefaultTerminal;
use ratatui::crossterm::event::{self, DisableMouseCapture, EnableMouseCapture};
use ratatui::crossterm::execute;

use crate::arguments::SetPath;
use session::Session;
use storage::Storage;

/// Play a set in the terminal, record the levels that you win, and see each edit as it is saved
#[derive(clap::Args)]
#[command(after_help = "Examples:
  heromesh play examples/sokoban
  heromesh play examples/frostkeep --level 5 --no-save
  heromesh play my-game/levels.grid")]
pub(crate) struct Play {
    #[command(flatten)]
    set: SetPath,
    /// Start at this level, and not at the list of levels
    #[arg(long, value_name = "N")]
    level: Option<usize>,
    /// Play the levels of this file, in any format that `import` reads
    #[arg(long, value_name = "FILE")]
    level_file: Option<PathBuf>,
    /// Record neither solutions nor unfinished games
    #[arg(long)]
    no_save: bool,
}

impl Play {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let mut workspace = self.set.workspace()?;
        if let Some(path) = &self.level_file {
            workspace = workspace.with_level_file(path);
        }
        let storage = Storage::new(workspace, !self.no_save);
        let mut session = Session::new(storage, ColourDepth::of_terminal())?;
        self.level.map(|number| session.set.level(number)).transpose()?;
        require_terminal("play")?;
        if let Some(number) = self.level {
            session.open(number);
        }
        let outcome = Screen::open().and_then(|mut screen| screen.show(&mut session));
        report(session.into_problems());
        Ok(outcome?)
    }
}

/// The terminal, which is given back as it was found when this is dropped, even in a panic.
struct Screen(DefaultTerminal);

impl Screen {
    fn open() -> io::Result<Self> {
        let screen = Self(ratatui::try_init().inspect_err(|_| ratatui::restore())?);
        execute!(io::stdout(), EnableMouseCapture)?;
        Ok(screen)
    }

    fn show(&mut self, session: &mut Session<'_>) -> io::Result<()> {
        let interrupted = catch_screen_interrupts();
        let (mut is_stale, mut last_tick) = (true, Instant::now());
        while !session.is_over && !interrupted.load(Ordering::Relaxed) {
            // Keys that are waiting come first, so that a slow terminal does not lag behind a held key.
            if is_stale && !event::poll(Duration::ZERO)? {
                self.0.draw(|frame| screen::draw(frame, session))?;
                is_stale = false;
            }
            if event::poll(Pace::FRAME)? {
                is_stale |= session.handle(&event::read()?);
            }
            is_stale |= session.tick(std::mem::replace(&mut last_tick, Instant::now()).elapsed());
        }
        Ok(())
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // If the terminal has gone there is nothing left to restore, and nowhere to say so.
        _ = execute!(io::stdout(), DisableMouseCapture);
        if !std::thread::panicking() {
            _ = ratatui::try_restore();
        }
    }
}
