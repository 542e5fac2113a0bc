//! `import`.

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use common::cli::{Failure, print_json, report, stdout};
use common::text::{counted, printable, quote};
use common::{Diagnostic, Diagnostics, FileLoader};
use serde::Serialize;

use super::SetPath;
use crate::Program;
use crate::formats::Glossary;
use crate::syntax::TextFile;
use crate::tools::convert::xsb::{self, Cast, Role};
use crate::tools::convert::{Collection, grid, records};
use crate::tools::{Filed, Import as Changes, Overwrite};

/// Add levels and pictures to a set from text files
#[derive(clap::Args)]
#[command(after_help = "Examples:
  heromesh import my-game my-game/levels.grid --replace
  heromesh import my-game microban.xsb
  heromesh import my-game edited.txt --level 3")]
pub(super) struct Import {
    #[command(flatten)]
    set: SetPath,
    /// Grid files, levels in Free Hero Mesh's text format, or Sokoban collections
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The files' format [default: told from their contents]
    #[arg(long)]
    format: Option<Format>,
    /// Replace levels that have the same title, and pictures that have the same name
    #[arg(long)]
    replace: bool,
    /// Put the one level that is read in place of this one
    #[arg(long, value_name = "N", conflicts_with = "replace")]
    level: Option<usize>,
    /// The class for Sokoban's floor, wall, goal, box or player [default: told from the names]
    #[arg(long, value_name = "ROLE=CLASS", value_parser = parse_role)]
    role: Vec<(Role, String)>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Rows of characters with a legend
    Grid,
    /// Free Hero Mesh's text format
    Text,
    /// A Sokoban collection
    Xsb,
}

impl Format {
    fn of(file: &TextFile) -> Result<Self, Diagnostic> {
        let (name, text) = (file.source.name(), file.source.text());
        if grid::recognises(text) || name.ends_with(".grid") {
            Ok(Self::Grid)
        } else if records::recognises(text) {
            Ok(Self::Text)
        } else if xsb::recognises(text) {
            Ok(Self::Xsb)
        } else {
            let error = Diagnostic::unreadable(
                name,
                "it is not a grid file, a text level or a Sokoban collection",
            );
            Err(error
                .with_hint("`--format` names the format, and shows where the file departs from it"))
        }
    }
}

fn parse_role(text: &str) -> Result<(Role, String), &'static str> {
    let parsed = text
        .split_once('=')
        .and_then(|(role, class)| Some((Role::from_str(role, true).ok()?, class.to_owned())));
    parsed.ok_or("expected floor, wall, goal, box or player, then `=` and a class")
}

/// The result, as `--json` prints it. Levels are given by their numbers.
#[derive(Serialize)]
struct Summary {
    added: Vec<usize>,
    replaced: Vec<usize>,
    unchanged: Vec<usize>,
    solutions: usize,
    pictures: usize,
}

impl Import {
    pub(super) fn run(self) -> Result<(), Failure> {
        let files = self.set.files()?;
        let mut changes = Changes::begin(&files)?;
        let mut collection = Collection::default();
        for path in &self.files {
            collection.append(self.read(&TextFile::load(&FileLoader, path)?, changes.program())?);
        }
        let overwrite = match self.level {
            Some(number) if collection.levels.len() == 1 => Overwrite::Level(number),
            Some(_) => {
                return Err(Failure::Usage(format!(
                    "`--level` takes one level, but there are {}",
                    collection.levels.len()
                )));
            }
            None if self.replace => Overwrite::Namesakes,
            None => Overwrite::Nothing,
        };
        changes.add(&collection, overwrite)?;
        changes.write()?;
        let numbers = |kinds: &[Filed]| {
            changes
                .levels
                .iter()
                .filter(|(_, filed)| kinds.contains(filed))
                .map(|&(number, _)| number)
                .collect()
        };
        let summary = Summary {
            added: numbers(&[Filed::Added, Filed::AddedNamesake]),
            replaced: numbers(&[Filed::Replaced]),
            unchanged: numbers(&[Filed::Unchanged]),
            solutions: changes.solutions_stored,
            pictures: changes.pictures_stored,
        };
        report(changes.warnings);
        if self.json {
            return Ok(print_json(&summary)?);
        }
        let mut out = stdout();
        writeln!(out, "{}: {summary}", printable(&files.path.to_string_lossy()))?;
        Ok(out.flush()?)
    }

    fn read(&self, file: &TextFile, program: &Program) -> Result<Collection, Diagnostics> {
        let glossary = Glossary::new(file, program);
        let collection = match self.format.map_or_else(|| Format::of(file), Ok)? {
            Format::Grid => grid::read(&glossary)?,
            Format::Text => records::read(&glossary)?,
            Format::Xsb => xsb::read(&glossary, &Cast::new(program, &self.role)?)?,
        };
        if collection.levels.is_empty() && collection.pictures.is_empty() {
            return Err(Diagnostic::error(format!(
                "{} has no levels or pictures",
                quote(file.source.name())
            ))
            .into());
        }
        Ok(collection)
    }
}

impl std::fmt::Display for Summary {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let facts = [
            (self.added.len(), "level", "added"),
            (self.replaced.len(), "level", "replaced"),
            (self.unchanged.len(), "level", "unchanged"),
            (self.solutions, "solution", "recorded"),
            (self.pictures, "picture", "stored"),
        ];
        let facts = facts.iter().filter(|fact| fact.0 > 0);
        let phrases: Vec<String> = facts
            .map(|&(count, noun, verb)| format!("{} {verb}", counted(count as u64, noun)))
            .collect();
        f.write_str(&if phrases.is_empty() { "nothing new".to_owned() } else { phrases.join(", ") })
    }
}
