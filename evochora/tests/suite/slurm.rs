//! The Slurm script, against an `sbatch` that runs each job at once.

use crate::lab::{Ended, Lab};

/// Unless it is told to export all, it gives a job no environment, as some sites do.
const SBATCH: &str = r#"#!/bin/sh
tasks=1 clean='-i PATH=/usr/bin:/bin'
while case $1 in --array=1-*) tasks=${1#*-*-*-} ;; --export=ALL) clean= ;; --*) ;; *) false ;; esac
do shift; done
echo "$2" >> queued
for task in $(seq "$tasks"); do env $clean SLURM_ARRAY_TASK_ID="$task" sh "$@" >> log 2>&1; done
echo 1
"#;

fn submit(lab: &Lab, arguments: &str) -> Ended {
    lab.write("mock/script", SBATCH);
    lab.write("slurm-sweep.sh", include_str!("../../examples/slurm-sweep.sh"));
    // A file that this process wrote cannot be run while another test's child still has it open.
    let install = "cp mock/script mock/sbatch; chmod +x mock/sbatch; PATH=$PWD/mock:$PATH";
    lab.shell(&format!("{install} RATE=0.5 sh slurm-sweep.sh {arguments}"))
}

#[test]
fn the_jobs_give_the_table_of_a_local_sweep() {
    for lab in Lab::in_each_dialect() {
        let sweep = "--config lab.conf --seeds 1..3 --ticks 400";
        let ended =
            submit(&lab, &format!("2 {sweep} --set 'mutation.rate = ${{RATE}}' --out 'on slurm'"));
        assert_eq!((ended.status, lab.text("queued")), (Some(0), "share\ngather\n".to_owned()));
        lab.ok(&format!("sweep {sweep} --mutation-rate 0.5 --out local"));
        assert_eq!(lab.text("on slurm/summary.csv"), lab.text("local/summary.csv"));
    }
}

#[test]
fn the_jobs_can_start_from_a_checkpoint() {
    let lab = Lab::new();
    lab.ok("run --config lab.conf --ticks 300 --checkpoint c");
    let sweep = "--from c --seeds 1..3 --until 700";
    assert_eq!(submit(&lab, &format!("2 {sweep} --out slurm")).status, Some(0));
    lab.ok(&format!("sweep {sweep} --out local"));
    assert_eq!(lab.text("slurm/summary.csv"), lab.text("local/summary.csv"));
}

#[test]
fn nothing_is_queued_that_is_sure_to_fail() {
    let lab = Lab::new();
    lab.ok("sweep --config lab.conf --seeds 1 --ticks 1 --energy 5 --out taken");
    for (arguments, reason) in [
        ("--config lab.conf --out new --jobs 2", "leave out --jobs"),
        ("--config lab.conf --out new --gather", "leave out --gather"),
        ("--config typo.conf --out new", "cannot read typo.conf"),
        ("--config lab.conf --out new --vary mutation.rat=0,1", "unknown key"),
        ("--config lab.conf --out lab.conf/new", "cannot write"),
        ("--config lab.conf --out taken", "other settings"),
    ] {
        let ended = submit(&lab, &format!("2 --seeds 1 --ticks 1 {arguments}"));
        assert!(ended.status != Some(0) && ended.stderr.contains(reason), "{}", ended.stderr);
    }
    assert!(!lab.path("queued").exists());
}
