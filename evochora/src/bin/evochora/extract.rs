//! `evochora extract`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use common::cli::{Failure, FileGuard, replace_file, report, stdout};
use common::text::grouped;
use evochora::checkpoint::Checkpoint;
use evochora::{Diagnostic, Machine, Organism, extract};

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
        let guard = FileGuard::default();
        let machine = Checkpoint::load(&guard, &self.file)?.into_machine();
        guard.check_outputs(&self.out)?;
        let organism = self.choose(&machine)?;
        let extract = extract::Extract::new(&machine, organism);
        if !extract.is_as_born() {
            report(changed_since_birth(organism));
        }
        let source = extract.source();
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
            let nothing = || Diagnostic::error(format!("nothing is alive {place}"));
            return extract::commonest(machine).ok_or_else(nothing);
        };
        machine.organism(id).ok_or_else(|| {
            Diagnostic::error(format!("organism {id} is not alive {place}")).with_hint(
                "run to the tick after its birth, which organisms.csv gives, and save a checkpoint",
            )
        })
    }
}

fn changed_since_birth(organism: Organism<'_>) -> Diagnostic {
    let (id, cells, at_birth) = (organism.id(), organism.body().count(), organism.genome_size());
    let birth = organism.parent().map_or(0, |_| organism.born() + 1);
    Diagnostic::warning(format!(
        "the body of organism {id} differs from the genome that it was born with: \
         its cells were {at_birth} then, and are {cells} now"
    ))
    .with_hint(format!(
        "for that genome, run again with `--ticks {birth}` and extract `--organism {id}`"
    ))
}
