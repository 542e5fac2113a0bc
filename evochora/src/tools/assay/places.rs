//! Where the founders of a contest start.

use std::collections::{BTreeMap, HashMap};

use common::Rng;

use crate::{Program, Shape, Topology};

/// The random stream of the places, which no organism or source draws from.
const STREAM: u64 = (1 << 62) + 1;
/// The places tried for one founder before the world counts as full.
const TRIES: usize = 1000;

/// The room that a founder needs, whichever side it is of.
pub(super) struct Footprint<'a> {
    shape: &'a Shape,
    topology: Topology,
    /// The first and the last cell on axis 0, by the other coordinates. All between counts as
    /// taken, so that nobody starts inside a hollow body.
    rows: BTreeMap<Vec<i64>, [i64; 2]>,
}

impl<'a> Footprint<'a> {
    pub(super) fn of(sides: &'a [Program; 2], topology: Topology) -> Self {
        let shape = sides[0].shape();
        let mut rows = BTreeMap::from([(vec![0; shape.dimensions() - 1], [0, 0])]);
        for program in sides {
            program.for_each_write(|at, _| match rows.get_mut(&at[1..]) {
                Some([first, last]) => (*first, *last) = (at[0].min(*first), at[0].max(*last)),
                None => _ = rows.insert(at[1..].to_vec(), [at[0]; 2]),
            });
        }
        Self { shape, topology, rows }
    }

    /// Up to `count` random origins at which the bodies lie in the world and do not touch end to end.
    pub(super) fn scatter(&self, count: usize, seed: u64) -> Vec<Vec<i64>> {
        let mut rng = Rng::new(seed, STREAM);
        let mut taken: HashMap<Vec<i64>, Vec<[i64; 2]>> = HashMap::new();
        let mut place = || {
            let origin: Vec<i64> = (self.shape.extents().iter())
                .map(|&extent| rng.below(extent.into()) as i64)
                .collect();
            let rows = self.rows_at(&origin)?;
            let is_free = |(row, span): &(Vec<i64>, [i64; 2])| {
                taken.get(row).is_none_or(|all| !all.iter().any(|&one| self.meet(one, *span)))
            };
            rows.iter().all(is_free).then(|| {
                rows.into_iter().for_each(|(row, span)| taken.entry(row).or_default().push(span));
                origin
            })
        };
        (0..count).map_while(|_| (0..TRIES).find_map(|_| place())).collect()
    }

    /// The rows of a body with this origin, unless it would cross a bound.
    fn rows_at(&self, origin: &[i64]) -> Option<Vec<(Vec<i64>, [i64; 2])>> {
        let extents = self.shape.extents();
        let along = |axis: usize, offset: i64| {
            let (at, extent) = (origin[axis] + offset, i64::from(extents[axis]));
            let fits = self.topology == Topology::Torus || (0..extent).contains(&at);
            fits.then(|| at.rem_euclid(extent))
        };
        let moved = |(row, &[first, last]): (&Vec<i64>, &[i64; 2])| {
            let row = (1..).zip(row).map(|(axis, &at)| along(axis, at)).collect::<Option<_>>()?;
            let start = along(0, last).and(along(0, first))?;
            Some((row, [start, start + last - first]))
        };
        self.rows.iter().map(moved).collect()
    }

    /// Whether two spans of one row overlap or touch, around the edge too.
    fn meet(&self, one: [i64; 2], other: [i64; 2]) -> bool {
        let width = i64::from(self.shape.extents()[0]);
        let reaches = |[first, last]: [i64; 2], start: i64| {
            (start - first).rem_euclid(width) <= last - first + 1
        };
        reaches(one, other[0]) || reaches(other, one[0])
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{Compiler, Dialect, Machine, MemoryLoader, Settings, Source};

    proptest! {
        #![proptest_config(xtask::seeded(60))]

        #[test]
        fn every_founder_gets_its_whole_body(seed: u64, is_bounded: bool, x in -9..9, y in -3..3) {
            let topology = if is_bounded { Topology::Bounded } else { Topology::Torus };
            let shape = "40x12".parse().unwrap();
            let compiler = Compiler::new(&shape).with_dialect(Dialect::Two).with_topology(topology);
            let texts = ["SYNC; SYNC; SYNC".to_owned(), format!(".ORG {x}|{y}; SYNC; SYNC; SYNC")];
            let sides = texts.map(|text| {
                compiler.compile(&Source::new("main.evo", text), &MemoryLoader::new()).unwrap()
            });
            let places = Footprint::of(&sides, topology).scatter(500, seed);
            prop_assert!((8..500).contains(&places.len()));

            let settings = Settings::new(Dialect::Two).with_topology(topology);
            let mut machine = Machine::new(&shape, &settings).unwrap();
            for (place, program) in places.iter().zip(sides.iter().cycle()) {
                machine.spawn(program, place, 1).unwrap();
            }
            prop_assert!(machine.organisms().all(|one| one.body().count() == 3));
        }
    }
}
