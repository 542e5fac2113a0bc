//! Any Sokoban collection in XML is refused, or is read again after it is written.
#![no_main]

mod heromesh_support;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    heromesh_support::import_and_export(heromesh::import::Format::Slc, bytes);
});
