//! The state of the debugger's screen, and what keys do to it.

use std::time::Duration;

use common::cli::{Control, Interactive, Pace};
use conch::{Machine, Status, Test, Thread, Timeline};
use ratatui::crossterm::event::KeyCode;

const STEPS_PER_SECOND: u64 = 4;
/// The steps between frames while it runs at full speed, so that keys still work.
const STEPS_PER_FRAME: u64 = 2_000_000;
const PAGE_LINES: isize = 10;

/// The keys beyond those that every screen has.
pub(super) const OWN_KEYS: [(&str, &str); 4] = [
    ("c", "continue to a breakpoint or the end"),
    ("C", "go back to the last breakpoint"),
    ("Tab", "next thread"),
    ("left right", "scroll the lists"),
];

pub(super) struct Screen {
    pub(super) timeline: Timeline,
    pub(super) test: Option<Test>,
    pub(super) pace: Pace,
    pub(super) is_at_full_speed: bool,
    /// The thread whose source is shown.
    pub(super) thread: usize,
    /// An address in that thread.
    pub(super) cursor: usize,
    /// How many values the lists are scrolled from where the run is.
    pub(super) list_scroll: isize,
    pub(super) shows_help: bool,
}

impl Screen {
    pub(super) fn new(machine: Machine, test: Option<Test>) -> Self {
        let mut screen = Self {
            timeline: Timeline::new(machine),
            test,
            pace: Pace::new(STEPS_PER_SECOND),
            is_at_full_speed: false,
            thread: 0,
            cursor: 0,
            list_scroll: 0,
            shows_help: false,
        };
        screen.follow_run();
        screen
    }

    pub(super) fn shown_thread(&self) -> &Thread {
        &self.timeline.machine().threads()[self.thread]
    }

    fn advance(&mut self, steps: u64) {
        if self.timeline.run(steps) != Status::Running || self.timeline.is_at_breakpoint() {
            self.pace.pause();
            self.is_at_full_speed = false;
        }
        self.follow_run();
    }

    fn go_back(&mut self, rewind: impl FnOnce(&mut Timeline)) {
        self.pace.pause();
        rewind(&mut self.timeline);
        self.follow_run();
    }

    /// Shows the thread that runs next or, at the end, the first that failed.
    fn follow_run(&mut self) {
        let machine = self.timeline.machine();
        let failed = || machine.threads().iter().position(|thread| thread.error().is_some());
        self.show(machine.next_thread().or_else(failed).unwrap_or(self.thread));
        self.list_scroll = 0;
    }

    fn show(&mut self, thread: usize) {
        self.thread = thread;
        self.cursor = self.shown_thread().address();
        self.move_cursor(0);
    }

    fn move_cursor(&mut self, down: isize) {
        let last = self.shown_thread().program().instructions().len().saturating_sub(1);
        self.cursor = self.cursor.saturating_add_signed(down).min(last);
    }
}

impl Interactive for Screen {
    fn apply(&mut self, control: Control) {
        // Any key closes the help or pauses a run at full speed, and does no more.
        if std::mem::take(&mut self.shows_help) || std::mem::take(&mut self.is_at_full_speed) {
            return;
        }
        self.pace.apply(control);
        let thread_count = self.timeline.machine().threads().len();
        match control {
            Control::Step => self.advance(1),
            Control::StepBack => self.go_back(|timeline| _ = timeline.step_back()),
            Control::Restart => self.go_back(Timeline::restart),
            Control::Other(KeyCode::Char('c')) => self.is_at_full_speed = true,
            Control::Other(KeyCode::Char('C')) => self.go_back(Timeline::back_to_breakpoint),
            Control::Breakpoint => self.timeline.toggle_breakpoint(self.thread, self.cursor),
            Control::Next => self.show((self.thread + 1) % thread_count),
            Control::Previous => self.show((self.thread + thread_count - 1) % thread_count),
            Control::Cursor(0, down) => self.move_cursor(down.into()),
            Control::Cursor(right, _) => self.list_scroll += isize::from(right),
            Control::Other(KeyCode::PageUp) => self.move_cursor(-PAGE_LINES),
            Control::Other(KeyCode::PageDown) => self.move_cursor(PAGE_LINES),
            Control::Help => self.shows_help = true,
            _ => {}
        }
    }

    fn play(&mut self, elapsed: Duration) {
        let steps =
            if self.is_at_full_speed { STEPS_PER_FRAME } else { self.pace.steps_due(elapsed) };
        if steps > 0 {
            self.advance(steps);
        }
    }

    fn is_running(&self) -> bool {
        self.is_at_full_speed || self.pace.is_running()
    }

    fn shows_help(&self) -> bool {
        self.shows_help
    }
}
