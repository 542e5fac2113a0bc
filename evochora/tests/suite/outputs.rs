//! No command destroys its own inputs, its other outputs, or another run's files.

use crate::lab::Lab;

const RUN: &str = "run --config lab.conf";

#[test]
fn an_output_that_is_an_input_or_another_output_is_refused_before_any_work() {
    let lab = Lab::new();
    lab.write("outer.conf", "include \"lab\"");
    lab.write("main.evo", ".INCLUDE \"ancestor.evo\"");
    lab.write("sweep/summary.csv", "ticks = 1");
    lab.write("own/series.csv", "SYNC");
    lab.ok(&format!("{RUN} --ticks 5 --checkpoint c --out data"));
    let inputs = ["lab.conf", "ancestor.evo", "c", "data/series.csv", "own/series.csv"];
    let before = inputs.map(|name| lab.bytes(name));
    for line in [
        "run ancestor.evo --ticks 1 --out new --checkpoint data/../ancestor.evo",
        "run main.evo --ticks 1 --gif ancestor.evo",
        "run --config outer.conf --ticks 1 --png lab.conf",
        "run --config outer.conf --ticks 1 --png ./ancestor.evo",
        "run own/series.csv --ticks 1 --out own --overwrite",
        "run main.evo --ticks 1 --png x --gif ./x",
        "run main.evo --ticks 1 --out new --checkpoint new/series.csv",
        "run main.evo --ticks 1 --out new --png new",
        "resume c --ticks 1 --png c",
        "resume c --ticks 1 --checkpoint c --gif c",
        "extract c --out c",
        "report data --out data/series.csv",
        "report data --out data/.run",
        "sweep main.evo --config sweep/summary.csv --seeds 1 --out sweep",
    ] {
        lab.refuses(line, 2, "would replace");
    }
    assert_eq!(inputs.map(|name| lab.bytes(name)), before);
    assert!(!lab.path("new").exists() && !lab.path("x").exists());
}

#[test]
fn a_read_only_file_is_left_alone() {
    let lab = Lab::new();
    lab.ok(&format!("{RUN} --ticks 5 --checkpoint c --out data"));
    for name in ["c", "data/organisms.csv"] {
        let mut permissions = lab.path(name).metadata().unwrap().permissions();
        permissions.set_readonly(true);
        std::fs::set_permissions(lab.path(name), permissions).unwrap();
    }
    let before = (lab.bytes("c"), lab.data("data"));
    lab.refuses("resume c --ticks 999999999 --checkpoint c", 1, "cannot write c: it is read-only");
    lab.refuses(&format!("{RUN} --ticks 1 --out data --overwrite"), 1, "read-only");
    assert_eq!((lab.bytes("c"), lab.data("data")), before);
}

#[test]
fn a_checkpoint_that_the_new_one_does_not_follow_from_is_kept() {
    let lab = Lab::new();
    lab.is_quiet(&format!("{RUN} --ticks 100 --checkpoint early.ckpt"));
    lab.is_quiet("resume early.ckpt --ticks 800 --checkpoint run.ckpt --checkpoint-every 200");
    let replacements = [
        "resume early.ckpt --ticks 10".to_owned(),
        format!("{RUN} --ticks 300 --checkpoint-every 100"),
        format!("{RUN} --ticks 300 --seed 1"),
    ];
    for (line, number) in replacements.iter().zip(1..) {
        let old = lab.bytes("run.ckpt");
        lab.warns(&format!("{line} --checkpoint run.ckpt"), &format!("now run.{number}.ckpt"));
        assert_eq!(lab.bytes(&format!("run.{number}.ckpt")), old);
    }
    lab.is_quiet(&format!("{RUN} --ticks 300 --seed 1 --checkpoint run.ckpt"));
    lab.is_quiet("resume run.ckpt --ticks 5 --checkpoint run.ckpt");
    lab.is_quiet("resume run.1.ckpt --ticks 5 --checkpoint early.ckpt");
    assert!(!lab.path("run.4.ckpt").exists());
}

#[test]
fn another_run_is_recognised_though_its_files_begin_alike() {
    for lab in Lab::in_each_dialect() {
        lab.ok(&format!("{RUN} --ticks 10 --out own --checkpoint c"));
        lab.ok(&format!("{RUN} --ticks 2000 --seed 1 --out other"));
        let before = lab.data("other");
        lab.refuses("resume c --ticks 1 --out other", 1, "not the file that the checkpoint");
        // A folder that does not name its run is judged by its later rows.
        std::fs::remove_file(lab.path("other/.run")).unwrap();
        lab.refuses("resume c --ticks 1 --out other", 1, "not the file that the checkpoint");
        assert_eq!(lab.data("other"), before);
        lab.ok("resume c --ticks 1000 --out own");
        std::fs::remove_file(lab.path("own/.run")).unwrap();
        lab.ok("resume c --ticks 1 --out own");
    }
}

#[cfg(unix)]
#[test]
fn a_trace_that_nobody_reads_to_its_end_does_not_cut_the_run_short() {
    let lab = Lab::new();
    lab.shell(&format!(
        "\"$EVOCHORA\" {RUN} --ticks 3000 --trace --checkpoint c --png p 2>&1 | head -1"
    ));
    assert_eq!(lab.json("resume c --ticks 0")["tick"], 3000);
    assert!(lab.path("p").exists());
}

#[test]
fn an_unnamed_folder_is_left_alone_if_any_later_row_differs() {
    let lab = Lab::new();
    lab.write("idle.evo", "L: JMPI L");
    let run = "run idle.evo --sample-every 10 --energy 500";
    lab.ok(&format!("{run} --ticks 10 --out own --checkpoint c"));
    lab.ok(&format!("{run} --ticks 300 --out other --set runtime.organism.max-entropy=200"));
    std::fs::remove_file(lab.path("other/.run")).unwrap();
    let before = lab.data("other");
    lab.refuses("resume c --ticks 1 --out other", 1, "not the file that the checkpoint");
    assert_eq!(lab.data("other"), before);
    lab.ok("resume c --ticks 300 --out own --checkpoint d");
    lab.ok("resume d --ticks 300 --out own --sample-every 70");
    std::fs::remove_file(lab.path("own/.run")).unwrap();
    lab.ok("resume c --ticks 1 --out own");
}

#[test]
fn a_run_keeps_its_data_through_a_save_without_ticks_and_under_overwrite() {
    let lab = Lab::new();
    lab.ok(&format!("{RUN} --ticks 1000 --out whole"));
    lab.ok(&format!("{RUN} --ticks 500 --out parts --checkpoint c"));
    lab.is_quiet("resume c --ticks 0 --checkpoint c --png p");
    lab.is_quiet("resume c --ticks 500 --out parts --overwrite");
    assert_eq!(lab.data("parts"), lab.data("whole"));
    lab.warns("resume c --ticks 1 --checkpoint c", "no longer is");
    lab.refuses("resume c --ticks 1 --out parts", 1, "holds the data of another run");
}
