//! Drawing one layer, with the ground showing through it.

use std::collections::HashMap;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Color, Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Paragraph};

use super::screen::Screen;
use crate::Cell;
use crate::instructions::constants::{
    DOOR, FARMLAND, GRASS, ORE_TILE, SHOP, STONE_TILE, TREE_VALUE, WALL, WATER,
};
use crate::space::Position;

/// Columns of the screen for a cell: a marker, then its glyph.
const CELL_WIDTH: usize = 5;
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
    let [layers, rows, columns] = screen.program.shape();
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
fn occupants(screen: &Screen) -> HashMap<Position, (char, Color)> {
    let seen_at = |[layer, row, column]: Position| {
        [if screen.shows_ground { screen.cursor[0] } else { layer }, row, column]
    };
    let machine = screen.machine();
    let owls = machine.owls().iter().map(|owl| {
        let colour = if owl.signal() < 0 { Color::LightRed } else { Color::White };
        (seen_at(owl.position()), ('^', colour))
    });
    let chosen = machine.living().iter().filter(|wizard| wizard.id() == screen.chosen);
    let wizards = machine.living().iter().chain(chosen).map(|wizard| {
        let marker = if wizard.awaiting().is_some() { '☾' } else { '@' };
        (seen_at(wizard.position()), (marker, wizard_colour(wizard.id())))
    });
    owls.chain(wizards).collect()
}

struct Painter<'a> {
    screen: &'a Screen,
    width: usize,
    occupants: HashMap<Position, (char, Color)>,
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

    fn cell(&self, position @ [_, row, column]: Position) -> [Span<'static>; 2] {
        let machine = self.screen.machine();
        let room = self.width - 1;
        let tile = machine.tile([row, column]);
        let (pattern, ground) = terrain(tile);
        let cell = if self.screen.shows_ground { Cell::Void } else { machine.cell(position) };
        let (glyph, mut style) = match cell {
            Cell::Opcode(opcode) => (opcode.glyph().to_owned(), ground.fg(Color::Reset).bold()),
            Cell::Number(value) => (value.to_string(), ground.fg(Color::Cyan)),
            _ if tile != 0 => (pattern, ground),
            Cell::Blank => ("·".to_owned(), ground.dim()),
            Cell::Void => (String::new(), ground),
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
        [marker, Span::styled(format!("{:room$}", fitted(&glyph, room)), style)]
    }
}

/// Cuts a glyph to its room. An ellipsis shows that a number goes on.
fn fitted(glyph: &str, room: usize) -> String {
    if glyph.chars().count() > room && room > 1 {
        glyph.chars().take(room - 1).chain(['…']).collect()
    } else {
        glyph.chars().take(room).collect()
    }
}

/// How a tile looks where no code covers it, and the style that shows under code.
fn terrain(tile: i64) -> (String, Style) {
    let (pattern, ink, paper) = match tile {
        0 => return (String::new(), Style::new()),
        WALL => ("####", Color::Gray, 240),
        WATER => ("~~~~", Color::LightBlue, 18),
        DOOR => ("Door", Color::LightYellow, 94),
        SHOP => ("$hop", Color::LightYellow, 90),
        FARMLAND => ("====", Color::Yellow, 58),
        GRASS => ("\"\"\"\"", Color::Green, 22),
        STONE_TILE => ("::::", Color::Gray, 237),
        ORE_TILE => ("*::*", Color::LightYellow, 237),
        TREE_VALUE.. => ("Tree", Color::LightGreen, 28),
        1.. => {
            return (format!("o{tile}"), Style::new().light_red().bg(Color::Indexed(52)));
        }
        ..0 => return (tile.to_string(), Style::new().bg(Color::Indexed(236))),
    };
    (pattern.to_owned(), Style::new().fg(ink).bg(Color::Indexed(paper)))
}
