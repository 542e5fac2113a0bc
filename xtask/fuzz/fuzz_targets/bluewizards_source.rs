//! Any source compiles or is refused, and what compiles runs alike in steps and in one go.
#![no_main]

use bluewizards::{Machine, Settings, Source, Status};

const MAX_TURNS: usize = 1500;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("fuzz.bw", bytes) else {
        return;
    };
    let program = match bluewizards::compile(&source) {
        Ok(program) => program,
        Err(errors) => return drop(errors[0].to_string()),
    };
    drop(program.listing());

    let mut stepped = Machine::new(&program, &Settings::default());
    let mut whole = stepped.clone();
    let mut turns = 0;
    while turns < MAX_TURNS && stepped.step() == Status::Running {
        turns += stepped.living().len();
    }
    assert_eq!(whole.run(stepped.tick()), stepped.status());
    assert_eq!(whole.wizards(), stepped.wizards());
    assert_eq!(whole.owls(), stepped.owls());
    assert_eq!(whole.output(), stepped.output());
    assert!(whole.tiles().eq(stepped.tiles()));
    assert!(whole.changed_cells().eq(stepped.changed_cells()));
});
