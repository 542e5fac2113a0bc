//! A level as it is drawn, and changes to it.

use common::Diagnostic;
use heromesh::edit::{Brush, Sketch};
use heromesh::render::Tiles;
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::pictures::PuzzlePicture;
use super::set::{Set, text_file};
use crate::project::ProjectFile;

const MAX_BRUSHES: usize = 512;

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct PuzzleBrush {
    /// Its symbol, or else its class. A brush keeps this while the file changes.
    name: String,
    objects: String,
    picture: PuzzlePicture,
}

fn name(brush: &Brush) -> String {
    brush.symbol().map_or_else(|| brush.objects().to_owned(), String::from)
}

pub(super) fn brushes(sketch: &Sketch, tiles: &mut Tiles) -> Vec<PuzzleBrush> {
    let describe = |brush: Brush| PuzzleBrush {
        name: name(&brush),
        objects: brush.objects().to_owned(),
        picture: PuzzlePicture::of_field(tiles, [1, 1], |_, _| brush.sprites()),
    };
    sketch.brushes().into_iter().take(MAX_BRUSHES).map(describe).collect()
}

#[derive(Debug, Deserialize, Tsify)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum PuzzleEdit {
    /// Columns and rows count from 0.
    Stroke {
        brush: String,
        cells: Vec<[usize; 2]>,
    },
    Resize {
        size: [usize; 2],
    },
    NewLevel,
}

/// The grid file after an edit.
pub(super) fn apply(set: &Set<'_>, edit: PuzzleEdit) -> Result<ProjectFile, Diagnostic> {
    set.level()?;
    let is_new = matches!(edit, PuzzleEdit::NewLevel);
    let (file, mut sketch) =
        set.sketch(if is_new { set.set().level_count() } else { set.number() })?;
    match edit {
        PuzzleEdit::Stroke { brush, cells } => {
            let found = sketch.brushes().into_iter().find(|it| name(it) == brush);
            let brush = found.ok_or_else(|| Diagnostic::error("that brush has left the legend"))?;
            cells.into_iter().for_each(|[x, y]| sketch.paint(x, y, &brush));
        }
        PuzzleEdit::Resize { size } => sketch.resize(size),
        PuzzleEdit::NewLevel => return Ok(text_file(&file, sketch.with_new_level())),
    }
    Ok(text_file(&file, sketch.to_string()))
}
