//! Conch's workloads.

use super::{Kind, Peer, Workload};

const TABLE: &str = "--list DAT0=3,1,4,1,5,9,2,6";

pub(super) fn all() -> Vec<Workload> {
    let lookups =
        |threads, turns| format!("{}{TABLE} --arg 0={turns}", "lookup.conch ".repeat(threads));
    let pipeline = "pipeline-0-sum.conch pipeline-1-filter.conch pipeline-2-source.conch";
    let ring = "ring-0-head.conch ring-1-link.conch ring-2-link.conch ring-3-link.conch";
    let fan_in = format!("fan-in-0-collector.conch{}", " fan-in-1-source.conch".repeat(4));
    let steps = "--set 1.Z=3 --set 2.Z=5 --set 3.Z=7 --set 4.Z=11";
    let queue = format!("queue-0-producer.conch{}", " queue-1-worker.conch".repeat(7));
    let separate = "squares.conch bits.conch --arg 0=20000000 --arg 1=6000000 --max-cycles 0";
    vec![
        ordinary("shared-list", &lookups(2, 4_000_000), "lookup.jit.lua 2 4000000", "82,000,001"),
        ordinary(
            "sixty-four-threads",
            &lookups(64, 56_000),
            "lookup.jit.lua 64 56000",
            "1,148,001",
        ),
        ordinary("separate-lists", separate, "separate-lists.jit.lua", "1,231,152,565"),
        ordinary(
            "pipeline",
            &format!("{pipeline} --arg 0=5000000"),
            "pipeline.jit.lua",
            "85,000,025",
        ),
        ordinary("ring", &format!("{ring} --arg 0=1000000"), "ring.jit.lua", "48,000,026"),
        ordinary(
            "fan-in",
            &format!("{fan_in} {steps} --arg 0=500000 --arg 1=2000000"),
            "fan-in.jit.lua",
            "34,000,023",
        ),
        ordinary("queue", &format!("{queue} --arg 0=500000"), "queue.jit.lua", "11,957,512"),
        kernel("nested", "", 330_024_004),
        kernel("collatz", "", 259_533_000),
        kernel("lists", "@lists.args", 244_032_004),
    ]
}

fn ordinary(name: &'static str, arguments: &str, twin: &str, cycles: &str) -> Workload {
    let answer = format!("finished in {cycles} cycles");
    let ours = Workload::new(Kind::Ordinary, name, format!("run {arguments}"), answer);
    with_twins(ours, twin, &cycles.replace(',', ""))
}

fn kernel(name: &'static str, inputs: &str, cycles: u64) -> Workload {
    let arguments = format!("run {name}.conch --max-cycles 0 --json {inputs}");
    let ours = Workload::new(Kind::Kernel, name, arguments, format!(r#""cycles":{cycles},"#));
    with_twins(ours, &format!("{name}.jit.lua <lists.args"), &cycles.to_string())
}

fn with_twins(ours: Workload, twin: &str, answer: &str) -> Workload {
    ours.with_twin(Peer::LuaJitOff, format!("-joff {twin}"), answer).with_twin(
        Peer::LuaJit,
        twin,
        answer,
    )
}
