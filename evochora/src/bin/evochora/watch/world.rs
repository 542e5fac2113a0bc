//! Drawing the world around the cursor.

use common::cli::ColourDepth;
use evochora::render::{Ink, View, glyph, plane_size, word};
use evochora::{Molecule, Topology};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};

use super::screen::{Screen, Zoom};

const WORD_COLUMNS: u16 = 5;

/// How many columns a pixel takes, and how many pixels a line holds.
fn proportions(zoom: Zoom) -> (u16, u16) {
    match zoom {
        Zoom::Words => (WORD_COLUMNS, 1),
        Zoom::Letters => (1, 1),
        Zoom::Pixels(_) => (1, 2),
    }
}

/// The cursor is in the middle, except along an axis that fits whole, or near a bounded edge.
fn view(screen: &Screen, area: Rect) -> View {
    let (columns, rows) = proportions(screen.zoom);
    let cells_per_pixel = match screen.zoom {
        Zoom::Pixels(cells) => cells,
        Zoom::Words | Zoom::Letters => 1,
    };
    let mut size = [u32::from(area.width / columns), u32::from(area.height) * u32::from(rows)];
    let mut corner: Vec<i64> = screen.cursor.iter().map(|&at| at.into()).collect();
    for (axis, extent) in plane_size(screen.machine().shape()).into_iter().enumerate() {
        let whole = extent.div_ceil(cells_per_pixel);
        size[axis] = size[axis].min(whole);
        if let Some(at) = corner.get_mut(axis) {
            let before =
                if size[axis] == whole { *at } else { (size[axis] / 2 * cells_per_pixel).into() };
            *at -= before;
            if screen.machine().settings().topology() == Topology::Bounded {
                let shown = i64::from(size[axis]) * i64::from(cells_per_pixel);
                *at = (*at).min(i64::from(extent) - shown).max(0);
            }
        }
    }
    View::new(&corner, size, cells_per_pixel)
}

pub(super) fn draw(buffer: &mut Buffer, area: Rect, screen: &Screen) {
    let view = view(screen, area);
    let pixels = view.pixels(screen.machine());
    let (columns, rows) = proportions(screen.zoom);
    let [width, height] = view.size();
    let spot = |[x, y]: [u32; 2]| {
        Rect::new(area.x + x as u16 * columns, area.y + (y / u32::from(rows)) as u16, columns, 1)
    };
    let ink = |x: u32, y: u32| pixels.get((y * width + x) as usize).copied();
    let colour = |ink: Ink| screen.colours.colour(ink.rgb(), Color::Indexed, Color::Rgb);
    for y in (0..height).step_by(rows.into()) {
        for x in 0..width {
            let (spot, upper) = (spot([x, y]), ink(x, y).unwrap_or(Ink::EMPTY));
            let style = Style::new().fg(colour(upper)).bg(colour(Ink::EMPTY));
            let molecule = || {
                screen
                    .machine()
                    .cell(&view.cell_of([x, y]))
                    .map_or(Molecule::EMPTY, |cell| cell.molecule())
            };
            let (text, style) = match (screen.zoom, ink(x, y + 1)) {
                (Zoom::Pixels(_), Some(Ink::EMPTY)) if upper == Ink::EMPTY => {
                    (" ".to_owned(), style)
                }
                // With no colours, only the shape of a character can show which half is filled.
                (Zoom::Pixels(_), lower) if screen.colours == ColourDepth::None => {
                    let is_filled = |ink: Ink| usize::from(ink != Ink::EMPTY);
                    let halves = is_filled(upper) + 2 * lower.map_or(0, is_filled);
                    ([" ", "▀", "▄", "█"][halves].to_owned(), style)
                }
                (Zoom::Pixels(_), lower) => {
                    ("▀".to_owned(), style.bg(lower.map_or(Color::Reset, colour)))
                }
                _ if upper == Ink::POINTER => {
                    (label(molecule(), screen), style.fg(Color::Black).bg(Color::White))
                }
                _ => (label(molecule(), screen), style),
            };
            buffer.set_stringn(spot.x, spot.y, text, columns.into(), style);
        }
    }
    let breakpoint = Style::new().fg(Color::White).bg(Color::Red);
    let cursor = Style::new().fg(Color::Black).bg(Color::LightCyan).add_modifier(Modifier::BOLD);
    let marks = screen.breakpoints.iter().map(|at| (at, "*", breakpoint));
    for (at, sign, style) in marks.chain([(&screen.cursor, "+", cursor)]) {
        match (view.pixel_of(screen.machine().shape(), at).map(spot), screen.zoom) {
            (Some(spot), Zoom::Pixels(_)) => buffer.set_string(spot.x, spot.y, sign, style),
            (Some(spot), _) => buffer.set_style(spot, style),
            (None, _) => {}
        }
    }
}

fn label(molecule: Molecule, screen: &Screen) -> String {
    let dialect = screen.machine().dialect();
    match screen.zoom {
        Zoom::Letters if !molecule.is_empty() => glyph(molecule, dialect).to_string(),
        _ => format!("{:<1$}", word(molecule, dialect), WORD_COLUMNS.into()),
    }
}
