//! Energy sources, mutation and decay.

use std::collections::BTreeMap;

use evochora::{EnergySource, Event, Machine, MoleculeType, Mutation, Settings};

use crate::support::*;

const REPLICATOR: &str = include_str!("../../../benches/workloads/evochora/replicator.evo");
const IDLER: &str = "REST: JMPI REST";

fn fed(shape: &str, text: &str, source: EnergySource, ticks: u64) -> Machine {
    let mut machine = load(&program(shape, text), &Settings::default().with_source(source));
    machine.run(ticks);
    machine
}

fn values(machine: &Machine, kind: MoleculeType) -> Vec<i32> {
    let molecules = machine.cells().map(|cell| cell.molecule());
    molecules.filter(|molecule| molecule.kind() == kind).map(|molecule| molecule.value()).collect()
}

type Body = BTreeMap<u32, String>;

/// The body of the replicator and of its first child, by column, under each of some seeds.
fn first_births(mutation: Mutation) -> impl Iterator<Item = (Body, Body)> {
    let program = program("128x32", REPLICATOR);
    (0..8).map(move |seed| {
        let mut machine =
            load(&program, &Settings::default().with_seed(seed).with_mutation(mutation));
        let body = |it: evochora::Organism<'_>| {
            it.body().map(|cell| (cell.at()[0], cell.molecule().to_string())).collect()
        };
        let (parent, mut child) = (body(founder(&machine)), None);
        machine.run_with(700, |event| {
            if let Event::Born(it) = event {
                child = Some(body(it));
            }
        });
        (parent, child.unwrap())
    })
}

fn differences(parent: &Body, child: &Body) -> usize {
    child.iter().filter(|(column, molecule)| parent.get(column) != Some(molecule)).count()
}

#[test]
fn seeding_fills_a_fraction_of_the_empty_cells_once() {
    let amounts = values(
        &fed("100x100", IDLER, EnergySource::seed(0.1, 1000, 0.2), 50),
        MoleculeType::Energy,
    );
    assert_eq!(amounts.len(), 999);
    assert!(amounts.iter().all(|amount| (800..=1200).contains(amount)));
    assert!(
        amounts.iter().any(|&amount| amount < 820) && amounts.iter().any(|&amount| amount > 1180)
    );
}

#[test]
fn geysers_fill_one_neighbour_at_each_interval() {
    for (ticks, filled) in [(10, 0), (11, 3), (21, 6), (500, 12)] {
        let machine = fed("200x200", IDLER, EnergySource::geysers(3, 10, 77, 2), ticks);
        assert_eq!(values(&machine, MoleculeType::Structure), [-1; 3]);
        assert_eq!(values(&machine, MoleculeType::Energy), vec![77; filled]);
    }
}

#[test]
fn the_sun_shines_as_often_as_asked_but_not_near_the_living() {
    let sparse = fed("1000x1000", IDLER, EnergySource::solar(0.05, 9, 1, 2), 20_000);
    assert!((1850..2150).contains(&values(&sparse, MoleculeType::Energy).len()));
    let flooded = fed("10x10", IDLER, EnergySource::solar(1.0, 9, 1, 20), 200);
    assert_eq!(values(&flooded, MoleculeType::Energy).len(), 100 - 5 * 3);
}

#[test]
fn a_faithful_copy_has_its_parents_genome_wherever_it_lies() {
    let machine = run_program(&program("128x32", REPLICATOR), 700);
    assert_eq!(machine.organism(2).unwrap().genome(), founder(&machine).genome());
    assert_eq!(machine.totals().mutations(), 0);
}

#[test]
fn miscopying_changes_code_and_data_but_not_matter() {
    let text = "PUSV 0|1; PUSI DATA:7; POKS; PUSV 0|-1; PUSI CODE:30; POKS; PUSV -1|0; PUSI STRUCTURE:7; POKS";
    let mut machine = load(
        &program("64x8", text),
        &Settings::default().with_mutation(Mutation::default().with_write_rate(1.0)),
    );
    machine.run(9);
    let [data, code, matter] = [[0, 1], [0, -1], [-1, 0]].map(|at| molecule_at(&machine, &at));
    assert!(
        data.starts_with("DATA:")
            && data != "DATA:7"
            && code.starts_with("CODE:")
            && code != "CODE:30"
    );
    assert_eq!((matter.as_str(), machine.totals().mutations()), ("STRUCTURE:7", 2));
}

#[test]
fn each_mutation_at_birth_makes_its_kind_of_change() {
    let none = Mutation::default();
    for (parent, child) in first_births(none.with_substitution(1.0)) {
        assert_eq!((child.len(), differences(&parent, &child)), (parent.len(), 1));
    }
    for (parent, child) in first_births(none.with_deletion(1.0)) {
        assert!(child.len() < parent.len() && differences(&parent, &child) == 0);
    }
    for (parent, child) in first_births(none.with_insertion(1.0)) {
        assert!(child.len() > parent.len() && differences(&child, &parent) == 0);
    }
    for (parent, child) in first_births(none.with_duplication(1.0)) {
        let (original, added) =
            (Vec::from_iter(parent.values()), Vec::from_iter(child.values().skip(parent.len())));
        assert!(original.windows(added.len()).any(|stretch| stretch == added));
    }
}

#[test]
fn cosmic_rays_change_cells_but_not_their_owners() {
    let text = ".PLACE DATA:1000 *|1..3";
    let mut machine = load(
        &program("10x10", text),
        &Settings::default().with_mutation(Mutation::default().with_cosmic_rays(2.5)),
    );
    machine.run(400);
    assert!((240..360).contains(&machine.totals().mutations()));
    assert_eq!(founder(&machine).body().count(), 30);
}

#[test]
fn the_dead_vanish_when_their_time_is_up() {
    let program = program("16x4", IDLER);
    let mut machine = Machine::new(
        program.shape(),
        &Settings::default().with_mutation(Mutation::default().with_decay(20)),
    )
    .unwrap();
    machine.spawn(&program, &[0, 0], 5).unwrap();
    machine.run(24);
    assert_eq!((machine.population(), machine.cells().count()), (0, 3));
    machine.run(1);
    assert_eq!(machine.cells().count(), 0);
}

#[test]
fn a_run_is_the_same_in_one_go_in_steps_and_traced() {
    let mutation = Mutation::default()
        .with_write_rate(0.002)
        .with_insertion(0.5)
        .with_cosmic_rays(0.01)
        .with_decay(50);
    let sources = [
        EnergySource::SEED,
        EnergySource::geysers(5, 7, 100, 1),
        EnergySource::solar(0.02, 50, 1, 3),
    ];
    let settings = sources
        .into_iter()
        .fold(Settings::default().with_mutation(mutation), Settings::with_source);
    let mut whole = load(&program("128x32", REPLICATOR), &settings);
    let (mut stepped, mut traced) = (whole.clone(), whole.clone());
    whole.run(3000);
    for _ in 0..3000 {
        stepped.step();
        traced.step_with(drop, |_| {});
    }
    let state = |machine: &Machine| {
        (machine.totals().clone(), format!("{:?}", Vec::from_iter(machine.cells())))
    };
    assert!(whole.totals().births() > 2 && whole.totals().mutations() > 0);
    assert_eq!(state(&whole), state(&stepped));
    assert_eq!(state(&whole), state(&traced));
}
