//! All that is going on while a set is played, and what keys and clicks do to it.

use std::collections::HashMap;
use std::time::Duration;

use common::cli::Control;
use common::text::counted;
use common::{Diagnostic, Diagnostics};
use ratatui::crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::game::Game;
use super::keys::{self, Command};
use super::painter::Painter;
use super::picker::Picker;
use super::table::Table;
use crate::cli::spell_keys;
use crate::formats::SetFiles;
use crate::tools::{Saved, save_solution};
use crate::{Input, PuzzleSet, Status};

pub(super) struct Session<'a> {
    pub files: &'a SetFiles<'a>,
    pub set: &'a PuzzleSet,
    pub painter: Painter<'a>,
    pub picker: Picker,
    /// The chosen level, while it is open.
    pub table: Option<Table>,
    /// The games of levels that have been left unfinished, by number.
    adjourned: HashMap<usize, Game>,
    saves: bool,
    /// What the last key brought about, for the status line.
    pub message: String,
    pub shows_help: bool,
    pub is_over: bool,
    /// What to report once the screen has closed.
    problems: Diagnostics,
}

impl<'a> Session<'a> {
    pub(super) fn new(
        files: &'a SetFiles<'a>,
        set: &'a PuzzleSet,
        painter: Painter<'a>,
        saves: bool,
    ) -> Self {
        Self {
            files,
            set,
            painter,
            picker: Picker::new(set),
            table: None,
            adjourned: HashMap::new(),
            saves,
            message: String::new(),
            shows_help: false,
            is_over: false,
            problems: Diagnostics::new(),
        }
    }

    pub(super) fn into_problems(mut self) -> Diagnostics {
        self.close();
        self.painter.tiles.damage.into_iter().for_each(|damage| self.problems.push(damage));
        self.problems
    }

    /// Opens a level, where it was left if it has been open before.
    pub(super) fn open(&mut self, number: usize) {
        self.close();
        self.picker.chosen = number;
        let fresh = || self.set.level(number).map(|level| Game::new(&level, Vec::new()));
        match self.adjourned.remove(&number).map_or_else(fresh, Ok) {
            Ok(game) => self.table = Some(Table::new(game)),
            Err(error) => self.message = error.message().to_owned(),
        }
    }

    fn close(&mut self) {
        let Some(Table { game, .. }) = self.table.take() else {
            return;
        };
        match game.machine().error() {
            Some(error) => self.problems.push(error.clone()),
            None if game.machine().status() == Status::Running => {
                _ = self.adjourned.insert(self.picker.chosen, game)
            }
            None => {}
        }
    }

    /// Lets time pass, and says whether the screen must be drawn again.
    pub(super) fn tick(&mut self, elapsed: Duration) -> bool {
        self.table.as_mut().is_some_and(|table| table.tick(elapsed))
    }

    /// Acts on an event, and says whether the screen must be drawn again.
    pub(super) fn handle(&mut self, event: &Event) -> bool {
        match *event {
            Event::Key(key) if !key.is_release() => self.press(key),
            Event::Mouse(mouse) => return self.point(mouse),
            _ => {}
        }
        true
    }

    /// Closes whatever lies over the game without being part of it, and says whether there was any.
    fn dismiss(&mut self) -> bool {
        let had_note = self.table.as_mut().is_some_and(|table| table.note.take().is_some());
        std::mem::take(&mut self.shows_help) || had_note
    }

    fn press(&mut self, key: KeyEvent) {
        let is_scroll = matches!(keys::command(key), Some(Command::Scroll(..)));
        if key.modifiers.contains(KeyModifiers::CONTROL) {
            self.is_over = key.code == KeyCode::Char('c');
        } else if is_scroll || !self.dismiss() {
            self.message.clear();
            match &mut self.table {
                Some(table) if table.typed.is_some() => self.type_key(key.code),
                _ if key.code == KeyCode::Char('?') => self.shows_help = true,
                None => self.pick(key),
                Some(table) if table.replay.is_some() => table.control_replay(key.into()),
                Some(table) => {
                    let answer = keys::game_key(key.code).filter(|&input| table.has_button(input));
                    answer
                        .map(Command::Send)
                        .or(keys::command(key))
                        .into_iter()
                        .for_each(|command| self.obey(command));
                }
            }
        }
    }

    fn pick(&mut self, key: KeyEvent) {
        let picker = &mut self.picker;
        match Control::from(key) {
            Control::Cursor(right, down) => picker.move_by((right + down).into()),
            Control::Other(KeyCode::PageUp) => picker.move_by(-picker.page()),
            Control::Other(KeyCode::PageDown) => picker.move_by(picker.page()),
            Control::Other(KeyCode::Home) => picker.move_by(isize::MIN),
            Control::Other(KeyCode::End) => picker.move_by(isize::MAX),
            Control::Next => picker.choose_next_unsolved(),
            Control::Other(KeyCode::Enter) | Control::PlayPause => self.open(self.picker.chosen),
            Control::Other(KeyCode::Char('s')) => self.replay(),
            Control::Quit => self.is_over = true,
            _ => {}
        }
    }

    fn obey(&mut self, command: Command) {
        let Some(table) = &mut self.table else { return };
        let (number, is_won) = (self.picker.chosen, table.game.machine().status() == Status::Won);
        match command {
            Command::Send(input) if is_won && Some(input) == keys::game_key(KeyCode::Enter) => {
                self.obey(if number < self.picker.count() {
                    Command::NextLevel
                } else {
                    Command::Leave
                });
            }
            Command::Send(input) => self.advance(|game| game.play(input)),
            Command::Redo => self.advance(|game| _ = game.redo()),
            Command::Undo => table.change(Game::undo),
            Command::Restart => table.change(Game::restart),
            Command::Replay => self.replay(),
            Command::NextLevel => self.open((number + 1).min(self.picker.count())),
            Command::PreviousLevel => self.open((number - 1).max(1)),
            Command::Zoom(steps) => table.camera.zoom_by(steps.into(), &self.painter.zooms()),
            Command::Scroll(right, down) => table.scroll(right, down),
            Command::ShowTitle => {
                table.note = Some(table.game.machine().level().title.to_vec())
                    .filter(|title| !title.is_empty())
            }
            Command::TypeKeys => table.typed = Some(String::new()),
            Command::Leave => self.close(),
        }
    }

    fn type_key(&mut self, code: KeyCode) {
        let Some(typed) = self.table.as_mut().map(|table| &mut table.typed) else {
            return;
        };
        match (code, typed.take().unwrap_or_default()) {
            (KeyCode::Esc, _) => {}
            (KeyCode::Enter, text) => match Input::parse_all(&text.to_uppercase()) {
                Ok(inputs) => {
                    self.advance(|game| inputs.into_iter().for_each(|input| game.play(input)))
                }
                Err(error) => self.message = error.to_string(),
            },
            (code, mut text) => {
                match code {
                    KeyCode::Backspace => _ = text.pop(),
                    _ => text.extend(code.as_char()),
                }
                *typed = Some(text);
            }
        }
    }

    fn point(&mut self, mouse: MouseEvent) -> bool {
        let place = Position::new(mouse.column, mouse.row);
        let (right, down) = match mouse.kind {
            MouseEventKind::Down(button) => {
                self.click(button, place);
                return true;
            }
            MouseEventKind::ScrollUp => (0, -1),
            MouseEventKind::ScrollDown => (0, 1),
            MouseEventKind::ScrollLeft => (-1, 0),
            MouseEventKind::ScrollRight => (1, 0),
            _ => return false,
        };
        match &mut self.table {
            Some(table) => table.scroll(right, down),
            None => self.picker.move_by(down.into()),
        }
        true
    }

    fn click(&mut self, button: MouseButton, place: Position) {
        if self.dismiss() {
            return;
        }
        let Some(table) = &mut self.table else {
            return self.picker.level_at(place).into_iter().for_each(|number| self.open(number));
        };
        match table
            .input_at(place)
            .filter(|_| button == MouseButton::Left && table.replay.is_none())
        {
            Some(input) => self.advance(|game| game.play(input)),
            None => table.inspect(place),
        }
    }

    fn replay(&mut self) {
        let Some(moves) = self.picker.entry().solution.clone() else {
            self.message = "This level has no recorded solution.".to_owned();
            return;
        };
        if self.table.is_none() {
            self.open(self.picker.chosen);
        }
        if let Some(table) = &mut self.table {
            table.start_replay(moves);
        }
    }

    /// Makes moves, and records the solution if they win.
    fn advance(&mut self, play: impl FnOnce(&mut Game)) {
        let Some(table) =
            self.table.as_mut().filter(|table| table.game.machine().status() == Status::Running)
        else {
            return;
        };
        table.change(play);
        if table.game.machine().status() == Status::Won {
            let game = table.game.clone();
            self.message = self.record(&game);
            self.picker.note_win(game.moves_made());
        }
    }

    /// Saves a win, and says what came of that.
    fn record(&mut self, game: &Game) -> String {
        if !self.saves {
            return String::new();
        }
        let (number, moves) = (self.picker.chosen, game.moves_made());
        let saved = self
            .set
            .level_id(number)
            .and_then(|id| save_solution(self.files, id, game.machine().level(), moves));
        let error = match (saved, &self.picker.entry().solution) {
            (Ok(Saved::Yes), _) => return "Saved.".to_owned(),
            (Ok(Saved::NoBetter), Some(best)) if best.len() < moves.len() => {
                return format!("The record is {}.", counted(best.len() as u64, "move"));
            }
            (Ok(Saved::NoBetter), _) => return "The record stands.".to_owned(),
            (Ok(Saved::NotASolution), _) => Diagnostic::error(
                "the moves are too many, or win only with keys that the rules ignore",
            ),
            (Err(error), _) => error,
        };
        let message = format!("Not saved: {}.", error.message());
        self.problems.push(
            error.with_note(format!("level {number} was won with: {}", spell_keys(moves)), None),
        );
        message
    }
}
