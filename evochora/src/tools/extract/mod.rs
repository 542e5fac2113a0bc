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
    has_changed: bool,
}

/// Loading a program gives an empty cell no owner, while dialect 2's mutations do.
const OWNS_EMPTY_CELLS: &str =
    "# It also owns empty cells, which source cannot spell, so this has another hash.\n";

impl Extract {
    /// Writes out an organism of this machine.
    pub fn new(machine: &Machine, organism: Organism<'_>) -> Self {
        let genome = Genome::of_organism(machine, organism);
        let is_as_born =
            genome.hash_as_founder(&organism.origin_position()) == Some(organism.genome());
        let cells = organism.body().count();
        let owns_empty_cells = organism.body().any(|cell| cell.molecule().is_empty());
        let has_changed =
            !is_as_born && (!owns_empty_cells || cells != organism.genome_size() as usize);
        let mut source = format!(
            "# Organism {} after {}, in a world of {}: {}.\n# Generation {}; born with genome {}.\n",
            organism.id(),
            counted(machine.tick(), "tick"),
            machine.shape(),
            counted(cells as u64, "cell"),
            grouped(organism.generation()),
            genome_name(organism.genome()),
        );
        if has_changed {
            source += "# Its body has changed since, and so differs from that genome.\n";
        } else if !is_as_born {
            source += OWNS_EMPTY_CELLS;
        }
        Self { source: source + &genome.source(), is_as_born, has_changed }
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
        let has_changed = !entry.is_as_born();
        if has_changed {
            source +=
                "# Its body had changed when the store began, and so differs from that genome.\n";
        } else if !is_as_born {
            source += OWNS_EMPTY_CELLS;
        }
        Ok(Self { source: source + &genome.source(), is_as_born, has_changed })
    }

    /// The program.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// Whether the program has the genome that the organism was born with. It does not if the body
    /// [has changed](Self::has_changed), or owns empty cells, which source cannot spell.
    pub fn is_as_born(&self) -> bool {
        self.is_as_born
    }

    /// Whether the body is known to differ from that at birth. Damage changes it, and so does all
    /// that it writes, such as a child that is not yet born. In a living body that owns empty cells,
    /// only a change in the number of cells shows.
    pub fn has_changed(&self) -> bool {
        self.has_changed
    }
}
