//! The part of the field that is on the screen.

use heromesh::render::Scene;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Position, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::Span;

use super::painter::{Painter, Zoom};

/// A column and a row of the field, from 0.
pub(super) type Cell = [usize; 2];

/// What the player has chosen to look at, and where that was last drawn.
#[derive(Clone, Debug)]
pub(super) struct Camera {
    /// `None` picks the zoom that fits.
    chosen_zoom: Option<Zoom>,
    pub zoom: Zoom,
    corner: Cell,
    /// Whether to keep the player in view. Looking around turns it off until the next move.
    pub follows: bool,
    drawn: Rect,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            chosen_zoom: None,
            zoom: Zoom::Letters,
            corner: [0, 0],
            follows: true,
            drawn: Rect::ZERO,
        }
    }
}

impl Camera {
    pub(super) fn zoom_by(&mut self, steps: isize, zooms: &[Zoom]) {
        let current = zooms.iter().position(|&zoom| zoom == self.zoom).unwrap_or(0);
        self.zoom = zooms.get(current.saturating_add_signed(steps)).copied().unwrap_or(self.zoom);
        self.chosen_zoom = Some(self.zoom);
        self.follows = true;
    }

    pub(super) fn scroll(&mut self, right: i8, down: i8) {
        let [x, y] = self.corner;
        self.corner = [x.saturating_add_signed(right.into()), y.saturating_add_signed(down.into())];
        self.follows = false;
    }

    /// The cell under a place on the screen.
    pub(super) fn cell_at(&self, place: Position) -> Option<Cell> {
        let size = self.zoom.size();
        self.drawn.contains(place).then(|| {
            let [x, y] = self.corner;
            [
                x + usize::from((place.x - self.drawn.x) / size.width),
                y + usize::from((place.y - self.drawn.y) / size.height),
            ]
        })
    }

    /// Draws as much of a scene as fits, in the middle of an area.
    pub(super) fn draw(
        &mut self,
        scene: &Scene,
        player: Option<Cell>,
        painter: &mut Painter,
        area: Rect,
        buffer: &mut Buffer,
    ) {
        self.zoom = self.chosen_zoom.unwrap_or_else(|| painter.fitting_zoom(scene, area.as_size()));
        let size = self.zoom.size();
        let columns = (area.width / size.width).min(scene.width() as u16);
        let rows = (area.height / size.height).min(scene.height() as u16);
        let player = player.filter(|_| self.follows);
        let left = scrolled(self.corner[0], columns.into(), scene.width(), player.map(|[x, _]| x));
        let top = scrolled(self.corner[1], rows.into(), scene.height(), player.map(|[_, y]| y));
        self.corner = [left, top];
        self.drawn = area.centered(
            Constraint::Length(columns * size.width),
            Constraint::Length(rows * size.height),
        );
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let lines = painter
                .cell(scene.at(left + usize::from(column), top + usize::from(row)), self.zoom);
            for (y, line) in (self.drawn.y + row * size.height..).zip(lines) {
                buffer.set_line(self.drawn.x + column * size.width, y, line, size.width);
            }
        }
        let hidden = [
            left > 0,
            top > 0,
            left + usize::from(columns) < scene.width(),
            top + usize::from(rows) < scene.height(),
        ];
        self.mark_hidden_sides(hidden, buffer);
    }

    /// Puts brackets on a cell, if it is in view.
    pub(super) fn mark(&self, [x, y]: Cell, buffer: &mut Buffer) {
        let (size, [left, top]) = (self.zoom.size(), self.corner);
        let Some((column, row)) = x.checked_sub(left).zip(y.checked_sub(top)) else { return };
        let (x, y) =
            (self.drawn.x + column as u16 * size.width, self.drawn.y + row as u16 * size.height);
        for line in Rect::new(x, y, size.width, size.height).intersection(self.drawn).rows() {
            if self.zoom == Zoom::Letters {
                buffer.set_style(line, Style::new().reversed().bold());
            } else if !line.is_empty() {
                buffer.set_span(line.x, line.y, &"[".black().on_white(), 1);
                buffer.set_span(line.right() - 1, line.y, &"]".black().on_white(), 1);
            }
        }
    }

    /// Puts an arrow just outside each side beyond which there is more.
    fn mark_hidden_sides(&self, hidden: [bool; 4], buffer: &mut Buffer) {
        let drawn = self.drawn;
        let middle = Position::new(drawn.x + drawn.width / 2, drawn.y + drawn.height / 2);
        let arrows = [
            ("◀", drawn.x.saturating_sub(1), middle.y),
            ("▲", middle.x, drawn.y.saturating_sub(1)),
            ("▶", drawn.right(), middle.y),
            ("▼", middle.x, drawn.bottom()),
        ];
        for ((arrow, x, y), is_hidden) in arrows.into_iter().zip(hidden) {
            if is_hidden && buffer.area.contains(Position::new(x, y)) {
                buffer.set_span(x, y, &Span::raw(arrow).bold(), 1);
            }
        }
    }
}

/// The first cell shown along one axis: the old one, moved no more than it takes to keep `target`
/// away from the edges.
fn scrolled(first: usize, shown: usize, total: usize, target: Option<usize>) -> usize {
    let margin = shown / 3;
    let first = target.map_or(first, |target| {
        first.min(target.saturating_sub(margin)).max((target + margin + 1).saturating_sub(shown))
    });
    first.min(total - shown)
}
