//! One level as it is being played or replayed.

use std::time::Duration;

use common::cli::{Control, Pace};
use ratatui::crossterm::event::KeyCode;
use ratatui::layout::Position;

use super::board::{Camera, Cell};
use super::game::Game;
use super::popup::Popup;
use crate::compile::Flags;
use crate::text::{PICTURE, Piece, RULE, pieces};
use crate::{Input, Machine, Status};

const REPLAY_SPEED: u64 = 8;
/// Keeps a replay at its fastest from holding up the keys.
const MAX_STEPS_PER_FRAME: u64 = 64;

pub(super) struct Replay {
    pub game: Game,
    pub pace: Pace,
}

pub(super) struct Table {
    pub game: Game,
    /// The recorded solution, shown in place of the player's game.
    pub replay: Option<Replay>,
    pub camera: Camera,
    pub popup: Popup,
    /// Game text that the player has asked for. It is no part of the game.
    pub note: Option<Vec<u8>>,
    /// Key names that are being typed.
    pub typed: Option<String>,
}

impl Table {
    pub(super) fn new(game: Game) -> Self {
        Self {
            game,
            replay: None,
            camera: Camera::default(),
            popup: Popup::default(),
            note: None,
            typed: None,
        }
    }

    pub(super) fn shown_game(&self) -> &Game {
        self.replay.as_ref().map_or(&self.game, |replay| &replay.game)
    }

    /// The text that lies over the board, if any.
    pub(super) fn popup_text(&self) -> Option<&[u8]> {
        self.note.as_deref().or(self.shown_game().machine().popup_bytes())
    }

    /// Whether the game's popup has a button for this key.
    pub(super) fn has_button(&self, key: Input) -> bool {
        let mut pieces = pieces(self.game.machine().popup_bytes().unwrap_or_default());
        pieces.any(|piece| matches!(piece, Piece::Button(code) if Input::key(code) == Some(key)))
    }

    /// Changes the player's game, and looks at the result.
    pub(super) fn change(&mut self, change: impl FnOnce(&mut Game)) {
        change(&mut self.game);
        self.camera.follows = true;
        self.popup.skipped_rows = 0;
    }

    pub(super) fn scroll(&mut self, right: i8, down: i8) {
        if self.popup_text().is_some() {
            self.popup.skipped_rows = self.popup.skipped_rows.saturating_add_signed(down.into());
        } else {
            self.camera.scroll(right, down);
        }
    }

    /// What a click with the left button sends to the game, if anything.
    pub(super) fn input_at(&self, place: Position) -> Option<Input> {
        let machine = self.game.machine();
        if machine.status() != Status::Running {
            return None;
        }
        if let Some(text) = machine.popup_bytes() {
            // A stray click must not answer a quiz.
            let is_quiz = pieces(text).any(|piece| matches!(piece, Piece::Button(_)));
            return if is_quiz { self.popup.button_at(place) } else { Input::key(b' ') };
        }
        let [x, y] = self
            .camera
            .cell_at(place)
            .filter(|_| machine.level().program.rules().options.allows_clicks)?;
        Input::click(x as u8 + 1, y as u8 + 1)
    }

    /// Shows what is in the cell at a place on the screen.
    pub(super) fn inspect(&mut self, place: Position) {
        if self.popup_text().is_none() {
            self.note = self
                .camera
                .cell_at(place)
                .and_then(|cell| description(self.shown_game().machine(), cell));
        }
    }

    pub(super) fn start_replay(&mut self, moves: Vec<Input>) {
        let game = Game::new(self.game.machine().level(), moves);
        self.replay = Some(Replay { game, pace: Pace::new(REPLAY_SPEED) });
        self.camera.follows = true;
    }

    pub(super) fn control_replay(&mut self, control: Control) {
        let Some(Replay { game, pace }) = &mut self.replay else {
            return;
        };
        pace.apply(control);
        self.camera.follows = true;
        match control {
            Control::Step => _ = game.redo(),
            Control::StepBack => game.undo(),
            Control::Restart => game.restart(),
            Control::Cursor(right, down) => self.scroll(right, down),
            Control::Other(KeyCode::Enter) => {
                self.game = game.clone();
                self.replay = None;
            }
            Control::Quit => self.replay = None,
            _ => {}
        }
    }

    /// Lets time pass, and says whether anything changed.
    pub(super) fn tick(&mut self, elapsed: Duration) -> bool {
        let Some(Replay { game, pace }) = &mut self.replay else {
            return false;
        };
        let steps = pace.steps_due(elapsed).min(MAX_STEPS_PER_FRAME);
        if !(0..steps).all(|_| game.redo()) {
            pace.pause();
        }
        steps > 0
    }
}

/// Where the player is.
pub(super) fn player(machine: &Machine) -> Option<Cell> {
    let player = machine.objects().find(|object| object.class.flags.contains(Flags::PLAYER))?;
    Some([player.x(), player.y()].map(|at| usize::from(at) - 1))
}

/// The visible objects of a cell with their help, from the top down, as game text.
fn description(machine: &Machine, [x, y]: Cell) -> Option<Vec<u8>> {
    let here = machine.objects().filter(|object| {
        object.is_visible() && [object.x(), object.y()].map(usize::from) == [x + 1, y + 1]
    });
    let mut entries: Vec<Vec<u8>> = here
        .map(|object| {
            let (name, image) = (object.class(), object.image());
            let heading = format!("{}{name}:{image}\\ {name}\n", char::from(PICTURE));
            [heading.as_bytes(), object.help(machine.level())].concat()
        })
        .collect();
    entries.reverse();
    (!entries.is_empty()).then(|| entries.join(&RULE))
}
