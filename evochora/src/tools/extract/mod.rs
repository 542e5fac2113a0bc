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

mod dialect_1;
mod dialect_2;
mod place;
mod seams;
#[cfg(test)]
mod tests;

use common::text::{counted, grouped};

use self::place::Place;
use super::census::{Genomes, genome_name};
use crate::{Compiler, Dialect, Machine, MemoryLoader, Organism, Settings, Source};

/// The youngest of those born with the commonest genome, if anything is alive.
pub fn commonest(machine: &Machine) -> Option<Organism<'_>> {
    let genomes = Genomes::of(machine);
    // Those born without cells share one genome, and are often the most.
    machine.organisms().max_by_key(|one| (one.genome_size() > 0, genomes.carriers(one.genome())))
}

/// The cells that an organism owns now, as a program whose origin is the organism's.
#[derive(Clone, Debug)]
pub struct Extract {
    source: String,
    is_as_born: bool,
}

impl Extract {
    /// Writes out an organism of this machine.
    pub fn new(machine: &Machine, organism: Organism<'_>) -> Self {
        let code = write(machine, organism);
        let is_as_born = genome_of(&code, machine, organism) == Some(organism.genome());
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
        Self { source: source + &code, is_as_born }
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

fn write(machine: &Machine, organism: Organism<'_>) -> String {
    let (origin, extents) = (organism.origin_position(), machine.shape().extents());
    let last = seams::last_offsets(machine, organism);
    // Of the offsets that lead to a cell, the highest that is not past the last.
    let offset = |(axis, at): (usize, u32)| {
        let plain = i64::from(at) - i64::from(origin[axis]);
        last[axis] - i64::from(common::torus::wrap(last[axis] - plain, extents[axis]))
    };
    let cells = (organism.body().filter(|cell| !cell.molecule().is_empty()))
        .map(|cell| (Place::new(cell.at().into_iter().enumerate().map(offset)), cell.molecule()));
    let (code, loose) = place::decode(cells.collect(), machine.dialect(), last[0]);
    match machine.dialect() {
        Dialect::One => dialect_1::write(&code, loose),
        Dialect::Two => dialect_2::write(&code, loose),
    }
}

/// The genome of a founder that is made from the code, in the organism's place.
fn genome_of(code: &str, machine: &Machine, organism: Organism<'_>) -> Option<u64> {
    let compiler = Compiler::new(machine.shape()).with_dialect(machine.dialect());
    let program = compiler.compile(&Source::new("", code), &MemoryLoader::new()).ok()?;
    let origin: Vec<i64> = organism.origin_position().into_iter().map(i64::from).collect();
    let settings = Settings::new(machine.dialect()).with_topology(machine.settings().topology());
    let mut empty = Machine::new(machine.shape(), &settings).ok()?;
    empty.spawn(&program, &origin, 1).ok().map(Organism::genome)
}
