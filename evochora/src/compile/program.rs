//! A compiled program.

use std::sync::Arc;

use common::Location;

use super::code_map::CodeMap;
use super::placement::Placement;
use crate::{Dialect, Molecule, MoleculeType, Shape, Topology};

/// The molecules that a source puts into a world of one shape. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Program(pub(super) Arc<Contents>);

#[derive(Clone, Debug)]
pub(super) struct Contents {
    pub(super) dialect: Dialect,
    pub(super) files: usize,
    pub(super) code: Vec<Code>,
    /// Gives indices into `code`.
    pub(super) map: CodeMap,
    pub(super) placements: Vec<(Placement, Location)>,
}

/// One instruction or one label's cell, with coordinates relative to the origin and not yet wrapped.
#[derive(Clone, Debug)]
pub(super) struct Code {
    pub(super) labels: Vec<String>,
    pub(super) at: Vec<i64>,
    pub(super) direction: Vec<i64>,
    pub(super) molecules: Vec<Molecule>,
    /// The full name of its label operand, in dialect 2, where the cell holds only a hash.
    pub(super) target: Option<String>,
    pub(super) location: Location,
}

impl Program {
    pub(super) fn new(contents: Contents) -> Self {
        Self(Arc::new(contents))
    }

    /// The shape that it was compiled for.
    pub fn shape(&self) -> &Shape {
        &self.0.map.shape
    }

    /// The dialect that it was compiled in.
    pub fn dialect(&self) -> Dialect {
        self.0.dialect
    }

    pub(crate) fn topology(&self) -> Topology {
        self.0.map.topology
    }

    /// The statement that fills a cell, given by its coordinates relative to the origin.
    ///
    /// ```
    /// use evochora::{MemoryLoader, Source, compile};
    ///
    /// let source = Source::new("walk.evo", "SYNC\nSEKI 0|1");
    /// let program = compile(&source, &"8x8".parse()?, &MemoryLoader::new())?;
    /// assert_eq!(program.location(&[2, 0]).map(|place| place.line()), Some(2));
    /// assert_eq!(program.location(&[2, 1]), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn location(&self, position: &[i64]) -> Option<Location> {
        let Contents { map, code, placements, .. } = &*self.0;
        if position.len() != map.shape.dimensions() {
            return None;
        }
        let placed = placements
            .iter()
            .rfind(|(placement, _)| placement.covers(position, &map.shape, map.topology));
        match placed {
            Some((_, location)) => Some(location.clone()),
            None => Some(code[map.get(position)? as usize].location.clone()),
        }
    }

    /// The non-empty cells that loading it at the origin fills, sorted by coordinate.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = (Vec<u32>, Molecule)> {
        let shape = self.shape();
        let mut writes = Vec::new();
        self.for_each_write(|at, molecule| {
            writes.extend(self.0.map.cell(at).map(|cell| (shape.rank(cell), cell, molecule)));
        });
        // The last write to a cell wins.
        writes.reverse();
        writes.sort_by_key(|&(rank, ..)| rank);
        writes.dedup_by_key(|&mut (rank, ..)| rank);
        writes.retain(|(.., molecule)| !molecule.is_empty());
        (writes.into_iter()).map(|(_, cell, molecule)| (shape.coordinates(cell), molecule))
    }

    /// Visits what loading writes, in order, at coordinates relative to the origin.
    pub(crate) fn for_each_write(&self, mut write: impl FnMut(&[i64], Molecule)) {
        let mut at = Vec::new();
        for code in &self.0.code {
            at.clone_from(&code.at);
            for &molecule in &code.molecules {
                write(&at, molecule);
                for (coordinate, step) in at.iter_mut().zip(&code.direction) {
                    *coordinate += step;
                }
            }
        }
        for (placement, _) in &self.0.placements {
            placement.for_each(|at| write(at, placement.molecule));
        }
    }

    /// The first cell and the direction of each instruction or label, in the order of the source.
    pub(crate) fn headings(&self) -> impl Iterator<Item = (&[i64], &[i64])> {
        self.0.code.iter().map(|code| (&code.at[..], &code.direction[..]))
    }

    /// The same program with some cells placed over it, as if by the statement at `location`.
    pub(crate) fn overwritten(&self, cells: &[(Vec<i64>, Molecule)], location: &Location) -> Self {
        let mut contents = Contents::clone(&self.0);
        let placements = cells.iter().map(|(at, molecule)| Placement::single(*molecule, at));
        contents.placements.extend(placements.map(|one| (one, location.clone())));
        Self::new(contents)
    }

    /// The number of instructions, with those that the compiler added for calls.
    pub fn instruction_count(&self) -> usize {
        self.0.code.iter().filter(|code| code.molecules[0].kind() == MoleculeType::Code).count()
    }

    /// The number of source files.
    pub fn file_count(&self) -> usize {
        self.0.files
    }
}
