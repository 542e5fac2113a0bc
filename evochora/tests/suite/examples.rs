//! The shipped programs do what they say.

use evochora::{EnergySource, FileLoader, Machine, Settings, Source, Status};

use crate::CRATE_DIR;
use crate::support::*;

fn under_the_standard_sources(example: &str, seed: u64) -> Machine {
    let source = Source::load(&FileLoader, format!("{CRATE_DIR}/examples/{example}")).unwrap();
    let program = evochora::compile(&source, &"400x300".parse().unwrap(), &FileLoader).unwrap();
    let sources = [EnergySource::SEED, EnergySource::GEYSERS, EnergySource::SOLAR];
    load(
        &program,
        &sources.into_iter().fold(Settings::default().with_seed(seed), Settings::with_source),
    )
}

#[test]
fn the_forager_outlives_its_first_energy_and_its_entropy() {
    let mut machine = under_the_standard_sources("forager.evo", 42);
    machine.run(120_000);
    assert!(founder(&machine).energy() > ENERGY);
}

#[test]
fn the_ancestor_breeds_true() {
    let mut machine = under_the_standard_sources("ancestor.evo", 42);
    machine.run(15_000);
    let genome = founder(&machine).genome();
    assert!(machine.organisms().any(|it| it.generation() > 1 && it.genome() == genome));
}

#[test]
#[ignore = "runs billions of instructions"]
fn the_ancestors_line_lasts_ten_million_ticks() {
    assert_eq!(under_the_standard_sources("ancestor.evo", 42).run(10_000_000), Status::Running);
}

#[test]
fn an_ancestor_from_a_world_not_twice_its_length_breeds_in_another() {
    let lab = crate::lab::Lab::new();
    for (dialect, narrow) in [(1, "220x20"), (2, "230x20")] {
        lab.ok(&format!("init {dialect} --dialect {dialect}"));
        // It lies across the edge.
        let place = format!("--shape {narrow} --at 200,5 --ticks 0 --checkpoint {dialect}.ckpt");
        let cells = &lab.json(&format!("run {dialect}/ancestor.evo {place} --cells"))["cells"];
        assert!(cells.as_array().unwrap().len() > 115);
        lab.ok(&format!("extract {dialect}.ckpt --out body.evo"));

        let wide = "--shape 800x100 --sources seed --energy 500000 --ticks 15000 --cells";
        let [extracted, original] = ["body.evo".to_owned(), format!("{dialect}/ancestor.evo")]
            .map(|file| lab.json(&format!("run {file} {wide}")));
        assert!(extracted["organisms"].as_array().unwrap().len() > 2, "dialect {dialect}");
        assert_eq!(extracted, original);
    }
}
