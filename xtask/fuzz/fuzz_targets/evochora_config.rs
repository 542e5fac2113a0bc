//! Any configuration is read or refused.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| evochora::cli::fuzz::config(bytes));
