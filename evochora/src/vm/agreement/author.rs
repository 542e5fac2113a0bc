//! Random worlds whose organisms run into one another.

use common::Rng;

use crate::instructions::{Instruction, LocationRegister, Operand, Operation, Register};
use crate::shape::joined;
use crate::{
    Compiler, Dialect, EnergySource, LabelMatching, Machine, MemoryLoader, Molecule, MoleculeType,
    Mutation, Plugin, Policy, Settings, Shape, Source, Thermodynamics, Topology,
};

const SHAPES: [&str; 10] = [
    "60",
    "40x1",
    "9x2",
    "48x2",
    "30x4",
    "5x5",
    "40x12",
    "36x2x2",
    "32x4x3",
    "60x1x2x1x1x1x1x1x1x1x2",
];

/// A founder, whose cells lie along axis 0.
pub(super) struct Founder {
    pub(super) start: Vec<i32>,
    pub(super) cells: Vec<Molecule>,
    pub(super) energy: u32,
}

/// Writes programs, mostly sound, that loop and keep their data pointers busy among the code.
pub(super) struct Author {
    rng: Rng,
    dialect: Dialect,
    pub(super) shape: Shape,
}

impl Author {
    pub(super) fn new(seed: u64, dialect: Dialect) -> Self {
        let mut rng = Rng::new(seed, 0);
        let shape = rng.pick(&SHAPES).unwrap().parse().unwrap();
        Self { rng, dialect, shape }
    }

    pub(super) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        *self.rng.pick(items).unwrap()
    }

    fn vector(&mut self) -> Vec<Molecule> {
        let mut parts = vec![0; self.shape.dimensions()];
        for _ in 0..self.pick(&[1, 1, 1, 1, 1, 1, 1, 1, 0, 3]) {
            let axis = self.rng.index(parts.len());
            parts[self.pick(&[0, axis, axis])] += self.pick(&[1, -1, 1, -1, 1, -1, 1, -1, 70_000]);
        }
        parts.into_iter().map(Molecule::data).collect()
    }

    /// A few keys that are within a bit or two of one another.
    fn key(&mut self, kind: MoleculeType) -> Molecule {
        Molecule::new(kind, self.pick(&[0, 0, 1, 3, 4, 120]))
    }

    fn literal(&mut self) -> Molecule {
        let all: Vec<_> = Instruction::all(self.dialect).collect();
        let (opcode, any) =
            (self.pick(&all).molecule(self.dialect).value(), self.rng.next_u32() as i32);
        let kind = self.pick(MoleculeType::all(self.dialect));
        Molecule::new(
            self.pick(&[kind, MoleculeType::Data]),
            self.pick(&[0, 0, 1, 1, -1, -1, 2, 4, opcode, opcode, any]),
        )
    }

    fn register(&mut self, is_location: bool) -> Molecule {
        let dialect = self.dialect;
        let values: Vec<_> = Register::all(dialect).map(|one| one.molecule(dialect)).collect();
        let locations: Vec<_> =
            LocationRegister::all(dialect).map(|one| one.molecule(dialect)).collect();
        let (right, wrong) = if is_location { (locations, values) } else { (values, locations) };
        match self.rng.index(24) {
            0 => Molecule::data(8),
            1 => self.pick(&wrong),
            2..6 => self.pick(&right),
            _ => self.pick(&right[..3]),
        }
    }

    fn instruction(&mut self, instruction: &Instruction, starts: &[usize]) -> Vec<Molecule> {
        let mut cells = vec![instruction.molecule(self.dialect)];
        for operand in instruction.written_operands() {
            match operand {
                Operand::Literal => cells.push(self.literal()),
                Operand::Vector => cells.extend(self.vector()),
                Operand::Label if self.dialect == Dialect::Two => {
                    cells.push(self.key(MoleculeType::LabelRef))
                }
                Operand::Label if self.rng.chance(0.8) => {
                    cells.push(Molecule::data(self.pick(starts) as i32));
                    cells.extend(vec![Molecule::data(0); self.shape.dimensions() - 1]);
                }
                Operand::Label => {
                    cells.push(Molecule::data(self.rng.between(-3, 30) as i32));
                    cells.extend(self.vector().into_iter().skip(1));
                }
                _ => cells.push(self.register(operand == Operand::LocationRegister)),
            }
        }
        cells
    }

    fn program(&mut self) -> Vec<Molecule> {
        use Operation::*;
        let dialect = self.dialect;
        let those = |test: fn(&Instruction) -> bool| -> Vec<_> {
            Instruction::all(dialect).filter(|one| test(one)).collect()
        };
        let pools = [
            those(|_| true),
            those(|one| one.operation == Copy),
            those(|one| one.operation.claims_a_cell() || matches!(one.operation, Sync | Seek)),
            those(|one| {
                matches!(
                    one.mnemonic,
                    "SEKI" | "SCNI" | "SNTI" | "SPNS" | "IFVI" | "INPI" | "IFFI" | "NOP"
                )
            }),
            those(|one| {
                matches!(one.operation, Call | Return | Jump | FindLabel(_) | Random | Shuffle(_))
            }),
            those(|one| matches!(one.mnemonic, "PPKI" | "PEKI" | "FRKI" | "SMRI" | "CMRI")),
        ];
        // Some programs only read, and so often run apart.
        let kinds = self.pick::<&[usize]>(&[
            &[0, 0, 1, 2, 3, 4, 5],
            &[0, 1, 3, 3, 4],
            &[1, 3, 3, 3],
            &[2, 3, 3, 5],
        ]);
        let length = 1 + self.rng.index(self.shape.extents()[0] as usize);
        let (mut cells, mut starts) = (Vec::new(), Vec::new());
        while cells.len() + 6 < length || cells.is_empty() {
            if dialect == Dialect::Two && (cells.is_empty() || self.rng.chance(0.2)) {
                cells.push(self.key(MoleculeType::Label));
            }
            starts.push(cells.len());
            let pool = &pools[self.pick(kinds)];
            let instruction = self.pick(pool);
            cells.extend(self.instruction(instruction, &starts));
        }
        cells.extend(self.instruction(Instruction::known("JMPI"), &starts[..1]));
        cells.truncate(length);
        cells
    }

    pub(super) fn founders(&mut self) -> Vec<Founder> {
        let (count, spread, extents) = (
            self.pick(&[1, 2, 5, 12, 70]),
            self.pick(&[2, 100, 100]),
            self.shape.extents().to_vec(),
        );
        let founder = |_| Founder {
            start: extents
                .iter()
                .map(|&extent| self.rng.index(extent.min(spread) as usize) as i32)
                .collect(),
            cells: self.program(),
            energy: self.pick(&[300, 20_000, 2_000_000]),
        };
        (0..count).map(founder).collect()
    }

    pub(super) fn thermodynamics(&mut self) -> Thermodynamics {
        let standard = Thermodynamics::standard(self.dialect);
        let lenient = standard.clone().with_error_penalty(3).with_max_entropy(u32::MAX);
        match self.rng.index(6) {
            0 => standard,
            1 => Thermodynamics::new(Policy::new(2, 3)).with_max_entropy(200),
            2 => lenient.with_max_energy(5000).with_policy("NOP", Policy::new(-3, -2)),
            3 => lenient
                .with_policy("SEKI", Policy::new(700, 0))
                .with_policy("NOP", Policy::new(0, 0)),
            _ => lenient,
        }
    }

    /// Settings that use all that the dialect has, some of the time.
    pub(super) fn settings(&mut self) -> Settings {
        let mut settings = Settings::new(self.dialect)
            .with_seed(self.rng.next_u64())
            .with_thermodynamics(self.thermodynamics());
        if self.rng.chance(0.5) {
            let mutation =
                Mutation::default().with_write_rate(0.1).with_insertion(0.5).with_decay(7);
            settings = settings
                .with_source(EnergySource::geysers(3, 5, 50, self.pick(&[0, 1])))
                .with_source(EnergySource::solar(0.1, 30, 0, 1))
                .with_mutation(mutation.with_cosmic_rays(self.pick(&[0.0, 0.05])));
        }
        if self.dialect == Dialect::Two {
            settings = settings
                .with_topology(self.pick(&[Topology::Torus, Topology::Bounded]))
                .with_max_skips(self.pick(&[100, 6]))
                .with_label_matching(
                    LabelMatching::default().with_selection_spread(self.pick(&[0, 50])),
                );
        }
        settings
    }

    /// Settings with several suns, and with the rest of nature rare enough to leave room for windows.
    pub(super) fn sunny_settings(&mut self) -> Settings {
        let mut settings = Settings::new(self.dialect)
            .with_seed(self.rng.next_u64())
            .with_thermodynamics(self.thermodynamics())
            .with_mutation(Mutation::default().with_decay(self.pick(&[1, 40])));
        let (interval, radius) = (self.pick(&[9, 50]), self.pick(&[0, 1]));
        settings = match self.dialect {
            Dialect::One => settings.with_source(EnergySource::geysers(2, interval, 50, radius)),
            Dialect::Two => settings
                .with_topology(self.pick(&[Topology::Torus, Topology::Bounded]))
                .with_plugin(Plugin::geysers(0.01, interval, 50, radius))
                .with_plugin(Plugin::decay(Molecule::EMPTY)),
        };
        for _ in 0..self.rng.between(1, 3) {
            let (chance, tries) = self.pick(&[(0.05, 1), (0.3, 1), (1.0, 1), (0.002, 400)]);
            let radius = self.pick(&[0, 0, 1, 1, 2, 100]);
            settings = match self.dialect == Dialect::Two && self.rng.chance(0.8) {
                true => settings.with_plugin(Plugin::solar(chance, 30, radius, tries)),
                false => settings.with_source(EnergySource::solar(chance, 30, radius, tries)),
            };
        }
        settings
    }

    pub(super) fn machine(&self, settings: &Settings, founders: &[Founder]) -> Machine {
        let mut machine = Machine::new(&self.shape, settings).unwrap();
        for founder in founders {
            let place = |(index, molecule)| {
                let at = (0..self.shape.dimensions()).map(|axis| if axis == 0 { index } else { 0 });
                format!(".PLACE {molecule} {}\n", joined(at, "|"))
            };
            let source = Source::new(
                "random.evo",
                founder.cells.iter().enumerate().map(place).collect::<String>(),
            );
            let program = Compiler::new(&self.shape)
                .with_dialect(self.dialect)
                .compile(&source, &MemoryLoader::new());
            let at: Vec<i64> = founder.start.iter().copied().map(i64::from).collect();
            machine.spawn(&program.unwrap(), &at, founder.energy).unwrap();
        }
        machine
    }
}
