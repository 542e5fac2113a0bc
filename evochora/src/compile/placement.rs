//! The boxes of cells that `.PLACE` fills. They stay unexpanded, since one may cover a whole world.

use common::torus::wrap;

use super::files::{Files, Mistake};
use super::operands;
use crate::syntax::{Form, Separator, Term};
use crate::{Molecule, Shape, Topology};

/// Evenly spaced coordinates along one axis.
#[derive(Clone, Copy, Debug)]
struct Run {
    first: i64,
    step: i64,
    count: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Placement {
    pub(super) molecule: Molecule,
    runs: Vec<Run>,
}

impl Placement {
    pub(super) fn read(
        molecule: Molecule,
        term: &Term,
        shape: &Shape,
        files: &Files,
    ) -> Result<Self, Mistake> {
        let axes = operands::components(term, shape.dimensions())?.iter();
        let runs = (axes.zip(shape.extents()))
            .map(|(part, &extent)| Run::read(part, extent, files))
            .collect::<Result<_, _>>()?;
        Ok(Self { molecule, runs })
    }

    pub(super) fn single(molecule: Molecule, at: &[i64]) -> Self {
        Self { molecule, runs: at.iter().map(|&first| Run { first, step: 1, count: 1 }).collect() }
    }

    /// The number of cells, with those counted again that a range wraps onto.
    pub(super) fn count(&self) -> u64 {
        (self.runs.iter()).fold(1, |product, run| product.saturating_mul(run.count))
    }

    pub(super) fn shift(&mut self, by: &[i64]) {
        for (run, by) in self.runs.iter_mut().zip(by) {
            run.first += by;
        }
    }

    pub(super) fn corner(&self) -> Vec<i64> {
        self.runs.iter().map(|run| run.first).collect()
    }

    /// Whether it fills the cell at this position.
    pub(super) fn covers(&self, at: &[i64], shape: &Shape, topology: Topology) -> bool {
        self.runs.iter().zip(at).zip(shape.extents()).all(|((run, &at), &extent)| match topology {
            Topology::Torus => {
                // After one extent's worth of steps the coordinates repeat.
                let mut steps = 0..run.count.min(extent.into()) as i64;
                steps.any(|step| wrap(run.first + step * run.step, extent) == wrap(at, extent))
            }
            Topology::Bounded => {
                (run.first..run.first + run.step * run.count as i64).contains(&at)
                    && (at - run.first) % run.step == 0
            }
        })
    }

    pub(super) fn for_each(&self, mut visit: impl FnMut(&[i64])) {
        let mut at = self.corner();
        for _ in 0..self.count() {
            visit(&at);
            for (coordinate, run) in at.iter_mut().zip(&self.runs) {
                *coordinate += run.step;
                if *coordinate < run.first + run.step * run.count as i64 {
                    break;
                }
                *coordinate = run.first;
            }
        }
    }
}

impl Run {
    fn read(term: &Term, extent: u32, files: &Files) -> Result<Self, Mistake> {
        let number = |term| operands::number(term, files).map(i64::from);
        let (first, step, last) = match &term.form {
            Form::Star => (0, 1, i64::from(extent) - 1),
            Form::Joined(separator, parts) => match (separator, parts.as_slice()) {
                (Separator::Dots, [first, last]) => (number(first)?, 1, number(last)?),
                (Separator::Colon, [first, step, last]) => {
                    (number(first)?, number(step)?, number(last)?)
                }
                _ => return Err(operands::expected("`a..b` or `a:step:b`", term, files)),
            },
            _ => (number(term)?, 1, number(term)?),
        };
        let count = match step {
            1.. if first <= last => (last - first) / step + 1,
            _ if first > last && step != 0 => 0,
            _ => {
                return Err(Mistake::new(term.place, "the step of a range must be at least 1"));
            }
        };
        let count = count as u64;
        Ok(Self { first, step, count })
    }
}
