//! The rows of `organisms.csv`.

use std::path::Path;

use serde::Deserialize;

use crate::tools::census::{Life, genome_name};
use crate::{Death, Diagnostic, Organism};

pub(super) const HEADS: [&str; 13] = [
    "id",
    "parent",
    "founder",
    "generation",
    "born",
    "died",
    "death",
    "genome",
    "cells",
    "children",
    "failures",
    "energy",
    "entropy",
];

/// One organism, under [`HEADS`].
pub(super) fn row(organism: Organism) -> [String; HEADS.len()] {
    fn or_empty(value: Option<impl ToString>) -> String {
        value.map(|value| value.to_string()).unwrap_or_default()
    }
    let (died, cause) = organism.death().unzip();
    [
        organism.id().to_string(),
        or_empty(organism.parent()),
        organism.founder().to_string(),
        organism.generation().to_string(),
        organism.born().to_string(),
        or_empty(died),
        or_empty(cause),
        genome_name(organism.genome()),
        organism.genome_size().to_string(),
        organism.children().to_string(),
        organism.failures().to_string(),
        organism.energy().to_string(),
        organism.entropy().to_string(),
    ]
}

/// The dead that a run's [`ORGANISMS_FILE`](super::ORGANISMS_FILE) lists, in the order of their deaths.
pub fn read_dead(path: impl AsRef<Path>) -> Result<Vec<Life>, Diagnostic> {
    #[derive(Deserialize)]
    struct Row {
        id: u64,
        parent: Option<u64>,
        born: u64,
        death: String,
        genome: String,
        energy: i64,
        entropy: i64,
        failures: u64,
    }
    let unreadable = |cause| Diagnostic::unreadable(path.as_ref().display(), cause);
    let mut dead = Vec::new();
    for row in csv::Reader::from_path(&path).map_err(unreadable)?.deserialize() {
        let Row { id, parent, born, death, genome, energy, entropy, failures } =
            row.map_err(unreadable)?;
        let death =
            [Death::Energy, Death::Entropy].into_iter().find(|one| one.to_string() == death);
        let genome = genome.strip_prefix('g').and_then(|hex| u64::from_str_radix(hex, 16).ok());
        if death.is_some() {
            dead.push(Life { id, parent, born, death, energy, entropy, failures, genome });
        }
    }
    Ok(dead)
}
