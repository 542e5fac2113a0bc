//! Compiles class source, and plays a level that has some of each class.
#![no_main]

use heromesh::{Input, Level, Machine, MemoryLoader, Settings, Source, compile};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("fuzz.class", bytes) else {
        return;
    };
    let program = match compile(&source, &MemoryLoader::new()) {
        Ok(program) => program,
        Err(errors) => return drop(errors.to_string()),
    };
    program.listing();
    let mut level = "D 4 3\n%text\n".to_owned();
    let classes = program.classes().filter(|name| *name != "(Control)");
    for (index, class) in classes.take(6).enumerate() {
        let (x, y) = (index % 4 + 1, index % 3 + 1);
        level += &match index {
            0 => format!("F ${class}\n"),
            _ => format!("{x} 1 ${class} 0 %0 0 0 0\n2 {y} ${class} 1 1 0 0 2\n"),
        };
    }
    if let Ok(level) = Level::parse(&program, &Source::new("level.txt", level)) {
        let settings = Settings::default().with_trace(true).with_max_steps(15_000);
        let mut game = Machine::new(&level, &settings);
        game.run(&Input::parse_all("RIGHT DOWN LEFT UP A 1 2,2").unwrap());
        game.error().map(ToString::to_string);
        game.popup();
    }
});
