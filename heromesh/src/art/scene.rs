//! What there is to see of a game.

use crate::value::ClassId;
use crate::{Machine, Object};

/// One image of one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Sprite {
    pub class: ClassId,
    pub image: u16,
    /// Whether nothing shows beneath it, so that a plain tile should fill the cell.
    pub is_lowest: bool,
}

impl Sprite {
    /// The sprite as the inventory or a popup shows it.
    pub(crate) fn loose(class: ClassId, image: u16) -> Self {
        Self { class, image, is_lowest: false }
    }
}

/// The visible objects of each cell, from the bottom up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scene {
    pub width: usize,
    pub height: usize,
    cells: Vec<Vec<Sprite>>,
}

impl Scene {
    /// Deeper objects are left out, so that a heap of them cannot make drawing slow.
    const MAX_DEPTH: usize = 16;

    pub(crate) fn of(machine: &Machine) -> Self {
        let level = machine.level();
        let (width, height) = (usize::from(level.width), usize::from(level.height));
        // A class without images is Invisible, which would leave nothing of a set that has none yet.
        let shows_all = level.program.rules().classes.iter().all(|class| class.images.is_empty());
        let visible = machine.objects().filter(|object| shows_all || object.is_visible());
        let sprites = |stack: &Vec<Object<'_>>| {
            let shown = stack.iter().enumerate().skip(stack.len().saturating_sub(Self::MAX_DEPTH));
            shown
                .map(|(depth, object)| Sprite {
                    class: object.class_id(),
                    image: object.image(),
                    is_lowest: depth == 0,
                })
                .collect()
        };
        let cells = super::stacks(level, visible).iter().map(sprites).collect();
        Self { width, height, cells }
    }

    /// The sprites at a column and row, which count from 0.
    pub(crate) fn at(&self, x: usize, y: usize) -> &[Sprite] {
        &self.cells[y * self.width + x]
    }

    pub(crate) fn sprites(&self) -> impl Iterator<Item = Sprite> {
        self.cells.iter().flatten().copied()
    }
}
