//! `export`.

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use common::cli::{Failure, report, stdout};
use common::files::replace_file;
use heromesh::export::{self, Writer};

use crate::arguments::SetPath;

/// Write a set's levels as text
#[derive(clap::Args)]
#[command(after_help = "Examples:
  heromesh export examples/sokoban --level 2
  heromesh export examples/frostkeep --solutions --pictures --out all.grid
  heromesh export examples/sokoban --format text")]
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
}

impl Export {
    pub(crate) fn run(self) -> Result<(), Failure> {
        if self.pictures && self.format == Format::Text {
            return Err(Failure::Usage("only the grid format holds pictures".to_owned()));
        }
        let set = self.set.load()?;
        self.set.check_outputs(&self.out)?;
        let mut writer = Writer::new(match self.format {
            Format::Grid => export::Format::Grid,
            Format::Text => export::Format::Text,
        });
        if self.pictures {
            writer = writer.with_pictures(self.set.files()?.pictures()?);
        }
        let numbers = set.level_numbers(self.level)?;
        let export = writer.with_solutions(self.solutions).write(&set, numbers)?;
        report(export.warnings().clone());
        if let Some(path) = &self.out {
            return Ok(replace_file(path, |out| out.write_all(export.text().as_bytes()))?);
        }
        let mut out = stdout();
        out.write_all(export.text().as_bytes())?;
        Ok(out.flush()?)
    }
}
