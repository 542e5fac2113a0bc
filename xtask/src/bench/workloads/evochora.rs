//! Evochora's workloads.

use super::{Kind, Workload};

pub(super) fn all() -> Vec<Workload> {
    let replicator = "run replicator.evo --shape 128x256 --energy 500000 --ticks 10000";
    vec![
        lone_organism("arithmetic", 1_979_987_148),
        lone_organism("world", 1_946_153_849),
        Workload::new(Kind::Kernel, "replicator", replicator, "124 ever born"),
    ]
}

fn lone_organism(name: &'static str, energy_left: u64) -> Workload {
    let ours = format!("run {name}.evo --shape 128x64 --energy 2000000000 --ticks 20000000 --json");
    Workload::new(Kind::Kernel, name, ours, format!(r#""energy":{energy_left},"#))
}
