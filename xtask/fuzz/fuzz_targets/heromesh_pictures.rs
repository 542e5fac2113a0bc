//! Decodes the pictures of an `.xclass` archive.
#![no_main]

use heromesh::export::{Format, Writer};
use heromesh::{MemoryLoader, PuzzleSet, SetFiles};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let loader = MemoryLoader::new().with("fuzz.class", "").with("fuzz.level", "");
    let set = PuzzleSet::load(&loader, "fuzz").unwrap();
    let loader = loader.with("fuzz.xclass", bytes);
    // A family of derived pictures can be very large, which would only make the run slow.
    if let Ok(pictures) = SetFiles::at(&loader, "fuzz").pictures()
        && pictures.names().count() <= 16
    {
        _ = Writer::new(Format::Grid).with_pictures(pictures).write(&set, []);
    }
});
