//! `evochora extract`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use common::cli::{Failure, replace_file, stdout};
use common::text::grouped;

use super::session::Session;
use crate::tools::body;
use crate::tools::census::Genomes;
use crate::{Diagnostic, Machine, Organism};

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora extract run.ckpt --out winner.evo
  evochora extract run.ckpt --organism 1207")]
pub(super) struct Extract {
    /// A checkpoint
    file: PathBuf,
    /// The organism's id [default: the youngest that has the commonest genome]
    #[arg(long, value_name = "ID")]
    organism: Option<u64>,
    /// The file to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

impl Extract {
    pub(super) fn run(self) -> Result<(), Failure> {
        let machine = Session::load(&self.file)?.machine;
        let source = body::source(&machine, self.choose(&machine)?);
        if let Some(path) = &self.out {
            return Ok(replace_file(path, |out| out.write_all(source.as_bytes()))?);
        }
        let mut out = stdout();
        out.write_all(source.as_bytes())?;
        Ok(out.flush()?)
    }

    fn choose<'a>(&self, machine: &'a Machine) -> Result<Organism<'a>, Diagnostic> {
        let place = format!("in {}, at tick {}", self.file.display(), grouped(machine.tick()));
        let Some(id) = self.organism else {
            let genomes = Genomes::of(machine);
            // Those born without cells share one genome, and are often the most.
            let rank = |one: &Organism| (one.genome_size() > 0, genomes.carriers(one.genome()));
            let youngest = machine.organisms().max_by_key(rank);
            return youngest.ok_or_else(|| Diagnostic::error(format!("nothing is alive {place}")));
        };
        machine.organism(id).ok_or_else(|| {
            Diagnostic::error(format!("organism {id} is not alive {place}")).with_hint(
                "run to the tick after its birth, which organisms.csv gives, and save a checkpoint",
            )
        })
    }
}
