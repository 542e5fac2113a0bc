//! `evochora extract`.

use std::path::PathBuf;

use clap::Args;
use common::cli::{Failure, FileGuard, report};
use common::text::grouped;
use evochora::census::genome_name;
use evochora::checkpoint::Checkpoint;
use evochora::genomes::Store;
use evochora::{Diagnostic, Machine, Organism, extract};

use crate::folder::guard_of_folder;
use crate::text::{usage, write_out};

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora extract run.ckpt --out winner.evo
  evochora extract run.ckpt --organism 1207
  evochora extract data --genome g871fbd --out winner.evo")]
pub(super) struct Extract {
    /// A checkpoint, or the --out folder of a run
    #[arg(value_name = "FILE|DIR")]
    file: PathBuf,
    /// The organism's id; from a folder, the genome that it was born with [default for a checkpoint:
    /// the youngest that has the commonest genome]
    #[arg(long, value_name = "ID")]
    organism: Option<u64>,
    /// A genome of the folder: its hash, or the start of it
    #[arg(long, value_name = "HASH", conflicts_with = "organism")]
    genome: Option<String>,
    /// The file to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

impl Extract {
    pub(super) fn run(self) -> Result<(), Failure> {
        let extract = if self.file.is_dir() { self.of_folder()? } else { self.of_checkpoint()? };
        write_out(self.out.as_deref(), |out| out.write_all(extract.source().as_bytes()))
    }

    fn of_folder(&self) -> Result<extract::Extract, Failure> {
        let Some(name) = self.genome.clone().or(self.organism.map(|id| format!("@{id}"))) else {
            return usage(
                "say which genome of the folder, with `--genome HASH` or `--organism ID`",
            );
        };
        guard_of_folder(&self.file).check_outputs(&self.out)?;
        let store = Store::open(&self.file)?;
        let entry = store.find(&name)?;
        let extract = extract::Extract::of_entry(entry)?;
        if !extract.is_as_born() {
            report(other_hash(&entry.name()));
        }
        Ok(extract)
    }

    fn of_checkpoint(&self) -> Result<extract::Extract, Failure> {
        let guard = FileGuard::default();
        let machine = Checkpoint::load(&guard, &self.file)?.into_machine();
        if self.genome.is_some() {
            return usage("`--genome` needs the `--out` folder of a run, and not a checkpoint");
        }
        guard.check_outputs(&self.out)?;
        let organism = self.choose(&machine)?;
        let extract = extract::Extract::new(&machine, organism);
        if extract.has_changed() {
            report(changed_since_birth(organism));
        } else if !extract.is_as_born() {
            report(other_hash(&genome_name(organism.genome())));
        }
        Ok(extract)
    }

    fn choose<'a>(&self, machine: &'a Machine) -> Result<Organism<'a>, Diagnostic> {
        let place = format!("in {}, at tick {}", self.file.display(), grouped(machine.tick()));
        let Some(id) = self.organism else {
            let nothing = || Diagnostic::error(format!("nothing is alive {place}"));
            return extract::commonest(machine).ok_or_else(nothing);
        };
        machine.organism(id).ok_or_else(|| {
            Diagnostic::error(format!("organism {id} is not alive {place}")).with_hint(
                "the run's `--out` folder has the genomes of the dead: extract from that",
            )
        })
    }
}

fn other_hash(genome: &str) -> Diagnostic {
    Diagnostic::warning(format!("the source has another hash than {genome}"))
        .with_hint("a comment at its top says why")
}

fn changed_since_birth(organism: Organism<'_>) -> Diagnostic {
    let (id, cells, at_birth) = (organism.id(), organism.body().count(), organism.genome_size());
    let birth = organism.parent().map_or(0, |_| organism.born() + 1);
    Diagnostic::warning(format!(
        "the body of organism {id} differs from the genome that it was born with: \
         its cells were {at_birth} then, and are {cells} now"
    ))
    .with_hint(format!(
        "for that genome, extract `--organism {id}` from the run's `--out` folder, \
         or after running again with `--ticks {birth}`"
    ))
}
