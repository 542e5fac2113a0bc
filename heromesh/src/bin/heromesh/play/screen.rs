//! Drawing a session.

use common::text::{counted, grouped, printable};
use heromesh::render::Scene;
use heromesh::{Machine, Settings, Status};
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Padding, Paragraph};

use super::board::Camera;
use super::painter::Painter;
use super::session::Session;
use super::view::{self, View};
use super::{keys, panel};

/// A screen narrower than this has no room beside the board or the list.
const MIN_WIDTH_FOR_TWO_COLUMNS: u16 = 44;
const LIST_WIDTH: u16 = 34;

pub(super) fn draw(frame: &mut Frame<'_>, session: &mut Session<'_>) {
    let [header, body, status, footer] = frame.area().layout(&Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(1),
        Constraint::Length(1),
    ]));
    let (hints, help) = match &session.view {
        None => (keys::PICKER_FOOTER, keys::PICKER_HELP.to_vec()),
        Some(View { replay: None, .. }) => (keys::PLAYING_FOOTER, keys::PLAYING_HELP.to_vec()),
        Some(_) => (keys::REPLAY_FOOTER, keys::replay_help()),
    };
    match &mut session.view {
        Some(view) => draw_view(frame, view, &mut session.painter, body),
        None => draw_picker(frame, session, body),
    }
    let (title, tally) = heading(session);
    frame.render_widget(title, header);
    frame.render_widget(Line::from(format!("  {tally} ")).right_aligned(), header);
    frame.render_widget(status_line(session), status);
    frame.render_widget(Line::from(format!(" {hints}").dim()), footer);
    if session.shows_help {
        draw_help(frame, &help);
    }
}

fn heading(session: &Session<'_>) -> (Line<'static>, String) {
    let picker = &session.picker;
    let name = session.files.path().file_name().unwrap_or_default().to_string_lossy();
    let mut title = Line::from(format!(" {}", printable(&name)).bold());
    let Some(view) = &session.view else {
        return (title, format!("{} of {} solved", picker.solved(), picker.count()));
    };
    title.push_span(format!("  {}/{}  ", picker.chosen, picker.count()).dim());
    title.push_span(picker.entry().title.clone());
    let made = grouped(view.shown_timeline().moves_made().len() as u64);
    let tally = match picker.entry().solution.as_ref().map(|moves| grouped(moves.len() as u64)) {
        Some(best) if view.replay.is_some() => format!("move {made} of {best}"),
        Some(best) => format!("move {made}, best {best}"),
        None => format!("move {made}"),
    };
    (title, tally)
}

fn status_line(session: &Session<'_>) -> Line<'static> {
    let message = Span::raw(format!(" {}", printable(&session.message)));
    let Some(view) = &session.view else {
        return message.into();
    };
    let (game, machine) = (&view.timeline, view.timeline.machine());
    let spans = match (&view.typed, &view.replay, machine.error()) {
        (Some(typed), ..) => {
            vec![" Keys: ".bold(), printable(typed).into_owned().into(), " ".reversed()]
        }
        (_, Some(replay), _) => vec![" Replay".cyan().bold(), format!(" {}", replay.pace).into()],
        (.., Some(error)) => {
            let place = error.location().map(|at| format!("{}: ", at.line())).unwrap_or_default();
            vec![
                " Error in the rules".red().bold(),
                format!(", line {place}{}", printable(error.message())).into(),
            ]
        }
        _ if machine.status() == Status::Won => {
            let moves = counted(game.moves_made().len() as u64, "move");
            let score =
                machine.score().map(|score| format!(", scoring {score}")).unwrap_or_default();
            vec![
                format!(" Solved in {moves}{score}!").green().bold(),
                message,
                " Enter goes on.".dim(),
            ]
        }
        _ if machine.status() == Status::Lost => {
            vec![" Lost.".red().bold(), " u takes back a move, and r starts again.".into()]
        }
        _ => vec![message],
    };
    spans.into()
}

fn draw_view(frame: &mut Frame<'_>, view: &mut View, painter: &mut Painter, area: Rect) {
    let panel_width = if area.width < MIN_WIDTH_FOR_TWO_COLUMNS { 0 } else { panel::WIDTH };
    let [board, side] =
        area.layout(&Layout::horizontal([Constraint::Fill(1), Constraint::Length(panel_width)]));
    let machine = view.shown_timeline().machine();
    let (scene, player) = (Scene::of(machine), view::player(machine));
    view.camera.draw(&scene, player, painter, board.inner(Margin::new(1, 0)), frame.buffer_mut());
    let zoom = view.camera.zoom;
    panel::draw(
        view.shown_timeline(),
        &scene,
        zoom,
        painter,
        side.inner(Margin::new(1, 1)),
        frame.buffer_mut(),
    );
    if let Some(text) = view.popup_text() {
        view.popup.draw(&text, painter.icon_zoom(zoom), painter, area, frame.buffer_mut());
    }
}

fn draw_picker(frame: &mut Frame<'_>, session: &mut Session<'_>, area: Rect) {
    let list_width = if area.width < MIN_WIDTH_FOR_TWO_COLUMNS { area.width } else { LIST_WIDTH };
    let [list, preview] =
        area.layout(&Layout::horizontal([Constraint::Length(list_width), Constraint::Fill(1)]));
    session.picker.draw(Rect { y: list.y + 1, ..list }.intersection(list), frame.buffer_mut());
    if let Ok(level) = session.set.level(session.picker.chosen) {
        let machine = Machine::new(&level, &Settings::default());
        Camera::default().draw(
            &Scene::of(&machine),
            view::player(&machine),
            &mut session.painter,
            preview.inner(Margin::new(1, 0)),
            frame.buffer_mut(),
        );
    }
}

fn draw_help(frame: &mut Frame<'_>, entries: &[(&str, &str)]) {
    let key_width = entries.iter().map(|(keys, _)| keys.len()).max().unwrap_or(0);
    let lines: Vec<Line<'_>> = entries
        .iter()
        .map(|&(keys, meaning)| vec![format!("{keys:key_width$}  ").bold(), meaning.into()].into())
        .collect();
    let width = lines.iter().map(Line::width).max().unwrap_or(0) as u16;
    let area = frame
        .area()
        .centered(Constraint::Length(width + 4), Constraint::Length(lines.len() as u16 + 2));
    frame.render_widget(Clear, area);
    frame.render_widget(
        Paragraph::new(lines)
            .block(Block::bordered().title(" Keys ").padding(Padding::horizontal(1))),
        area,
    );
}
