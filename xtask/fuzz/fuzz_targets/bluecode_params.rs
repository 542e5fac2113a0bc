//! Any bytes as a parameter file. Settings that load must set up a battle or refuse to.

#![no_main]

use bluecode::{Machine, Settings, Source, compile};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("fuzz.params", bytes) else {
        return;
    };
    let settings = match Settings::default().with_params(&source) {
        Ok(settings) => settings,
        Err(errors) => return assert!(!errors.to_string().is_empty()),
    };
    let warrior = compile(&Source::new("gunner", "FORK 0\nBEAM -5\nJUMP -2")).expect("it compiles");
    if let Ok(mut machine) = Machine::new(&[warrior.clone(), warrior], &settings) {
        machine.run(200);
    }
});
