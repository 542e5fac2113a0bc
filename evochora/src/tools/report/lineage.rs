//! Dividing a run's family tree into the lineages that mattered.

use crate::tools::readback::{Life, parents};

/// A mutant founds a lineage if it and its descendants, less those in later lineages, lived at
/// least one part in this many of all the ticks that were lived.
const SMALLEST_SHARE: f64 = 25.0;
/// The moments at which each lineage is counted.
pub(super) const MOMENTS: usize = 300;

pub(super) struct Lineage<'a> {
    /// `None` gathers the small families that descend from no other lineage.
    pub(super) founder: Option<&'a Life>,
    /// An earlier lineage.
    pub(super) parent: Option<usize>,
    /// The members alive at each of the [`MOMENTS`].
    pub(super) alive: Vec<i64>,
    pub(super) members: u64,
}

impl Lineage<'_> {
    fn new(founder: Option<&Life>, parent: Option<usize>) -> Lineage<'_> {
        Lineage { founder, parent, alive: vec![0; MOMENTS + 1], members: 0 }
    }

    pub(super) fn name(&self) -> String {
        self.founder.map_or_else(|| "others".to_owned(), |life| format!("#{}", life.id))
    }
}

/// The lineages, parents first. `lives` are sorted by id, and `ticks` is the span of the run. A mutant
/// is one whose hash differs from its parent's, or of which `was_mutated` holds.
pub(super) fn lineages(
    lives: &[Life],
    ticks: (f64, f64),
    was_mutated: impl Fn(&Life) -> bool,
) -> Vec<Lineage<'_>> {
    let parents = parents(lives);
    let is_mutant =
        |child: &Life, parent: &Life| child.genome != parent.genome || was_mutated(child);
    let founds = choose_founders(lives, &parents, ticks.1, is_mutant);

    let mut all = vec![Lineage::new(None, None)];
    let mut lineage_of = Vec::with_capacity(lives.len());
    for ((life, parent), founds) in lives.iter().zip(&parents).zip(founds) {
        let mut own = parent.map_or(0, |parent| lineage_of[parent]);
        if founds {
            all.push(Lineage::new(Some(life), (own > 0).then_some(own)));
            own = all.len() - 1;
        }
        lineage_of.push(own);
        // Births and deaths are marked as changes, and summed below.
        let arrives = life.parent.map_or(0, |_| first_moment_after(life.born, ticks));
        let leaves = life.died.map_or(MOMENTS, |died| first_moment_after(died, ticks));
        all[own].alive[arrives] += 1;
        all[own].alive[leaves.max(arrives)] -= 1;
        all[own].members += 1;
    }
    for lineage in &mut all {
        lineage.alive.truncate(MOMENTS);
        for moment in 1..MOMENTS {
            lineage.alive[moment] += lineage.alive[moment - 1];
        }
    }
    all
}

pub(super) fn tick_of(moment: usize, (first, last): (f64, f64)) -> f64 {
    first + (last - first) * moment as f64 / (MOMENTS - 1) as f64
}

fn first_moment_after(tick: u64, (first, last): (f64, f64)) -> usize {
    let share = (tick as f64 + 1.0 - first) / (last - first).max(1.0);
    ((share * (MOMENTS - 1) as f64).ceil() as usize).min(MOMENTS)
}

/// Walks from the leaves to the roots, cutting off a family once it is large enough.
fn choose_founders(
    lives: &[Life],
    parents: &[Option<usize>],
    last_tick: f64,
    is_mutant: impl Fn(&Life, &Life) -> bool,
) -> Vec<bool> {
    let lived = |life: &Life| {
        let end = life.died.map_or(last_tick, |died| died as f64);
        (end - life.born as f64).max(1.0)
    };
    let mut weights: Vec<f64> = lives.iter().map(lived).collect();
    let enough = weights.iter().sum::<f64>() / SMALLEST_SHARE;
    let few_roots = parents.iter().filter(|one| one.is_none()).count() as f64 <= SMALLEST_SHARE;
    let mut founds = vec![false; lives.len()];
    for index in (0..lives.len()).rev() {
        let large = weights[index] >= enough;
        match parents[index] {
            None => founds[index] = large || few_roots,
            Some(parent) if large && is_mutant(&lives[index], &lives[parent]) => {
                founds[index] = true;
            }
            Some(parent) => weights[parent] += weights[index],
        }
    }
    founds
}

/// The lineage of each band of a Muller plot, from bottom to top. Each
/// lineage is drawn in two halves, with its descendants between them.
pub(super) fn bands(lineages: &[Lineage]) -> Vec<usize> {
    fn add(lineages: &[Lineage], parent: Option<usize>, bands: &mut Vec<usize>) {
        for index in (0..lineages.len()).filter(|&index| lineages[index].parent == parent) {
            bands.push(index);
            add(lineages, Some(index), bands);
            bands.push(index);
        }
    }
    let mut bands = Vec::new();
    add(lineages, None, &mut bands);
    bands
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tools::readback::read_lives;

    #[test]
    fn a_successful_mutant_founds_a_lineage_and_a_failed_one_does_not() {
        let csv = "id,parent,born,died,genome,cells\n\
                   2,1,10,11,gB,5\n1,,0,500,gA,5\n3,1,20,,gA,5\n4,3,100,600,gC,4\n5,4,300,,gC,4\n";
        let lives = read_lives(String::new(), csv.as_bytes()).unwrap();
        let all = lineages(&lives, (0.0, 1000.0), |_| false);
        let facts = |one: &Lineage| {
            let founder = one.founder.map(|life| life.id);
            (founder, one.parent, one.members, one.alive[0], one.alive[MOMENTS - 1])
        };
        let expected = [(Some(1), None, 3, 1, 1), (Some(4), Some(1), 2, 0, 1)];
        assert_eq!(all[1..].iter().map(facts).collect::<Vec<_>>(), expected);
        assert_eq!(bands(&all), [0, 0, 1, 2, 2, 1]);
    }
}
