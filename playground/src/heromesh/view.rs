//! What the page draws of a game.

use common::{Diagnostic, Diagnostics};
use heromesh::edit::Sketch;
use heromesh::render::{Scene, Sprite, Text, Tiles};
use heromesh::{Input, Item, Machine, Status, Timeline};
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::painting::{self, PuzzleBrush};
use super::pictures::{PuzzlePicture, PuzzleText};
use super::set::Set;

const MAX_ITEMS: usize = 64;

#[derive(Debug, Deserialize, Tsify)]
pub(crate) struct PuzzleFocus {
    /// The column and the row to inspect, from 1.
    pub cell: Option<[u8; 2]>,
    /// Whether to show the level as it is drawn, and not the game.
    is_painting: bool,
}

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct PuzzleView {
    number: usize,
    titles: Vec<String>,
    /// The length of the recorded solution, if it wins.
    recorded: Option<usize>,
    size: [usize; 2],
    board: PuzzlePicture,
    brushes: Vec<PuzzleBrush>,
    player: Option<[u8; 2]>,
    takes_clicks: bool,
    is_won: bool,
    moves: Vec<String>,
    ahead: usize,
    inventory: Vec<PuzzleItem>,
    popup: Option<PuzzleText>,
    /// What the player is told about the top object of the inspected cell that has any help.
    help: Option<PuzzleText>,
}

#[derive(Debug, Serialize, Tsify)]
struct PuzzleItem {
    class: String,
    value: u16,
    picture: PuzzlePicture,
}

/// What stays the same while one level is played.
pub(super) struct Screen {
    number: usize,
    titles: Vec<String>,
    solution: Vec<Input>,
    tiles: Tiles,
    sketch: Option<Sketch>,
    warnings: Diagnostics,
}

impl Screen {
    pub(super) fn new(set: Set<'_>) -> Result<Self, Diagnostic> {
        let (number, levels) = (set.number(), set.set());
        let title = |number| levels.level(number).map(|it| Text::title(&it).to_string());
        Ok(Self {
            number,
            titles: (1..=levels.level_count()).map(|it| title(it).unwrap_or_default()).collect(),
            solution: set.solution()?,
            tiles: Tiles::new(levels.program(), set.editor.pictures()),
            sketch: set.sketch(number).ok().map(|(_, sketch)| sketch),
            warnings: set.warnings,
        })
    }

    pub(super) fn number(&self) -> usize {
        self.number
    }

    pub(super) fn solution(&self) -> &[Input] {
        &self.solution
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.warnings.iter().chain(self.tiles.damage())
    }

    pub(super) fn view(&mut self, timeline: &Timeline, focus: &PuzzleFocus) -> PuzzleView {
        let (game, tiles) = (timeline.machine(), &mut self.tiles);
        let scene = Scene::of(game);
        let size = [scene.width(), scene.height()];
        let sketch = self.sketch.as_ref().filter(|_| focus.is_painting);
        let sprites = |x, y| sketch.map_or_else(|| scene.at(x, y).to_vec(), |it| it.sprites(x, y));
        let item = |item: Item<'_>| PuzzleItem {
            class: item.class().to_owned(),
            value: item.value(),
            picture: PuzzlePicture::of_sprite(tiles, Sprite::of_item(&item)),
        };
        PuzzleView {
            inventory: game.inventory().into_iter().take(MAX_ITEMS).map(item).collect(),
            number: self.number,
            titles: self.titles.clone(),
            recorded: Some(self.solution.len()).filter(|&length| length > 0),
            size,
            board: PuzzlePicture::of_field(tiles, size, sprites),
            brushes: sketch.map_or_else(Vec::new, |sketch| painting::brushes(sketch, tiles)),
            player: game.objects().find(|it| it.is_player()).map(|it| [it.x(), it.y()]),
            takes_clicks: game.level().program().takes_clicks(),
            is_won: game.status() == Status::Won,
            moves: timeline.moves_made().iter().map(Input::to_string).collect(),
            ahead: timeline.moves_ahead().len(),
            popup: Text::popup(game).map(|text| PuzzleText::new(&text, tiles)),
            help: focus.cell.and_then(|at| help(game, at)).map(|it| PuzzleText::new(&it, tiles)),
        }
    }
}

fn help(game: &Machine, cell: [u8; 2]) -> Option<Text> {
    let objects = game.objects().filter(|it| it.is_visible() && [it.x(), it.y()] == cell);
    objects.map(|it| Text::help(game, &it)).filter(|text| !text.pieces().is_empty()).last()
}
