//! Any Sokoban collection is refused, or is read again after it is written.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| heromesh::cli::fuzz::xsb(bytes));
