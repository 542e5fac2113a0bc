//! A level as it is before play.

use std::sync::Arc;

use crate::compile::Program;
use crate::text::spell;
use crate::value::{ClassId, Value};

/// One object of a level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Placement {
    pub class: ClassId,
    pub x: u8,
    pub y: u8,
    pub image: u8,
    pub dir: u8,
    pub is_bizarro: bool,
    /// Misc1 to Misc3.
    pub misc: [Value; 3],
}

/// The starting position of a game, with the program whose classes it uses. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Level {
    pub(crate) program: Program,
    pub(crate) width: u8,
    pub(crate) height: u8,
    /// Solutions for other versions do not count.
    pub(crate) version: u16,
    pub(crate) code: u16,
    pub(crate) title: Arc<[u8]>,
    pub(crate) strings: Arc<[Vec<u8>]>,
    /// In the order in which they are created.
    pub(crate) placements: Arc<[Placement]>,
}

impl Level {
    /// The most objects in a level, and in one of its cells.
    pub(crate) const MAX_OBJECTS: usize = 1 << 17;
    pub(crate) const MAX_STACK: usize = 256;

    /// The program whose classes it uses.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The number that the `Level` word gives.
    pub fn code(&self) -> u16 {
        self.code
    }

    /// The number of columns.
    pub fn width(&self) -> u8 {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> u8 {
        self.height
    }

    /// The title, with its formatting spelled as in source. [`Text::title`](crate::render::Text::title)
    /// gives it as it is read.
    pub fn title(&self) -> String {
        spell(&self.title, "\n")
    }

    /// Why the level is beyond the limits, if it is.
    pub(crate) fn excess(&self) -> Option<&'static str> {
        let mut stacks = vec![0_usize; usize::from(self.width) * usize::from(self.height)];
        for placement in self.placements.iter() {
            stacks[usize::from(placement.y - 1) * usize::from(self.width)
                + usize::from(placement.x - 1)] += 1;
        }
        stacks
            .iter()
            .any(|&objects| objects > Self::MAX_STACK)
            .then_some("a cell has more than 256 objects")
    }
}
