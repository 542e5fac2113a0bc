//! `evochora phylogeny`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use common::cli::{Failure, report};
use evochora::{Diagnostic, phylogeny};

use crate::folder::guard_of_folder;
use crate::text::write_out;

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora phylogeny data --format newick --out organisms.nwk
  evochora phylogeny data --format alife --genomes --out genomes.csv")]
pub(super) struct Phylogeny {
    /// The --out folder of a run
    dir: PathBuf,
    /// The format
    #[arg(long, value_enum, default_value_t = Format::Alife)]
    format: Format,
    /// Give each genome a node, and not each organism
    #[arg(long)]
    genomes: bool,
    /// Join several founders under a root with id 0, for tools that take only one tree; newick always does
    #[arg(long)]
    one_root: bool,
    /// The file to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    /// The CSV table of the ALife Data Standards
    Alife,
    /// One Newick tree, with lengths in ticks
    Newick,
}

impl Phylogeny {
    pub(super) fn run(self) -> Result<(), Failure> {
        guard_of_folder(&self.dir).check_outputs(&self.out)?;
        let tree = match (self.genomes, self.format) {
            (false, _) => phylogeny::Phylogeny::of_organisms(&self.dir)?,
            (true, Format::Newick) => phylogeny::Phylogeny::of_genomes(&self.dir)?,
            (true, Format::Alife) => {
                phylogeny::Phylogeny::of_genomes(&self.dir)?.with_changes(&self.dir)?
            }
        };
        let tree = tree.with_one_root(self.one_root);
        tree.notices().iter().for_each(|notice| report(Diagnostic::warning(notice)));
        write_out(self.out.as_deref(), |out| match self.format {
            Format::Alife => tree.write_alife(out),
            Format::Newick => tree.write_newick(out),
        })
    }
}
