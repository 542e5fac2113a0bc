//! Matching a run's rows with its genomes, which also know those who have no row yet.

use super::lives::Life;
use crate::tools::census::genome_name;
use crate::tools::genomes::{Entry, Store};

/// What an organism was born with, unless the store is cut or of another run.
pub(crate) fn entry_of<'a>(store: &'a Store, life: &Life) -> Option<Entry<'a>> {
    store.born_with(life.id).filter(|entry| Some(entry.hash()) == life.hash())
}

/// Whether the rows are as those of a run that is still going, or was killed.
pub(crate) fn all_are_dead(lives: &[Life]) -> bool {
    lives.iter().all(|life| life.died.is_some())
}

/// Adds those who were born and have no row, as alive, and counts them. The store is to be read after
/// the rows, so that it has all of those even while the run goes on.
pub(crate) fn add_living(lives: &mut Vec<Life>, store: &Store) -> u64 {
    if !lives.iter().all(|life| entry_of(store, life).is_some()) {
        return 0;
    }
    let has_row = |id| lives.binary_search_by_key(&id, |life| life.id).is_ok();
    let rowless = store.births().filter(|(birth, _)| !has_row(birth.organism));
    let living = Vec::from_iter(rowless.map(|(birth, entry)| Life {
        id: birth.organism,
        parent: Some(birth.parent).filter(|&parent| parent > 0),
        born: birth.tick,
        died: None,
        genome: genome_name(entry.hash()).into(),
        cells: entry.size(),
    }));
    let count = living.len() as u64;
    lives.extend(living);
    lives.sort_by_key(|life| life.id);
    count
}
