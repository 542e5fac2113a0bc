//! Holds the machine against the plain evaluator, on random organisms that run into one another.

use std::collections::BTreeMap;

use common::Rng;
use proptest::prelude::*;

use super::oracle::{Cell, Organism, Point, World};
use crate::Dialect;
use crate::instructions::{Instruction, Operand, Operation};
use crate::shape::joined;
use crate::{
    Event, Machine, MemoryLoader, Molecule, MoleculeType, Policy, Settings, Shape, Source,
    Thermodynamics, compile,
};

const SHAPES: [&str; 8] =
    ["60", "40x1", "9x2", "48x2", "30x4", "5x5", "36x2x2", "60x1x2x1x1x1x1x1x1x1x2"];

/// Writes random programs, mostly sound, that keep their data pointers busy among the code.
struct Author {
    rng: Rng,
    dimensions: usize,
}

impl Author {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        *self.rng.pick(items).unwrap()
    }

    fn vector(&mut self) -> Vec<Molecule> {
        let mut parts = vec![0; self.dimensions];
        for _ in 0..self.pick(&[1, 1, 1, 1, 1, 1, 0, 3]) {
            let axis = self.rng.index(self.dimensions);
            parts[self.pick(&[0, axis, axis])] += self.pick(&[1, -1]);
        }
        parts.into_iter().map(Molecule::data).collect()
    }

    fn literal(&mut self) -> Molecule {
        let (opcode, any) = (self.rng.index(214) as i32, self.rng.next_u32() as i32);
        let kind = self.pick(MoleculeType::all(Dialect::One));
        Molecule::new(
            self.pick(&[kind, MoleculeType::Data]),
            self.pick(&[0, 0, 1, 1, -1, -1, 2, 4, opcode, opcode, any]),
        )
    }

    fn instruction(&mut self, choices: &[&'static Instruction]) -> Vec<Molecule> {
        let instruction = self.pick(choices);
        let mut cells = vec![instruction.molecule(Dialect::One)];
        for operand in instruction.written_operands() {
            match operand {
                Operand::Literal => cells.push(self.literal()),
                Operand::Vector => cells.extend(self.vector()),
                Operand::Label => {
                    cells.push(Molecule::data(self.rng.between(-3, 30) as i32));
                    cells.extend(self.vector().into_iter().skip(1));
                }
                _ => cells
                    .push(Molecule::data(self.pick(&[0, 0, 0, 1, 1, 1, 1, 2, 3, 1000, 2007, 8]))),
            }
        }
        cells
    }

    fn program(&mut self, length: usize) -> Vec<Molecule> {
        let those = |test: fn(Operation) -> bool| -> Vec<_> {
            Instruction::all(Dialect::One).filter(|one| test(one.operation)).collect()
        };
        let pools = [
            those(|_| true),
            those(|_| true),
            those(|operation| operation == Operation::Copy),
            those(|operation| {
                operation.claims_a_cell() || matches!(operation, Operation::Sync | Operation::Seek)
            }),
            those(|operation| operation.claims_a_cell() || operation == Operation::Fork),
        ];
        let mut cells = Vec::new();
        while cells.len() < length {
            let pool = self.rng.index(pools.len());
            cells.extend(self.instruction(&pools[pool]));
        }
        cells.truncate(length);
        cells
    }

    fn thermodynamics(&mut self) -> Thermodynamics {
        let lenient = Thermodynamics::default().with_error_penalty(3).with_max_entropy(u32::MAX);
        match self.rng.index(5) {
            0 => Thermodynamics::default(),
            1 => Thermodynamics::new(Policy::new(2, 3)).with_max_entropy(200),
            2 => lenient.with_max_energy(5000).with_policy("NOP", Policy::new(-3, -2)),
            _ => lenient,
        }
    }
}

/// A machine and a plain world that hold the same random organisms.
fn populate(seed: u64) -> (Machine, World) {
    let mut author = Author { rng: Rng::new(seed, 0), dimensions: 0 };
    let shape: Shape = author.pick(&SHAPES).parse().unwrap();
    author.dimensions = shape.dimensions();
    let rules = author.thermodynamics();
    let settings = Settings::default().with_seed(seed).with_thermodynamics(rules.clone());
    let mut machine = Machine::new(&shape, &settings).unwrap();
    let extents: Point = shape.extents().iter().map(|&extent| extent as i32).collect();
    let mut plain = World {
        extents: extents.clone(),
        seed,
        rules,
        cells: BTreeMap::new(),
        organisms: Vec::new(),
    };
    let east: Point = (0..extents.len()).map(|axis| i32::from(axis == 0)).collect();
    for _ in 0..author.pick(&[1, 2, 5, 12]) {
        let length = 1 + author.rng.index(extents[0] as usize);
        let cells = author.program(length);
        let spread = author.pick(&[2, 100]);
        let start: Point = extents
            .iter()
            .map(|&extent| author.rng.index(extent.min(spread) as usize) as i32)
            .collect();
        let energy = author.pick(&[300, 20_000, 2_000_000]);
        let owner = plain.bear(start.clone(), east.clone(), energy.into());
        let mut text = String::new();
        for (index, molecule) in cells.into_iter().enumerate() {
            text += &format!(
                ".PLACE {molecule} {}\n",
                joined(east.iter().map(|part| part * index as i32), "|")
            );
            plain.put(plain.moved(&start, &east, index), Cell { molecule, owner, marker: 0 });
        }
        let program =
            compile(&Source::new("random.evo", text), &shape, &MemoryLoader::new()).unwrap();
        let at: Vec<i64> = start.into_iter().map(i64::from).collect();
        machine.spawn(&program, &at, energy).unwrap();
    }
    (machine, plain)
}

fn portrait(it: crate::Organism<'_>) -> String {
    let registers: Vec<_> = it.registers().map(|(_, value)| value.to_string()).collect();
    let life =
        (it.id(), it.death().map(|(_, cause)| cause), it.energy(), it.entropy(), it.failures());
    let pointers = (it.ip(), it.dv(), Vec::from_iter(it.dps()), it.active_dp(), it.marker());
    let stacks = (
        Vec::from_iter(it.data_stack()),
        Vec::from_iter(it.location_stack()),
        Vec::from_iter(it.call_stack()),
    );
    format!("{life:?} {pointers:?} {registers:?} {stacks:?}")
}

fn plain_portrait(it: &Organism) -> String {
    let named = it.registers.range(..2000).map(|(_, value)| value.to_string());
    let registers: Vec<_> =
        named.chain(it.location_registers.iter().map(|at| joined(at, "|"))).collect();
    let life = (it.id, it.death, it.energy, it.entropy, it.failures);
    let pointers = (&it.ip, &it.dv, &it.dps, it.active, it.marker);
    let stacks = (
        &it.data_stack,
        &it.location_stack,
        Vec::from_iter(it.call_stack.iter().map(|(to, _)| to)),
    );
    format!("{life:?} {pointers:?} {registers:?} {stacks:?}")
}

fn cells_of(machine: &Machine) -> BTreeMap<Point, Cell> {
    let entry = |cell: crate::Cell<'_>| {
        let at = cell.at().into_iter().map(|at| at as i32).collect();
        (
            at,
            Cell {
                molecule: cell.molecule(),
                owner: cell.owner().unwrap_or(0),
                marker: cell.marker(),
            },
        )
    };
    machine.cells().map(entry).collect()
}

proptest! {
    #![proptest_config(xtask::seeded(300))]

    #[test]
    fn the_machine_agrees_with_the_plain_evaluator(seed in any::<u64>()) {
        let (mut machine, mut plain) = populate(seed);
        let mut portraits = BTreeMap::new();
        // `None` is one traced tick.
        for ticks in [Some(1), Some(2), None, Some(9), None, Some(30), Some(80)] {
            let observer = |event: Event<'_>| {
                if let Event::Died(organism) = event {
                    portraits.insert(organism.id(), portrait(organism));
                }
            };
            match ticks {
                Some(ticks) => machine.run_with(ticks, observer),
                None => machine.step_with(drop, observer),
            };
            (0..ticks.unwrap_or(1)).for_each(|_| plain.tick());
            portraits.extend(machine.organisms().map(|organism| (organism.id(), portrait(organism))));
            prop_assert_eq!(portraits.len(), plain.organisms.len());
            for (ours, theirs) in portraits.values().zip(&plain.organisms) {
                prop_assert_eq!(ours, &plain_portrait(theirs));
            }
            prop_assert_eq!(&cells_of(&machine), &plain.cells);
            if machine.population() > 200 {
                break;
            }
        }
    }

    #[cfg(feature = "cli")]
    #[test]
    fn a_restored_snapshot_runs_on_as_the_original_does(seed in any::<u64>()) {
        use crate::vm::Snapshot;

        let (mut original, _) = populate(seed);
        original.run(25);
        let mut restored = Snapshot::of(&original).restore().unwrap();
        original.run(25);
        restored.run(25);
        prop_assert_eq!(Snapshot::of(&original), Snapshot::of(&restored));
    }
}
