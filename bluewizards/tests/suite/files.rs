//! Files as people save them.

use crate::printed;

const CLEAN: &str = "NB Subroutine at 50: 2 ALCHEMY_MUL RITUAL_RETURN\n21 50 MAP PROPHECY_NUM (café)\n\" é\" PROPHECY_STR\n";

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{CLEAN}").encode_utf16().flat_map(to_bytes).collect()
    };
    let variants: [(&str, Vec<u8>); 10] = [
        ("clean", CLEAN.into()),
        ("byte-order mark", format!("\u{feff}{CLEAN}").into()),
        ("UTF-16 little", utf16(u16::to_le_bytes)),
        ("UTF-16 big", utf16(u16::to_be_bytes)),
        ("Windows-1252", CLEAN.chars().map(|character| character as u8).collect()),
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("CR, then LF", CLEAN.replacen('\n', "\r", 2).into()),
        ("tabs, blanks", CLEAN.replace("\n", " \t\n\t").replace("2 ", "2\t").into()),
        ("no final newline é", CLEAN.trim_end().into()),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in variants {
        let path = folder.path().join(format!("{name}.bw"));
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(printed(&["run", path.to_str().unwrap()]).0, "42 é", "{name}");
    }
}
