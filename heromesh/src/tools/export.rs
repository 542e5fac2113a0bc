//! Writing a set's levels, solutions and pictures as text that [`import`](crate::import) reads again.
//!
//! ```
//! use heromesh::export::{Format, Writer};
//! use heromesh::{FileLoader, PuzzleSet};
//!
//! let set = PuzzleSet::load(&FileLoader, "examples/sokoban")?;
//! let export = Writer::new(Format::Grid).with_solutions(true).write(&set, [1])?;
//! assert!(export.text().contains("level \"First delivery\""));
//! assert!(export.text().contains("\nsolution "));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::fmt::Write;

use common::{Diagnostic, Diagnostics};

use super::set::PuzzleSet;
use crate::formats::pictures::{Picture, Pictures};
use crate::formats::sokoban::{self, Cast, Role};
use crate::formats::{Collection, grid, records};
use crate::input::{Gesture, Input};
use crate::level::Level;
use crate::vm::{Machine, Settings};

/// A format that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Rows of characters with a legend.
    Grid,
    /// Free Hero Mesh's text format, which has no pictures and no clicks.
    Text,
    /// A Sokoban collection in plain text. Levels that are not Sokoban are left out.
    Xsb,
    /// The solutions alone in LURD notation, a line for each level.
    Lurd,
}

/// What to write of a set.
#[derive(Clone, Debug)]
pub struct Writer {
    format: Format,
    has_solutions: bool,
    pictures: Pictures,
    roles: Vec<(Role, String)>,
}

/// The text, and what the format could not hold.
#[derive(Clone, Debug)]
pub struct Export {
    text: String,
    warnings: Diagnostics,
}

impl Export {
    /// The whole file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What was left out of it.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }
}

impl Writer {
    /// A writer of levels alone.
    pub fn new(format: Format) -> Self {
        Self { format, has_solutions: false, pictures: Pictures::default(), roles: Vec::new() }
    }

    /// Whether to write the recorded solutions too.
    #[must_use]
    pub fn with_solutions(self, has_solutions: bool) -> Self {
        Self { has_solutions, ..self }
    }

    /// Writes these pictures too. Those that are derived from others come out as pixels.
    #[must_use]
    pub fn with_pictures(self, pictures: Pictures) -> Self {
        Self { pictures, ..self }
    }

    /// Gives a role in Sokoban levels to a class. By default the classes' names decide.
    #[must_use]
    pub fn with_role(mut self, role: Role, class: impl Into<String>) -> Self {
        self.roles.push((role, class.into()));
        self
    }

    /// Writes the levels with these numbers.
    pub fn write(
        &self,
        set: &PuzzleSet,
        numbers: impl IntoIterator<Item = usize>,
    ) -> Result<Export, Diagnostic> {
        let numbers: Vec<usize> = numbers.into_iter().collect();
        let mut collection = Collection::default();
        for &number in &numbers {
            self.gather(set, number, &mut collection)?;
            if collection.is_too_large() {
                return Err(Diagnostic::error("the set is too large to export at once")
                    .with_hint("`--level` exports one level"));
            }
        }
        collection.pictures = self.decoded_pictures()?;
        let mut text = String::new();
        let written = match self.format {
            Format::Grid => grid::write(&mut text, &collection),
            Format::Text => records::write(&mut text, &collection),
            Format::Xsb => return self.write_xsb(set, &numbers, collection),
            Format::Lurd => lurds(&collection).iter().try_for_each(|line| writeln!(text, "{line}")),
        };
        written.map_err(|cause| Diagnostic::error(cause.to_string()))?;
        Ok(Export { text, warnings: collection.warnings })
    }

    /// Adds a level, and its solution if that is wanted and the format can hold it.
    fn gather(
        &self,
        set: &PuzzleSet,
        number: usize,
        collection: &mut Collection,
    ) -> Result<(), Diagnostic> {
        let mut warn = |message: String| collection.warnings.push(Diagnostic::warning(message));
        let level = set.drawing(number)?;
        let is_playable = set.level(number).is_ok();
        if !is_playable {
            warn(format!("level {number} has a class that is no longer in the class file"));
        }
        let is_wanted = self.has_solutions || self.format == Format::Lurd;
        let recorded = if is_wanted { set.solution_for(number, &level)? } else { None };
        let mut moves = recorded.unwrap_or_default();
        let obstacle = match self.format {
            Format::Grid => None,
            Format::Text => (moves.iter().any(|input| matches!(input.0, Gesture::Click(..))))
                .then_some("this format has no clicks"),
            _ if !is_playable => Some("it cannot be replayed"),
            _ => (!moves.iter().all(|&input| sokoban::lurd::letter(input, false).is_some()))
                .then_some("this format has only the arrow keys"),
        };
        if let Some(obstacle) = obstacle.filter(|_| !moves.is_empty()) {
            warn(format!("the solution of level {number} is left out, as {obstacle}"));
            moves.clear();
        }
        collection.push(level, moves);
        Ok(())
    }

    fn write_xsb(
        &self,
        set: &PuzzleSet,
        numbers: &[usize],
        collection: Collection,
    ) -> Result<Export, Diagnostic> {
        let cast = Cast::new(set.program(), &self.roles)?;
        let (mut boards, mut causes) = (Vec::new(), Vec::new());
        for ((number, level), lurd) in
            numbers.iter().zip(&collection.levels).zip(lurds(&collection))
        {
            match sokoban::write(level, &lurd, &cast) {
                Ok(board) => boards.push(board),
                Err(cause) => causes.push((number, cause)),
            }
        }
        if let Some((number, cause)) = causes.first().filter(|_| boards.is_empty()) {
            return Err(Diagnostic::error(format!("level {number} is not Sokoban: {cause}")));
        }
        let mut warnings = collection.warnings;
        for (number, cause) in causes {
            warnings.push(Diagnostic::warning(format!("level {number} is left out: {cause}")));
        }
        Ok(Export { text: boards.join("\n"), warnings })
    }

    fn decoded_pictures(&self) -> Result<Vec<Picture>, Diagnostic> {
        const MAX_PIXELS: usize = 64 << 20;
        let mut pixels = 0;
        let picture = |name: &str| {
            if self.format != Format::Grid {
                return Err(Diagnostic::error("only the grid format holds pictures"));
            }
            let sizes = self.pictures.every_size(name.as_bytes())?;
            pixels += sizes.iter().map(|size| size.pixels().len()).sum::<usize>();
            if pixels > MAX_PIXELS {
                return Err(Diagnostic::error("the set's pictures are too large to export"));
            }
            Ok((name.into(), sizes))
        };
        self.pictures.names().map(picture).collect()
    }
}

/// The solution of each level in LURD notation, which is empty if it has none.
fn lurds(collection: &Collection) -> Vec<String> {
    let spell = |(level, moves): (_, &Vec<Input>)| {
        // A level without moves may be one that cannot be played.
        if moves.is_empty() { None } else { Input::spell_lurd(moves, level) }.unwrap_or_default()
    };
    collection.levels.iter().zip(&collection.solutions).map(spell).collect()
}

impl Input {
    /// Inputs in LURD notation, if all are arrow keys. They are played from the start of the level,
    /// and one that moves a shovable object other than the player gets a capital.
    pub fn spell_lurd(inputs: &[Self], level: &Level) -> Option<String> {
        let shovables = |game: &Machine| -> Vec<(u8, u8)> {
            let objects = game.objects();
            let shovable = objects.filter(|it| it.class.traits.shovable != 0 && !it.is_player());
            shovable.map(|object| (object.x(), object.y())).collect()
        };
        let mut game = Machine::new(level, &Settings::default());
        let mut before = shovables(&game);
        let letter = |&input: &Self| {
            game.step(input);
            let earlier = std::mem::replace(&mut before, shovables(&game));
            sokoban::lurd::letter(input, earlier != before)
        };
        inputs.iter().map(letter).collect()
    }
}
