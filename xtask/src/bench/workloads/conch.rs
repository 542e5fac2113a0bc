//! Conch's workloads.

use super::{Kind, Peer, Workload};

pub(super) fn all() -> Vec<Workload> {
    vec![
        kernel("nested", "", 330_024_004),
        kernel("collatz", "", 259_533_000),
        kernel("lists", "@lists.args", 244_032_004),
    ]
}

fn kernel(name: &'static str, inputs: &str, cycles: u64) -> Workload {
    let ours = format!("run {name}.conch --max-cycles 0 --json {inputs}");
    let twin = format!("{name}.jit.lua <lists.args");
    Workload::new(Kind::Kernel, name, ours, format!(r#""cycles":{cycles},"#))
        .with_twin(Peer::LuaJitOff, format!("-joff {twin}"), cycles.to_string())
        .with_twin(Peer::LuaJit, twin, cycles.to_string())
}
