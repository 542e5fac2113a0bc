//! All that is going on while a set is played, and what keys and clicks do to it.

use std::collections::HashMap;
use std::time::Duration;

use common::cli::Control;
use common::text::counted;
use common::{Diagnostic, Diagnostics};
use heromesh::edit::{Saved, save_solutions};
use heromesh::render::Text;
use heromesh::{Input, Level, Machine, PuzzleSet, SetFiles, Settings, Status, Timeline};
use ratatui::crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::keys::{self, Command};
use super::painter::Painter;
use super::picker::Picker;
use super::view::View;

pub(super) struct Session<'a> {
    pub files: &'a SetFiles<'a>,
    pub set: &'a PuzzleSet,
    pub painter: Painter,
    pub picker: Picker,
    /// The chosen level, while it is open.
    pub view: Option<View>,
    /// The games of levels that have been left unfinished, by number.
    unfinished: HashMap<usize, Timeline>,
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
        painter: Painter,
        saves: bool,
    ) -> Self {
        Self {
            files,
            set,
            painter,
            picker: Picker::new(set),
            view: None,
            unfinished: HashMap::new(),
            saves,
            message: String::new(),
            shows_help: false,
            is_over: false,
            problems: Diagnostics::new(),
        }
    }

    pub(super) fn into_problems(mut self) -> Diagnostics {
        self.close();
        self.painter
            .tiles
            .damage()
            .into_iter()
            .for_each(|damage| self.problems.push(damage.clone()));
        self.problems
    }

    /// Opens a level, where it was left if it has been open before.
    pub(super) fn open(&mut self, number: usize) {
        self.close();
        self.picker.chosen = number;
        let start = |level: Level| Timeline::new(Machine::new(&level, &Settings::default()));
        let fresh = || self.set.level(number).map(start);
        match self.unfinished.remove(&number).map_or_else(fresh, Ok) {
            Ok(timeline) => self.view = Some(View::new(timeline)),
            Err(error) => self.message = error.message().to_owned(),
        }
    }

    fn close(&mut self) {
        let Some(View { timeline, .. }) = self.view.take() else {
            return;
        };
        match timeline.machine().error() {
            Some(error) => self.problems.push(error.clone()),
            None if timeline.machine().status() == Status::Running => {
                _ = self.unfinished.insert(self.picker.chosen, timeline)
            }
            None => {}
        }
    }

    /// Lets time pass, and says whether the screen must be drawn again.
    pub(super) fn tick(&mut self, elapsed: Duration) -> bool {
        self.view.as_mut().is_some_and(|view| view.tick(elapsed))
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
        let had_note = self.view.as_mut().is_some_and(|view| view.note.take().is_some());
        std::mem::take(&mut self.shows_help) || had_note
    }

    fn press(&mut self, key: KeyEvent) {
        let is_scroll = matches!(keys::command(key), Some(Command::Scroll(..)));
        if key.modifiers.contains(KeyModifiers::CONTROL) {
            self.is_over = key.code == KeyCode::Char('c');
        } else if is_scroll || !self.dismiss() {
            self.message.clear();
            match &mut self.view {
                Some(view) if view.typed.is_some() => self.type_key(key.code),
                _ if key.code == KeyCode::Char('?') => self.shows_help = true,
                None => self.pick(key),
                Some(view) if view.replay.is_some() => view.control_replay(key.into()),
                Some(view) => {
                    let answer = keys::game_key(key.code).filter(|&input| view.has_button(input));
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
        let Some(view) = &mut self.view else { return };
        let (number, is_won) =
            (self.picker.chosen, view.timeline.machine().status() == Status::Won);
        match command {
            Command::Send(input) if is_won && Some(input) == keys::game_key(KeyCode::Enter) => {
                self.obey(if number < self.picker.count() {
                    Command::NextLevel
                } else {
                    Command::Leave
                });
            }
            Command::Send(input) => self.advance(|timeline| _ = timeline.step(input)),
            Command::Redo => self.advance(|timeline| _ = timeline.run(1)),
            Command::Undo => view.change(|timeline| _ = timeline.step_back()),
            Command::Restart => view.change(Timeline::restart),
            Command::Replay => self.replay(),
            Command::NextLevel => self.open((number + 1).min(self.picker.count())),
            Command::PreviousLevel => self.open((number - 1).max(1)),
            Command::Zoom(steps) => view.camera.zoom_by(steps.into(), &self.painter.zooms()),
            Command::Scroll(right, down) => view.scroll(right, down),
            Command::ShowTitle => {
                view.note = Some(Text::title(view.timeline.machine().level()))
                    .filter(|title| !title.pieces().is_empty())
            }
            Command::TypeKeys => view.typed = Some(String::new()),
            Command::Leave => self.close(),
        }
    }

    fn type_key(&mut self, code: KeyCode) {
        let Some(typed) = self.view.as_mut().map(|view| &mut view.typed) else {
            return;
        };
        match (code, typed.take().unwrap_or_default()) {
            (KeyCode::Esc, _) => {}
            (KeyCode::Enter, text) => match Input::parse_all(&text.to_uppercase()) {
                Ok(inputs) => self.advance(|timeline| {
                    inputs.into_iter().for_each(|input| _ = timeline.step(input))
                }),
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
        match &mut self.view {
            Some(view) => view.scroll(right, down),
            None => self.picker.move_by(down.into()),
        }
        true
    }

    fn click(&mut self, button: MouseButton, place: Position) {
        if self.dismiss() {
            return;
        }
        let Some(view) = &mut self.view else {
            return self.picker.level_at(place).into_iter().for_each(|number| self.open(number));
        };
        match view.input_at(place).filter(|_| button == MouseButton::Left && view.replay.is_none())
        {
            Some(input) => self.advance(|timeline| _ = timeline.step(input)),
            None => view.inspect(place),
        }
    }

    fn replay(&mut self) {
        let Some(moves) = self.picker.entry().solution.clone() else {
            self.message = "This level has no recorded solution.".to_owned();
            return;
        };
        if self.view.is_none() {
            self.open(self.picker.chosen);
        }
        if let Some(view) = &mut self.view {
            view.start_replay(moves);
        }
    }

    /// Makes moves, and records the solution if they win.
    fn advance(&mut self, play: impl FnOnce(&mut Timeline)) {
        let Some(view) =
            self.view.as_mut().filter(|view| view.timeline.machine().status() == Status::Running)
        else {
            return;
        };
        view.change(play);
        if view.timeline.machine().status() == Status::Won {
            let moves = view.timeline.moves_made().to_vec();
            self.message = self.record(&moves);
            self.picker.note_win(&moves);
        }
    }

    /// Saves a win, and says what came of that.
    fn record(&mut self, moves: &[Input]) -> String {
        if !self.saves {
            return String::new();
        }
        let number = self.picker.chosen;
        let saved =
            save_solutions(self.files, self.set, [(number, moves)]).map(|outcomes| outcomes[0]);
        let error = match (saved, &self.picker.entry().solution) {
            (Ok(Saved::Yes), _) => return "Saved.".to_owned(),
            (Ok(Saved::NoBetter), Some(best)) if best.len() < moves.len() => {
                return format!("The record is {}.", counted(best.len() as u64, "move"));
            }
            (Ok(Saved::NoBetter), _) => return "The record stands.".to_owned(),
            (Ok(_), _) => Diagnostic::error(
                "the moves are too many, or win only with keys that the rules ignore",
            ),
            (Err(error), _) => error,
        };
        let message = format!("Not saved: {}.", error.message());
        self.problems.push(
            error.with_note(
                format!("level {number} was won with: {}", Input::spell_all(moves)),
                None,
            ),
        );
        message
    }
}
