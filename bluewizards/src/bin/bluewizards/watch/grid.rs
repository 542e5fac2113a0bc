//! Drawing one layer, with the ground showing through it.

use std::collections::HashMap;

use bluewizards::Cell;
use bluewizards::render::{self, GLYPH_WIDTH, Marker, Terrain};
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Color, Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Paragraph};

use super::screen::Screen;

/// Columns of the screen for a cell: a marker, then its glyph.
const CELL_WIDTH: usize = 1 + GLYPH_WIDTH;
const ZOOMED_OUT_WIDTH: usize = 2;
/// Zoomed out, one column in this many is numbered.
const ZOOMED_OUT_NUMBERING: u32 = 5;
const WIZARD_COLOURS: [Color; 5] = [
    Color::LightBlue,
    Color::LightMagenta,
    Color::LightGreen,
    Color::LightYellow,
    Color::LightCyan,
];

pub(super) fn wizard_colour(id: u64) -> Color {
    WIZARD_COLOURS[(id - 1) as usize % WIZARD_COLOURS.len()]
}

pub(super) fn draw(frame: &mut Frame, area: Rect, screen: &mut Screen) {
    let [layers, rows, columns] = screen.machine().program().shape();
    let [layer, cursor_row, cursor_column] = screen.cursor;
    let title = if screen.shows_ground {
        " ground ".to_owned()
    } else {
        format!(" layer {layer} of 0-{} ", layers - 1)
    };
    let block = Block::bordered().title(title);
    let inner = block.inner(area);

    let width = if screen.is_zoomed_out { ZOOMED_OUT_WIDTH } else { CELL_WIDTH };
    let gutter = (rows - 1).to_string().len();
    let shown_rows = u32::from(inner.height.saturating_sub(1)).min(rows);
    let shown_columns =
        ((usize::from(inner.width).saturating_sub(gutter + 1) / width) as u32).min(columns);
    let [top, left] = screen.scroll;
    let top = scrolled(top, cursor_row, shown_rows, rows);
    let left = scrolled(left, cursor_column, shown_columns, columns);
    screen.scroll = [top, left];

    let painter = Painter { screen, width, occupants: occupants(screen) };
    let mut lines = vec![
        Line::from(format!("{:gutter$} {}", "", painter.ruler(left..left + shown_columns))).dim(),
    ];
    for row in top..top + shown_rows {
        let mut line = Line::from(format!("{row:>gutter$} ").dim());
        line.extend(
            (left..left + shown_columns).flat_map(|column| painter.cell([layer, row, column])),
        );
        lines.push(line);
    }
    frame.render_widget(Paragraph::new(lines).block(block), area);
}

/// The first of `shown` indices, moved as little as keeps the cursor in view with some way ahead.
fn scrolled(first: u32, cursor: u32, shown: u32, extent: u32) -> u32 {
    let margin = shown / 6;
    let lowest = (cursor + margin + 1).saturating_sub(shown);
    first.max(lowest).min(cursor.saturating_sub(margin)).min(extent - shown)
}

/// Who is drawn on each cell in view. A wizard hides an owl, and the chosen wizard any other.
fn occupants(screen: &Screen) -> HashMap<[u32; 3], (char, Color)> {
    let seen_at = |[layer, row, column]: [u32; 3]| {
        [if screen.shows_ground { screen.cursor[0] } else { layer }, row, column]
    };
    let mut markers: Vec<_> = render::markers(screen.machine()).collect();
    let id = screen.chosen;
    markers.sort_by_key(|(_, marker)| [Marker::Wizard(id), Marker::Sleeper(id)].contains(marker));
    let drawn = markers.into_iter().map(|(position, marker)| {
        let colour = match marker {
            Marker::Wizard(id) | Marker::Sleeper(id) => wizard_colour(id),
            Marker::Owl(..0) => Color::LightRed,
            _ => Color::White,
        };
        (seen_at(position), (marker.symbol(), colour))
    });
    drawn.collect()
}

struct Painter<'a> {
    screen: &'a Screen,
    width: usize,
    occupants: HashMap<[u32; 3], (char, Color)>,
}

impl Painter<'_> {
    fn ruler(&self, columns: std::ops::Range<u32>) -> String {
        let mut ruler = String::new();
        for (index, column) in columns.enumerate() {
            let start = index * self.width + 1;
            if ruler.len() < start
                && (self.width == CELL_WIDTH || column.is_multiple_of(ZOOMED_OUT_NUMBERING))
            {
                ruler = format!("{ruler:start$}{column}");
            }
        }
        ruler
    }

    fn cell(&self, position @ [_, row, column]: [u32; 3]) -> [Span<'static>; 2] {
        let machine = self.screen.machine();
        let room = self.width - 1;
        let tile = machine.tile([row, column]);
        let ground = terrain_style(Terrain::of(tile));
        let cell = if self.screen.shows_ground { Cell::Void } else { machine.cell(position) };
        let mut style = match cell {
            Cell::Opcode(_) => ground.fg(Color::Reset).bold(),
            Cell::Number(_) => ground.fg(Color::Cyan),
            Cell::Blank if tile == 0 => ground.dim(),
            _ => ground,
        };
        let has_breakpoint = self.screen.breakpoints.contains(&position);
        let mut marker = if has_breakpoint {
            Span::styled("●", ground.light_red())
        } else {
            Span::styled(" ", ground)
        };
        if let Some(&(symbol, colour)) = self.occupants.get(&position) {
            style = Style::new().black().bg(colour);
            marker = Span::styled(symbol.to_string(), style.bold());
        }
        if position == self.screen.cursor {
            style = if self.occupants.contains_key(&position) {
                style.underlined()
            } else {
                style.reversed()
            };
        }
        [marker, Span::styled(format!("{:room$}", render::glyph(cell, tile, room)), style)]
    }
}

/// The colours of a tile. They are all among the 256 that terminals without 24-bit colour have.
fn terrain_style(terrain: Terrain) -> Style {
    let (ink, paper) = match terrain {
        Terrain::Bare => return Style::new(),
        Terrain::Wall => (Color::Gray, 240),
        Terrain::Water => (Color::LightBlue, 18),
        Terrain::Door => (Color::LightYellow, 94),
        Terrain::Shop => (Color::LightYellow, 90),
        Terrain::Farmland => (Color::Yellow, 58),
        Terrain::Grass => (Color::Green, 22),
        Terrain::Stone => (Color::Gray, 237),
        Terrain::Ore => (Color::LightYellow, 237),
        Terrain::Tree => (Color::LightGreen, 28),
        Terrain::Heap => (Color::LightRed, 52),
        _ => (Color::Reset, 236),
    };
    Style::new().fg(ink).bg(Color::Indexed(paper))
}
