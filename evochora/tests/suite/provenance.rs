//! A run's folder is enough to repeat it.

use std::fs;

use crate::lab::Lab;

const RUN: &str = "run --config lab.conf";

/// Takes a folder to a place that has nothing else, and repeats it there.
fn assert_repeats(lab: &Lab, folder: &str) -> Lab {
    let far = Lab::new();
    ["lab.conf", "ancestor.evo"].iter().for_each(|name| fs::remove_file(far.path(name)).unwrap());
    let mut files = lab.tree(folder);
    files.iter().for_each(|(name, bytes)| far.write(&format!("moved/{name}"), bytes));
    files.retain(|name, _| !["run.json", ".lock"].contains(&&**name));
    let saving = if files.contains_key("run.ckpt") { " --checkpoint again/run.ckpt" } else { "" };
    far.is_quiet(&format!("repeat moved --out again{saving}"));
    let again = far.tree("again");
    assert!(again.keys().eq(files.keys()), "{:?}", again.keys());
    files.iter().for_each(|(name, bytes)| assert!(again[name] == *bytes, "{name} differs"));
    far
}

/// Likewise, and its configuration is also of use alone.
fn assert_repeats_from_source(lab: &Lab, folder: &str, ticks: u64) {
    let far = assert_repeats(lab, folder);
    assert!(!far.path("moved/provenance/start.ckpt").exists());
    far.is_quiet(&format!(
        "run --config moved/provenance/experiment.conf --ticks {ticks} --out new"
    ));
    assert_eq!(far.data("new"), lab.data(folder));
}

#[test]
fn a_run_and_a_sweeps_run_repeat_with_their_flags_and_variables() {
    for lab in Lab::in_each_dialect() {
        let more =
            "seed = ${LAB_SEED}, hot = 0.5\nschedule = [{ at = 300, mutation.rate = ${hot} }]";
        lab.write("more.conf", format!("include \"lab.conf\"\n{more}"));
        let flags = "--config more.conf --ticks 900 --sources solar --mutation-rate 0.02";
        lab.ok(&format!("run {flags} --energy 90000 --out data --checkpoint data/run.ckpt"));
        assert_repeats_from_source(&lab, "data", 900);
        assert!(lab.text("data/provenance/manifest.json").contains("\"seed\": 7,"));
        lab.ok(&format!("sweep {flags} --seeds 5 --vary hot=0,1 --out sweep"));
        assert_repeats_from_source(&lab, "sweep/hot-1_seed-5", 900);
    }
}

#[test]
fn a_branch_repeats_and_has_its_ancestors_programs() {
    for lab in Lab::in_each_dialect() {
        lab.ok(&format!("{RUN} --ticks 700 --checkpoint c"));
        let branch = "resume c --ticks 600 --seed 3 --set sources.solar=off";
        lab.ok(&format!("{branch} --out branch --checkpoint branch/run.ckpt"));
        lab.ok("resume c --ticks 600 --out later --sample-every 70");
        lab.ok("sweep --from c --ticks 600 --seeds 4 --out sweep");
        for folder in ["branch", "later", "sweep/seed-4"] {
            assert_repeats(&lab, folder);
            let copy = lab.bytes(&format!("{folder}/provenance/programs/ancestor.evo"));
            assert_eq!(copy, lab.bytes("ancestor.evo"));
        }
        assert!(!lab.text("branch/provenance/experiment.conf").contains("Solar"));
    }
}

#[test]
fn a_run_repeats_whose_sampling_changed_and_which_went_back() {
    let lab = Lab::new();
    let saving = "--out data --checkpoint data/run.ckpt";
    lab.ok(&format!("{RUN} --ticks 500 {saving}"));
    lab.ok(&format!("resume data/run.ckpt --ticks 500 {saving} --sample-every 70"));
    lab.ok("resume data/run.ckpt --ticks 900 --out data --sample-every 11");
    lab.ok(&format!("resume data/run.ckpt --ticks 300 {saving}"));
    assert_repeats(&lab, "data");
}

#[test]
fn programs_are_copied_with_all_that_they_include() {
    let lab = Lab::new();
    lab.write("a/main.evo", ".INCLUDE \"../lib/one.evo\"\n");
    lab.write("lib/one.evo", "SYNC\n.INCLUDE \"two.evo\"\n");
    lab.write("lib/two.evo", "TOP: JMPI TOP\n");
    lab.write("b/main.evo", "DROP\n");
    lab.ok("run a/main.evo b/main.evo --at 0,0 --at 0,9 --ticks 50 --out one");
    assert_repeats_from_source(&lab, "one", 50);
    assert_eq!(lab.text("one/provenance/programs/lib/two.evo"), "TOP: JMPI TOP\n");

    lab.write("life/main.evo", "CALL MOVES.STEP\n.IMPORT \"STD:moves.evo\" AS MOVES\n");
    lab.write("std/moves.evo", "EXPORT .PROC STEP\nSEKI 0|1\nRET\n.ENDP\n");
    let roots = "--source-root unused --source-root life:APP --source-root std:STD";
    lab.ok(&format!("run APP:main.evo {roots} --shape 64x64 --ticks 50 --out two"));
    assert_repeats_from_source(&lab, "two", 50);

    // A whole path in a source cannot lead into the copy, so the first state is stored too.
    let whole = lab.path("lib/two.evo").display().to_string().replace('\\', "/");
    lab.write("whole.evo", format!(".INCLUDE \"{whole}\"\n"));
    lab.ok("run whole.evo --ticks 50 --out three");
    fs::remove_file(lab.path("lib/two.evo")).unwrap();
    assert!(assert_repeats(&lab, "three").path("again/provenance/programs/lib/two.evo").exists());
}

#[test]
fn a_provenance_replaces_only_that_of_another_run() {
    let lab = Lab::new();
    lab.write("other.evo", "SYNC");
    lab.ok(&format!("{RUN} --ticks 10 --out data"));
    lab.write("data/provenance/notes.txt", "mine");
    let own = "run --config data/provenance/experiment.conf --ticks 1 --out data --overwrite";
    lab.refuses(own, 2, "would replace the input");
    lab.refuses("repeat data --out data --overwrite", 2, "another folder");
    lab.ok("run other.evo --ticks 10 --out data --overwrite");
    assert!(!lab.path("data/provenance/programs/ancestor.evo").exists());
    assert_eq!(lab.text("data/provenance/notes.txt"), "mine");
    lab.write("taken/provenance/experiment.conf", "mine");
    lab.refuses("run other.evo --ticks 10 --out taken", 1, "is not a run's");
    assert_eq!(lab.tree("taken").len(), 1);
}

#[test]
fn a_folder_that_was_changed_or_has_no_provenance_is_not_repeated() {
    let lab = Lab::new();
    lab.add_stored("checkpoint-1", "old");
    lab.ok("resume old/run.ckpt --ticks 10 --out old");
    lab.refuses("repeat old", 1, "manifest.json");
    lab.ok(&format!("{RUN} --ticks 0 --out unsaved"));
    lab.warns("repeat unsaved", "`--until N`");
    lab.ok(&format!("{RUN} --ticks 10 --out data"));
    let (name, manifest) =
        ("data/provenance/manifest.json", lab.text("data/provenance/manifest.json"));
    for (from, to, reason) in [
        ("\"version\": 1", "\"version\": 2", "it has version 2"),
        ("\"seed\": 42", "\"seed\": 1", "another run"),
        ("programs/ancestor", "programs/../ancestor", "no file of a run"),
    ] {
        lab.write(name, manifest.replace(from, to));
        lab.refuses("repeat data", 1, reason);
    }
    lab.write(name, manifest);
    lab.write("data/provenance/programs/ancestor.evo", "SYNC");
    lab.refuses("repeat data", 1, "ancestor.evo was changed");
}

/// The sample is of `run --config lab.conf --ticks 1500 --out DIR` in dialect 2, with
/// `--set schedule=[{at=700,sources.solar=off}]`.
#[test]
fn a_provenance_of_version_1_repeats_its_run() {
    let lab = Lab::new();
    lab.add_stored("provenance-1", "old");
    lab.ok("repeat old --out again");
    assert_eq!(lab.text("again/organisms.csv"), lab.text("old/organisms.csv"));
}
