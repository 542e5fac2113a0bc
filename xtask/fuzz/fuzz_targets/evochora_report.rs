//! Any two CSV files, with a `~` between them, are plotted or refused.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut files = bytes.split(|&byte| byte == b'~');
    if let (Some(series), Some(organisms)) = (files.next(), files.next()) {
        _ = evochora::report::Report::of_run("", series, organisms);
    }
});
