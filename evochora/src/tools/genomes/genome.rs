//! A body as instructions and loose cells.

use std::collections::BTreeMap;

use common::torus::wrap;

use super::place::{self, Code, Loose, Place};
use super::seams::Body;
use super::{dialect_1, dialect_2};
use crate::instructions::describe;
use crate::{
    Compiler, Diagnostics, Dialect, Machine, MemoryLoader, Molecule, Organism, Program, Settings,
    Shape, Source, Topology,
};

/// The cells of a body, with their places relative to its origin.
#[derive(Clone, Debug)]
pub struct Genome {
    dialect: Dialect,
    shape: Shape,
    topology: Topology,
    pub(in crate::tools) code: Code,
    pub(in crate::tools) loose: Loose,
    /// The empty cells that it owns among its operands. They read as any other, but count in its hash.
    #[cfg_attr(not(feature = "diffs"), expect(dead_code))]
    pub(in crate::tools) blanks: Vec<Place>,
}

/// One instruction of a [`Genome`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    at: Vec<i64>,
    text: String,
}

impl Instruction {
    /// The place of its opcode, relative to the origin.
    pub fn at(&self) -> &[i64] {
        &self.at
    }

    /// Its mnemonic and operands.
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl Genome {
    /// The cells that a program fills.
    pub fn of_program(program: &Program) -> Self {
        let (dialect, shape, topology) = (program.dialect(), program.shape(), program.topology());
        // On a torus two places can be one cell, and the later write wins.
        let mut writes = BTreeMap::new();
        program.for_each_write(|at, molecule| {
            let cell = match topology {
                Topology::Torus => vec![shape.cell(at).into()],
                Topology::Bounded => at.to_vec(),
            };
            writes.insert(cell, (Place::new(at.iter().copied()), molecule));
        });
        let cells: BTreeMap<_, _> =
            writes.into_values().filter(|(_, molecule)| !molecule.is_empty()).collect();
        Self::of_cells(dialect, shape, topology, cells, i64::MAX)
    }

    /// `edge` is the highest offset along axis 0 that lies in a bounded world.
    pub(in crate::tools) fn of_cells(
        dialect: Dialect,
        shape: &Shape,
        topology: Topology,
        cells: BTreeMap<Place, Molecule>,
        edge: i64,
    ) -> Self {
        // An instruction may end in empty cells, as long as those do not wrap around onto the body.
        let last_x = match (topology, cells.keys().map(Place::x).min()) {
            (Topology::Torus, Some(first)) => first + i64::from(shape.extents()[0]) - 1,
            _ => edge,
        };
        let empty = cells.iter().filter(|(_, molecule)| molecule.is_empty());
        let mut blanks = Vec::from_iter(empty.map(|(place, _)| place.clone()));
        let (code, loose) = place::decode(cells, dialect, last_x);
        blanks.retain(|place| {
            !code.contains_key(place) && loose.binary_search_by(|(at, _)| at.cmp(place)).is_err()
        });
        Self { dialect, shape: shape.clone(), topology, code, loose, blanks }
    }

    /// The cells that an organism of this machine owns now.
    pub fn of_organism(machine: &Machine, organism: Organism<'_>) -> Self {
        Self::of_body(&Body::of(machine, organism))
    }

    pub(super) fn of_body(body: &Body<'_>) -> Self {
        let Body { dialect, shape, topology, .. } = *body;
        let last = body.last_offsets();
        // Of the offsets that lead to a cell, the highest that is not past the last.
        let offset = |(axis, at): (usize, u32)| {
            last[axis] - i64::from(wrap(last[axis] - i64::from(at), shape.extents()[axis]))
        };
        let place = |cell| Place::new(shape.coordinates(cell).into_iter().enumerate().map(offset));
        // An empty cell that a mutation has given it reads as a `NOP`.
        let cells = body.cells.iter().map(|(&cell, &(molecule, _))| (place(cell), molecule));
        Self::of_cells(dialect, shape, topology, cells.collect(), last[0])
    }

    /// Its dialect.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The shape of the world that it comes from.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The topology of that world.
    pub fn topology(&self) -> Topology {
        self.topology
    }

    /// The instructions that run along axis 0, row by row. Labels and loose cells are not among them.
    pub fn instructions(&self) -> Vec<Instruction> {
        let instructions = self.code.iter().map(|(place, (_, cells))| Instruction {
            at: place.coordinates(),
            text: describe(cells, self.dialect, place.dimensions()),
        });
        instructions.collect()
    }

    /// Source that compiles to its cells.
    pub fn source(&self) -> String {
        match self.dialect {
            Dialect::One => dialect_1::write(&self.code, self.loose.clone()),
            Dialect::Two => dialect_2::write(&self.code, self.loose.clone()),
        }
    }

    /// Compiles it in its own dialect, for the compiler's world. That fails if the world has other
    /// dimensions or is too small.
    pub fn program(&self, compiler: &Compiler) -> Result<Program, Diagnostics> {
        let compiler = compiler.clone().with_dialect(self.dialect);
        compiler.compile(&Source::new("genome", self.source()), &MemoryLoader::new())
    }

    /// The hash of a founder that is made from its source, with its origin there in its own world.
    pub(in crate::tools) fn hash_as_founder(&self, origin: &[i32]) -> Option<u64> {
        let program = self.program(&Compiler::new(&self.shape)).ok()?;
        let origin: Vec<i64> = origin.iter().copied().map(i64::from).collect();
        let settings = Settings::new(self.dialect).with_topology(self.topology);
        let mut empty = Machine::new(&self.shape, &settings).ok()?;
        empty.spawn(&program, &origin, 1).ok().map(Organism::genome)
    }
}
