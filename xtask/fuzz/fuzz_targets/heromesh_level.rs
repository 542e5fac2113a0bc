//! Reads a level in the text format, and starts it.
#![no_main]

use std::sync::LazyLock;

use heromesh::{Level, Machine, MemoryLoader, Program, Settings, Source, compile};

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    let rules = "($A (INIT Misc1 Misc2 Misc3 Trace) (#m)) ($B Bizarro (Density 1)) ($C Abstract)";
    compile(&Source::new("fuzz.class", rules), &MemoryLoader::new()).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("level.txt", bytes) else {
        return;
    };
    match Level::parse(&PROGRAM, &source) {
        Ok(level) => {
            level.title();
            Machine::new(&level, &Settings::default().with_trace(true));
        }
        Err(error) => drop(error.to_string()),
    }
});
