//! The state of the `watch` screen, and what keys and time do to it.

use std::collections::BTreeSet;
use std::time::Duration;

use bluecode::{Machine, Status, Timeline};
use common::cli::{ColourDepth, Control, Interactive, Pace};
use common::torus::wrap;
use ratatui::crossterm::event::KeyCode;

const STEPS_PER_SECOND: u64 = 64;

/// How memory is laid out on the screen.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    pub columns: usize,
    pub cells_per_spot: usize,
}

pub(super) struct Screen {
    pub timeline: Timeline,
    pub colours: ColourDepth,
    pub pace: Pace,
    /// As last drawn, so that the arrows move by what is seen.
    pub grid: Grid,
    pub cursor: u32,
    /// The warrior whose next process the cursor stays on, until it is moved by hand.
    pub followed: Option<usize>,
    pub breakpoints: BTreeSet<u32>,
    /// Beams fired in this cycle or later are shown.
    pub beams_since: u64,
    pub shows_help: bool,
}

impl Screen {
    pub(super) fn new(machine: Machine, colours: ColourDepth) -> Self {
        let mut screen = Self {
            timeline: Timeline::new(machine),
            colours,
            pace: Pace::new(STEPS_PER_SECOND),
            grid: Grid { columns: 1, cells_per_spot: 1 },
            cursor: 0,
            followed: Some(0),
            breakpoints: BTreeSet::new(),
            beams_since: 0,
            shows_help: false,
        };
        screen.follow();
        screen
    }

    pub(super) fn machine(&self) -> &Machine {
        self.timeline.machine()
    }

    /// The breakpoint whose cell the next process is about to begin.
    pub(super) fn breakpoint_reached(&self) -> Option<u32> {
        let next = self.machine().next_process().filter(|process| process.steps_in_cell() == 0)?;
        self.breakpoints.get(&next.address()).copied()
    }

    fn toggle_breakpoint(&mut self) {
        if !self.breakpoints.remove(&self.cursor) {
            self.breakpoints.insert(self.cursor);
        }
    }

    fn move_cursor(&mut self, cells: i64) {
        self.followed = None;
        let size = self.machine().cells().len() as u32;
        self.cursor = wrap(i64::from(self.cursor) + cells, size);
    }

    fn follow_another(&mut self, by: i64) {
        let warriors = self.machine().warriors().len() as u32;
        self.followed =
            Some(self.followed.map_or(0, |warrior| wrap(warrior as i64 + by, warriors) as usize));
    }

    fn follow(&mut self) {
        let front = self.followed.and_then(|warrior| self.machine().processes(warrior).next());
        self.cursor = front.map_or(self.cursor, |process| process.address());
    }
}

impl Interactive for Screen {
    fn apply(&mut self, control: Control) {
        if std::mem::take(&mut self.shows_help) {
            return;
        }
        self.pace.apply(control);
        match control {
            Control::Step => _ = self.timeline.step(),
            Control::StepBack => _ = self.timeline.step_back(),
            Control::Restart => self.timeline.restart(),
            Control::Other(KeyCode::Char('e')) => {
                self.pace.pause();
                self.timeline.run_to_cycle(self.machine().next_cycle());
            }
            Control::Breakpoint => self.toggle_breakpoint(),
            Control::Next => self.follow_another(1),
            Control::Previous => self.follow_another(-1),
            Control::Cursor(right, down) => {
                let spots = i64::from(right) + i64::from(down) * self.grid.columns as i64;
                self.move_cursor(spots * self.grid.cells_per_spot as i64);
            }
            Control::Other(KeyCode::Char('[')) => self.move_cursor(-1),
            Control::Other(KeyCode::Char(']')) => self.move_cursor(1),
            Control::Help => self.shows_help = true,
            _ => {}
        }
        self.beams_since = self.machine().cycles();
        self.follow();
    }

    /// Takes the steps that are due, up to a breakpoint or the end.
    fn play(&mut self, elapsed: Duration) {
        let due = self.pace.steps_due(elapsed);
        if due > 0 {
            self.beams_since = self.machine().cycles();
        }
        for _ in 0..due {
            if self.timeline.step() != Status::Running {
                self.pace.pause();
                break;
            }
            if let Some(address) = self.breakpoint_reached() {
                self.pace.pause();
                (self.cursor, self.followed) = (address, None);
                break;
            }
        }
        self.follow();
    }

    fn is_running(&self) -> bool {
        self.pace.is_running()
    }

    fn shows_help(&self) -> bool {
        self.shows_help
    }
}
