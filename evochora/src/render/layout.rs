//! Drawing where a two-dimensional program's cells lie.

use std::collections::HashMap;
use std::fmt::Write;

use super::letters::glyph;
use crate::Program;

/// The most cells that a drawing may span.
const MAX_AREA: i64 = 1 << 24;

/// Why a program cannot be drawn.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DrawError {
    /// Its world does not have two dimensions.
    #[error("only a program for two dimensions can be drawn")]
    NotFlat,
    /// It has this width and height, which make more than 2^24 cells.
    #[error("the program spans {0}x{1} cells, which is too much to draw")]
    TooLarge(i64, i64),
}

/// A [`glyph`] for each cell, with rulers, at the coordinates that the source uses.
pub fn draw(program: &Program) -> Result<String, DrawError> {
    if program.shape().dimensions() != 2 {
        return Err(DrawError::NotFlat);
    }
    let (mut left, mut right, mut top, mut bottom) = (0, 0, 0, 0);
    program.for_each_write(|at, _| {
        (left, right) = (at[0].min(left), at[0].max(right));
        (top, bottom) = (at[1].min(top), at[1].max(bottom));
    });
    let (width, height) = (right - left + 1, bottom - top + 1);
    if width.saturating_mul(height) > MAX_AREA {
        return Err(DrawError::TooLarge(width, height));
    }
    let mut glyphs = HashMap::new();
    program.for_each_write(|at, molecule| {
        _ = glyphs.insert((at[0], at[1]), glyph(molecule, program.dialect()))
    });

    let margin = top.to_string().len().max(bottom.to_string().len());
    let mut ruler = " ".repeat(margin + 1 + (-left % 10) as usize);
    for x in (left / 10 * 10..=right).step_by(10) {
        _ = write!(ruler, "{x:<10}");
    }
    let mut drawing = format!("{}\n", ruler.trim_end());
    for y in top..=bottom {
        let row: String = (left..=right).map(|x| *glyphs.get(&(x, y)).unwrap_or(&' ')).collect();
        _ = writeln!(drawing, "{}", format!("{y:>margin$} {row}").trim_end());
    }
    Ok(drawing)
}
