//! The layout of the screen.

use common::cli::Control;
use common::text::{counted, grouped};
use evochora::census::Genomes;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::{Block, Clear, Paragraph};

use super::screen::{Screen, Zoom};
use super::{panel, world};
use crate::text::joined;

const PANEL_WIDTH: u16 = 34;
const OWN_KEYS: [(&str, &str); 8] = [
    ("H J K L", "move it far"),
    ("i o", "zoom in, out"),
    ("[ ]", "previous, next slice"),
    ("a", "slice along the next axis"),
    ("Tab", "next organism"),
    ("Enter", "the owner of this cell"),
    ("f", "follow the organism"),
    ("w", "write it out as source"),
];

pub(super) fn draw(frame: &mut Frame, screen: &Screen) {
    let line = Constraint::Length(1);
    let rows = Layout::vertical([line, Constraint::Fill(1), line, line]);
    let [head, middle, status, foot] = rows.areas(frame.area());
    let columns = [Constraint::Fill(1), Constraint::Length(PANEL_WIDTH.min(middle.width / 2))];
    let [left, right] = Layout::horizontal(columns).areas(middle);

    frame.render_widget(heading(screen), head);
    let block =
        Block::bordered().title(world_title(screen)).title_bottom(" i/o zoom  Tab organism ");
    let inside = block.inner(left);
    frame.render_widget(block, left);
    world::draw(frame.buffer_mut(), inside, screen);
    draw_organism(frame, right, screen);
    frame.render_widget(status_line(screen), status);
    frame.render_widget(Line::from(Control::FOOTER).dim(), foot);
    if screen.shows_help {
        draw_help(frame);
    }
}

fn heading(screen: &Screen) -> Line<'static> {
    let machine = screen.machine();
    let alive = grouped(machine.population() as u64);
    let genomes = counted(Genomes::of(machine).count() as u64, "genome");
    let born = grouped(machine.totals().births());
    Line::from(vec![
        format!("tick {}", grouped(machine.tick())).bold(),
        format!("  {alive} alive, {genomes}, {born} born  ").into(),
        screen.pace.to_string().cyan(),
    ])
}

fn world_title(screen: &Screen) -> String {
    let scale = match screen.zoom {
        Zoom::Words => "words".to_owned(),
        Zoom::Letters => "letters".to_owned(),
        Zoom::Pixels(cells) => format!("1:{cells}"),
    };
    let axis = screen.depth_axis;
    let slice = screen.cursor.get(axis).map(|at| format!(", axis {axis} at {at}"));
    format!(" {}, {scale}{} ", screen.machine().shape(), slice.unwrap_or_default())
}

fn draw_organism(frame: &mut Frame, area: Rect, screen: &Screen) {
    let followed = if screen.following { ", followed" } else { "" };
    let title = screen.selected.map(|id| format!(" organism {id}{followed} "));
    let block = Block::bordered().title(title.unwrap_or_default());
    let inside = block.inner(area);
    let lines = match screen.organism() {
        Some(organism) => panel::lines(organism, inside.width.into(), inside.height.into()),
        None => vec!["Not alive. Tab selects another.".into()],
    };
    frame.render_widget(Paragraph::new(lines).block(block), area);
}

fn status_line(screen: &Screen) -> Line<'_> {
    let mut text = format!("{}  ", joined(&screen.cursor, "|"));
    if let Some(cell) = screen.cursor_cell() {
        text += &match cell.owner() {
            _ if cell.molecule().is_empty() => "empty".to_owned(),
            Some(id) => format!("{}, owner {id}, marker {}", cell.molecule(), cell.marker()),
            None => format!("{}, unowned", cell.molecule()),
        };
    }
    match screen.message.as_str() {
        "" => text.into(),
        message => Line::from(message).yellow(),
    }
}

fn draw_help(frame: &mut Frame) {
    const WIDTH: u16 = 40;
    let line =
        |(key, meaning): (String, &'static str)| Line::from(vec![key.bold(), meaning.into()]);
    let lines: Vec<Line> = Control::help(&OWN_KEYS).into_iter().map(line).collect();
    let height = Constraint::Length(lines.len() as u16 + 2);
    let area = frame.area().centered(Constraint::Length(WIDTH), height);
    frame.render_widget(Clear, area);
    frame.render_widget(Paragraph::new(lines).block(Block::bordered().title(" keys ")), area);
}
