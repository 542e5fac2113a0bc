//! Drawing a session.

use common::text::{counted, grouped, printable};
use heromesh::render::Scene;
use heromesh::{Diagnostics, Machine, Settings, Status};
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Clear, Padding, Paragraph, Wrap};

use super::board::Camera;
use super::painter::Painter;
use super::session::Session;
use super::view::{self, View};
use super::{inspector, keys, panel};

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
        Some(View { replay: None, inspector: Some(_), .. }) => {
            (keys::INSPECTOR_FOOTER, keys::PLAYING_HELP.to_vec())
        }
        Some(View { replay: None, .. }) => (keys::PLAYING_FOOTER, keys::PLAYING_HELP.to_vec()),
        Some(_) => (keys::REPLAY_FOOTER, keys::replay_help()),
    };
    let body = session.failure.as_ref().map_or(body, |errors| draw_failure(frame, errors, body));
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

/// Shows the errors of the last build in at most the lower half of an area, and gives the rest.
fn draw_failure(frame: &mut Frame<'_>, errors: &Diagnostics, area: Rect) -> Rect {
    let text = errors.to_string();
    let lines: Vec<Line<'_>> = text.lines().map(|line| printable(line).into()).collect();
    let width = usize::from(area.width.saturating_sub(1).max(1));
    let rows: usize = lines.iter().map(|line| line.width().div_ceil(width).max(1)).sum();
    let height = (rows + 1).min(usize::from(area.height / 2)) as u16;
    let [rest, box_area] =
        area.layout(&Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]));
    let title = " Not reloaded; the last good game goes on ".red().bold();
    let block = Block::new().borders(Borders::TOP).title(title).padding(Padding::left(1));
    frame.render_widget(Paragraph::new(lines).wrap(Wrap { trim: false }).block(block), box_area);
    rest
}

fn heading(session: &Session<'_>) -> (Line<'static>, String) {
    let picker = &session.picker;
    let name =
        session.storage.workspace.files().path().file_name().unwrap_or_default().to_string_lossy();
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
        _ => match view.hints.text() {
            Some(hint) => vec![" Hint: ".cyan().bold(), hint.into()],
            None => vec![message],
        },
    };
    spans.into()
}

fn draw_view(frame: &mut Frame<'_>, view: &mut View, painter: &mut Painter, area: Rect) {
    let panel_width = match view.inspector {
        Some(_) => inspector::WIDTH.min(area.width / 5 * 3),
        None if area.width < MIN_WIDTH_FOR_TWO_COLUMNS => 0,
        None => panel::WIDTH,
    };
    let [board, side] =
        area.layout(&Layout::horizontal([Constraint::Fill(1), Constraint::Length(panel_width)]));
    let timeline = view.replay.as_ref().map_or(&view.timeline, |replay| &replay.timeline);
    let (scene, buffer) = (Scene::of(timeline.machine()), frame.buffer_mut());
    let cursor = view.inspector.as_ref().map(|inspector| inspector.cursor);
    let target = cursor.or_else(|| view::player(timeline.machine()));
    view.camera.draw(&scene, target, painter, board.inner(Margin::new(1, 0)), buffer);
    let zoom = view.camera.zoom;
    match &mut view.inspector {
        Some(inspector) => {
            view.camera.mark(inspector.cursor, buffer);
            inspector.draw(timeline, side, buffer);
        }
        None => panel::draw(timeline, &scene, zoom, painter, side.inner(Margin::new(1, 1)), buffer),
    }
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
