//! Dividing a run's family tree into the lineages that mattered.

use std::io::Read;

use common::Diagnostic;

use super::numbers::Kind;
use super::rows::{Rows, repeated};

/// A mutant founds a lineage if it and its descendants, less those in later lineages, lived at
/// least one part in this many of all the ticks that were lived.
const SMALLEST_SHARE: f64 = 25.0;
/// The moments at which each lineage is counted.
pub(super) const MOMENTS: usize = 300;

/// One row of `organisms.csv`.
pub(super) struct Life {
    pub(super) id: u64,
    parent: Option<u64>,
    pub(super) born: u64,
    pub(super) died: Option<u64>,
    pub(super) genome: Box<str>,
    pub(super) cells: u32,
}

pub(super) fn read_lives(name: String, input: impl Read) -> Result<Vec<Life>, Diagnostic> {
    let mut rows = Rows::new(name, input, "id")?;
    let (id, parent) = (rows.column("id")?, rows.column("parent")?);
    let (born, died) = (rows.column("born")?, rows.column("died")?);
    let (genome, cells) = (rows.column("genome")?, rows.column("cells")?);
    let cause = rows.column("death").ok();
    let mut lives = Vec::new();
    while rows.advance()? {
        let optional =
            |column| Ok::<_, Diagnostic>(rows.number(column, Kind::Whole)?.map(|n| n as u64));
        // A 0 is a real tick only if the death has a cause. Otherwise it fills an empty field.
        let has_cause = || cause.is_none_or(|cause| rows.text(cause).contains(char::is_alphabetic));
        lives.push(Life {
            id: rows.required(id)? as u64,
            // Ids count from 1, so a 0 was filled in for an empty field.
            parent: optional(parent)?.filter(|&parent| parent > 0),
            born: rows.required(born)? as u64,
            died: optional(died)?.filter(|&died| died > 0 || has_cause()),
            genome: rows.text(genome).into(),
            cells: optional(cells)?.unwrap_or(0) as u32,
        });
    }
    lives.sort_by_key(|life| life.id);
    if let Some(pair) = lives.windows(2).find(|pair| pair[0].id == pair[1].id) {
        return Err(repeated(rows.name(), "organism", pair[0].id));
    }
    Ok(lives)
}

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
}

/// The lineages, parents first. `lives` are sorted by id, and `ticks` is the span of the run.
pub(super) fn lineages(lives: &[Life], ticks: (f64, f64)) -> Vec<Lineage<'_>> {
    let parent_of = |(index, life): (usize, &Life)| {
        let found = lives[..index].binary_search_by_key(&life.parent?, |life| life.id);
        found.ok()
    };
    let parents: Vec<Option<usize>> = lives.iter().enumerate().map(parent_of).collect();
    let founds = choose_founders(lives, &parents, ticks.1);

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
fn choose_founders(lives: &[Life], parents: &[Option<usize>], last_tick: f64) -> Vec<bool> {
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
            Some(parent) if large && lives[parent].genome != lives[index].genome => {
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

    #[test]
    fn zeros_in_place_of_empty_fields_kill_nobody() {
        let csv = "id,parent,born,died,death,genome,cells\n1,0,0,0,0,gA,5\n2,0,0,0,energy,gA,5\n";
        let lives = read_lives(String::new(), csv.as_bytes()).unwrap();
        assert_eq!([lives[0].died, lives[1].died], [None, Some(0)]);
    }

    #[test]
    fn a_successful_mutant_founds_a_lineage_and_a_failed_one_does_not() {
        let csv = "id,parent,born,died,genome,cells\n\
                   2,1,10,11,gB,5\n1,,0,500,gA,5\n3,1,20,,gA,5\n4,3,100,600,gC,4\n5,4,300,,gC,4\n";
        let lives = read_lives(String::new(), csv.as_bytes()).unwrap();
        let all = lineages(&lives, (0.0, 1000.0));
        let facts = |one: &Lineage| {
            let founder = one.founder.map(|life| life.id);
            (founder, one.parent, one.members, one.alive[0], one.alive[MOMENTS - 1])
        };
        let expected = [(Some(1), None, 3, 1, 1), (Some(4), Some(1), 2, 0, 1)];
        assert_eq!(all[1..].iter().map(facts).collect::<Vec<_>>(), expected);
        assert_eq!(bands(&all), [0, 0, 1, 2, 2, 1]);
    }
}
