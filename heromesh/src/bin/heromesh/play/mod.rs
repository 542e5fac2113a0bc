//! `play`.

mod board;
mod keys;
mod painter;
mod panel;
mod picker;
mod popup;
mod screen;
mod session;
#[cfg(test)]
mod tests;
mod view;

use std::io;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use common::cli::{ColourDepth, Failure, Pace, catch_screen_interrupts, report, require_terminal};
use heromesh::Diagnostic;
use heromesh::render::Tiles;
use ratatui::DefaultTerminal;
use ratatui::crossterm::event::{self, DisableMouseCapture, EnableMouseCapture};
use ratatui::crossterm::execute;

use crate::arguments::SetPath;
use painter::Painter;
use session::Session;

/// Play a set in the terminal, and record the levels that you win
#[derive(clap::Args)]
#[command(after_help = "Examples:
  heromesh play examples/sokoban
  heromesh play examples/frostkeep --level 5 --no-save")]
pub(crate) struct Play {
    #[command(flatten)]
    set: SetPath,
    /// Start at this level, and not at the list of levels
    #[arg(long, value_name = "N")]
    level: Option<usize>,
    /// Leave the set's solutions as they are
    #[arg(long)]
    no_save: bool,
}

impl Play {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let (files, set) = (self.set.files()?, self.set.load()?);
        if set.level_count() == 0 {
            return Err(Diagnostic::error(format!("{} has no levels", files.path().display()))
                .with_hint("add some with `heromesh import`")
                .into());
        }
        self.level.map(|number| set.level(number)).transpose()?;
        require_terminal("play")?;
        let tiles = Tiles::new(set.program(), files.pictures()?);
        let mut session = Session::new(
            &files,
            &set,
            Painter::new(tiles, ColourDepth::of_terminal()),
            !self.no_save,
        );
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
