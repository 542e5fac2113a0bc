//! Hero Mesh's workloads.

use super::{Kind, Peer, Workload};

pub(super) fn all() -> Vec<Workload> {
    vec![set(Kind::Kernel, "compute"), set(Kind::Kernel, "physics")]
}

/// A set of one level, which is won only if its checksum is right.
fn set(kind: Kind, name: &'static str) -> Workload {
    Workload::new(kind, name, format!("verify {name} --json"), r#""ok":true"#).with_twin(
        Peer::FreeHeroMesh,
        format!("-h -a {name} sqlFile::memory:"),
        "Level 1: OK",
    )
}
