//! Evochora's workloads.

use super::{Kind, Workload};

const FED: &str = "--sources seed,geyser,solar";

pub(super) fn all() -> Vec<Workload> {
    let replicator = "run replicator.evo --shape 128x256 --energy 500000 --ticks 10000";
    vec![
        ordinary("ancestor", "--config ancestor.conf --ticks 200000", r#""steps":31072143,"#),
        ordinary(
            "ancestor-3d",
            &format!("ancestor-3d.evo --shape 400x18x17 {FED} --ticks 150000"),
            r#""steps":30043927,"#,
        ),
        ordinary("crowd", "--config crowd.conf --ticks 7000", r#""steps":16304612,"#),
        ordinary("forager", &format!("forager.evo {FED} --ticks 20000000"), r#""energy":523609,"#),
        ordinary("surveyor", &format!("surveyor.evo {FED} --ticks 3000000"), r#""steps":3000000,"#),
        lone_organism("arithmetic", 1_979_987_148),
        lone_organism("world", 1_946_153_849),
        Workload::new(Kind::Kernel, "replicator", replicator, "124 ever born"),
    ]
}

fn ordinary(name: &'static str, arguments: &str, answer: &str) -> Workload {
    Workload::new(Kind::Ordinary, name, format!("run {arguments} --json"), answer)
}

fn lone_organism(name: &'static str, energy_left: u64) -> Workload {
    let ours = format!("run {name}.evo --shape 128x64 --energy 2000000000 --ticks 20000000 --json");
    Workload::new(Kind::Kernel, name, ours, format!(r#""energy":{energy_left},"#))
}
