//! Any archive of pictures is decoded or refused.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| heromesh::cli::fuzz::pictures(bytes));
