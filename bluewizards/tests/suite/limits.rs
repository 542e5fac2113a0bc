//! The bounds that docs/limits.md states.

use bluewizards::{Diagnostics, Settings, Source, Status, compile};

use crate::{command, errors, load};

#[test]
fn a_file_over_16_mib_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((16 << 20) + 1).unwrap();
    let outcome = command().arg("check").arg(file.path()).assert().code(1);
    assert!(
        String::from_utf8_lossy(&outcome.get_output().stderr).contains("larger than the limit")
    );
}

#[test]
fn a_flood_of_errors_is_capped() {
    let errors = compile(&Source::new("test.bw", "? WHAT ".repeat(5000))).unwrap_err();
    assert_eq!((errors.len(), errors.omitted()), (Diagnostics::LIMIT, 10_000 - Diagnostics::LIMIT));
}

#[test]
fn a_huge_token_is_cut() {
    assert!(errors(&"X".repeat(1 << 20)).len() < 1000);
}

#[test]
fn the_largest_world_runs_and_a_larger_one_is_refused() {
    let mut machine = load("[world 256 256 256] 255 255 255 7 SCRIBE_MARK", &Settings::default());
    assert_eq!(machine.run(9), Status::Finished);
    assert_eq!(machine.cell([255; 3]), bluewizards::Cell::Number(7));
    assert!(errors("[world 256 256 257]").contains("at most 16777216 cells"));
}

#[test]
fn at_most_200_wizards_start_or_live() {
    assert_eq!(load(&"[wizard] ".repeat(200), &Settings::default()).living().len(), 200);
    assert!(errors(&"[wizard] ".repeat(201)).contains("limit of 200 wizards"));
    let mut machine = load("[world 1 1 1] FORK", &Settings::default());
    machine.run(20);
    assert_eq!(machine.living().len(), 200);
}

#[test]
fn at_most_1000_owls_fly() {
    let mut machine = load("[world 1 1 4] 99999 1 1 CONJURE_OWL", &Settings::default());
    machine.run(5000);
    assert_eq!(machine.owls().len(), 1000);
}

#[test]
fn endless_recursion_is_an_overflow() {
    for text in ["top: top RITUAL_INVOKE", "top: 1 2 3 4 5 6 7 top MAP"] {
        assert_eq!(load(text, &Settings::default()).run(u64::MAX), Status::Overflow, "{text}");
    }
}

#[test]
fn the_departed_can_be_let_go() {
    let text = "top: FORK MY_MAKER end RITUAL_IFPOS top RITUAL_WARP end:";
    let mut machine = load(text, &Settings::default());
    machine.run(600);
    assert_eq!(machine.take_departed().len(), 100);
    assert_eq!(machine.wizards().len(), 1);
}
