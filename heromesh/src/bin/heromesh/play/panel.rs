//! The column beside the board: the moves, the inventory, and what each thing looks like.

use std::collections::BTreeSet;

use heromesh::render::{Scene, Sprite};
use heromesh::{Input, Timeline};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::painter::{Painter, Zoom};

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
    timeline: &Timeline,
    scene: &Scene,
    board_zoom: Zoom,
    painter: &mut Painter,
    area: Rect,
    buffer: &mut Buffer,
) {
    let zoom = painter.icon_zoom(board_zoom);
    let mut column = Column { rest: area, buffer };
    column.line(moves(timeline, area.width.into()));
    column.line("");
    let inventory = timeline.machine().inventory();
    if !inventory.is_empty() {
        column.line("Inventory".bold());
        // Letters take one row each, and no item should be hidden.
        let fits = inventory.len() * usize::from(zoom.size().height) <= column.rest.height.into();
        for item in inventory {
            let icon =
                painter.cell(&[Sprite::of_item(&item)], if fits { zoom } else { Zoom::Letters });
            column.icon(icon, format!("{} × {}", item.value(), item.class()));
        }
        column.line("");
    }
    let mut listed = BTreeSet::new();
    for sprite in scene.sprites().collect::<BTreeSet<_>>() {
        let class = sprite.class(timeline.machine().level().program());
        if listed.insert(class) {
            column.icon(painter.cell(&[sprite], zoom), class.to_owned());
        }
    }
}

/// The last moves, and dimly the next ones.
fn moves(timeline: &Timeline, width: usize) -> Line<'static> {
    let ahead: String = timeline.moves_ahead().iter().take(MOVES_AHEAD).map(symbol).collect();
    let made = timeline.moves_made();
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
