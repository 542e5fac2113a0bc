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
    // The reference solution runs to its end, so only a low limit keeps this quick.
    let is_quick = puzzle.tests()[0].settings().max_cycles().is_some_and(|limit| limit <= 1000);
    let seeded = if is_quick { puzzle.seeded_tests().unwrap_or_default() } else { &[] };
    for test in puzzle.tests().iter().chain(seeded) {
        let mut machine = Machine::new(&programs, test.settings());
        machine.run(1000);
        assert!(!test.is_passed_by(&machine) || test.mismatches(&machine).is_empty());
    }
});
