//! The shipped puzzles.

use std::fs;
use std::path::{Path, PathBuf};

use conch::campaign::{Level, Progress};
use conch::puzzle::SEEDED_TESTS;
use conch::{Source, Test};

use crate::support::CRATE_DIR;

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn solution(level: &Level) -> Vec<Source> {
    let mut files = entries(&Path::new(CRATE_DIR).join("examples").join(level.name()));
    files.retain(|path| path.extension().unwrap() == "conch");
    let load =
        |path: &PathBuf| Source::new(path.display().to_string(), fs::read_to_string(path).unwrap());
    files.iter().map(load).collect()
}

/// It must pass every test, the seeded ones too.
fn score(level: &Level, sources: &[Source]) -> u64 {
    let programs = level.puzzle().compile(sources).unwrap();
    let entry = Progress::default().record(level, &programs);
    entry.unwrap_or_else(|error| panic!("{}: {error}", level.name())).cycles()
}

#[test]
fn every_example_is_built_in_and_a_third_have_threads() {
    let folders = entries(&Path::new(CRATE_DIR).join("examples"));
    let is_level =
        |folder: &PathBuf| Level::named(folder.file_name().unwrap().to_str().unwrap()).is_some();
    assert!(folders.iter().all(is_level));
    assert_eq!((folders.len(), Level::all().count()), (24, 24));
    assert_eq!(Level::all().filter(|level| level.puzzle().max_threads() > 1).count(), 8);
}

#[test]
fn each_solution_beats_its_starter_and_sets_the_par() {
    for level in Level::all() {
        let (name, puzzle) = (level.name(), level.puzzle());
        assert_eq!(score(&level, &solution(&level)), level.par(), "{name}");
        assert!(level.par() < score(&level, std::slice::from_ref(puzzle.starter())), "{name}");
        assert_eq!(puzzle.seeded_tests().unwrap().len(), SEEDED_TESTS, "{name}");
        assert!(puzzle.warnings().is_empty(), "{name}");
        assert_eq!(puzzle.has_static_records(), Some(false), "{name}");
    }
}

#[test]
fn sort_is_tested_on_an_empty_list() {
    let sort = Level::named("sort").unwrap();
    let is_empty = |test: &Test| test.inputs().all(|input| input.values().is_empty());
    assert!(sort.puzzle().seeded_tests().unwrap().iter().any(is_empty));
}
