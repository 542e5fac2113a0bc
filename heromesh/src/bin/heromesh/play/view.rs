//! One level as it is being played or replayed.

use std::time::Duration;

use common::cli::{Control, Pace};
use heromesh::render::{Piece, Sprite, Text};
use heromesh::{Input, Level, Machine, Settings, Status, Timeline};
use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Position;

use super::board::{Camera, Cell};
use super::hints::Hints;
use super::inspector::Inspector;
use super::popup::Popup;

/// The rows by which the inspector scrolls.
const PAGE: u16 = 10;
/// The rest between moves after which the game is kept.
const PAUSE: Duration = Duration::from_millis(300);
const REPLAY_SPEED: u64 = 8;
/// Keeps a replay at its fastest from holding up the keys.
const MAX_STEPS_PER_FRAME: u64 = 64;

pub(super) struct Replay {
    pub timeline: Timeline,
    pub pace: Pace,
}

pub(super) struct View {
    pub timeline: Timeline,
    /// The recorded solution, shown in place of the player's game.
    pub replay: Option<Replay>,
    pub camera: Camera,
    pub popup: Popup,
    /// Game text that the player has asked for. It is no part of the game.
    pub note: Option<Text>,
    /// Key names that are being typed.
    pub typed: Option<String>,
    pub inspector: Option<Inspector>,
    pub hints: Hints,
    /// Where the player left the game. Rules that end it sooner do not change this.
    reached: u64,
    /// How long ago the game changed, if it has not been kept since.
    unkept_for: Option<Duration>,
}

impl View {
    pub(super) fn new(timeline: Timeline, solution: Option<Vec<Input>>) -> Self {
        Self {
            reached: timeline.position(),
            timeline,
            replay: None,
            camera: Camera::default(),
            popup: Popup::default(),
            note: None,
            typed: None,
            inspector: None,
            hints: Hints::new(solution),
            unkept_for: None,
        }
    }

    /// Replays the moves so far on the level as it has become.
    pub(super) fn reload(&mut self, level: &Level, solution: Option<Vec<Input>>) {
        self.timeline = self.timeline.replayed_on(level);
        self.timeline.seek(self.reached);
        if let Some(replay) = &mut self.replay {
            replay.timeline = replay.timeline.replayed_on(level);
        }
        if let Some(inspector) = &mut self.inspector {
            *inspector = Inspector::at(inspector.cursor);
            inspector.move_by(0, 0, self.timeline.machine());
        }
        // The note's sprites were those of the old rules.
        (self.note, self.hints) = (None, Hints::new(solution));
    }

    pub(super) fn toggle_inspector(&mut self) {
        let start = || Inspector::at(player(self.timeline.machine()).unwrap_or_default());
        self.inspector = self.inspector.is_none().then(start);
        self.camera.follows = true;
    }

    /// Gives a key to the inspector, and says whether that took it.
    pub(super) fn control_inspector(&mut self, key: KeyEvent) -> bool {
        let is_plain = !key.modifiers.contains(KeyModifiers::SHIFT);
        let Some(inspector) = self.inspector.as_mut().filter(|_| is_plain) else { return false };
        let (machine, rows) = (self.timeline.machine(), inspector.skipped_rows);
        match key.code {
            KeyCode::Left => inspector.move_by(-1, 0, machine),
            KeyCode::Right => inspector.move_by(1, 0, machine),
            KeyCode::Up => inspector.move_by(0, -1, machine),
            KeyCode::Down => inspector.move_by(0, 1, machine),
            KeyCode::PageUp => inspector.skipped_rows = rows.saturating_sub(PAGE),
            KeyCode::PageDown => inspector.skipped_rows = rows.saturating_add(PAGE),
            _ => return false,
        }
        self.camera.follows = true;
        true
    }

    pub(super) fn shown_timeline(&self) -> &Timeline {
        self.replay.as_ref().map_or(&self.timeline, |replay| &replay.timeline)
    }

    /// The text that lies over the board, if any.
    pub(super) fn popup_text(&self) -> Option<Text> {
        self.note.clone().or_else(|| Text::popup(self.shown_timeline().machine()))
    }

    /// The keys that the game's popup has buttons for, or `None` without a popup.
    fn buttons(&self) -> Option<Vec<Input>> {
        let key = |piece: &Piece| if let Piece::Button(_, key) = piece { Some(*key) } else { None };
        Some(Text::popup(self.timeline.machine())?.pieces().iter().filter_map(key).collect())
    }

    pub(super) fn has_button(&self, key: Input) -> bool {
        self.buttons().is_some_and(|buttons| buttons.contains(&key))
    }

    /// Changes the player's game, and looks at the result.
    pub(super) fn change(&mut self, change: impl FnOnce(&mut Timeline)) {
        change(&mut self.timeline);
        self.reached = self.timeline.position();
        self.unkept_for = Some(Duration::ZERO);
        self.hints.dismiss();
        self.camera.follows = true;
        self.popup.skipped_rows = 0;
    }

    pub(super) fn scroll(&mut self, right: i8, down: i8) {
        if self.popup_text().is_some() {
            self.popup.skipped_rows = self.popup.skipped_rows.saturating_add_signed(down.into());
        } else if let Some(inspector) = &mut self.inspector {
            inspector.skipped_rows = inspector.skipped_rows.saturating_add_signed(down.into());
        } else {
            self.camera.scroll(right, down);
        }
    }

    /// What a click with the left button sends to the game, if anything.
    pub(super) fn input_at(&self, place: Position) -> Option<Input> {
        let machine = self.timeline.machine();
        if machine.status() != Status::Running || self.inspector.is_some() {
            return None;
        }
        if let Some(buttons) = self.buttons() {
            // A stray click must not answer a quiz.
            let is_quiz = !buttons.is_empty();
            return if is_quiz { self.popup.button_at(place) } else { Input::key(b' ') };
        }
        let [x, y] =
            self.camera.cell_at(place).filter(|_| machine.level().program().takes_clicks())?;
        Input::click(x as u8 + 1, y as u8 + 1)
    }

    /// Shows what is in the cell at a place on the screen.
    pub(super) fn inspect(&mut self, place: Position) {
        if let Some(inspector) = &mut self.inspector {
            inspector.cursor = self.camera.cell_at(place).unwrap_or(inspector.cursor);
        } else if self.popup_text().is_none() {
            self.note = self
                .camera
                .cell_at(place)
                .and_then(|cell| description(self.shown_timeline().machine(), cell));
        }
    }

    pub(super) fn start_replay(&mut self, moves: Vec<Input>) {
        let start = Machine::new(self.timeline.machine().level(), &Settings::default());
        let timeline = Timeline::with_moves(start, moves);
        self.replay = Some(Replay { timeline, pace: Pace::new(REPLAY_SPEED) });
        self.camera.follows = true;
    }

    pub(super) fn control_replay(&mut self, control: Control) {
        let Some(Replay { timeline, pace }) = &mut self.replay else {
            return;
        };
        pace.apply(control);
        self.camera.follows = true;
        match control {
            Control::Step => _ = timeline.run(1),
            Control::StepBack => _ = timeline.step_back(),
            Control::Restart => timeline.restart(),
            Control::Cursor(right, down) => self.scroll(right, down),
            Control::Other(KeyCode::Enter) => {
                let taken_over = timeline.clone();
                self.change(|timeline| *timeline = taken_over);
                self.replay = None;
            }
            Control::Quit => self.replay = None,
            _ => {}
        }
    }

    /// Lets time pass, and says once when the player has paused. A closed terminal ends the process
    /// without a word, so the game is kept then and not only on leaving.
    pub(super) fn has_paused(&mut self, elapsed: Duration) -> bool {
        self.unkept_for = self.unkept_for.map(|time| time + elapsed);
        self.unkept_for.take_if(|time| *time >= PAUSE).is_some()
    }

    /// Whether to keep the game on leaving. If an edit and not a move has ended it, the edit may be a
    /// mistake, so the game stays as it was last kept.
    pub(super) fn needs_keeping(&self) -> bool {
        self.unkept_for.is_some() || self.timeline.machine().status() == Status::Running
    }

    /// Lets time pass, and says whether anything changed.
    pub(super) fn tick(&mut self, elapsed: Duration) -> bool {
        let Some(Replay { timeline, pace }) = &mut self.replay else {
            return self.hints.tick(&self.timeline);
        };
        let steps = pace.steps_due(elapsed).min(MAX_STEPS_PER_FRAME);
        if steps == 0 {
            return false;
        }
        if timeline.run(steps) != Status::Running || timeline.moves_ahead().is_empty() {
            pace.pause();
        }
        true
    }
}

/// Where the player is.
pub(super) fn player(machine: &Machine) -> Option<Cell> {
    let player = machine.objects().find(|object| object.is_player())?;
    Some([player.x(), player.y()].map(|at| usize::from(at) - 1))
}

/// The visible objects of a cell with their help, from the top down.
fn description(machine: &Machine, [x, y]: Cell) -> Option<Text> {
    let here = machine.objects().filter(|object| {
        object.is_visible() && [object.x(), object.y()].map(usize::from) == [x + 1, y + 1]
    });
    let mut entries: Vec<Vec<Piece>> = here
        .map(|object| {
            let name = Piece::Words(format!(" {}", object.class()));
            let heading = [Piece::Picture(Sprite::of_object(&object)), name, Piece::Break];
            [&heading, Text::help(machine, &object).pieces()].concat()
        })
        .collect();
    entries.reverse();
    (!entries.is_empty()).then(|| entries.join(&Piece::Rule).into_iter().collect())
}
