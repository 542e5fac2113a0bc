//! What the screen shows, and how keys change it.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use bluewizards::{Machine, Program, Settings, Status, Timeline, Wizard};
use common::cli::{Control, Interactive, Pace};
use common::torus::wrap;
use ratatui::crossterm::event::KeyCode;

const FIRST_TICKS_PER_SECOND: u64 = 8;
/// The most ticks between looks at the clock.
const BATCH: u64 = 256;

pub(super) struct Screen {
    pub(super) timeline: Timeline,
    pub(super) pace: Pace,
    pub(super) cursor: [u32; 3],
    /// The row and column at the grid's top left.
    pub(super) scroll: [u32; 2],
    /// The id of the chosen wizard.
    pub(super) chosen: u64,
    pub(super) breakpoints: HashSet<[u32; 3]>,
    /// Whether the cursor goes with the chosen wizard.
    pub(super) follows: bool,
    pub(super) shows_ground: bool,
    pub(super) is_zoomed_out: bool,
    pub(super) shows_help: bool,
}

impl Screen {
    pub(super) fn new(program: &Program, settings: &Settings) -> Self {
        let mut screen = Self {
            timeline: Timeline::new(Machine::new(program, settings)),
            pace: Pace::new(FIRST_TICKS_PER_SECOND),
            cursor: [0; 3],
            scroll: [0; 2],
            chosen: 1,
            breakpoints: HashSet::new(),
            follows: true,
            shows_ground: false,
            is_zoomed_out: false,
            shows_help: false,
        };
        screen.follow();
        screen
    }

    pub(super) fn machine(&self) -> &Machine {
        self.timeline.machine()
    }

    /// Takes up to `ticks` ticks, while there is time. It pauses at a breakpoint and at the end.
    pub(super) fn advance(&mut self, mut ticks: u64, has_time: impl Fn() -> bool) {
        while ticks > 0 && self.pace.is_running() && has_time() {
            let batch = if self.breakpoints.is_empty() { ticks.min(BATCH) } else { 1 };
            self.timeline.run(batch);
            ticks -= batch;
            if let Some(id) = self.wizard_at_breakpoint().map(Wizard::id) {
                (self.chosen, self.follows) = (id, true);
                self.pace.pause();
            } else if self.machine().status() != Status::Running {
                self.pace.pause();
            }
        }
        self.follow();
    }

    pub(super) fn wizard_at_breakpoint(&self) -> Option<&Wizard> {
        let mut awake = self.machine().living().iter().filter(|wizard| wizard.awaiting().is_none());
        awake.find(|wizard| self.breakpoints.contains(&wizard.position()))
    }

    fn toggle_breakpoint(&mut self) {
        if !self.breakpoints.remove(&self.cursor) {
            self.breakpoints.insert(self.cursor);
        }
    }

    fn move_cursor(&mut self, by: [i64; 3]) {
        let sides = self.machine().program().shape();
        self.cursor =
            [0, 1, 2].map(|axis| wrap(i64::from(self.cursor[axis]) + by[axis], sides[axis]));
        self.follows = false;
    }

    fn choose(&mut self, by: isize) {
        let wizards = self.timeline.wizards();
        let index = wizards.partition_point(|wizard| wizard.id() < self.chosen);
        let next = (index as isize + by).checked_rem_euclid(wizards.len() as isize);
        self.chosen = next.map_or(self.chosen, |index| wizards[index as usize].id());
        self.follows = true;
    }

    fn follow(&mut self) {
        let wizards = self.timeline.wizards();
        // Going back can undo the birth of the chosen one.
        if let Some(wizard) =
            wizards.iter().find(|wizard| wizard.id() >= self.chosen).or(wizards.first())
        {
            self.chosen = wizard.id();
            if self.follows {
                self.cursor = wizard.position();
            }
        }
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
            Control::Breakpoint => self.toggle_breakpoint(),
            Control::Next => self.choose(1),
            Control::Previous => self.choose(-1),
            Control::Cursor(columns, rows) => self.move_cursor([0, rows.into(), columns.into()]),
            Control::Other(KeyCode::PageUp | KeyCode::Char(']')) => self.move_cursor([1, 0, 0]),
            Control::Other(KeyCode::PageDown | KeyCode::Char('[')) => self.move_cursor([-1, 0, 0]),
            Control::Other(KeyCode::Char('f')) => self.follows = true,
            Control::Other(KeyCode::Char('g')) => self.shows_ground = !self.shows_ground,
            Control::Other(KeyCode::Char('i')) => self.is_zoomed_out = false,
            Control::Other(KeyCode::Char('o')) => self.is_zoomed_out = true,
            Control::Help => self.shows_help = true,
            _ => {}
        }
        self.follow();
    }

    fn play(&mut self, elapsed: Duration) {
        let (due, started) = (self.pace.steps_due(elapsed), Instant::now());
        self.advance(due, || started.elapsed() < Pace::FRAME);
    }

    fn is_running(&self) -> bool {
        self.pace.is_running()
    }

    fn shows_help(&self) -> bool {
        self.shows_help
    }
}
