//! The stated limits, and the edges within them.

use bluecode::{Diagnostics, Machine, Settings, Source, Status, compile};

use crate::support::{Folder, program};

#[test]
fn battles_beyond_the_limits_are_refused() {
    let folder = Folder::new();
    folder.assert_refuses("run idler.blue --battle-size 10000001", 2, "10000000");
    folder.assert_refuses("run idler.blue --battle-size 0", 2, "--battle-size");
    folder.assert_refuses("run idler.blue --max-fork 1000001", 2, "1000000");
    folder.assert_refuses(&format!("run{}", " idler.blue".repeat(37)), 2, "at most 36");
    folder.assert_refuses(
        &format!("run{} --max-fork 1000000", " idler.blue".repeat(10)),
        1,
        "10,000,000 processes",
    );
    assert!(Machine::new(&[], &Settings::default()).is_err());
}

#[test]
fn an_oversized_file_is_refused() {
    Folder::new().with("big.blue", vec![b'\n'; (16 << 20) + 1]).assert_refuses(
        "check big.blue",
        1,
        "16,777,216 bytes",
    );
}

#[test]
#[ignore = "slow without optimisation"]
fn a_flood_of_cells_or_labels_is_refused() {
    for piece in ["0\n", "a:"] {
        let errors = compile(&Source::new("flood", piece.repeat(1_000_001))).unwrap_err();
        assert!(errors[0].message().contains("at most 1,000,000"));
    }
}

#[test]
fn a_flood_of_errors_is_capped_and_a_long_line_is_cut() {
    let errors = compile(&Source::new("flood", "?\n".repeat(5000))).unwrap_err();
    assert_eq!((errors.len(), errors.omitted()), (Diagnostics::LIMIT, 5000 - Diagnostics::LIMIT));
    let errors =
        compile(&Source::new("long", format!("JUMP{}", " 1".repeat(100_000)))).unwrap_err();
    assert!(errors.to_string().len() < 1000);
}

#[test]
fn a_memory_of_one_cell_holds_a_battle() {
    let mut machine =
        Machine::new(&[program("BEAM 1")], &Settings::default().with_battle_size(1)).unwrap();
    assert_eq!((machine.run(u64::MAX), machine.died(0)), (Status::Lost, Some(2)));
}
