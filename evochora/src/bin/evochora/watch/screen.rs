//! What the screen shows, and what the keys do to it.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Write;
use std::time::{Duration, Instant};

use common::cli::{ColourDepth, Control, Interactive, Pace};
use evochora::extract::Extract;
use evochora::render::plane_size;
use evochora::{Cell, Machine, Organism, Status, Timeline, Topology};
use ratatui::crossterm::event::KeyCode;

use crate::text::joined;

const FIRST_SPEED: u64 = 1024;
/// The instructions run between looks at the clock.
const BATCH_WORK: u64 = 20_000;
/// How many arrow presses one of `H`, `J`, `K` and `L` is worth.
const LEAP: i64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Zoom {
    /// Each cell's mnemonic or value.
    Words,
    /// A letter for each cell.
    Letters,
    /// Half a character for each square of so many cells a side.
    Pixels(u32),
}

pub(super) struct Screen {
    timeline: Timeline,
    pub(super) colours: ColourDepth,
    pub(super) pace: Pace,
    /// The view is centred on it, and shows the plane that it lies in.
    pub(super) cursor: Vec<i32>,
    pub(super) zoom: Zoom,
    /// The axis, after the first two, along which the slice moves.
    pub(super) depth_axis: usize,
    pub(super) selected: Option<u64>,
    /// Whether the cursor stays on the selected organism's instruction pointer.
    pub(super) following: bool,
    pub(super) breakpoints: BTreeSet<Vec<i32>>,
    pub(super) shows_help: bool,
    /// Shown until the next key.
    pub(super) message: String,
}

impl Screen {
    pub(super) fn new(machine: Machine, colours: ColourDepth) -> Self {
        let first = machine.organisms().next();
        Self {
            colours,
            pace: Pace::new(FIRST_SPEED),
            cursor: first
                .map_or(vec![0; machine.shape().dimensions()], |one| nearest_cell(one, &machine)),
            zoom: Zoom::Pixels(1),
            depth_axis: 2,
            selected: first.map(Organism::id),
            following: false,
            breakpoints: BTreeSet::new(),
            shows_help: false,
            message: String::new(),
            timeline: Timeline::new(machine),
        }
    }

    pub(super) fn machine(&self) -> &Machine {
        self.timeline.machine()
    }

    pub(super) fn organism(&self) -> Option<Organism<'_>> {
        self.machine().organism(self.selected?)
    }

    pub(super) fn cursor_cell(&self) -> Option<Cell<'_>> {
        let at: Vec<i64> = self.cursor.iter().map(|&at| at.into()).collect();
        self.machine().cell(&at)
    }

    /// Runs some ticks, and pauses at a breakpoint or at the last death.
    pub(super) fn run(&mut self, ticks: u64) {
        let was_alive = self.machine().status() == Status::Running;
        if self.breakpoints.is_empty() {
            self.timeline.run(ticks);
        } else {
            self.run_to_breakpoint(ticks);
        }
        if was_alive && self.machine().status() == Status::Extinct {
            self.pace.pause();
            self.message = "everything has died".to_owned();
        }
        self.follow();
    }

    fn run_to_breakpoint(&mut self, ticks: u64) {
        for _ in 0..ticks {
            self.timeline.run(1);
            let stopped = self
                .machine()
                .organisms()
                .find(|one| self.breakpoints.contains(&one.ip_position()));
            if let Some((id, at)) = stopped.map(|one| (one.id(), joined(one.ip_position(), "|"))) {
                self.pace.pause();
                self.selected = Some(id);
                self.message = format!("organism {id} is at the breakpoint {at}");
                return;
            }
        }
    }

    fn follow(&mut self) {
        if let Some(organism) = self.organism().filter(|_| self.following) {
            self.cursor = nearest_cell(organism, self.machine());
        }
    }

    fn apply_own(&mut self, key: KeyCode) {
        match key {
            KeyCode::Char('H') => self.pan(-LEAP, 0),
            KeyCode::Char('J') => self.pan(0, LEAP),
            KeyCode::Char('K') => self.pan(0, -LEAP),
            KeyCode::Char('L') => self.pan(LEAP, 0),
            KeyCode::Char('i') => self.zoom_in(),
            KeyCode::Char('o') => self.zoom_out(),
            KeyCode::Char('[') => self.shift(self.depth_axis, -1),
            KeyCode::Char(']') => self.shift(self.depth_axis, 1),
            KeyCode::Char('a') if self.depth_axis + 1 < self.cursor.len() => self.depth_axis += 1,
            KeyCode::Char('a') => self.depth_axis = 2,
            KeyCode::Char('f') => self.following = !self.following,
            KeyCode::Char('w') => self.message = self.write_body(),
            KeyCode::Enter => match self.cursor_cell().and_then(Cell::owner) {
                Some(owner) => self.selected = Some(owner),
                None => self.message = "nobody owns the cell at the cursor".to_owned(),
            },
            _ => {}
        }
    }

    fn zoom_in(&mut self) {
        self.zoom = match self.zoom {
            Zoom::Words | Zoom::Letters => Zoom::Words,
            Zoom::Pixels(1) => Zoom::Letters,
            Zoom::Pixels(cells) => Zoom::Pixels(cells / 2),
        };
    }

    fn zoom_out(&mut self) {
        const FEWEST_PIXELS: u32 = 32;
        let [width, height] = plane_size(self.machine().shape());
        self.zoom = match self.zoom {
            Zoom::Words => Zoom::Letters,
            Zoom::Letters => Zoom::Pixels(1),
            Zoom::Pixels(cells) if width.max(height) / cells > FEWEST_PIXELS => {
                Zoom::Pixels(cells * 2)
            }
            widest => widest,
        };
    }

    fn pan(&mut self, right: i64, down: i64) {
        let stride = match self.zoom {
            Zoom::Pixels(cells) => cells.into(),
            Zoom::Words | Zoom::Letters => 1,
        };
        self.shift(0, right * stride);
        self.shift(1, down * stride);
    }

    fn shift(&mut self, axis: usize, by: i64) {
        if let Some(&extent) = self.machine().shape().extents().get(axis) {
            let at = i64::from(self.cursor[axis]) + by;
            self.cursor[axis] = match self.machine().settings().topology() {
                Topology::Bounded => at.clamp(0, i64::from(extent) - 1) as i32,
                _ => common::torus::wrap(at, extent) as i32,
            };
            self.following = false;
        }
    }

    fn select_neighbour(&mut self, forward: bool) {
        let (current, all) = (self.selected.unwrap_or(0), || self.machine().organisms());
        let next = match forward {
            true => all().find(|one| one.id() > current).or(all().next()),
            false => all().rfind(|one| one.id() < current).or(all().next_back()),
        };
        if let Some((id, ip)) = next.map(|one| (one.id(), nearest_cell(one, self.machine()))) {
            (self.selected, self.cursor) = (Some(id), ip);
        }
    }

    /// Saves the selected organism under a new name, and says how that went.
    fn write_body(&self) -> String {
        let Some(organism) = self.organism() else {
            return "select a living organism first".to_owned();
        };
        let name = format!("organism-{}-tick-{}.evo", organism.id(), self.machine().tick());
        let extract = Extract::new(self.machine(), organism);
        match File::create_new(&name)
            .and_then(|mut file| file.write_all(extract.source().as_bytes()))
        {
            Ok(()) if !extract.has_changed() => format!("wrote {name}"),
            Ok(()) => format!("wrote {name}; the body has changed since its birth"),
            Err(cause) => format!("cannot write {name}: {cause}"),
        }
    }
}

/// The cell of an organism's instruction pointer, which in a bounded world may have left it.
fn nearest_cell(organism: Organism<'_>, machine: &Machine) -> Vec<i32> {
    let axes = organism.ip_position().into_iter().zip(machine.shape().extents());
    axes.map(|(at, &extent)| at.clamp(0, extent as i32 - 1)).collect()
}

impl Interactive for Screen {
    fn apply(&mut self, control: Control) {
        self.message.clear();
        if std::mem::take(&mut self.shows_help) {
            return;
        }
        self.pace.apply(control);
        match control {
            Control::Help => self.shows_help = true,
            Control::Step => self.run(1),
            Control::StepBack if !self.timeline.step_back() => {
                self.message = "this is the start".to_owned();
            }
            Control::Restart => self.timeline.restart(),
            Control::Breakpoint if !self.breakpoints.remove(&self.cursor) => {
                self.breakpoints.insert(self.cursor.clone());
            }
            Control::Next | Control::Previous => self.select_neighbour(control == Control::Next),
            Control::Cursor(right, down) => self.pan(right.into(), down.into()),
            Control::Other(key) => self.apply_own(key),
            _ => {}
        }
        self.follow();
    }

    /// Runs the ticks that are due, or as many as fit in a frame.
    fn play(&mut self, elapsed: Duration) {
        let mut due = self.pace.steps_due(elapsed);
        let started = Instant::now();
        while due > 0 && self.pace.is_running() && started.elapsed() < Pace::FRAME {
            let ticks = due.min(BATCH_WORK.div_ceil(self.machine().population().max(1) as u64));
            self.run(ticks);
            due -= ticks;
        }
    }

    fn is_running(&self) -> bool {
        self.pace.is_running()
    }

    fn shows_help(&self) -> bool {
        self.shows_help
    }
}
