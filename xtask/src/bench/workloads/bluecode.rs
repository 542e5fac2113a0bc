//! Bluecode's workloads.

use super::{Kind, Peer, Workload};

pub(super) fn all() -> Vec<Workload> {
    vec![draw("imp"), draw("bomber"), draw("swarm")]
}

/// A warrior against its copy, which is a draw.
fn draw(name: &'static str) -> Workload {
    let battle = "--at 0,5000 --schedule shared --max-cycles 50000000";
    let ours = format!("run {name}.blue {name}.blue {battle} --json");
    let twin = format!("-b -k -s 10000 -p 1000 -F 5000 -c 50000000 {name}.red {name}.red");
    Workload::new(Kind::Kernel, name, ours, r#""steps":100000000,"winner":null"#).with_twin(
        Peer::Exhaust,
        twin,
        "0 1\n0 1",
    )
}
