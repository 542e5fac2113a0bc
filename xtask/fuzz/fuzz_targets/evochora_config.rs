//! Any configuration is read or refused.
#![no_main]

use evochora::config::Config;
use evochora::{Diagnostics, MemoryLoader, Shape, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("a.conf", bytes) else {
        return;
    };
    let loader = MemoryLoader::new().with("a.conf", bytes).with("b.conf", "seed = 1");
    let config = Config::new().with_file(source).with_shape(Shape::new(&[4, 4]).ok());
    let config = config.with_program("a.evo").with_start(&[0, 0]);
    match config.load(&loader.with("a.evo", "NOP"), &mut Diagnostics::new()) {
        Ok(experiment) => drop(experiment.machine().expect("the reader checks every range")),
        Err(error) => drop(error.to_string()),
    }
});
