//! A diff shows what was edited, and nothing that only follows from the edit.

use proptest::prelude::*;

use super::{Change, Diff};
use crate::genomes::Genome;
use crate::instructions::Instruction;
use crate::tools::genomes::place::Place;
use crate::{Compiler, Dialect, MemoryLoader, Molecule, Shape, Source, Topology};

const DIALECTS: [Dialect; 2] = [Dialect::One, Dialect::Two];

fn diff(dialect: Dialect, old: &str, new: &str) -> Diff {
    let compiler = Compiler::new(&"200x10".parse().unwrap()).with_dialect(dialect);
    let [old, new] = [old, new].map(|text| {
        let program = compiler.compile(&Source::new("", text), &MemoryLoader::new());
        Genome::of_program(&program.unwrap_or_else(|errors| panic!("{errors}")))
    });
    Diff::new(&old, &new)
}

fn changes(dialect: Dialect, old: &str, new: &str) -> Vec<String> {
    let text = |line: &super::Line| match line.change() {
        Change::Kept => None,
        Change::Removed => Some(format!("-{}", line.text())),
        Change::Added => Some(format!("+{}", line.text())),
    };
    diff(dialect, old, new).lines().iter().filter_map(text).collect()
}

#[test]
fn a_jump_to_another_label_is_a_change_though_all_labels_are_renamed() {
    let (old, new) = ("A: SYNC; B: DUP; JMPI A; JMPI B", "X: SYNC; Y: DUP; JMPI Y; JMPI Y");
    assert_eq!(changes(Dialect::One, old, new), ["-JMPI 0|0", "+JMPI 1|0"]);
    assert_eq!(changes(Dialect::Two, old, new), ["-JMPI L1", "+JMPI L2"]);
}

#[test]
fn of_two_jumps_in_a_row_the_removed_one_is_named() {
    let old = "A: SYNC; JMPI A; JMPI B; DUP; B: DROP";
    assert_eq!(changes(Dialect::Two, old, "A: SYNC; JMPI B; DUP; B: DROP"), ["-JMPI L1"]);
    assert_eq!(changes(Dialect::One, old, "A: SYNC; JMPI B; DUP; B: DROP"), ["-JMPI 0|0"]);
}

#[test]
fn a_mutated_label_is_named_after_the_one_that_it_was() {
    let body = |label: i32, mask: i32| {
        let [label, first, second] = [label, 1000, 77_777].map(|value| value ^ mask);
        format!(
            ".PLACE LABELREF:{first} 1|0; .PLACE LABELREF:{second} 3|0
             .PLACE LABEL:{label} 9|0; .PLACE LABEL:{second} 12|0"
        )
    };
    assert_eq!(changes(Dialect::Two, &body(1000, 0), &body(1000 ^ 4, 31_337)), ["-L1:", "+L1^4:"]);
}

#[test]
fn an_operand_that_differs_only_in_its_type_shows_it() {
    let damaged = "SEKI 0|1; .PLACE ENERGY:1 2|0";
    for dialect in DIALECTS {
        assert_eq!(changes(dialect, "SEKI 0|1", damaged), ["-SEKI 0|1", "+SEKI DATA:0|ENERGY:1"]);
    }
}

#[test]
fn a_summary_quotes_small_changes_and_counts_large_ones() {
    let summary = |old, new| diff(Dialect::Two, old, new).summary();
    assert_eq!(summary("DUP; SYNC", "DUP; SYNC"), "no instruction differs");
    assert_eq!(summary("DUP; SYNC", "DUP; NOP; SYNC"), "moved 1 line");
    assert_eq!(summary("DUP; SYNC", "DUP; ROT; SWAP"), "replaced SYNC by ROT / SWAP at 1|0");
    assert_eq!(summary("DUP; SYNC^9", "DUP"), "removed 9 lines at 1|0");
    assert_eq!(summary("DUP; DUP; DUP", "DUP; NOP; DUP"), "removed DUP at 1|0");
}

proptest! {
    #![proptest_config(xtask::seeded(100))]

    #[test]
    fn one_new_instruction_is_one_line_wherever_it_pushes_the_labels(
        targets in prop::collection::vec(0..6_usize, 6),
        place in 0..6_usize,
        is_under_label: bool,
    ) {
        let program = |name: &str, extra: Option<usize>| {
            let block = |(index, target)| {
                let extra = if extra == Some(index) { "ROT;" } else { "" };
                let [before, after] = if is_under_label { ["", extra] } else { [extra, ""] };
                format!("{before} {name}{index}: {after} PUSI DATA:{index}; JMPI {name}{target}\n")
            };
            targets.iter().enumerate().map(block).collect::<String>()
        };
        let (old, new) = (program("OLD", None), program("RENAMED", Some(place)));
        for dialect in DIALECTS {
            prop_assert_eq!(changes(dialect, &old, &new), ["+ROT"]);
            prop_assert_eq!(changes(dialect, &new, &old), ["-ROT"]);
        }
    }
}

#[test]
fn an_empty_cell_that_a_body_owns_is_a_difference_also_as_an_operand() {
    let shape: Shape = "32x32".parse().unwrap();
    let push = Instruction::all(Dialect::Two).find(|one| one.mnemonic == "PUSH").unwrap();
    let genome = |empty: Option<i64>| {
        let cells = empty.map(|x| (x, Molecule::EMPTY)).into_iter();
        let cells = cells.chain([(0, push.molecule(Dialect::Two))]);
        let cells = cells.map(|(x, molecule)| (Place::new([x, 0].into_iter()), molecule));
        Genome::of_cells(Dialect::Two, &shape, Topology::Torus, cells.collect(), 0)
    };
    let added = |x| Diff::new(&genome(None), &genome(Some(x))).summary();
    assert_eq!([added(1), added(2)], ["added owned empty cell at 1|0", "added NOP at 2|0"]);
}
