//! An organism's cells as source that compiles to the same cells.
//!
//! ```
//! use evochora::extract::{self, Extract};
//! use evochora::{Machine, MemoryLoader, Settings, Source, compile};
//!
//! let shape = "32x32".parse()?;
//! let source = Source::new("count.evo", "UP: ADDI %DR0 DATA:1\nJMPI UP");
//! let mut machine = Machine::new(&shape, &Settings::default())?;
//! machine.spawn(&compile(&source, &shape, &MemoryLoader::new())?, &[30, 5], 100)?;
//!
//! let organism = extract::commonest(&machine).ok_or("nothing is alive")?;
//! let extract = Extract::new(&machine, organism);
//! assert!(extract.source().ends_with("AT_0_0:\n  ADDI %DR0 DATA:1\n  JMPI AT_0_0\n"));
//! assert!(extract.is_as_born());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(test)]
mod tests;

use common::text::{counted, grouped};

use super::census::{Genomes, genome_name};
#[cfg(feature = "records")]
use super::genomes::Entry;
use super::genomes::Genome;
use crate::{Machine, Organism};

/// The youngest of those born with the commonest genome, if anything is alive.
pub fn commonest(machine: &Machine) -> Option<Organism<'_>> {
    let genomes = Genomes::of(machine);
    // Those born without cells share one genome, and are often the most.
    machine.organisms().max_by_key(|one| (one.genome_size() > 0, genomes.carriers(one.genome())))
}

/// The cells that an organism owns now, or a stored genome, as a program whose origin is the organism's.
#[derive(Clone, Debug)]
pub struct Extract {
    source: String,
    is_as_born: bool,
}

impl Extract {
    /// Writes out an organism of this machine.
    pub fn new(machine: &Machine, organism: Organism<'_>) -> Self {
        let genome = Genome::of_organism(machine, organism);
        let is_as_born =
            genome.hash_as_founder(&organism.origin_position()) == Some(organism.genome());
        let mut source = format!(
            "# Organism {} after {}, in a world of {}: {}.\n# Generation {}; born with genome {}.\n",
            organism.id(),
            counted(machine.tick(), "tick"),
            machine.shape(),
            counted(organism.body().count() as u64, "cell"),
            grouped(organism.generation()),
            genome_name(organism.genome()),
        );
        if !is_as_born {
            source += "# Its body has changed since, and so differs from that genome.\n";
        }
        Self { source: source + &genome.source(), is_as_born }
    }

    /// Writes out a genome of a run's store.
    #[cfg(feature = "records")]
    pub fn of_entry(entry: Entry<'_>) -> Result<Self, crate::Diagnostic> {
        let genome = entry.genome()?;
        let is_as_born = genome.hash_as_founder(&entry.origin()) == Some(entry.hash());
        let mut source = format!(
            "# Genome {}, in a world of {}.\n# It arose in organism {}, born in tick {}.\n",
            entry.name(),
            genome.shape(),
            entry.organism(),
            grouped(entry.born()),
        );
        if let Some(parent) = entry.parent() {
            let causes = crate::shape::joined(entry.causes(), " + ");
            source += &format!("# It came from {} by: {causes}.\n", parent.name());
        }
        if !entry.is_as_born() {
            source +=
                "# Its body had changed when the store began, and so differs from that genome.\n";
        } else if !is_as_born {
            source += "# It also owned empty cells, which source cannot spell, so this has another hash.\n";
        }
        Ok(Self { source: source + &genome.source(), is_as_born })
    }

    /// The program.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// Whether the program has the genome that the organism was born with. Damage changes a body,
    /// and so does all that it writes, such as a child that is not yet born.
    pub fn is_as_born(&self) -> bool {
        self.is_as_born
    }
}
