//! Any bytes as a warrior and as a memory map. What compiles is listed, compiled again and run.

#![no_main]

use bluecode::{Machine, Schedule, Settings, Source, compile};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("fuzz.blue", bytes) else {
        return;
    };
    let warrior = match compile(&source) {
        Ok(warrior) => warrior,
        Err(errors) => return assert!(!errors.to_string().is_empty()),
    };
    let again = compile(&Source::new("listing", warrior.listing())).expect("a listing compiles");
    assert_eq!(again.cells(), warrior.cells());

    let settings =
        Settings::default().with_battle_size(300).with_min_spawn_sep(1).with_max_fork(20);
    let mapped = settings.clone().with_memory_map(&source).expect("a warrior is a map");
    for settings in [settings, mapped.with_schedule(Schedule::Shared)] {
        if let Ok(mut machine) = Machine::new(&[warrior.clone(), again.clone()], &settings) {
            machine.run(2000);
        }
    }
});
