//! The column beside the board: the moves, the inventory, and what each thing looks like.

use std::collections::BTreeSet;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::game::Game;
use super::painter::{Painter, Zoom};
use crate::Input;
use crate::art::{Scene, Sprite};

pub(super) const WIDTH: u16 = 20;
/// How many of the moves that can be redone are shown after those that were made.
const MOVES_AHEAD: usize = 6;

/// Fills an area from the top, and drops what does not fit.
struct Column<'a> {
    rest: Rect,
    buffer: &'a mut Buffer,
}

impl Column<'_> {
    fn line(&mut self, line: impl Into<Line<'static>>) {
        if !self.rest.is_empty() {
            line.into().render(self.rest, self.buffer);
            self.rest = Rect { y: self.rest.y + 1, height: self.rest.height - 1, ..self.rest };
        }
    }

    fn icon(&mut self, icon: &[Line<'static>], label: String) {
        if icon.len() > self.rest.height.into() {
            return;
        }
        let mut label = Some(Span::raw(format!(" {label}")));
        for line in icon {
            self.line(line.spans.iter().cloned().chain(label.take()).collect::<Line<'_>>());
        }
    }
}

pub(super) fn draw(
    game: &Game,
    scene: &Scene,
    board_zoom: Zoom,
    painter: &mut Painter<'_>,
    area: Rect,
    buffer: &mut Buffer,
) {
    let (zoom, rules) = (painter.icon_zoom(board_zoom), painter.rules());
    let mut column = Column { rest: area, buffer };
    column.line(moves(game, area.width.into()));
    column.line("");
    let inventory = game.machine().inventory();
    if !inventory.is_empty() {
        column.line("Inventory".bold());
        // Letters take one row each, and no item should be hidden.
        let fits = inventory.len() * usize::from(zoom.size().height) <= column.rest.height.into();
        for item in inventory {
            let icon = painter.cell(
                &[Sprite::loose(item.class_id, item.image())],
                if fits { zoom } else { Zoom::Letters },
            );
            column.icon(icon, format!("{} × {}", item.value(), item.class()));
        }
        column.line("");
    }
    let mut listed = BTreeSet::new();
    for sprite in scene.sprites().collect::<BTreeSet<_>>() {
        if listed.insert(sprite.class) {
            column.icon(painter.cell(&[sprite], zoom), rules.class(sprite.class).name.clone());
        }
    }
}

/// The last moves, and dimly the next ones.
fn moves(game: &Game, width: usize) -> Line<'static> {
    let ahead: String = game.moves_to_redo().iter().take(MOVES_AHEAD).map(symbol).collect();
    let made = game.moves_made();
    let shown = &made[made.len().saturating_sub(width.saturating_sub(ahead.chars().count()))..];
    Line::from(vec![shown.iter().map(symbol).collect::<String>().into(), ahead.dim()])
}

fn symbol(input: &Input) -> char {
    match input.to_string().as_str() {
        "LEFT" => '←',
        "UP" => '↑',
        "RIGHT" => '→',
        "DOWN" => '↓',
        "HOME" => '↖',
        "PGUP" => '↗',
        "PGDN" => '↘',
        "END" => '↙',
        name => name.parse().unwrap_or('·'),
    }
}
