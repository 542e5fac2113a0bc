//! Finding the wizards within a radius without asking them all.

use super::wizard::Wizard;
use crate::space::{Position, Shape};

/// The wizards awake at one moment, sorted along the axis on which they are most spread out.
#[derive(Clone, Debug, Default)]
pub(super) struct Nearby {
    axis: usize,
    sorted: Vec<Entry>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    key: u32,
    position: Position,
    index: u32,
}

impl Nearby {
    pub(super) fn rebuild(&mut self, wizards: &[Wizard]) {
        let (mut low, mut high) = ([u32::MAX; 3], [0; 3]);
        self.sorted.clear();
        for (index, wizard) in (0..).zip(wizards).filter(|(_, wizard)| wizard.is_awake()) {
            for (axis, at) in wizard.position.into_iter().enumerate() {
                low[axis] = low[axis].min(at);
                high[axis] = high[axis].max(at);
            }
            self.sorted.push(Entry { key: 0, position: wizard.position, index });
        }
        self.axis = (0..3).max_by_key(|&axis| high[axis].saturating_sub(low[axis])).unwrap_or(0);
        self.sorted.iter_mut().for_each(|entry| entry.key = entry.position[self.axis]);
        self.sorted.sort_unstable_by_key(|entry| entry.key);
    }

    /// Visits the index of each wizard within the radius, in no stated order.
    #[inline]
    pub(super) fn visit(
        &self,
        shape: Shape,
        centre: Position,
        radius: i64,
        mut visit: impl FnMut(usize),
    ) {
        let side = shape.sides()[self.axis];
        let reach = radius.clamp(0, side.into()) as u32;
        // The band of keys starts at `first`, and may run round the end of the world.
        let round_from = |start: u32, key: u32| {
            if key >= start { key - start } else { key + side - start }
        };
        let first = round_from(reach, centre[self.axis]);
        let (before, after) =
            self.sorted.split_at(self.sorted.partition_point(|entry| entry.key < first));
        for entry in after.iter().chain(before) {
            if round_from(first, entry.key) > 2 * reach {
                break;
            }
            if shape.within(centre, entry.position, radius) {
                visit(entry.index as usize);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Settings;
    use crate::compile::Spawn;

    proptest! {
        #![proptest_config(xtask::seeded(1000))]

        #[test]
        fn it_finds_just_those_within_the_radius(
            sides in prop::array::uniform3(1..12_u32),
            places in prop::collection::vec(any::<[i64; 3]>(), 0..20),
            centre in any::<[i64; 3]>(),
            radius in prop_oneof![-1..14_i64, any::<i64>()],
        ) {
            let shape = Shape::new(sides)?;
            let centre = shape.reduce(centre);
            let wizards: Vec<_> = places
                .into_iter()
                .map(|place| Wizard::new(1, &Spawn::at(shape.reduce(place)), &Settings::default()))
                .collect();
            let mut nearby = Nearby::default();
            nearby.rebuild(&wizards);
            let mut found = Vec::new();
            nearby.visit(shape, centre, radius, |index| found.push(index));
            found.sort_unstable();
            let within = |&index: &usize| shape.within(centre, wizards[index].position, radius);
            prop_assert_eq!(found, (0..wizards.len()).filter(within).collect::<Vec<_>>());
        }
    }
}
