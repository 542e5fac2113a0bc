//! Where a cell lies in a body, and the placements for the cells that are part of no instruction.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use crate::instructions::Instruction;
use crate::shape::joined;
use crate::{Dialect, Molecule};

/// Coordinates relative to the origin, last axis first, so that they sort row by row.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place(Vec<i64>);

impl Place {
    pub(crate) fn new(coordinates: impl DoubleEndedIterator<Item = i64>) -> Self {
        Self(coordinates.rev().collect())
    }

    pub(super) fn origin(dimensions: usize) -> Self {
        Self(vec![0; dimensions])
    }

    pub(crate) fn dimensions(&self) -> usize {
        self.0.len()
    }

    /// With axis 0 first.
    pub(crate) fn coordinates(&self) -> Vec<i64> {
        self.0.iter().rev().copied().collect()
    }

    pub(super) fn x(&self) -> i64 {
        self.0[self.0.len() - 1]
    }

    pub(super) fn along_row(&self, by: usize) -> Self {
        let mut place = self.clone();
        place.0.iter_mut().rev().take(1).for_each(|x| *x += by as i64);
        place
    }

    /// How far ahead another place is, if it is in the same row.
    pub(crate) fn distance_to(&self, other: &Self) -> Option<usize> {
        let distance = usize::try_from(other.x() - self.x()).ok()?;
        (self.along_row(distance) == *other).then_some(distance)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&joined(self.0.iter().rev(), "|"))
    }
}

/// Each instruction with its cells, from the opcode on.
pub(crate) type Code = BTreeMap<Place, (&'static Instruction, Vec<Molecule>)>;
pub(crate) type Loose = Vec<(Place, Molecule)>;

/// Reads instructions along axis 0, up to `last_x`. The cells that are part of none are left loose.
pub(super) fn decode(
    mut cells: BTreeMap<Place, Molecule>,
    dialect: Dialect,
    last_x: i64,
) -> (Code, Loose) {
    let (mut code, mut loose) = (Code::new(), Loose::new());
    while let Some((place, first)) = cells.pop_first() {
        let length = |one: &Instruction| one.length(dialect, place.dimensions());
        let fits = |one: &&Instruction| place.along_row(length(one) - 1).x() <= last_x;
        let Some(instruction) = Instruction::in_cell(first, dialect).filter(fits) else {
            loose.push((place, first));
            continue;
        };
        let operands = (1..length(instruction))
            .map(|by| cells.remove(&place.along_row(by)).unwrap_or_default());
        let molecules = std::iter::once(first).chain(operands).collect();
        code.insert(place, (instruction, molecules));
    }
    (code, loose)
}

/// One `.PLACE` for each of some cells in a row.
pub(super) fn placements(first: &Place, molecules: &[Molecule]) -> String {
    let cells = molecules.iter().enumerate();
    joined(cells.map(|(by, molecule)| format!(".PLACE {molecule} {}", first.along_row(by))), "; ")
}

/// One `.PLACE` for each run of equal molecules.
pub(super) fn write_loose(text: &mut String, loose: &[(Place, Molecule)]) {
    for run in loose.chunk_by(|one, next| (one.0.along_row(1), one.1) == *next) {
        let (first, molecule) = &run[0];
        let mut axes: Vec<String> = first.0.iter().rev().map(i64::to_string).collect();
        if run.len() > 1 {
            axes[0] += &format!("..{}", first.along_row(run.len() - 1).x());
        }
        _ = writeln!(text, ".PLACE {molecule} {}", axes.join("|"));
    }
}
