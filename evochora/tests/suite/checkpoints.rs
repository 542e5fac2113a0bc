//! A run that is stopped and resumed, in any way, is the run that was never stopped.

use crate::lab::{Lab, wait_until};

const RUN: &str = "run --config lab.conf";
const SAVING: &str = "--out parts --checkpoint c";

/// Resumes to `ticks`, and compares all that is left with an unbroken run's.
fn assert_ends_as_unbroken(lab: &Lab, ticks: u64) {
    let resumed = lab.ok(&format!("resume c --until {ticks} {SAVING} --json --cells"));
    let whole =
        format!("{RUN} --ticks {ticks} --out whole --overwrite --checkpoint w --json --cells");
    assert_eq!(resumed, lab.ok(&whole));
    assert_eq!(lab.data("parts"), lab.data("whole"));
    assert_eq!(lab.bytes("parts/genomes.bin"), lab.bytes("whole/genomes.bin"));
    assert_eq!(lab.bytes("c"), lab.bytes("w"));
}

fn saved_tick(lab: &Lab) -> u64 {
    lab.json("resume c --ticks 0")["tick"].as_u64().unwrap()
}

#[test]
fn a_run_in_parts_equals_an_unbroken_one() {
    for lab in Lab::in_each_dialect() {
        lab.ok(&format!("{RUN} --ticks 0 {SAVING}"));
        for ticks in [1, 299, 0, 1234, 700] {
            lab.ok(&format!("resume c --ticks {ticks} {SAVING}"));
        }
        assert_ends_as_unbroken(&lab, 3456);
        let last = lab.rows("whole/organisms.csv");
        assert!(last.len() > 6 && !last[0]["died"].is_empty());
    }
}

#[test]
fn without_data_files_the_checkpoint_remembers_the_dead() {
    for lab in Lab::in_each_dialect() {
        lab.ok(&format!("{RUN} --ticks 1500 --checkpoint c"));
        let resumed = lab.json("resume c --ticks 500");
        assert_eq!(resumed, lab.json(&format!("{RUN} --ticks 2000")));
        assert_eq!(resumed, lab.json(&format!("{RUN} --ticks 2000 --out data")));
        assert_eq!(resumed, lab.json("resume c --ticks 500 --out later"));
        assert_eq!(lab.rows("later/series.csv")[0]["tick"], "1500");
    }
}

#[test]
fn rows_written_after_a_checkpoint_are_written_again() {
    for lab in Lab::in_each_dialect() {
        lab.ok(&format!("{RUN} --ticks 1000 {SAVING}"));
        lab.ok("resume c --ticks 3000 --out parts");
        lab.write("parts/series.csv", lab.text("parts/series.csv") + "4200,1");
        assert_ends_as_unbroken(&lab, 2500);
    }
}

#[cfg(unix)]
#[test]
fn a_kill_between_checkpoints_loses_nothing() {
    let lab = Lab::new();
    let flags = format!("--ticks 999999999 {SAVING} --checkpoint-every 1500 --sample-every 1");
    let running = lab.start(&format!("{RUN} {flags}"));
    let length = || lab.path("parts/series.csv").metadata().unwrap().len();
    wait_until(|| lab.path("c").exists());
    let saved = length();
    wait_until(|| length() > saved);
    assert_eq!(running.signal("KILL").status, None);
    lab.write("lab.conf", lab.text("lab.conf") + "sample-every = 1");
    assert_ends_as_unbroken(&lab, saved_tick(&lab) + 100);
}

#[cfg(unix)]
#[test]
fn a_kill_during_a_save_leaves_the_last_checkpoint_whole() {
    let lab = Lab::new();
    lab.ok(&format!("{RUN} --ticks 10 {SAVING}"));
    // A file that is being saved has a hidden name, and one that is left was cut off by the kill.
    let unfinished = || {
        let files = lab.path("").read_dir().unwrap().flatten();
        files.filter(|file| file.file_name().as_encoded_bytes().starts_with(b".tmp")).count()
    };
    wait_until(|| {
        let running =
            lab.start(&format!("resume c --ticks 999999999 {SAVING} --checkpoint-every 1"));
        wait_until(|| unfinished() > 0);
        running.signal("KILL");
        assert!(saved_tick(&lab) >= 10);
        unfinished() > 0
    });
    assert_ends_as_unbroken(&lab, saved_tick(&lab) + 100);
}

#[cfg(unix)]
#[test]
fn a_signal_saves_the_run_and_says_how_to_go_on() {
    for signal in ["INT", "TERM", "HUP"] {
        let lab = Lab::new();
        // Under `nohup`, or in a script's background, a run inherits the order to ignore a signal.
        if lab.shell(&format!("kill -{signal} $$")).status == Some(0) {
            continue;
        }
        let running = lab.start(&format!("{RUN} --ticks 999999999 {SAVING} --json"));
        wait_until(|| lab.path("parts/organisms.csv").metadata().is_ok_and(|file| file.len() > 0));
        let ended = running.signal(signal);
        assert_eq!(ended.status, Some(0));
        assert!(ended.stderr.contains("resume c --until 999999999 --checkpoint c --out parts"));
        assert!(ended.stdout.starts_with(&format!("{{\"tick\":{},", saved_tick(&lab))));
        assert_ends_as_unbroken(&lab, saved_tick(&lab) + 500);
    }
}

#[test]
fn a_damaged_checkpoint_is_refused() {
    let lab = Lab::new();
    lab.ok(&format!("{RUN} --ticks 10 --checkpoint c"));
    let mut bytes = lab.bytes("c");
    lab.write("cut", &bytes[..bytes.len() - 1]);
    lab.refuses("resume cut --ticks 1", 1, "cannot read cut: it is cut short");
    bytes[500] ^= 1;
    lab.write("flipped", bytes);
    lab.refuses("resume flipped --ticks 1", 1, "cannot read flipped: it is damaged");
    lab.refuses("resume lab.conf --ticks 1", 1, "not an Evochora checkpoint");
    lab.refuses("resume c --until 9", 2, "already at tick 10");
}

#[test]
fn a_checkpoint_in_place_of_a_text_is_named_as_one() {
    let lab = Lab::new();
    lab.ok(&format!("{RUN} --ticks 10 {SAVING}"));
    for verb in ["run --ticks 1", "sweep --seeds 1 --out s", "watch", "check", "compile", "disasm"]
    {
        lab.refuses(&format!("{verb} c"), 1, "c is a checkpoint");
        lab.refuses(&format!("{verb} --config c"), 1, "`resume` carries its run on");
    }
    lab.refuses("diff parts c @1", 1, "c is a checkpoint");
    lab.write("namesake.evo", "EVOCHORA: JMPI EVOCHORA");
    lab.ok("check namesake.evo");
}

#[test]
fn the_data_of_another_run_is_left_alone() {
    let lab = Lab::new();
    lab.ok(&format!("{RUN} --ticks 900 {SAVING}"));
    lab.ok(&format!("{RUN} --ticks 2000 --seed 1 --out other"));
    let before = lab.data("other");
    lab.refuses("resume c --ticks 1 --out other", 1, "not the file that the checkpoint");
    lab.refuses(&format!("{RUN} --ticks 1 --out other"), 1, "--overwrite");
    let unsavable = format!("{RUN} --ticks 1 --out other --overwrite --checkpoint no/c");
    lab.refuses(&unsavable, 1, "cannot write no/c");
    assert_eq!(lab.data("other"), before);
}

#[test]
fn a_checkpoint_of_version_1_opens_whole_and_carries_its_data_on() {
    let lab = Lab::new();
    lab.add_stored("checkpoint-1", "old");
    let before = lab.data("old");
    let state: serde_json::Value = serde_json::from_slice(&lab.bytes("old/state.json")).unwrap();
    let opened = lab.json("resume old/run.ckpt --ticks 0 --out old --cells");
    for key in ["tick", "steps", "organisms", "cells"] {
        assert_eq!(opened[key], state[key]);
    }
    assert_eq!(lab.data("old"), before);
    lab.ok("resume old/run.ckpt --ticks 600 --out old");
    assert!(lab.data("old")[0].strip_prefix(&before[0]).is_some_and(|more| !more.is_empty()));
}

/// Each sample is of `run --config lab.conf --ticks 1500 --out DIR --checkpoint DIR/run.ckpt`.
#[test]
fn a_checkpoint_of_version_2_goes_on_as_its_run_does_in_either_dialect() {
    for (lab, dialect) in Lab::in_each_dialect().into_iter().zip(1..) {
        lab.add_stored(&format!("checkpoint-2-dialect-{dialect}"), "parts");
        lab.write("c", lab.bytes("parts/run.ckpt"));
        assert_eq!((lab.bytes("c")[8], saved_tick(&lab)), (2, 1500));
        let resumed = lab.json("resume c --until 2500 --out parts --cells");
        assert_eq!(resumed, lab.json(&format!("{RUN} --ticks 2500 --out whole --cells")));
        assert_eq!((&resumed["dialect"], lab.data("parts")), (&dialect.into(), lab.data("whole")));
    }
}
