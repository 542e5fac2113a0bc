//! The shipped examples.

use std::fmt::Write;

use crate::{CRATE_DIR, printed};

#[test]
fn each_example_runs_to_its_end_without_complaint() {
    let folder = std::fs::read_dir(format!("{CRATE_DIR}/examples")).unwrap();
    let mut names: Vec<_> =
        folder.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    let mut outputs = String::new();
    for name in names {
        let (output, warnings) =
            printed(&["run", &format!("examples/{name}"), "--max-ticks", "100000"]);
        // The duel has a loser.
        assert!(warnings.is_empty() || name == "duel.bw", "{name}: {warnings}");
        writeln!(outputs, "== {name}\n{}", output.trim_end()).unwrap();
    }
    insta::assert_snapshot!(outputs);
}
