//! Which statement of its founder's source an organism has reached.

use std::cell::OnceCell;
use std::collections::HashMap;

use common::Location;
use evochora::config::Experiment;
use evochora::{Machine, Molecule, MoleculeType, Organism, Program};

struct Founder {
    program: Program,
    /// It is filled when first needed, since there may be thousands of founders.
    cells: OnceCell<HashMap<Vec<u32>, Molecule>>,
}

/// The founders, in the order of their ids.
pub(super) struct Sources(Vec<Founder>);

impl Sources {
    pub(super) fn new(experiment: &Experiment) -> Self {
        let programs = experiment.founders().iter().map(|founder| founder.program().clone());
        Self(programs.map(|program| Founder { program, cells: OnceCell::new() }).collect())
    }

    /// There is none where a mutant no longer has the instruction that the source put there.
    pub(super) fn location(&self, machine: &Machine, organism: Organism<'_>) -> Option<Location> {
        let Founder { program, cells } = self.0.get(organism.founder() as usize - 1)?;
        let offset = offset_of_ip(organism);
        let written = cells.get_or_init(|| program.cells().collect());
        let written = written.get(&machine.cell(&offset)?.at()).copied().unwrap_or(Molecule::EMPTY);
        let ip: Vec<i64> = organism.ip_position().into_iter().map(i64::from).collect();
        let found = machine.cell(&ip)?.molecule();
        let are_labels = [written, found].map(Molecule::kind) == [MoleculeType::Label; 2];
        program.location(&offset).filter(|_| found == written || are_labels)
    }
}

/// Where the instruction pointer is, from the organism's origin.
pub(super) fn offset_of_ip(organism: Organism<'_>) -> Vec<i64> {
    let pairs = organism.ip_position().into_iter().zip(organism.origin_position());
    pairs.map(|(ip, origin)| i64::from(ip) - i64::from(origin)).collect()
}
