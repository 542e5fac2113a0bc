//! Any puzzle file is read or refused, and its starter can be judged.
#![no_main]

use conch::{Machine, Puzzle, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("fuzz.json", bytes) else {
        return;
    };
    let puzzle = match Puzzle::parse(&source) {
        Ok(puzzle) => puzzle,
        Err(error) => return drop(error.to_string()),
    };
    let Ok(programs) = puzzle.compile(std::slice::from_ref(puzzle.starter())) else {
        return;
    };
    for test in puzzle.tests() {
        let mut machine = Machine::new(&programs, test.settings());
        machine.run(1000);
        assert!(!test.is_passed_by(&machine) || test.mismatches(&machine).is_empty());
    }
});
