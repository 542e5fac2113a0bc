//! The loop of every screen that steps through a run.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::{Control, Failure, Pace, catch_interrupts};

/// How long a paused screen waits before it looks for a signal again.
const IDLE: Duration = Duration::from_millis(250);

/// Refuses to open a screen when input or output is redirected.
pub fn require_terminal(verb: &str) -> Result<(), Failure> {
    if io::stdin().is_terminal() && io::stdout().is_terminal() {
        Ok(())
    } else {
        Err(Failure::Usage(format!("`{verb}` needs a terminal")))
    }
}

/// Like [`catch_interrupts`], but the process still ends if its terminal is closed. Reading keys from
/// a closed terminal never returns, so a screen would not see the flag.
pub fn catch_screen_interrupts() -> &'static AtomicBool {
    let interrupted = catch_interrupts();
    std::thread::spawn(|| {
        while io::stdin().is_terminal() {
            std::thread::sleep(IDLE);
        }
        // This gives a file that is being saved time to be finished.
        std::thread::sleep(4 * IDLE);
        std::process::exit(1);
    });
    interrupted
}

/// The state of a screen, apart from its drawing.
pub trait Interactive {
    /// Acts on a key.
    fn apply(&mut self, control: Control);

    /// Takes the steps that are due after a frame that lasted `elapsed`.
    fn play(&mut self, elapsed: Duration);

    /// Whether it changes without a key.
    fn is_running(&self) -> bool;

    /// Whether the help is open. The quit keys then only close it.
    fn shows_help(&self) -> bool;
}

/// Draws, reads keys and plays, until the user quits or a signal asks to.
pub fn interact<S: Interactive>(
    screen: &mut S,
    mut draw: impl FnMut(&mut S) -> io::Result<()>,
) -> io::Result<()> {
    let interrupted = catch_screen_interrupts();
    let mut last_frame = Instant::now();
    while !interrupted.load(Ordering::Relaxed) {
        draw(screen)?;
        let frame = if screen.is_running() { Pace::FRAME } else { IDLE };
        let mut wait = frame.saturating_sub(last_frame.elapsed());
        // All waiting keys come first, so that a slow terminal does not lag behind a held key.
        while let Some(control) = Control::read(std::mem::take(&mut wait))? {
            if control == Control::Quit && !screen.shows_help() {
                return Ok(());
            }
            screen.apply(control);
        }
        screen.play(std::mem::replace(&mut last_frame, Instant::now()).elapsed());
    }
    Ok(())
}
