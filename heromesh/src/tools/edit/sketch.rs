//! Painting a level in the text of its grid file.

use std::collections::BTreeSet;
use std::fmt;

use common::text::quote;
use common::{Diagnostic, Source};

use crate::compile::Program;
use crate::formats::Glossary;
use crate::formats::grid::{Definition, Outline, spare_symbols};
use crate::input::MAX_SIDE;
use crate::level::Placement;
use crate::render::Sprite;
use crate::syntax::TextFile;

const NEW_SIZE: [usize; 2] = [9, 7];

/// What a [`Sketch`] is painted with.
#[derive(Clone, Debug)]
pub struct Brush {
    definition: Definition,
    /// Whether it adds its objects to a cell, and is no symbol of the legend.
    adds: bool,
}

impl Brush {
    /// Its symbol in the legend, which replaces all that a cell holds. A brush without one lays an
    /// object on top.
    pub fn symbol(&self) -> Option<char> {
        (!self.adds).then_some(self.definition.symbol)
    }

    /// Its objects as a legend spells them: `$Floor $Key image=1`.
    pub fn objects(&self) -> &str {
        &self.definition.text
    }

    /// How they look, from the bottom up.
    pub fn sprites(&self) -> Vec<Sprite> {
        Sprite::of_placements(&self.definition.objects)
    }
}

/// One level of a grid file. It displays as the whole file, in which only that level's rows have
/// changed and the legend has gained the symbols that they need.
///
/// ```
/// use heromesh::edit::Sketch;
/// use heromesh::{MemoryLoader, Source, compile};
///
/// let program = compile(&Source::new("yard.class", "($Floor) ($Hen)"), &MemoryLoader::new())?;
/// let grid = "heromesh grid 1\n. = $Floor\nlevel \"Yard\"\n...  ; the run\n";
/// let mut sketch = Sketch::open(&program, &Source::new("yard.grid", grid), 0)?;
///
/// let hen = sketch.brushes().into_iter().find(|brush| brush.objects() == "$Hen");
/// sketch.paint(1, 0, &hen.ok_or("there is no hen")?);
/// assert!(sketch.to_string().ends_with("h = $Floor $Hen\n.h.  ; the run\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sketch {
    program: Program,
    source: Source,
    outline: Outline,
    /// How many of the legend's definitions the file has already.
    written: usize,
    /// The symbols of the field and of the bizarro world.
    worlds: [Vec<Vec<char>>; 2],
}

impl Sketch {
    /// The level with this index in a file, from 0. Mistakes in the file are not looked for.
    pub fn open(program: &Program, source: &Source, index: usize) -> Result<Self, Diagnostic> {
        let file = TextFile::from(source.clone());
        let outline = Outline::of(&Glossary::new(&file, program), index).ok_or_else(|| {
            Diagnostic::error(format!("{} has no level {}", quote(source.name()), index + 1))
        })?;
        let lines: Vec<&str> = source.text().split('\n').collect();
        let symbols = |&number: &usize| split_row(lines[number]).1.chars().collect();
        let worlds = outline.rows.each_ref().map(|rows| rows.iter().map(symbols).collect());
        let written = outline.legend.len();
        Ok(Self { program: program.clone(), source: source.clone(), outline, written, worlds })
    }

    /// Its columns and rows.
    pub fn size(&self) -> [usize; 2] {
        [self.worlds[0][0].len(), self.worlds[0].len()]
    }

    /// How a cell of the field looks, from the bottom up. Columns and rows count from 0.
    pub fn sprites(&self, x: usize, y: usize) -> Vec<Sprite> {
        self.definition_at(x, y).map_or_else(Vec::new, |it| Sprite::of_placements(&it.objects))
    }

    /// A brush for each symbol of the legend, and then one for each class that no symbol has.
    pub fn brushes(&self) -> Vec<Brush> {
        let legend = &self.outline.legend;
        let objects = legend.iter().flat_map(|definition| &definition.objects);
        let known: BTreeSet<_> = objects.map(|object| object.class.index()).collect();
        let others = (self.program.rules().concrete_classes())
            .filter(|(id, _)| !known.contains(&id.index()))
            .map(|(id, class)| {
                let objects = vec![Placement { class: id, ..Placement::default() }];
                let text = format!("${}", class.name);
                Brush { definition: Definition { symbol: ' ', text, objects }, adds: true }
            });
        let symbols = legend.iter().map(|it| Brush { definition: it.clone(), adds: false });
        symbols.chain(others).collect()
    }

    /// Paints a cell of the field, if there is one at this column and row.
    pub fn paint(&mut self, x: usize, y: usize, brush: &Brush) {
        let Some(old) = self.definition_at(x, y) else { return };
        let mut new = brush.definition.clone();
        if brush.adds {
            new.text = format!("{} {}", old.text, new.text).trim_ascii().to_owned();
            new.objects.splice(..0, old.objects.iter().copied());
        }
        self.worlds[0][y][x] = self.symbol_for(new);
    }

    /// Cuts or extends it at the right and at the bottom, to sides from 1 to 64. A new column or row
    /// is a copy of the last.
    pub fn resize(&mut self, size: [usize; 2]) {
        let [width, height] = size.map(|side| side.clamp(1, MAX_SIDE.into()));
        for world in &mut self.worlds {
            for row in world.iter_mut() {
                row.resize(width, row[row.len() - 1]);
            }
            if let Some(last) = world.last().cloned() {
                world.resize(height, last);
            }
        }
    }

    /// The file with one more level at its end: a room of this level's commonest cells, with that of
    /// its edge around that of its middle. It has this level's legend, so this should be the last.
    pub fn with_new_level(&self) -> String {
        let [width, height] = self.size();
        let commonest = |at_edge: bool| {
            let is_edge = |x, y| x == 0 || y == 0 || x + 1 == width || y + 1 == height;
            let cells = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
            let mut symbols: Vec<char> = cells
                .filter(|&(x, y)| is_edge(x, y) == at_edge)
                .filter_map(|(x, y)| self.definition_at(x, y))
                .filter(|definition| !definition.objects.is_empty())
                .map(|definition| definition.symbol)
                .collect();
            symbols.sort_unstable();
            symbols.chunk_by(PartialEq::eq).max_by_key(|run| run.len()).map(|run| run[0])
        };
        let wall = commonest(true).unwrap_or(self.worlds[0][0][0]);
        let floor = commonest(false).unwrap_or(wall);
        let [width, height] = NEW_SIZE;
        let edge = format!("{}\n", wall.to_string().repeat(width));
        let middle = format!("{wall}{}{wall}\n", floor.to_string().repeat(width - 2));
        let (text, middle) = (self.to_string(), middle.repeat(height - 2));
        format!("{}\n\nlevel \"Untitled\"\n{edge}{middle}{edge}", text.trim_ascii_end())
    }

    fn definition_at(&self, x: usize, y: usize) -> Option<&Definition> {
        let symbol = self.worlds[0].get(y)?.get(x)?;
        self.outline.legend.iter().find(|definition| definition.symbol == *symbol)
    }

    /// The symbol that has these objects. If none has, one that is free is added to the legend.
    fn symbol_for(&mut self, wanted: Definition) -> char {
        let legend = &mut self.outline.legend;
        let same = legend.iter().filter(|known| known.text == wanted.text);
        if let Some(known) = same.min_by_key(|known| known.symbol != wanted.symbol) {
            return known.symbol;
        }
        let top = wanted.objects.last().map(|top| &self.program.rules().class(top.class).name);
        let initial = top.and_then(|name| name.chars().find(char::is_ascii_alphabetic));
        let initials = initial.into_iter().flat_map(|it| [it.to_ascii_lowercase(), it]);
        let is_free = |symbol: &char| legend.iter().all(|known| known.symbol != *symbol);
        let symbol = initials.chain(spare_symbols()).find(is_free).unwrap_or('?');
        legend.push(Definition { symbol, ..wanted });
        symbol
    }
}

/// What stands before a row on its line, the row, and what follows it.
fn split_row(line: &str) -> (&str, &str, &str) {
    let (indent, rest) = line.split_at(line.len() - line.trim_ascii_start().len());
    let (row, tail) = rest.split_at(rest.find([' ', '\t', '\r']).unwrap_or(rest.len()));
    (indent, row, tail)
}

impl fmt::Display for Sketch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = Vec::new();
        for (number, line) in self.source.text().split('\n').enumerate() {
            if number == self.outline.rows[0][0] {
                let added = &self.outline.legend[self.written..];
                lines.extend(added.iter().map(|it| format!("{} = {}", it.symbol, it.text)));
            }
            let mut worlds = self.outline.rows.iter().zip(&self.worlds);
            let Some((y, numbers, world)) = worlds.find_map(|(numbers, world)| {
                Some((numbers.binary_search(&number).ok()?, numbers, world))
            }) else {
                lines.push(line.to_owned());
                continue;
            };
            // The rows that were added follow the last line that was a row.
            let count = if y + 1 == numbers.len() { world.len() } else { 1 };
            let (indent, _, mut tail) = split_row(line);
            for row in world.iter().skip(y).take(count) {
                let tail = std::mem::take(&mut tail);
                lines.push(format!("{indent}{}{tail}", String::from_iter(row)));
            }
        }
        f.write_str(&lines.join("\n"))
    }
}
