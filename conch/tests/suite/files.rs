//! Files as people save them.

use crate::support::Folder;

const PUZZLE: &str =
    "{\n  \"title\": \"Café\",\n  \"tests\": [{\"args\": [3], \"expectedReturn\": 6}]\n}\n";
const SOLUTION: &str = "LOOP\n    ADD X 2\nREDO ARG0\nRET X\n";

fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|latin| latin as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', " \t\n").into(),
        text.replace("    ", "\t").into(),
        text.trim_end().into(),
    ]
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let test = |puzzle: &[u8], solution: &[u8]| {
        let folder = Folder::new().with("mon énigme.json", puzzle).with("à moi.conch", solution);
        folder.conch_with(["test", "mon énigme.json", "à moi.conch", "--json"]).json()
    };
    let clean = test(PUZZLE.as_bytes(), SOLUTION.as_bytes());
    assert_eq!((&clean["passed"], &clean["title"]), (&true.into(), &"Café".into()));
    for (puzzle, solution) in variants(PUZZLE).iter().zip(variants(SOLUTION)) {
        assert_eq!(test(puzzle, &solution), clean);
    }
}

#[test]
fn pasted_lookalikes_are_named() {
    let cases = [
        ("check p", "SET\u{a0}X 1", "no-break space"),
        ("check p", "SET X \u{2212}1", "Unicode minus"),
        ("test p", "{\u{201c}tests\u{201d}: []}", "curly quote"),
        ("test p", "{\"tests\": [{\"args\": [\u{2212}1]}]}", "Unicode minus"),
        ("test p", "{\"tests\":\u{a0}[]}", "no-break space"),
        ("run p --arg 0=\u{2212}1", "", "Unicode minus"),
    ];
    for (line, text, name) in cases {
        let stderr = Folder::new().with("p", text).conch(line).stderr;
        assert!(stderr.contains(name), "{stderr}");
    }
}
