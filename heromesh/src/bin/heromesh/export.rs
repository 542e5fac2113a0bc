//! `export`.

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use common::cli::{Failure, report, stdout};
use common::files::replace_file;
use heromesh::export::{self, Writer};
use heromesh::import::Role;

use crate::arguments::{SetPath, parse_role};

/// Write a set's levels as text
#[derive(clap::Args)]
#[command(after_help = "Examples:
  heromesh export examples/sokoban --level 2
  heromesh export examples/frostkeep --solutions --pictures --out all.grid
  heromesh export examples/sokoban --format xsb --solutions")]
pub(crate) struct Export {
    #[command(flatten)]
    set: SetPath,
    /// Only this level [default: all]
    #[arg(long, value_name = "N")]
    level: Option<usize>,
    /// The format to write
    #[arg(long, default_value = "grid")]
    format: Format,
    /// Include the recorded solutions
    #[arg(long)]
    solutions: bool,
    /// Include the pictures, in the grid format
    #[arg(long)]
    pictures: bool,
    /// The class for Sokoban's floor, wall, goal, box or player [default: told from the names]
    #[arg(long, value_name = "ROLE=CLASS", value_parser = parse_role)]
    role: Vec<(Role, String)>,
    /// The file to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// Rows of characters with a legend
    Grid,
    /// Free Hero Mesh's text format
    Text,
    /// A Sokoban collection in plain text
    #[value(alias = "sok")]
    Xsb,
    /// The solutions alone in LURD notation, a line for each level
    Lurd,
}

impl Export {
    pub(crate) fn run(self) -> Result<(), Failure> {
        if self.pictures && self.format != Format::Grid {
            return Err(Failure::Usage("only the grid format holds pictures".to_owned()));
        }
        let build = self.set.load()?;
        let set = build.set();
        self.set.check_outputs(&self.out)?;
        let mut writer = Writer::new(match self.format {
            Format::Grid => export::Format::Grid,
            Format::Text => export::Format::Text,
            Format::Xsb => export::Format::Xsb,
            Format::Lurd => export::Format::Lurd,
        });
        for (role, class) in &self.role {
            writer = writer.with_role(*role, class);
        }
        if self.pictures {
            writer = writer.with_pictures(build.pictures().clone());
        }
        let numbers = set.level_numbers(self.level)?;
        let export = writer.with_solutions(self.solutions).write(set, numbers)?;
        report(export.warnings().clone());
        if let Some(path) = &self.out {
            return Ok(replace_file(path, |out| out.write_all(export.text().as_bytes()))?);
        }
        let mut out = stdout();
        out.write_all(export.text().as_bytes())?;
        Ok(out.flush()?)
    }
}
