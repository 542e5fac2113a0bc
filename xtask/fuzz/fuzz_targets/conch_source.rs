//! Any source compiles or is refused, and what compiles runs alike in steps and in one go.
#![no_main]

use conch::{Machine, Register, Settings, Source, Status};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("fuzz.conch", bytes) else {
        return;
    };
    drop(conch::tokens(&source));
    let program = match conch::compile(&source) {
        Ok(program) => program,
        Err(errors) => return drop(errors[0].to_string()),
    };
    drop(program.listing());
    let settings = Settings::default()
        .with_max_cycles(4000)
        .with_list("LIST0".parse().unwrap(), [3, -1, 0, i32::MIN]);
    let threads = vec![program; 1 + bytes.len() % 4];
    let mut stepped = Machine::new(&threads, &settings);
    let mut whole = stepped.clone();
    whole.run(bytes.len() as u64 * 16);
    whole.run(u64::MAX);
    while stepped.step() == Status::Running {}

    assert_eq!(whole.lists(), stepped.lists());
    for (fast, plain) in whole.threads().iter().zip(stepped.threads()) {
        assert_eq!(
            (fast.cycles(), fast.steps(), fast.error()),
            (plain.cycles(), plain.steps(), plain.error())
        );
        assert!(
            Register::ALL
                .iter()
                .all(|&register| fast.register(register) == plain.register(register))
        );
    }
});
