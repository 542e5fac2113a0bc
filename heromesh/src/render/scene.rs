//! What there is to see of a game.

use crate::compile::Program;
use crate::level::{Level, Placement};
use crate::value::ClassId;
use crate::vm::{Item, Machine, Object};

/// One image of one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sprite {
    pub(super) class: ClassId,
    image: u16,
    /// Whether nothing shows beneath it, so that a plain tile should fill the cell.
    pub(super) is_lowest: bool,
}

impl Sprite {
    pub(super) fn new(class: ClassId, image: u16) -> Self {
        Self { class, image, is_lowest: false }
    }

    /// How the objects of a cell look before the level starts, from the bottom up.
    pub(crate) fn of_placements(placements: &[Placement]) -> Vec<Self> {
        let sprite = |(depth, placed): (usize, &Placement)| Self {
            is_lowest: depth == 0,
            ..Self::new(placed.class, placed.image.into())
        };
        placements.iter().enumerate().map(sprite).collect()
    }

    /// How an object looks by itself.
    pub fn of_object(object: &Object<'_>) -> Self {
        Self::new(object.class_id(), object.image())
    }

    /// How an item of the inventory looks.
    pub fn of_item(item: &Item<'_>) -> Self {
        Self::new(item.class_id, item.image())
    }

    /// The name of its class in the program that it came from.
    pub fn class(self, program: &Program) -> &str {
        program.rules().classes.get(self.class.index()).map_or("", |class| &class.name)
    }

    /// Which of its class's images it is, from 0.
    pub fn image(self) -> u16 {
        self.image
    }
}

/// The sprites of each cell of the field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scene {
    width: usize,
    cells: Vec<Vec<Sprite>>,
}

impl Scene {
    /// Deeper objects are left out, so that a heap of them cannot make drawing slow.
    const MAX_DEPTH: usize = 16;

    /// The visible objects of a game, up to the top 16 of each cell.
    pub fn of(machine: &Machine) -> Self {
        let level = machine.level();
        // A class without images is Invisible, which would leave nothing of a set that has none yet.
        let shows_all = level.program.rules().classes.iter().all(|class| class.images.is_empty());
        Self::of_objects(level, machine.objects().filter(|object| shows_all || object.is_visible()))
    }

    pub(super) fn of_objects<'a>(level: &Level, objects: impl Iterator<Item = Object<'a>>) -> Self {
        let width = usize::from(level.width);
        let mut cells = vec![Vec::new(); width * usize::from(level.height)];
        for object in objects {
            let cell =
                &mut cells[usize::from(object.y() - 1) * width + usize::from(object.x() - 1)];
            cell.push(Sprite { is_lowest: cell.is_empty(), ..Sprite::of_object(&object) });
        }
        for cell in &mut cells {
            cell.drain(..cell.len().saturating_sub(Self::MAX_DEPTH));
        }
        Self { width, cells }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.cells.len() / self.width
    }

    /// The sprites at a column and a row, which count from 0, from the bottom of the cell up.
    /// Outside the field there are none.
    pub fn at(&self, x: usize, y: usize) -> &[Sprite] {
        if x < self.width && y < self.height() { &self.cells[y * self.width + x] } else { &[] }
    }

    /// Every sprite, by rows.
    pub fn sprites(&self) -> impl Iterator<Item = Sprite> {
        self.cells.iter().flatten().copied()
    }
}
