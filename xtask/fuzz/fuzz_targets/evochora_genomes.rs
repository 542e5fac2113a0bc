//! Any genome store is refused, or gives genomes that can be found, compared and written out.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| evochora::genomes::fuzz::fuzz(bytes));
