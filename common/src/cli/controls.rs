//! The keys and the pacing of every screen that steps through a run.

use std::io;
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};

/// What a key asks of a screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// Space.
    PlayPause,
    /// `.` or `n`.
    Step,
    /// `,` or `p`.
    StepBack,
    /// `+` or `=`.
    Faster,
    /// `-`.
    Slower,
    /// `b`: set or clear a breakpoint at the cursor.
    Breakpoint,
    /// `r`.
    Restart,
    /// Tab: the next warrior, wizard, organism or thread.
    Next,
    /// Shift-Tab.
    Previous,
    /// An arrow key, as columns right and rows down.
    Cursor(i8, i8),
    /// `?`.
    Help,
    /// `q`, Esc or Ctrl-C.
    Quit,
    /// A key that the screen may give a meaning of its own.
    Other(KeyCode),
}

impl Control {
    /// The keys and their meanings, for a screen's help.
    pub const HELP: [(&str, &str); 9] = [
        ("space", "run or pause"),
        (". or n", "step"),
        (", or p", "step back"),
        ("+ -", "faster, slower"),
        ("arrows", "move the cursor"),
        ("b", "breakpoint at the cursor"),
        ("r", "restart"),
        ("?", "this help"),
        ("q", "quit"),
    ];

    /// The lines of a screen's help: the keys, padded to one width, and their meanings. The
    /// screen's own keys follow those that move.
    pub fn help<'a>(own_keys: &[(&'a str, &'a str)]) -> Vec<(String, &'a str)> {
        let (moving, rest) = Self::HELP.split_at(5);
        let keys = || moving.iter().chain(own_keys).chain(rest);
        let width = keys().map(|(key, _)| key.chars().count()).max().unwrap_or(0);
        keys().map(|&(key, meaning)| (format!(" {key:width$}  "), meaning)).collect()
    }

    /// The line at the foot of a screen.
    pub const FOOTER: &str =
        "space run  . step  , back  +/- speed  b break  r restart  ? help  q quit";

    /// Waits for a key. `None` means that it is time to draw again.
    pub(super) fn read(timeout: Duration) -> io::Result<Option<Self>> {
        Ok(match event::poll(timeout)?.then(event::read).transpose()? {
            Some(Event::Key(key)) if !key.is_release() => Some(key.into()),
            _ => None,
        })
    }
}

impl From<KeyEvent> for Control {
    fn from(key: KeyEvent) -> Self {
        match key.code {
            KeyCode::Char('c') if key.modifiers.contains(KeyModifiers::CONTROL) => Self::Quit,
            KeyCode::Char('q') | KeyCode::Esc => Self::Quit,
            KeyCode::Char(' ') => Self::PlayPause,
            KeyCode::Char('.' | 'n') => Self::Step,
            KeyCode::Char(',' | 'p') => Self::StepBack,
            KeyCode::Char('+' | '=') => Self::Faster,
            KeyCode::Char('-') => Self::Slower,
            KeyCode::Char('b') => Self::Breakpoint,
            KeyCode::Char('r') => Self::Restart,
            KeyCode::Char('?') => Self::Help,
            KeyCode::Tab => Self::Next,
            KeyCode::BackTab => Self::Previous,
            KeyCode::Left => Self::Cursor(-1, 0),
            KeyCode::Right => Self::Cursor(1, 0),
            KeyCode::Up => Self::Cursor(0, -1),
            KeyCode::Down => Self::Cursor(0, 1),
            other => Self::Other(other),
        }
    }
}

/// Whether a screen is running, and how fast. It starts paused.
#[derive(Clone, Debug)]
pub struct Pace {
    running: bool,
    steps_per_second: u64,
    /// The fraction of a step left over from earlier frames.
    owed: f64,
}

impl Pace {
    /// The time between frames.
    pub const FRAME: Duration = Duration::from_millis(33);
    const FASTEST: u64 = 1 << 22;

    /// A paused pace with this speed.
    pub fn new(steps_per_second: u64) -> Self {
        Self {
            running: false,
            steps_per_second: steps_per_second.clamp(1, Self::FASTEST),
            owed: 0.0,
        }
    }

    /// Follows the controls that start, stop or change speed, and ignores the rest.
    pub fn apply(&mut self, control: Control) {
        match control {
            Control::PlayPause => self.running = !self.running,
            Control::Step | Control::StepBack | Control::Restart => self.pause(),
            Control::Faster => {
                self.steps_per_second = (self.steps_per_second * 2).min(Self::FASTEST)
            }
            Control::Slower => self.steps_per_second = (self.steps_per_second / 2).max(1),
            _ => {}
        }
    }

    /// Stops, as at a breakpoint or the end.
    pub fn pause(&mut self) {
        self.running = false;
    }

    /// Whether it is running.
    pub fn is_running(&self) -> bool {
        self.running
    }

    /// How many steps to take after a frame that lasted `elapsed`.
    pub fn steps_due(&mut self, elapsed: Duration) -> u64 {
        if !self.running {
            return 0;
        }
        // A slow frame must not make the next one slower still.
        self.owed += elapsed.min(2 * Self::FRAME).as_secs_f64() * self.steps_per_second as f64;
        let due = self.owed as u64;
        self.owed = self.owed.fract();
        due
    }
}

impl std::fmt::Display for Pace {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let state = if self.running { "running" } else { "paused" };
        write!(f, "{state}, {}/s", crate::text::grouped(self.steps_per_second))
    }
}
