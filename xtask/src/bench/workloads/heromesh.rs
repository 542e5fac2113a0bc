//! Hero Mesh's workloads.

use super::{Kind, Peer, Workload};

pub(super) fn all() -> Vec<Workload> {
    let ordinary = ["cave", "factory", "lasers", "life", "look", "maze"];
    let ordinary = ordinary.map(|name| set(Kind::Ordinary, name));
    let kernels = ["compute", "physics"].map(|name| set(Kind::Kernel, name));
    ordinary.into_iter().chain(kernels).collect()
}

/// A set of one level, which is won only if its checksum is right.
fn set(kind: Kind, name: &'static str) -> Workload {
    Workload::new(kind, name, format!("verify {name} --json"), r#""ok":true"#).with_twin(
        Peer::FreeHeroMesh,
        format!("-h -a {name} sqlFile::memory:"),
        "Level 1: OK",
    )
}
