//! Any checkpoint is refused, or gives a machine that runs.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| evochora::checkpoint::fuzz::fuzz(bytes));
