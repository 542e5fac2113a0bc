//! `export`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueEnum;
use common::cli::{Failure, replace_file, report, stdout};
use common::{Diagnostic, Diagnostics};

use super::{SetPath, level_numbers};
use crate::art::pictures::Gallery;
use crate::input::Gesture;
use crate::tools::convert::{Collection, Picture, grid, records};

/// Write a set's levels as text
#[derive(clap::Args)]
#[command(after_help = "Examples:
  heromesh export examples/sokoban --level 2
  heromesh export examples/frostkeep --solutions --pictures --out all.grid
  heromesh export examples/sokoban --format text")]
pub(super) struct Export {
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
    pub(super) fn run(self) -> Result<(), Failure> {
        if self.pictures && self.format == Format::Text {
            return Err(Failure::Usage("only the grid format holds pictures".to_owned()));
        }
        let (collection, mut text) = (self.collect()?, String::new());
        let written = match self.format {
            Format::Grid => grid::write(&mut text, &collection),
            Format::Text => records::write(&mut text, &collection),
        };
        written.map_err(io::Error::other)?;
        if let Some(path) = &self.out {
            self.set.check_output(path)?;
            return Ok(replace_file(path, |out| out.write_all(text.as_bytes()))?);
        }
        let mut out = stdout();
        out.write_all(text.as_bytes())?;
        Ok(out.flush()?)
    }

    fn collect(&self) -> Result<Collection, Failure> {
        let set = self.set.load()?;
        let (mut collection, mut warnings) = (Collection::default(), Diagnostics::new());
        for number in level_numbers(&set, self.level)? {
            let mut moves =
                if self.solutions { set.solution(number)?.unwrap_or_default() } else { Vec::new() };
            if self.format == Format::Text
                && moves.iter().any(|input| matches!(input.0, Gesture::Click(..)))
            {
                warnings.push(Diagnostic::warning(format!(
                    "the solution of level {number} is left out, as this format has no clicks"
                )));
                moves.clear();
            }
            collection.push(set.level(number)?, moves);
            if collection.is_too_large() {
                return Err(Diagnostic::error("the set is too large to export at once")
                    .with_hint("`--level` exports one level")
                    .into());
            }
        }
        if self.pictures {
            collection.pictures = self.all_pictures()?;
        }
        report(warnings);
        Ok(collection)
    }

    fn all_pictures(&self) -> Result<Vec<Picture>, Diagnostic> {
        const MAX_PIXELS: usize = 64 << 20;
        let Some(file) = self.set.files()?.pictures()? else {
            return Ok(Vec::new());
        };
        let (gallery, mut pixels) = (Gallery::new(Some(&file)), 0);
        let picture = |name: &str| {
            let sizes = gallery.every_size(name.as_bytes())?;
            pixels += sizes.iter().map(|size| size.pixels().len()).sum::<usize>();
            if pixels > MAX_PIXELS {
                return Err(Diagnostic::error(format!(
                    "the pictures of {} are too large to export",
                    file.archive.name
                )));
            }
            Ok((name.into(), sizes))
        };
        file.names().map(picture).collect()
    }
}
