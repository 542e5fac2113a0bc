//! Drawing the world around the cursor.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};

use super::screen::{Screen, Zoom};
use crate::Dialect;
use crate::instructions::Instruction;
use crate::tools::layout::glyph;
use crate::tools::picture::{self, EMPTY, Ink, View, plane_size};
use crate::{Molecule, MoleculeType};

const WORD_COLUMNS: u16 = 5;

fn colour(ink: Ink) -> Color {
    let [red, green, blue] = picture::rgb(ink);
    Color::Rgb(red, green, blue)
}

/// How many columns a pixel takes, and how many pixels a line holds.
fn proportions(zoom: Zoom) -> (u16, u16) {
    match zoom {
        Zoom::Words => (WORD_COLUMNS, 1),
        Zoom::Letters => (1, 1),
        Zoom::Pixels(_) => (1, 2),
    }
}

/// The cursor is in the middle, except along an axis that fits whole.
fn view(screen: &Screen, area: Rect) -> View {
    let (columns, rows) = proportions(screen.zoom);
    let cells_per_pixel = match screen.zoom {
        Zoom::Pixels(cells) => cells,
        Zoom::Words | Zoom::Letters => 1,
    };
    let mut size = [u32::from(area.width / columns), u32::from(area.height) * u32::from(rows)];
    let mut corner: Vec<i64> = screen.cursor.iter().map(|&at| at.into()).collect();
    for (axis, extent) in plane_size(screen.machine()).into_iter().enumerate() {
        let whole = extent.div_ceil(cells_per_pixel);
        size[axis] = size[axis].min(whole);
        if let Some(at) = corner.get_mut(axis) {
            let before =
                if size[axis] == whole { *at } else { (size[axis] / 2 * cells_per_pixel).into() };
            *at -= before;
        }
    }
    View { corner, size, cells_per_pixel }
}

pub(super) fn draw(buffer: &mut Buffer, area: Rect, screen: &Screen) {
    let view = view(screen, area);
    let pixels = view.paint(screen.machine());
    let (columns, rows) = proportions(screen.zoom);
    let [width, height] = view.size;
    let spot = |[x, y]: [u32; 2]| {
        Rect::new(area.x + x as u16 * columns, area.y + (y / u32::from(rows)) as u16, columns, 1)
    };
    let ink = |x: u32, y: u32| pixels.get((y * width + x) as usize).copied();
    let mut at = Vec::new();
    for y in (0..height).step_by(rows.into()) {
        for x in 0..width {
            let (spot, upper) = (spot([x, y]), ink(x, y).unwrap_or(EMPTY));
            let style = Style::new().fg(colour(upper)).bg(colour(EMPTY));
            view.move_to([x, y], &mut at);
            let molecule =
                || screen.machine().cell(&at).map_or(Molecule::EMPTY, |cell| cell.molecule());
            let (text, style) = match (screen.zoom, ink(x, y + 1)) {
                (Zoom::Pixels(_), Some(EMPTY)) if upper == EMPTY => (" ".to_owned(), style),
                (Zoom::Pixels(_), lower) => {
                    ("▀".to_owned(), style.bg(lower.map_or(Color::Reset, colour)))
                }
                (zoom, _) if upper == picture::POINTER => {
                    (label(molecule(), zoom), style.fg(Color::Black).bg(Color::White))
                }
                (zoom, _) => (label(molecule(), zoom), style),
            };
            buffer.set_stringn(spot.x, spot.y, text, columns.into(), style);
        }
    }
    let breakpoint = Style::new().fg(Color::White).bg(Color::Red);
    let cursor = Style::new().fg(Color::Black).bg(Color::LightCyan).add_modifier(Modifier::BOLD);
    let marks = screen.breakpoints.iter().map(|at| (at, "*", breakpoint));
    for (at, sign, style) in marks.chain([(&screen.cursor, "+", cursor)]) {
        match (view.pixel_of(screen.machine(), at).map(spot), screen.zoom) {
            (Some(spot), Zoom::Pixels(_)) => buffer.set_string(spot.x, spot.y, sign, style),
            (Some(spot), _) => buffer.set_style(spot, style),
            (None, _) => {}
        }
    }
}

fn label(molecule: Molecule, zoom: Zoom) -> String {
    let value = molecule.value();
    let word = match (molecule.kind(), Instruction::in_cell(molecule, Dialect::One)) {
        _ if molecule.is_empty() => String::new(),
        _ if zoom == Zoom::Letters => glyph(molecule).to_string(),
        (_, Some(instruction)) => instruction.mnemonic.to_owned(),
        (MoleculeType::Data, _) if (-999..=9999).contains(&value) => value.to_string(),
        (MoleculeType::Data, _) => format!("{}k", (value / 1000).clamp(-99, 999)),
        _ => glyph(molecule).to_string().repeat(usize::from(WORD_COLUMNS) - 1),
    };
    format!("{word:<width$}", width = WORD_COLUMNS.into())
}
