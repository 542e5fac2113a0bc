//! All that is going on while a set is played, and what keys and clicks do to it.

use std::time::Duration;

use common::cli::{ColourDepth, Control};
use heromesh::render::{Text, Tiles};
use heromesh::workspace::Build;
use heromesh::{Diagnostic, Diagnostics, Input, PuzzleSet, Status, Timeline};
use ratatui::crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::keys::{self, Command};
use super::painter::Painter;
use super::picker::Picker;
use super::storage::Storage;
use super::view::View;

pub(super) struct Session<'a> {
    pub storage: Storage<'a>,
    /// The last set that could be built.
    pub set: PuzzleSet,
    /// Why the files as they are now give no set.
    pub failure: Option<Diagnostics>,
    pub painter: Painter,
    pub picker: Picker,
    /// The chosen level, while it is open.
    pub view: Option<View>,
    /// What the last key brought about, for the status line.
    pub message: String,
    pub shows_help: bool,
    pub is_over: bool,
}

fn painter(build: &Build, depth: ColourDepth) -> Painter {
    Painter::new(Tiles::new(build.set().program(), build.pictures().clone()), depth)
}

/// The first warning of a build, as a sentence for the status line.
fn notice(build: &Build) -> String {
    build.warnings().first().map(|first| format!("Note: {}.", first.message())).unwrap_or_default()
}

fn check_has_levels(build: &Build, storage: &Storage<'_>) -> Result<(), Diagnostic> {
    if build.set().level_count() > 0 {
        return Ok(());
    }
    let name = storage.workspace.files().path().display();
    Err(Diagnostic::error(format!("{name} has no levels"))
        .with_hint("add some with `heromesh import`"))
}

impl<'a> Session<'a> {
    pub(super) fn new(mut storage: Storage<'a>, depth: ColourDepth) -> Result<Self, Diagnostics> {
        let (build, failure) = storage.first_build()?;
        check_has_levels(&build, &storage)?;
        Ok(Self {
            picker: Picker::new(build.set(), &storage.games),
            storage,
            set: build.set().clone(),
            failure,
            painter: painter(&build, depth),
            view: None,
            message: notice(&build),
            shows_help: false,
            is_over: false,
        })
    }

    pub(super) fn into_problems(mut self) -> Diagnostics {
        self.close();
        let mut problems = self.storage.into_problems();
        problems.append(self.painter.tiles.damage().cloned().into_iter().collect());
        problems
    }

    /// Opens a level, where it was left if it has been open before.
    pub(super) fn open(&mut self, number: usize) {
        self.close();
        self.picker.chosen = number;
        match self.storage.games.resume(&self.set, number) {
            Ok(timeline) => {
                self.view = Some(View::new(timeline, self.picker.entry().solution.clone()))
            }
            Err(error) => self.message = error.message().to_owned(),
        }
    }

    fn close(&mut self) {
        if let Some(view) = self.view.take() {
            let (number, timeline) = (self.picker.chosen, &view.timeline);
            if view.needs_keeping() {
                self.storage.keep(&self.set, number, timeline);
            }
            timeline.machine().error().into_iter().for_each(|error| self.storage.report(error));
            self.picker.note_begun(self.storage.games.is_begun(&self.set, number));
        }
    }

    /// Lets time pass, and says whether the screen must be drawn again.
    pub(super) fn tick(&mut self, elapsed: Duration) -> bool {
        if let Some(view) = &mut self.view
            && view.has_paused(elapsed)
        {
            self.storage.keep(&self.set, self.picker.chosen, &view.timeline);
        }
        let Some(build) = self.storage.tick(elapsed) else {
            return self.view.as_mut().is_some_and(|view| view.tick(elapsed));
        };
        self.message.clear();
        self.failure = build.and_then(|build| Ok(self.adopt(&build)?)).err();
        true
    }

    /// Goes on with a new build, in which the moves so far are replayed. If that fails nothing changes.
    fn adopt(&mut self, build: &Build) -> Result<(), Diagnostic> {
        check_has_levels(build, &self.storage)?;
        let mut picker = Picker::new(build.set(), &self.storage.games);
        if !picker.follow(&self.picker) {
            self.close();
        }
        if let Some(view) = &mut self.view {
            view.reload(&build.set().level(picker.chosen)?, picker.entry().solution.clone());
        }
        (self.set, self.picker) = (build.set().clone(), picker);
        self.painter = painter(build, self.painter.depth);
        self.message = format!("Reloaded. {}", notice(build));
        Ok(())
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
        let is_scroll = matches!(keys::command(key, false), Some(Command::Scroll(..)));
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
                    if view.control_inspector(key) {
                        return;
                    }
                    let answer = keys::game_key(key.code).filter(|&input| view.has_button(input));
                    let command = keys::command(key, view.inspector.is_some());
                    answer
                        .map(Command::Send)
                        .or(command)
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
            Command::Inspect => view.toggle_inspector(),
            Command::Hint => self.hint(),
            Command::TypeKeys => view.typed = Some(String::new()),
            Command::Leave => self.close(),
        }
    }

    /// Asks for a hint, or plays the one that is shown and asks for the next.
    fn hint(&mut self) {
        if let Some(input) = self.view.as_ref().and_then(|view| view.hints.offered_move()) {
            self.advance(|timeline| {
                // A popup that an ignored key raised is no part of the solution.
                timeline.seek(timeline.position());
                timeline.step(input);
            });
        }
        let is_running = |view: &&mut View| view.timeline.machine().status() == Status::Running;
        if let Some(view) = self.view.as_mut().filter(is_running) {
            view.hints.ask(&view.timeline);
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
            let best = self.picker.entry().solution.as_ref().map(Vec::len);
            self.message = self.storage.record(&self.set, self.picker.chosen, &moves, best);
            self.picker.note_win(&moves);
        }
    }
}
