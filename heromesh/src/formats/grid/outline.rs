//! Where one level stands in a grid file, and what its symbols mean there.

use super::line::Line;
use crate::formats::Glossary;
use crate::level::Placement;

/// A line of the legend.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub symbol: char,
    /// What follows the `=`, without any comment.
    pub text: String,
    pub objects: Vec<Placement>,
}

impl Definition {
    /// Reads what follows the `=`, unless it has a mistake.
    fn read(symbol: char, text: &str, glossary: &Glossary<'_>) -> Option<Self> {
        let mut line = Line { glossary, rest: text };
        let objects = line.templates().ok()?.into_iter().map(|it| it.placement).collect();
        let text = text[..text.len() - line.rest.len()].trim_ascii().to_owned();
        Some(Self { symbol, text, objects })
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    /// The definitions that hold for the field's rows, in the order of the file.
    pub legend: Vec<Definition>,
    /// The lines, from 0, that are the rows of the field and of the bizarro world.
    pub rows: [Vec<usize>; 2],
}

impl Outline {
    /// That of the level with this index.
    pub(crate) fn of(glossary: &Glossary<'_>, index: usize) -> Option<Self> {
        let (mut outline, mut levels, mut world) = (Self::default(), 0, None);
        for (number, text) in glossary.file.source.text().split('\n').enumerate() {
            let mut line = Line { glossary, rest: text.trim_ascii() };
            let first = line.word();
            if first.is_empty() || first.starts_with(';') {
                continue;
            }
            if line.is_done() {
                world.into_iter().for_each(|world: usize| outline.rows[world].push(number));
            } else if line.skip("=") {
                if outline.rows[0].is_empty() {
                    let symbol = first.parse().ok()?;
                    outline.legend.retain(|earlier| earlier.symbol != symbol);
                    outline.legend.extend(Definition::read(symbol, line.rest, glossary));
                }
            } else {
                levels += usize::from(first == "level");
                world = match first {
                    "level" => (levels == index + 1).then_some(0),
                    "world" => world.map(|_| 1),
                    "picture" => None,
                    _ => world,
                };
            }
        }
        (!outline.rows[0].is_empty()).then_some(outline)
    }
}
