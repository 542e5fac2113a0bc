//! A slow evaluator that follows the language reference phase by phase, with coordinates as
//! vectors and cells in a map. It shares only the instruction table with the machine.

mod operations;

use std::collections::{BTreeMap, BTreeSet};

use common::Rng;

use super::{Death, Ownership, Policy, Rule, Thermodynamics, Value};
use crate::Dialect;
use crate::instructions::{Instruction, Operand};
use crate::{Molecule, MoleculeType};

pub(super) type Point = Vec<i32>;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Cell {
    pub(super) molecule: Molecule,
    pub(super) owner: u64,
    pub(super) marker: u8,
}

#[derive(Clone, Debug)]
pub(super) struct Organism {
    pub(super) id: u64,
    pub(super) death: Option<Death>,
    pub(super) energy: i64,
    pub(super) entropy: i64,
    pub(super) failures: u64,
    pub(super) origin: Point,
    pub(super) ip: Point,
    pub(super) dv: Point,
    pub(super) dps: [Point; 2],
    pub(super) active: usize,
    pub(super) marker: u8,
    /// By their numbers in code.
    pub(super) registers: BTreeMap<i32, Value>,
    pub(super) location_registers: [Point; 4],
    pub(super) data_stack: Vec<Value>,
    pub(super) location_stack: Vec<Point>,
    pub(super) call_stack: Vec<(Point, BTreeMap<i32, Value>)>,
    pub(super) rng: Rng,
}

pub(super) struct World {
    pub(super) extents: Vec<i32>,
    pub(super) seed: u64,
    pub(super) rules: Thermodynamics,
    pub(super) cells: BTreeMap<Point, Cell>,
    pub(super) organisms: Vec<Organism>,
}

/// An instruction's operands, once read.
#[derive(Default)]
struct Operands {
    values: Vec<Value>,
    destination: Option<i32>,
    locations: Vec<usize>,
}

/// One organism's turn. `None` from any of its methods is a failed instruction.
struct Turn<'a> {
    world: &'a mut World,
    me: Organism,
    instruction: &'static Instruction,
    operands: Operands,
    planned: Option<Point>,
    /// Where IP goes afterwards.
    next: Point,
    /// Energy and entropy that are still to be paid.
    bill: Option<(i64, i64)>,
}

fn unit(value: &Value) -> Option<Point> {
    let Value::Vector(vector) = value else {
        return None;
    };
    (vector.iter().map(|&part| i64::from(part).abs()).sum::<i64>() == 1).then(|| vector.clone())
}

fn price(rule: Rule, molecule: Molecule) -> (i64, i64) {
    let part = |fixed, permille| {
        i64::from(fixed) + i64::from(molecule.value().abs()) * i64::from(permille) / 1000
    };
    (part(rule.energy, rule.energy_permille), part(rule.entropy, rule.entropy_permille))
}

impl World {
    pub(super) fn moved(&self, from: &[i32], by: &[i32], times: usize) -> Point {
        let axes = from.iter().zip(by).zip(&self.extents);
        axes.map(|((&at, &by), &extent)| {
            (i64::from(at) + i64::from(by) * times as i64).rem_euclid(extent.into()) as i32
        })
        .collect()
    }

    fn cell(&self, at: &[i32]) -> Cell {
        self.cells.get(at).copied().unwrap_or_default()
    }

    pub(super) fn put(&mut self, at: Point, cell: Cell) {
        match cell.molecule {
            Molecule::EMPTY => self.cells.remove(&at),
            _ => self.cells.insert(at, cell),
        };
    }

    pub(super) fn bear(&mut self, start: Point, dv: Point, energy: i64) -> u64 {
        let id = self.organisms.len() as u64 + 1;
        let numbers = (0..8).chain(1000..1008).chain(2000..2008);
        self.organisms.push(Organism {
            id,
            death: None,
            energy,
            entropy: 0,
            failures: 0,
            origin: start.clone(),
            ip: start.clone(),
            dv,
            location_registers: std::array::from_fn(|_| vec![0; start.len()]),
            dps: [start.clone(), start],
            active: 0,
            marker: 0,
            registers: numbers.map(|number| (number, Value::Scalar(Molecule::EMPTY))).collect(),
            data_stack: Vec::new(),
            location_stack: Vec::new(),
            call_stack: Vec::new(),
            rng: Rng::new(self.seed, id),
        });
        id
    }

    fn policy(&self, instruction: Option<&Instruction>) -> &Policy {
        let own = instruction.and_then(|instruction| self.rules.policies.get(instruction.mnemonic));
        own.unwrap_or(&self.rules.default_policy)
    }

    /// Reads operands along DV, popping those on the stack.
    fn read(&self, me: &mut Organism, instruction: &Instruction) -> Option<Operands> {
        let mut cells = (1..).map(|count| self.cell(&self.moved(&me.ip, &me.dv, count)).molecule);
        let mut read = Operands::default();
        for operand in instruction.operands {
            match operand {
                Operand::Pop => read.values.push(me.data_stack.pop()?),
                Operand::Literal => read.values.push(Value::Scalar(cells.next()?)),
                Operand::Vector | Operand::Label => {
                    let parts = cells.by_ref().take(self.extents.len());
                    read.values.push(Value::Vector(parts.map(Molecule::value).collect()));
                }
                Operand::LocationRegister => {
                    read.locations.push(
                        usize::try_from(cells.next()?.value()).ok().filter(|&index| index < 4)?,
                    );
                }
                Operand::Source | Operand::Target | Operand::Update => {
                    let number = cells.next()?.value();
                    let value = me.registers.get(&number)?;
                    read.values.extend((*operand != Operand::Target).then(|| value.clone()));
                    read.destination =
                        read.destination.or((*operand != Operand::Source).then_some(number));
                }
            }
        }
        if instruction.operands.first() == Some(&Operand::Pop)
            && instruction.operation.pops_last_argument_first()
        {
            read.values.reverse();
        }
        Some(read)
    }

    fn plan_target(&self, me: &Organism, instruction: &Instruction) -> Option<Point> {
        let cell = |count| self.cell(&self.moved(&me.ip, &me.dv, count)).molecule.value();
        let vector = match instruction.mnemonic {
            "PEEK" | "POKE" | "PPKR" => me.registers.get(&cell(2))?.clone(),
            "PEKI" | "POKI" | "PPKI" => {
                Value::Vector((2..).take(self.extents.len()).map(cell).collect())
            }
            "PEKS" => me.data_stack.last()?.clone(),
            "POKS" | "PPKS" => me.data_stack.iter().nth_back(1)?.clone(),
            _ => return None,
        };
        Some(self.moved(&me.dps[me.active], &unit(&vector)?, 1))
    }

    pub(super) fn tick(&mut self) {
        let mut claimed = BTreeSet::new();
        let mut plans = Vec::new();
        for (index, me) in self.organisms.iter().enumerate().filter(|(_, me)| me.death.is_none()) {
            let instruction = Instruction::in_cell(self.cell(&me.ip).molecule, Dialect::One);
            let target = instruction.and_then(|instruction| self.plan_target(me, instruction));
            if target.clone().is_none_or(|target| claimed.insert(target)) {
                plans.push((index, instruction, target));
            }
        }
        for (index, instruction, target) in plans {
            self.organisms[index] =
                self.execute(self.organisms[index].clone(), instruction, target);
        }
    }

    fn execute(
        &mut self,
        me: Organism,
        instruction: Option<&'static Instruction>,
        planned: Option<Point>,
    ) -> Organism {
        let length = instruction
            .map_or(1, |instruction| instruction.length(Dialect::One, self.extents.len()));
        let mut turn = Turn {
            next: self.moved(&me.ip, &me.dv, length),
            bill: Some(price(self.policy(instruction).base, Molecule::EMPTY)),
            world: self,
            me,
            instruction: instruction.unwrap_or(Instruction::known("NOP")),
            operands: Operands::default(),
            planned,
        };
        let outcome = instruction.and_then(|_| turn.run());
        turn.pay();
        let Turn { mut me, next, .. } = turn;
        me.ip = next;
        if outcome.is_none() {
            me.energy -= i64::from(self.rules.error_penalty);
            me.failures += 1;
        }
        if me.energy <= 0 || me.entropy > self.rules.max_entropy.into() {
            me.death = Some(if me.energy <= 0 { Death::Energy } else { Death::Entropy });
            me.entropy = me.entropy.min(self.rules.max_entropy.into());
            for cell in self.cells.values_mut().filter(|cell| cell.owner == me.id) {
                (cell.owner, cell.marker) = (0, 0);
            }
        }
        me
    }
}

impl Turn<'_> {
    fn run(&mut self) -> Option<()> {
        self.operands = self.world.read(&mut self.me, self.instruction)?;
        if !self.instruction.operation.claims_a_cell() {
            self.pay();
        }
        self.perform()
    }

    fn pay(&mut self) {
        let Some((energy, entropy)) = self.bill.take() else {
            return;
        };
        self.me.energy -= energy;
        if energy < 0 {
            self.me.energy = self.me.energy.min(self.world.rules.max_energy.into());
        }
        self.me.entropy = (self.me.entropy + entropy).max(0);
    }

    /// Puts `new` into the target cell and gives what was there, unless `allowed` refuses that.
    fn swap_cell(
        &mut self,
        new: Option<Molecule>,
        allowed: fn(Molecule) -> bool,
    ) -> Option<Molecule> {
        let at = self.planned.clone().or_else(|| self.neighbour(usize::from(new.is_some())))?;
        let old = Some(self.world.cell(&at)).filter(|cell| allowed(cell.molecule))?;
        let ownership = match old.owner {
            0 => Ownership::Unowned,
            owner if owner == self.me.id => Ownership::Own,
            _ => Ownership::Foreign,
        };
        let policy = self.world.policy(Some(self.instruction));
        let kind = |molecule: Molecule| {
            MoleculeType::all(Dialect::One)
                .iter()
                .position(|&kind| kind == molecule.kind())
                .unwrap()
        };
        let read = price(policy.read[ownership as usize].by_type[kind(old.molecule)], old.molecule);
        let write = new.map_or((0, 0), |new| price(policy.write.by_type[kind(new)], new));
        self.bill = self.bill.map(|base| (base.0 + read.0 + write.0, base.1 + read.1 + write.1));
        let molecule = new.unwrap_or_default();
        self.world.put(at, Cell { molecule, owner: self.me.id, marker: self.me.marker });
        Some(old.molecule)
    }
}
