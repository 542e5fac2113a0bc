//! Holds the engine against slower ways of running the same random worlds, under random budgets.

mod author;
mod neighbours;

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::machine::pace::Pace;
use super::oracle::{Cell, Organism, Point, World};
use super::snapshot::Snapshot;
use crate::shape::joined;
use crate::{Dialect, Event, Machine, Settings};
use author::Author;

/// A case ends once so many turns have been taken, which keeps the slow side quick.
const MAX_STEPS: u64 = 3000;

/// A machine of dialect 1 and an oracle that hold the same organisms.
fn populate(seed: u64) -> (Machine, World) {
    let mut author = Author::new(seed, Dialect::One);
    let (rules, founders) = (author.thermodynamics(), author.founders());
    let settings = Settings::default().with_seed(seed).with_thermodynamics(rules.clone());
    let extents: Point = author.shape.extents().iter().map(|&extent| extent as i32).collect();
    let east: Point = (0..extents.len()).map(|axis| i32::from(axis == 0)).collect();
    let mut oracle = World { extents, seed, rules, cells: BTreeMap::new(), organisms: Vec::new() };
    for founder in &founders {
        let owner = oracle.bear(founder.start.clone(), east.clone(), founder.energy.into());
        for (index, &molecule) in founder.cells.iter().enumerate() {
            oracle.put(
                oracle.moved(&founder.start, &east, index),
                Cell { molecule, owner, marker: 0 },
            );
        }
    }
    (author.machine(&settings, &founders), oracle)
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

fn oracle_portrait(it: &Organism) -> String {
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

/// Runs of a few ticks or of many, where `None` is one traced tick.
fn budgets() -> impl Strategy<Value = Vec<Option<u64>>> {
    let budget = prop_oneof![Just(None), (0..4u64).prop_map(Some), (4..120u64).prop_map(Some)];
    prop::collection::vec(budget, 8)
}

/// A budget that is cut down if there are so many organisms that it would take long.
fn affordable(budget: Option<u64>, machine: &Machine) -> Option<u64> {
    budget.map(|ticks| ticks.min(MAX_STEPS / 2 / machine.population().max(1) as u64))
}

/// Runs in lockstep for one budget in four, and otherwise tries again and again to run apart.
fn run(machine: &mut Machine, budget: Option<u64>, mut observer: impl FnMut(Event<'_>)) {
    let Some(ticks) = budget else {
        machine.step_with(drop, observer);
        return;
    };
    let end = machine.tick() + ticks;
    while machine.tick() < end {
        machine.engine.pace = Pace::default();
        if ticks % 4 == 1 {
            machine.engine.pace.lockstep_until = end;
        }
        machine.run_with((end - machine.tick()).min(ticks / 4 + 2), &mut observer);
    }
}

fn describe(event: Event<'_>) -> String {
    let (Event::Born(organism) | Event::Died(organism)) = event;
    format!("{:?} {:x} {}", organism.death(), organism.genome(), portrait(organism))
}

/// Takes every turn of a tick in order and with nothing remembered, so that no link is followed.
fn step_afresh(machine: &mut Machine, observer: impl FnMut(Event<'_>)) {
    let engine = &mut *machine.engine;
    let living = engine.threads.iter_mut().filter(|thread| !thread.is_gone);
    living.for_each(|thread| thread.forget_code(&mut engine.world));
    machine.step_with(drop, observer);
}

proptest! {
    #![proptest_config(xtask::seeded(60))]

    #[test]
    fn dialect_1_agrees_with_the_oracle(seed: u64, budgets in budgets()) {
        let (mut machine, mut oracle) = populate(seed);
        let mut portraits = BTreeMap::new();
        for budget in budgets {
            let budget = affordable(budget, &machine);
            run(&mut machine, budget, |event| {
                if let Event::Died(organism) = event {
                    portraits.insert(organism.id(), portrait(organism));
                }
            });
            (0..budget.unwrap_or(1)).for_each(|_| oracle.tick());
            portraits.extend(machine.organisms().map(|organism| (organism.id(), portrait(organism))));
            prop_assert_eq!(portraits.len(), oracle.organisms.len());
            for (ours, theirs) in portraits.values().zip(&oracle.organisms) {
                prop_assert_eq!(ours, &oracle_portrait(theirs));
            }
            prop_assert_eq!(&cells_of(&machine), &oracle.cells);
            if machine.totals().steps() > MAX_STEPS {
                break;
            }
        }
    }
}

/// Runs a machine as the engine chooses, beside a copy that takes single turns.
fn agrees_with_taking_turns(
    mut fast: Machine,
    budgets: Vec<Option<u64>>,
) -> Result<(), TestCaseError> {
    let mut slow = fast.clone();
    for budget in budgets {
        let budget = affordable(budget, &fast);
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        run(&mut fast, budget, |event| ours.push(describe(event)));
        for _ in 0..budget.unwrap_or(1) {
            step_afresh(&mut slow, |event| theirs.push(describe(event)));
        }
        prop_assert_eq!(ours, theirs);
        let snapshot = Snapshot::of(&slow);
        prop_assert_eq!(&Snapshot::of(&fast), &snapshot);
        // The slow side goes on from its snapshot, which so has to hold all that matters.
        slow = snapshot.restore().unwrap();
        if fast.totals().steps() > MAX_STEPS {
            break;
        }
    }
    Ok(())
}

fn dialects() -> impl Strategy<Value = Dialect> {
    prop_oneof![1 => Just(Dialect::One), 2 => Just(Dialect::Two)]
}

proptest! {
    #![proptest_config(xtask::seeded(120))]

    #[test]
    fn every_pace_agrees_with_taking_turns(seed: u64, dialect in dialects(), budgets in budgets()) {
        let mut author = Author::new(seed, dialect);
        let (settings, founders) = (author.settings(), author.founders());
        agrees_with_taking_turns(author.machine(&settings, &founders), budgets)?;
    }
}

proptest! {
    #![proptest_config(xtask::seeded(40))]

    /// Few founders leave the sun some room, and let windows stand.
    #[test]
    fn several_suns_agree_with_taking_turns(seed: u64, dialect in dialects(), budgets in budgets()) {
        let mut author = Author::new(seed, dialect);
        let (settings, founders) = (author.sunny_settings(), author.founders());
        let machine = author.machine(&settings, &founders[..founders.len().min(3)]);
        agrees_with_taking_turns(machine, budgets)?;
    }

    /// Short budgets settle every organism long before its meter runs out.
    #[test]
    fn a_long_lockstep_agrees_with_taking_turns(seed: u64, dialect in dialects()) {
        let mut author = Author::new(seed, dialect);
        let (settings, founders) = (author.settings(), author.founders());
        let mut fast = author.machine(&settings, &founders[..founders.len().min(3)]);
        fast.engine.pace.lockstep_until = u64::MAX;
        let mut slow = fast.clone();
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        while slow.tick() < 600 && slow.totals().steps() < MAX_STEPS {
            step_afresh(&mut slow, |event| theirs.push(describe(event)));
        }
        fast.run_with(slow.tick(), |event| ours.push(describe(event)));
        prop_assert_eq!(ours, theirs);
        prop_assert_eq!(Snapshot::of(&fast), Snapshot::of(&slow));
    }
}

proptest! {
    #![proptest_config(xtask::seeded(300))]

    #[test]
    fn running_apart_notices_every_encounter(
        seed: u64,
        is_sunny: bool,
        dialect in dialects(),
        budgets in budgets(),
    ) {
        agrees_with_taking_turns(neighbours::machine(seed, dialect, is_sunny), budgets)?;
    }
}

proptest! {
    #![proptest_config(xtask::seeded(40))]

    /// The other tests keep resetting the pace, so their windows never grow long.
    #[test]
    fn one_long_run_agrees_with_taking_turns(
        seed: u64,
        dialect in dialects(),
        start in prop_oneof![Just(0), u64::MAX - 600..u64::MAX - 300],
    ) {
        let mut fast = neighbours::machine(seed, dialect, start == 0);
        fast.engine.world.tick = start;
        fast.engine.threads.iter_mut().for_each(|thread| thread.state.core.tick = start);
        let mut slow = fast.clone();
        fast.run(600);
        (0..600).for_each(|_| step_afresh(&mut slow, |_| {}));
        prop_assert_eq!(fast.tick(), start.saturating_add(600));
        prop_assert_eq!(Snapshot::of(&fast), Snapshot::of(&slow));
    }
}
