//! The state of the debugger's screen, and what keys do to it.

use std::time::Duration;

use common::cli::{Control, Interactive, Pace};
use ratatui::crossterm::event::KeyCode;

use crate::tools::debugger::Debugger;
use crate::{Machine, Test, Thread};

const STEPS_PER_SECOND: u64 = 4;
/// The steps between frames while it runs at full speed, so that keys still work.
const STEPS_PER_SPRINT: u64 = 2_000_000;
const PAGE_LINES: isize = 10;

/// The keys beyond those that every screen has.
pub(super) const OWN_KEYS: [(&str, &str); 4] = [
    ("c", "continue to a breakpoint or the end"),
    ("C", "go back to the last breakpoint"),
    ("Tab", "next thread"),
    ("left right", "scroll the lists"),
];

pub(super) struct Screen {
    pub(super) debugger: Debugger,
    pub(super) test: Option<Test>,
    pub(super) pace: Pace,
    pub(super) is_sprinting: bool,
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
            debugger: Debugger::new(machine),
            test,
            pace: Pace::new(STEPS_PER_SECOND),
            is_sprinting: false,
            thread: 0,
            cursor: 0,
            list_scroll: 0,
            shows_help: false,
        };
        screen.follow_run();
        screen
    }

    pub(super) fn shown_thread(&self) -> &Thread {
        &self.debugger.machine().threads()[self.thread]
    }

    fn advance(&mut self, steps: u64) {
        if !self.debugger.advance(steps) {
            self.pace.pause();
            self.is_sprinting = false;
        }
        self.follow_run();
    }

    fn travel(&mut self, journey: impl FnOnce(&mut Debugger)) {
        self.pace.pause();
        journey(&mut self.debugger);
        self.follow_run();
    }

    /// Shows the thread that runs next or, at the end, the first that failed.
    fn follow_run(&mut self) {
        let machine = self.debugger.machine();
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
        let last = self.shown_thread().program().code().len().saturating_sub(1);
        self.cursor = self.cursor.saturating_add_signed(down).min(last);
    }
}

impl Interactive for Screen {
    fn apply(&mut self, control: Control) {
        // Any key closes the help or ends a sprint, and does no more.
        if std::mem::take(&mut self.shows_help) || std::mem::take(&mut self.is_sprinting) {
            return;
        }
        self.pace.apply(control);
        let thread_count = self.debugger.machine().threads().len();
        match control {
            Control::Step => self.advance(1),
            Control::StepBack => self.travel(Debugger::step_back),
            Control::Restart => self.travel(|debugger| debugger.go_to(0)),
            Control::Other(KeyCode::Char('c')) => self.is_sprinting = true,
            Control::Other(KeyCode::Char('C')) => self.travel(Debugger::back_to_breakpoint),
            Control::Breakpoint => self.debugger.toggle_breakpoint(self.thread, self.cursor),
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
        let steps = if self.is_sprinting { STEPS_PER_SPRINT } else { self.pace.steps_due(elapsed) };
        if steps > 0 {
            self.advance(steps);
        }
    }

    fn is_running(&self) -> bool {
        self.is_sprinting || self.pace.is_running()
    }

    fn shows_help(&self) -> bool {
        self.shows_help
    }
}
