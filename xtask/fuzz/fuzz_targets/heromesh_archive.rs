//! Loads a `.fhm` archive, and with it the levels, solutions and picture names inside.
#![no_main]

use heromesh::{Machine, MemoryLoader, PuzzleSet, Settings};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(set) = PuzzleSet::load(&MemoryLoader::new().with("fuzz.fhm", bytes), "fuzz.fhm") else {
        return;
    };
    for number in 1..=set.level_count().min(3) {
        if let (Ok(level), Ok(moves)) = (set.level(number), set.solution(number)) {
            let settings = Settings::default().with_trace(true).with_max_steps(15_000);
            Machine::new(&level, &settings).run(&moves.unwrap_or_default());
        }
    }
});
