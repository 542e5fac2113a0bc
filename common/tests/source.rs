//! Reading files as people save them.

use std::io::ErrorKind;
use std::path::Path;

use common::{FileLoader, Loader, MemoryLoader, Source};

const TEXT: &str = "café\n\tend\n";

fn decoded(bytes: &[u8]) -> String {
    Source::decode("f", bytes).unwrap().text().to_owned()
}

#[test]
fn every_encoding_and_line_end_gives_the_same_text() {
    for mark in ["", "\u{feff}"] {
        for line_end in ["\n", "\r\n", "\r"] {
            let saved = format!("{mark}{}", TEXT.replace('\n', line_end));
            assert_eq!(decoded(saved.as_bytes()), TEXT);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(
                    decoded(&saved.encode_utf16().flat_map(order).collect::<Vec<_>>()),
                    TEXT
                );
            }
        }
    }
    assert_eq!(decoded(b"caf\xe9\r\n\tend\r\n"), TEXT);
}

#[test]
fn a_file_that_breaks_its_own_mark_is_refused_with_the_line() {
    let error = Source::decode("f", b"\xef\xbb\xbfok\n\xff").unwrap_err();
    assert_eq!(error.message(), "cannot read f: it starts as UTF-8, but line 2 is not");
}

#[test]
fn places_count_characters_from_one() {
    let source = Source::new("f", "one\né\tword");
    let word = source.locate(source.span_of(&source.text()[7..]));
    assert_eq!((word.to_string().as_str(), word.text()), ("f:2:3", "word"));
    assert_eq!([0, 1, 2, 3].map(|n| source.line(n)), ["", "one", "é\tword", ""]);
}

#[test]
fn loaders_refuse_what_is_missing_or_too_large() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a b é.txt");
    std::fs::write(&path, "12345").unwrap();
    let memory = MemoryLoader::new().with(&path, "12345");
    for loader in [&FileLoader as &dyn Loader, &memory] {
        assert_eq!(loader.read(&path, 5).unwrap(), b"12345");
        assert_eq!(loader.read(&path, 4).unwrap_err().kind(), ErrorKind::FileTooLarge);
        assert_eq!(loader.read(Path::new("missing"), 5).unwrap_err().kind(), ErrorKind::NotFound);
    }
}

#[test]
fn the_memory_loader_follows_dots() {
    let loader = MemoryLoader::new().with("lib/a", "x");
    assert_eq!(Source::load(&loader, "./src/../lib/a").unwrap().text(), "x");
}

#[test]
fn line_ends_may_be_mixed() {
    assert_eq!(
        decoded(b"a\rb\nc\r\nd\r\r\ne\n\rf\r\rg\r\n\r\nh\r"),
        "a\nb\nc\nd\ne\nf\n\ng\n\nh\n"
    );
}
