//! A game in letters.

use std::collections::BTreeMap;

use super::glyphs::Glyphs;
use super::scene::{Scene, Sprite};
use crate::vm::Machine;

/// A game in plain text, with two characters to a cell: its top object and the one under that.
/// Invisible objects are shown too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Board {
    field: Vec<String>,
    bizarro: Vec<String>,
    legend: Vec<(char, String)>,
}

impl Board {
    /// The board of a game as it stands.
    pub fn of(machine: &Machine) -> Self {
        let (level, glyphs) = (machine.level(), Glyphs::new(machine.level().program()));
        let rows = |scene: Scene| {
            let row = |y| (0..scene.width()).flat_map(|x| glyphs.pair(scene.at(x, y))).collect();
            (0..scene.height()).map(row).map(|row: String| row.trim_end().to_owned()).collect()
        };
        let bizarro = match machine.bizarro_objects().next() {
            Some(_) => rows(Scene::of_objects(level, machine.bizarro_objects())),
            None => Vec::new(),
        };
        let objects = machine.objects().chain(machine.bizarro_objects());
        let by_name: BTreeMap<&str, char> =
            objects.map(|object| (object.class(), glyphs.of(Sprite::of_object(&object)))).collect();
        Self {
            field: rows(Scene::of_objects(level, machine.objects())),
            bizarro,
            legend: by_name.into_iter().map(|(name, glyph)| (glyph, name.to_owned())).collect(),
        }
    }

    /// The rows of the field.
    pub fn field(&self) -> &[String] {
        &self.field
    }

    /// The rows of the bizarro world, of which there are none if it is empty.
    pub fn bizarro(&self) -> &[String] {
        &self.bizarro
    }

    /// The character and the name of each class that is present, by name.
    pub fn legend(&self) -> &[(char, String)] {
        &self.legend
    }
}
