//! An organism's own cells as source.

use evochora::genomes::Genome;
use evochora::{Compiler, Machine, Organism, Program};
use serde::Serialize;
use tsify::Tsify;

use super::sources::offset_of_ip;

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct WorldListing {
    source: String,
    /// The line that it runs next, unless it has strayed from its body.
    line: Option<usize>,
}

/// It keeps the last source with its program, which tells the line of each cell.
#[derive(Default)]
pub(super) struct Lister {
    source: String,
    program: Option<Program>,
}

impl Lister {
    pub(super) fn list(&mut self, machine: &Machine, organism: Organism<'_>) -> WorldListing {
        let genome = Genome::of_organism(machine, organism);
        let source = genome.source();
        if source != self.source {
            let compiler = Compiler::new(machine.shape()).with_topology(genome.topology());
            *self = Self { source, program: genome.program(&compiler).ok() };
        }
        let place = self.program.as_ref().and_then(|it| it.location(&offset_of_ip(organism)));
        WorldListing { source: self.source.clone(), line: place.map(|place| place.line()) }
    }
}
