//! A sweep gives one table, however its work is divided or interrupted.

use crate::lab::{Lab, wait_until};

const SWEEP: &str = "sweep --config lab.conf --vary mutation.rate=0,0.05 --seeds 1..2";
const RUN: &str = "rate-0.05_seed-2";

#[test]
fn shards_and_threads_give_the_table_of_one_thread() {
    for lab in Lab::in_each_dialect() {
        lab.ok(&format!("{SWEEP} --ticks 1500 --out one --jobs 1"));
        for shard in ["3/3", "1/3"] {
            lab.ok(&format!("{SWEEP} --ticks 1500 --out many --jobs 3 --shard {shard}"));
        }
        let gather = format!("{SWEEP} --ticks 1500 --out many --gather");
        lab.refuses(&gather, 1, "3 of 4 runs finished");
        assert!(!lab.path("many/summary.csv").exists());
        lab.ok(&format!("{SWEEP} --ticks 1500 --out many --shard 2/3"));
        lab.ok(&gather);
        assert_eq!(lab.text("many/summary.csv"), lab.text("one/summary.csv"));

        lab.ok("run --config lab.conf --mutation-rate 0.05 --seed 2 --ticks 1500 --out alone");
        assert_eq!(lab.data(&format!("many/{RUN}")), lab.data("alone"));
        let (row, last) =
            (&lab.rows("many/summary.csv")[3], lab.rows("alone/series.csv").pop().unwrap());
        assert_eq!([&row["run"], &row["mutation.rate"], &row["seed"]], [RUN, "0.05", "2"]);
        assert_eq!([&row["population"], &row["energy"]], [&last["population"], &last["energy"]]);
        let families = (1..=3).map(|id| row[&format!("founder_{id}")].parse::<u64>().unwrap());
        assert_eq!(families.sum::<u64>().to_string(), row["population"]);

        lab.ok("report many");
        assert!(lab.text("many/report.html").contains("mutation.rate = 0.05"));
    }
}

#[test]
fn a_sweep_skips_what_is_finished_and_can_be_widened_and_lengthened() {
    for lab in Lab::in_each_dialect() {
        let counts = |flags: &str| {
            let result = lab.json(&format!("sweep --config lab.conf --out out {flags}"));
            [&result["ran"], &result["skipped"]].map(|count| count.as_u64().unwrap())
        };
        assert_eq!(counts("--seeds 1 --ticks 500"), [1, 0]);
        assert_eq!(counts("--seeds 1,2 --ticks 500"), [1, 1]);
        assert_eq!(counts("--seeds 1,2 --ticks 1000"), [2, 0]);
        lab.ok("sweep --config lab.conf --out fresh --seeds 1,2 --ticks 1000");
        assert_eq!(lab.text("out/summary.csv"), lab.text("fresh/summary.csv"));
        assert_eq!(lab.data("out/seed-1"), lab.data("fresh/seed-1"));
    }
}

#[test]
fn results_of_another_experiment_are_neither_reused_nor_replaced() {
    for lab in Lab::in_each_dialect() {
        let sweep = "sweep --config lab.conf --out out --seeds 1";
        lab.ok(&format!("{sweep} --ticks 100"));
        let before = lab.data("out/seed-1");
        lab.refuses(&format!("{sweep} --ticks 99"), 1, "a longer run");
        lab.refuses(&format!("{sweep} --ticks 100 --set mutation.decay=5"), 1, "other settings");
        lab.write("ancestor.evo", lab.text("ancestor.evo") + "\nSYNC");
        lab.refuses(&format!("{sweep} --ticks 100"), 1, "other settings or programs");
        assert_eq!(lab.data("out/seed-1"), before);
    }
}

#[test]
fn a_bad_parameter_stops_the_sweep_before_it_starts() {
    let lab = Lab::new();
    let sweep = "sweep --config lab.conf --out out --seeds 1 --ticks 1 --vary";
    lab.refuses(&format!("{sweep} mutation.rate=0,2"), 1, "from 0 to 1");
    lab.refuses(&format!("{sweep} mutaton.rate=0"), 1, "did you mean `mutation`?");
    lab.refuses(&format!("{sweep} mutation.rate=0,1 --mutation-rate 0"), 2, "a flag overrides it");
    lab.refuses(&format!("{sweep} sources.solar=on,off --sources solar"), 2, "same experiment");
    let off = "--sources solar --vary mutation.rate=0,0.1";
    lab.refuses(&format!("{sweep} sources.geyser.count=1,2 {off}"), 2, "a flag overrides it");
    lab.refuses(&format!("{sweep} sources.solar=on,yes {off}"), 2, "same experiment");
    lab.refuses(&format!("{sweep} samplingInterval=1,2"), 2, "nothing here reads it");
    let long = "pipeline.services.simulation-engine.options";
    lab.refuses(&format!("{sweep} {long}.seed=1,2"), 2, "a flag overrides it");
    assert!(!lab.path("out").exists());
}

#[cfg(unix)]
#[test]
fn a_stopped_sweep_goes_on_from_where_it_was() {
    for signal in ["TERM", "KILL"] {
        let lab = Lab::new();
        let sweep = "sweep --config lab.conf --seeds 1 --out";
        let running = lab.start(&format!("{sweep} out --ticks 999999999"));
        wait_until(|| lab.path("out/seed-1/organisms.csv").exists());
        lab.refuses(&format!("{sweep} out --ticks 999999999"), 1, "another sweep is running it");
        assert_ne!(running.signal(signal).status, Some(0));
        let saved = lab.path("out/seed-1/run.ckpt").exists();
        assert!(saved || signal == "KILL");
        let tick = saved.then(|| lab.json("resume out/seed-1/run.ckpt --ticks 0")["tick"].as_u64());
        let ticks = tick.flatten().unwrap_or(0) + 700;
        lab.ok(&format!("{sweep} out --ticks {ticks}"));
        lab.ok(&format!("{sweep} whole --ticks {ticks}"));
        assert_eq!(lab.data("out/seed-1"), lab.data("whole/seed-1"));
    }
}

#[test]
fn a_stored_run_is_still_recognised_in_either_dialect() {
    for (stored, dialect) in [("sweep-1", 1), ("sweep-1-dialect-2", 2)] {
        let lab = Lab::new();
        lab.add_stored(stored, "old/seed-1");
        lab.write("one.evo", "TOP: SYNC\nJMPI TOP");
        let sweep = "sweep one.evo --shape 8x8 --sources solar --seeds 1 --ticks 10 --out old";
        let result = lab.json(&format!("{sweep} --dialect {dialect}"));
        assert_eq!((&result["skipped"], &result["runs"][0]["energy"]), (&1.into(), &99_990.into()));
    }
}
