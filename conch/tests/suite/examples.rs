//! The shipped puzzles.

use std::fs;
use std::path::Path;

use conch::{Machine, Puzzle, Source};

use crate::support::CRATE_DIR;

fn load(path: &Path) -> Source {
    Source::decode(path.display().to_string(), &fs::read(path).unwrap()).unwrap()
}

fn score(puzzle: &Puzzle, sources: &[Source]) -> u64 {
    let programs = puzzle.compile(sources).unwrap();
    let cycles = puzzle.tests().iter().map(|test| {
        let mut machine = Machine::new(&programs, test.settings());
        machine.run(u64::MAX);
        assert!(test.is_passed_by(&machine), "{} fails {}", sources[0].name(), test.name());
        machine.cycles()
    });
    cycles.sum()
}

#[test]
fn each_solution_beats_its_starter_and_holds_the_record() {
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let folders: Vec<_> =
        entries(&Path::new(CRATE_DIR).join("examples")).filter(|path| path.is_dir()).collect();
    assert!(folders.len() >= 12);
    for folder in folders {
        let puzzle = Puzzle::parse(&load(&folder.join("puzzle.json"))).unwrap();
        let mut files: Vec<_> =
            entries(&folder).filter(|path| path.extension().unwrap() == "conch").collect();
        files.sort();
        let solved = score(&puzzle, &files.iter().map(|path| load(path)).collect::<Vec<_>>());
        assert!(
            solved < score(&puzzle, std::slice::from_ref(puzzle.starter())),
            "{}",
            puzzle.title()
        );
        assert!(puzzle.warnings().is_empty() && !puzzle.has_static_records(), "{}", puzzle.title());
        assert_eq!(puzzle.best(), Some(solved as i32), "{}", puzzle.title());
    }
}
